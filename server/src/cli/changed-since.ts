// faint check --changed-since: checks the same paths as they were at a revision, and pairs the findings.

import fs from 'node:fs';
import path from 'node:path';

import { diffArrays } from 'diff';

import { kindOf, paired } from '../features/known-findings';
import { type EarlierFiles, realPathOf, withEarlierFiles } from '../host/earlier-files';
import { statusOf } from '../host/folders';
import { isProjectPath, languageOfPath } from '../languages';
import { PROJECT_FILE } from '../workspace/settings';
import { changesSince, repositoryOf } from './git';
import { fails, type FileReport, type ReportedFinding } from './report';

/** A finding, with the place that it has in the revision, unless its line is new. */
interface Placed {
  readonly finding: ReportedFinding;
  readonly file: string;
  readonly line: number | undefined;
}

/** Past so many changed lines in a file, its findings are paired by their text alone. */
const MOST_CHANGED_LINES = 2000;

export class Revision {
  private readonly files: EarlierFiles;
  private readonly untracked: ReadonlySet<string>;

  /** Throws a `UsageError` where a path lies in no repository, or the repository has no such revision. */
  constructor(
    name: string,
    private readonly paths: readonly string[],
  ) {
    const folders = new Set(
      paths.filter(statusOf).map((given) => (statusOf(given)?.isDirectory() ? given : path.dirname(given))),
    );
    const repositories = new Set([...folders].map((folder) => realPathOf(repositoryOf(path.resolve(folder)))));
    const changes = [...repositories].map((repository) => changesSince(name, repository));
    this.untracked = new Set(changes.flatMap(({ untracked }) => untracked));
    this.files = new Map([
      // Both sides have today's settings, so that to turn a rule on is no change that fails.
      ...changes.flatMap(({ tracked }) => [...tracked]).filter(([file]) => path.basename(file) !== PROJECT_FILE),
      ...[...this.untracked].filter(isNewCode).map((file) => [file, undefined] as const),
    ]);
  }

  /** Those of the present findings that the revision had too. `check` is called while the files read as they did then. */
  async findingsAmong(
    present: readonly FileReport[],
    check: (paths: readonly string[]) => Promise<readonly FileReport[]>,
  ): Promise<Set<ReportedFinding>> {
    const now = present.flatMap((report) => placed(report, this.earlierLinesOf(report)));
    const earlier = now.length === 0 || this.files.size === 0 ? present : await this.checkedBy(check);
    const then = earlier.flatMap((report) => placed(report)).filter(({ file }) => !this.untracked.has(file));
    // A finding that has become a warning, or suspect, is new.
    const kind = ({ finding }: Placed): unknown[] => [kindOf(finding), fails(finding), finding.suspect];
    const anywhere = (each: Placed): unknown[] => [each.finding.fingerprint.procedure, kind(each)];
    const pairs = paired(now, then, [
      (each) => [each.file, each.line, kind(each)],
      (each) => [each.file, anywhere(each)],
      anywhere,
    ]);
    return new Set([...pairs].map(({ finding }) => finding));
  }

  private checkedBy(check: (paths: readonly string[]) => Promise<readonly FileReport[]>): Promise<readonly FileReport[]> {
    return withEarlierFiles(this.files, () => check(this.paths.filter(statusOf)));
  }

  /** By each line that is unchanged, its number in the revision. Undefined for a file that is all unchanged. */
  private earlierLinesOf({ path: file, findings }: FileReport): Map<number, number> | undefined {
    if (findings.length === 0 || !this.files.has(realPathOf(file))) return undefined;
    const [before, after] = [this.files.get(realPathOf(file)), fs.readFileSync(file)].map(linesOf);
    const numbers = new Map<number, number>();
    let [old, present] = [1, 1];
    for (const { added, removed, count } of diffArrays(before, after, { maxEditLength: MOST_CHANGED_LINES }) ?? []) {
      if (added) present += count;
      else if (removed) old += count;
      else for (let left = count; left > 0; left--) numbers.set(present++, old++);
    }
    return numbers;
  }
}

/** An untracked header or database may come from a build, and then the revision needs it too. */
const isNewCode = (file: string): boolean =>
  path.extname(file) !== '.h' && (isProjectPath(file) || languageOfPath(file) !== undefined);

function placed({ path: given, findings }: FileReport, lines?: ReadonlyMap<number, number>): Placed[] {
  const file = realPathOf(given);
  return findings.map((finding) => ({ finding, file, line: lines ? lines.get(finding.line) : finding.line }));
}

const linesOf = (bytes: Buffer | undefined): string[] =>
  bytes
    ?.toString('latin1')
    .split(/\r\n?|\n/)
    .map((line) => line.trim()) ?? [];
