// What a run did not see: a few lines at its end, and more with --verbose.

import { groupBy } from '../../base/collections';
import type { SkipCause } from '../../languages/language';
import type { CheckReport } from '../report';
import { counted, printable } from '../terminal';

const MOST_HEADERS = 3;
const MOST_HEADER_NOTES = 10;
const MOST_EXAMPLES = 3;
const MOST_REASONS = 6;

/** What follows "N for", and what would mend it. */
const SKIP_CAUSES: Readonly<Record<SkipCause, string>> = {
  syntax: 'text that cannot be parsed. In C, define the macros that it uses with -D, or give its headers with -I.',
  limit: 'a limit, which a note names. Leave out generated files with --exclude.',
  'C++': 'being C++, which is not analysed. Leave out such files with --exclude.',
};

/** A header that many files lack is named once, and of many such headers only those that most files lack. */
export function withFewHeaderNotes(report: CheckReport): CheckReport {
  const notes = report.files.flatMap(({ findings }) => findings.filter(({ rule }) => rule === 'missing-header'));
  const firsts = largestFirst(notes, ({ message }) => message).map(([, [first]]) => first);
  // What fails the run stays in sight.
  const kept = new Set(
    firsts.filter(({ severity }, rank) => rank < MOST_HEADER_NOTES || severity === 'warning' || severity === 'error'),
  );
  const files = report.files.map((file) => ({
    ...file,
    findings: file.findings.filter((finding) => finding.rule !== 'missing-header' || kept.has(finding)),
  }));
  return { ...report, files };
}

export function linesOnGaps(report: CheckReport): string[] {
  const { files } = report;
  const skipped = files.flatMap(({ gaps }) => gaps?.skipped ?? []);
  const total = sumOf(files, ({ procedures }) => procedures.total);
  const lines = largestFirst(skipped, (cause) => cause).map(
    ([cause, { length }]) => `${length} of ${counted(total, 'procedure')}, for ${SKIP_CAUSES[cause]}`,
  );
  const headers = missingHeadersOf(report);
  if (headers.length > 0) {
    const named = headers.slice(0, MOST_HEADERS);
    const rest = headers.length > MOST_HEADERS ? `, and ${headers.length - MOST_HEADERS} more` : '';
    lines.push(
      `${counted(headers.length, 'missing header')}: ${named.join(', ')}${rest}.`,
      '  Give the folders with -I or "includePaths", or the build\'s flags with --compile-commands.',
    );
  }
  return lines.length > 0 ? ['Not seen:', ...lines.map((line) => `  ${line}`)] : [];
}

/** Each cause with its count, and a few examples from different files where there are several. */
export function linesOfOmissions({ files }: CheckReport): string[] {
  const all = files.flatMap(({ path, omissions = [] }) => omissions.map((omission) => ({ ...omission, path })));
  return largestFirst(all, ({ kind, cause }) => `${kind} (${cause})`).flatMap(([heading, group]) => {
    const firstOfFiles = [...groupBy(group, ({ path }) => path).values()].map(([first]) => first);
    const examples = [...new Set([...firstOfFiles.slice(0, MOST_EXAMPLES), ...group.slice(0, MOST_EXAMPLES)])].slice(
      0,
      MOST_EXAMPLES,
    );
    return [
      `${group.length} ${heading} in ${counted(firstOfFiles.length, 'file')}${group.length > examples.length ? ', such as' : ''}:`,
      ...examples.map(({ path, line, column, kind, message }) => `${path}:${line}:${column}: ${kind}: ${message}`),
      '',
    ].map(printable);
  });
}

/** The share of the stores that are tracked, and the main reasons for the rest. */
export function linesOnStores({ files }: CheckReport): string[] {
  const counts = files.flatMap(({ stores }) => stores ?? []);
  const total = sumOf(counts, (each) => each.total);
  if (total === 0) return [];
  const [tracked, assumed] = [sumOf(counts, (each) => each.tracked), sumOf(counts, (each) => each.assumed)];
  const untracked = counts.flatMap((each) => Object.entries(each.untracked));
  const reasons = [...groupBy(untracked, ([reason]) => reason)]
    .map(([reason, group]) => ({ reason, count: sumOf(group, ([, count]) => count) }))
    .sort((one, other) => other.count - one.count);
  const rest = reasons.length > MOST_REASONS + 1 ? reasons.splice(MOST_REASONS) : [];
  if (rest.length > 0) reasons.push({ reason: `for ${rest.length} other reasons`, count: sumOf(rest, ({ count }) => count) });
  // It is rounded down, so that 100% means all.
  const shareOf = (count: number): string => `${(Math.floor((1000 * count) / total) / 10).toFixed(1)}%`;
  const ofThem = assumed > 0 ? `, ${assumed} of them only with an assumption` : '';
  return [
    `Tracked ${tracked} of ${counted(total, 'store')} (${shareOf(tracked)})${ofThem}.${tracked < total ? ' The others:' : ''}`,
    ...reasons.map(({ reason, count }) => printable(`  ${count} (${shareOf(count)}) ${reason}`)),
    '',
  ];
}

const sumOf = <Item>(items: readonly Item[], countOf: (item: Item) => number): number =>
  items.reduce((sum, item) => sum + countOf(item), 0);

export function linesOfMissingHeaders(report: CheckReport): string[] {
  const headers = missingHeadersOf(report);
  return headers.length > MOST_HEADERS ? [`${counted(headers.length, 'missing header')}: ${headers.join(', ')}.`, ''] : [];
}

/** Each with the number of files that lack it, the most lacked first. */
function missingHeadersOf({ files }: CheckReport): string[] {
  const names = files.flatMap(({ gaps }) => gaps?.missingHeaders ?? []);
  return largestFirst(names, (name) => name).map(([name, { length }]) => `${printable(name)} (${counted(length, 'file')})`);
}

function largestFirst<Item, Key>(items: readonly Item[], keyOf: (item: Item) => Key): [Key, readonly Item[]][] {
  return [...groupBy(items, keyOf)].sort(([, one], [, other]) => other.length - one.length);
}
