// faint compare

import type { Command } from 'commander';

import { type Cost, MOST_STEPS, solve, STRATEGIES } from '../analyses';
import { factsOf } from '../features/facts';
import { Lines } from '../features/text';
import { finish } from '../base/work';
import type { Snapshot } from '../workspace/session';
import type { ProgramOptions, Task } from './programs';
import { ExitStatus, printFailures, textOfLines } from './terminal';
import { forEachProgram } from './threads';

const NAME_WIDTH = Math.max(...STRATEGIES.map((strategy) => strategy.length));

export function defineCompare(command: Command): void {
  command
    .description('print the constants on which the four strategies differ, and what each strategy costs')
    .argument('<files...>')
    .action(async (paths: string[], options: ProgramOptions) => {
      const { reports, failures } = await forEachProgram(paths, options, compareTask);
      process.stdout.write(textOfLines([...reports]));
      printFailures(failures);
      process.exitCode = failures.length > 0 ? ExitStatus.failed : ExitStatus.clean;
    });
}

export const compareTask: Task<ProgramOptions, string> = {
  name: 'compare',
  run(program) {
    const snapshot = program.analyse();
    const differences = program.files.flatMap(({ path, text }, index) => {
      const found = differencesIn(snapshot, program.sources[index].path, path, new Lines(text));
      return found.length > 0 ? found : [`${path}: all strategies find the same constants`];
    });
    const costs = STRATEGIES.map((strategy) =>
      row(strategy, wordsFor(finish(solve(snapshot.solution, 'constants', strategy, MOST_STEPS.listing))?.cost)),
    );
    return { reports: [...differences, 'Cost', ...costs], failures: [] };
  },
};

/** For each statement, the facts that not all strategies find. */
function differencesIn(snapshot: Snapshot, path: string, shownPath: string, lines: Lines): string[] {
  const listings = STRATEGIES.map((strategy) => finish(factsOf(snapshot, path, 'constants', strategy)));
  return listings[0].flatMap(({ span }, statement) => {
    const found = listings.map((points) => points[statement].facts);
    const disputed = found.map((facts) => facts.filter((fact) => !found.every((others) => others.includes(fact))));
    if (disputed.every((facts) => facts.length === 0)) return [];
    const { line, column } = lines.positionAt(span.start);
    return [`${shownPath}:${line}:${column}`, ...STRATEGIES.map((name, index) => row(name, disputed[index].join(', ') || '-'))];
  });
}

function wordsFor(cost: Cost | undefined): string {
  if (!cost) return `gave up after ${MOST_STEPS.listing} steps, so it has only the copy constants`;
  return `${cost.unknowns} unknowns, ${cost.steps} steps${cost.isWidened ? ', widened' : ''}`;
}

const row = (strategy: string, text: string): string => `  ${strategy.padEnd(NAME_WIDTH)}  ${text}`;
