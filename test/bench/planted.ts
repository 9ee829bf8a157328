// Plants faint chains in real C, in memory, and prints how many of their assignments are reported.

import path from 'node:path';

import { Command, InvalidArgumentError } from 'commander';

import { routineAt } from '../../server/src/analyses/verdicts';
import { findingsOf } from '../../server/src/features/findings';
import { DiskHost } from '../../server/src/host/disk-host';
import { causeOf } from '../../server/src/host/errors';
import { filesUnder } from '../../server/src/host/folders';
import { readTextFile } from '../../server/src/host/text-file';
import { FileParser, HeaderCache } from '../../server/src/languages/c/file-parser';
import { c } from '../../server/src/languages/c/front-end';
import { NO_FLAGS } from '../../server/src/languages/compiler-flags';
import { finish } from '../../server/src/base/work';
import { Session, type Snapshot } from '../../server/src/workspace/session';
import { Random } from '../support/random';
import { type Chain, chainFor, type Kind, KINDS, plotsIn, withChains } from './planting';

interface Options {
  readonly seed: string;
  readonly chains: number;
  readonly include: readonly string[];
  readonly list?: boolean;
}

/** What became of one planted assignment. */
interface Outcome {
  readonly kind: Kind;
  readonly place: string;
  readonly missedBecause?: string;
}

const command = new Command('bench:planted')
  .argument('<folders...>', 'projects in C')
  .option('--seed <seed>', 'decides where the chains go', '1')
  .option('--chains <count>', 'the most chains in a project, one to a function', positiveInteger, 200)
  .option('-I, --include <folder>', 'search this folder for headers', withFolder, [])
  .option('--list', 'print each missed assignment')
  .action(run);
command.parseAsync().catch((error) => command.error(causeOf(error)));

async function run(folders: string[], options: Options): Promise<void> {
  const projects: [string, Outcome[]][] = [];
  for (const folder of folders.map((given) => path.resolve(given))) {
    projects.push([path.basename(folder), await study(folder, options)]);
  }
  const all = projects.flatMap(([, outcomes]) => outcomes);
  console.table(Object.fromEntries([...projects, ['all', all] as const].map(([name, outcomes]) => [name, sharesOf(outcomes)])));

  const missed = all.filter(({ missedBecause }) => missedBecause);
  const counts = new Map<string | undefined, number>();
  for (const { missedBecause } of missed) counts.set(missedBecause, (counts.get(missedBecause) ?? 0) + 1);
  for (const [reason, count] of [...counts].sort((a, b) => b[1] - a[1])) console.log(`${count} missed: ${reason}`);
  if (options.list) for (const { place, missedBecause } of missed) console.log(`${place}: ${missedBecause}`);
}

async function study(folder: string, { seed, chains: count, include: includePaths }: Options): Promise<Outcome[]> {
  const host = new DiskHost([folder]);
  const headers = new HeaderCache(host);
  const createFrontEnd = await c.load(host);
  const files = filesUnder(folder, (unreadable, error) => command.error(`${unreadable} cannot be read: ${causeOf(error)}`));
  const sources = [...files]
    .filter((file) => file.endsWith('.c'))
    .sort()
    .map((file) => ({ path: file, text: readTextFile(file).text, flags: { ...NO_FLAGS, includePaths } }));
  const plots = sources.flatMap((source) =>
    plotsIn(finish(new FileParser(headers).parse(source))).map((plot) => ({ source, plot })),
  );
  const random = new Random(seed);
  const planted = random
    .sample(plots, count)
    .map(({ source, plot }, index) => ({ source, chain: chainFor(plot, `planted${index}`, random) }));

  return sources.flatMap((source) => {
    const chains = planted.filter((entry) => entry.source === source).map(({ chain }) => chain);
    if (chains.length === 0) return [];
    const changed = { ...source, text: withChains(source.text, chains) };
    return outcomesOf(finish(new Session(c, createFrontEnd()).analyse([changed], { wholeProgram: false })), chains);
  });
}

function outcomesOf(snapshot: Snapshot, chains: readonly Chain[]): Outcome[] {
  const { path: file, text } = snapshot.translation.files[0].source;
  const useless = findingsOf(snapshot, file).filter(({ rule }) => rule === 'dead-assignment' || rule === 'faint-assignment');
  const reported = new Set(useless.map(({ variable }) => variable));
  return chains.flatMap(({ kind, links }) =>
    links.map((link, index) => ({
      kind,
      place: `${file}: ${new RegExp(`\\b${link} = [^0].*`).exec(text)?.[0]}`,
      missedBecause: reported.has(link) ? undefined : whyMissed(snapshot, links.slice(index)),
    })),
  );
}

/** `links` are the missed assignment, and those that its value goes on to. */
function whyMissed({ translation, solution }: Snapshot, links: readonly string[]): string {
  for (const { procedure } of translation.files[0].procedures) {
    const writes = procedure.occurrences.filter(({ name, role }) => role === 'write' && links.includes(name));
    const own = writes.findLast(({ name }) => name === links[0]);
    if (!own) continue;
    if (routineAt(solution, procedure, own) === undefined) return 'no run gets there';
    const pinned = writes.find((write) => write.pinned)?.pinned;
    return pinned ? `a variable of the chain is pinned, because ${pinned}` : 'its value counts as needed';
  }
  return 'its function is skipped';
}

function sharesOf(outcomes: readonly Outcome[]): Record<string, string> {
  const byKind = KINDS.map((kind) => [kind, shareOf(outcomes.filter((outcome) => outcome.kind === kind))]);
  return { ...Object.fromEntries(byKind), all: shareOf(outcomes) };
}

function shareOf(outcomes: readonly Outcome[]): string {
  if (outcomes.length === 0) return 'none planted';
  const found = outcomes.filter(({ missedBecause }) => !missedBecause).length;
  return `${found}/${outcomes.length} (${((100 * found) / outcomes.length).toFixed(1)}%)`;
}

function withFolder(folder: string, others: string[]): string[] {
  return [...others, path.resolve(folder)];
}

function positiveInteger(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError('It must be a positive integer.');
  return Number(text);
}
