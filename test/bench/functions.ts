// The share of the function definitions in a tree's `.c` files that Faint analyses. Universal Ctags says which there are,
// so a function that Faint does not even see counts as a miss.

import { execFileSync } from 'node:child_process';
import path from 'node:path';

import { Command } from 'commander';

import { findInputs } from '../../server/src/cli/inputs';
import { type ProgramOptions, ProgramRunner, type Task } from '../../server/src/cli/programs';
import { Lines } from '../../server/src/features/text';
import type { Span } from '../../server/src/graph/flow-graph';
import { causeOf } from '../../server/src/host/errors';
import { filesUnder } from '../../server/src/host/folders';
import type { TranslatedFile } from '../../server/src/languages/language';

interface Tag {
  readonly name: string;
  readonly line: number;
}

const translate: Task<ProgramOptions, TranslatedFile> = {
  name: 'translate',
  run: (program) => ({ reports: program.analyse().translation.files, failures: [] }),
};

const command = new Command('bench:functions')
  .argument('<folders...>', 'projects in C')
  .option('--summary', 'leave out the list of misses')
  .action(run);
command.parseAsync().catch((error) => command.error(causeOf(error)));

async function run(folders: string[], { summary }: { summary?: boolean }): Promise<void> {
  const shares: Record<string, { functions: number; analysed: number; '%': number }> = {};
  for (const folder of folders.map((given) => path.resolve(given))) {
    const { functions, misses } = await study(folder);
    if (!summary) for (const miss of misses) console.log(miss);
    const analysed = functions - misses.length;
    shares[path.basename(folder)] = { functions, analysed, '%': Math.floor((1000 * analysed) / functions) / 10 };
  }
  console.table(shares);
}

/** Each file is translated as `faint check FOLDER` does it, with the project's own settings. */
async function study(folder: string): Promise<{ functions: number; misses: string[] }> {
  const inputs = findInputs([folder], {});
  const runner = new ProgramRunner(inputs, {});
  const programs = new Map(inputs.programs.map((program) => [path.resolve(program.paths[0]), program]));
  const files = filesUnder(folder, (unreadable, error) => command.error(`${unreadable} cannot be read: ${causeOf(error)}`));
  const misses: string[] = [];
  let functions = 0;
  for (const file of [...files].filter((each) => each.endsWith('.c')).sort()) {
    const tags = tagsOf(file);
    const program = programs.get(file);
    const outcome = program && (await runner.run(program, translate));
    const translated = outcome?.reports[0];
    const reason = outcome?.failures[0]?.message ?? 'is excluded or ignored';
    const missed = translated ? missesIn(translated, tags) : tags.map((tag) => ({ ...tag, reason: `its file ${reason}` }));
    functions += tags.length;
    for (const { name, line, reason } of missed) misses.push(`${file}:${line}: ${name}: ${reason}`);
  }
  if (functions === 0) throw new Error(`ctags finds no function in ${folder}`);
  return { functions, misses };
}

function tagsOf(file: string): Tag[] {
  const args = ['--options=NONE', '--language-force=C', '--kinds-C=f', '--sort=no', '-x', '--_xformat=%n %N', file];
  const listing = execFileSync('ctags', ['--quiet', ...args], { encoding: 'utf8', maxBuffer: 2 ** 28 });
  return [...listing.matchAll(/^(\d+) (.+)$/gm)].map(([, line, name]) => ({ name, line: Number(line) }));
}

/**
 * A tag is matched by line, since a macro may give the function another name than ctags sees. A match by name would count
 * the definitions in all arms of an `#if` where only one is analysed.
 */
function missesIn({ source, procedures, skipped }: TranslatedFile, tags: readonly Tag[]): (Tag & { reason: string })[] {
  const lines = new Lines(source.text);
  const covers = ({ start, end }: Span, offset: number, line: number): boolean =>
    lines.positionAt(offset + start).line <= line && line <= lines.positionAt(offset + end).line;
  const isAnalysed = ({ line }: Tag): boolean =>
    procedures.some(({ procedure, offset }) => procedure.name && covers(procedure.span, offset, line));
  const reasonFor = ({ name, line }: Tag): string =>
    (skipped.find(({ span }) => covers(span, 0, line)) ?? skipped.find((each) => each.name === name))?.reason ??
    'Faint gives no reason';
  return tags.filter((tag) => !isAnalysed(tag)).map((tag) => ({ ...tag, reason: reasonFor(tag) }));
}
