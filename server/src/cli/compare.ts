// faint compare

import { type Command, Option } from 'commander';

import { DEFAULT_METHOD, type Method, MOST_STEPS, nameOfMethod, solve, STRATEGIES } from '../analyses';
import { factsOf } from '../features/facts';
import { groundnessClaims, sharingClaims } from '../features/prolog/claims';
import { Lines } from '../features/text';
import { finish } from '../base/work';
import { type Comparison, COMPARISON_FORMATS, comparisonOf } from './formats/comparison';
import type { ProgramOptions, Task } from './programs';
import { asksAboutProlog, conclude, forEachPrologFile, PROLOG_ANALYSES, type PrologFile } from './prolog-inputs';
import type { ExitStatus } from './terminal';
import { forEachProgram } from './threads';

interface CompareOptions extends ProgramOptions {
  readonly analysis?: string;
  readonly format: keyof typeof COMPARISON_FORMATS;
}

const CLAIMS = { groundness: groundnessClaims, sharing: sharingClaims };

export function defineCompare(command: Command): void {
  command
    .description('print the facts on which the strategies differ, and the precision and the cost of each')
    .argument('<files...>')
    .addOption(
      new Option('--analysis <name>', 'only this one; by default all for the language').choices([
        'constants',
        ...PROLOG_ANALYSES,
      ]),
    )
    .addOption(
      new Option('--format <format>', 'how to print the result').choices(Object.keys(COMPARISON_FORMATS)).default('text'),
    )
    .action(async (paths: string[], options: CompareOptions) => {
      process.exitCode = await compare(paths, options);
    });
}

async function compare(paths: readonly string[], options: CompareOptions): Promise<ExitStatus> {
  const { reports, problems, failures } = asksAboutProlog(paths, options)
    ? await forEachPrologFile(paths, options, (file) => compareProlog(file, options))
    : { problems: [], ...(await forEachProgram(paths, options, compareTask)) };
  process.stdout.write(COMPARISON_FORMATS[options.format](reports.flat()));
  return conclude(problems, failures);
}

export const compareTask: Task<ProgramOptions, Comparison> = {
  name: 'compare',
  run(program) {
    const snapshot = program.analyse();
    const answers = methodsFor(program.settings).map((method) => ({
      name: nameOfMethod(method),
      cost: finish(solve(snapshot.solution, 'constants', method, MOST_STEPS.listing))?.cost,
      places: program.files.flatMap(({ path, text }, index) => {
        const lines = new Lines(text);
        const points = finish(factsOf(snapshot, program.sources[index].path, 'constants', method));
        return points.map(({ span, facts }) => ({ place: { path, ...lines.positionAt(span.start) }, facts }));
      }),
    }));
    const paths = program.files.map(({ path }) => path);
    return { reports: [comparisonOf('constants', paths, answers)], failures: [] };
  },
};

function compareProlog({ path, program, settings }: PrologFile, options: CompareOptions): Comparison[] {
  const methods = methodsFor({ ...settings, reachability: DEFAULT_METHOD.reachability });
  return PROLOG_ANALYSES.filter((analysis) => analysis === (options.analysis ?? analysis)).map((analysis) => {
    const answers = methods.map((method) => {
      const { byPredicate, cost } = finish(CLAIMS[analysis](program, method));
      const places = [...program.predicates.keys()].map((predicate, index) => ({
        place: { path, predicate },
        facts: byPredicate[index],
      }));
      return { name: nameOfMethod(method), cost, places };
    });
    return comparisonOf(analysis, [path], answers);
  });
}

/** The four strategies as they are, and again as the settings vary them, if they do. */
function methodsFor(chosen: Method): Method[] {
  const methods = [DEFAULT_METHOD, chosen].flatMap((method) => STRATEGIES.map((strategy) => ({ ...method, strategy })));
  return [...new Map(methods.map((method) => [nameOfMethod(method), method])).values()];
}
