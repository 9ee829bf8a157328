// faint check

import { resolve } from 'node:path';

import { withProject } from '../features/store-counts';
import type { Project } from '../project/project';
import type { Source } from '../languages/language';
import { Baseline } from './baseline';
import { fixesToMake, planFix, type PlannedFix, planProjectFix, recoverFromKilledFix, writeFixes } from './fix';
import { githubFormat } from './formats/github';
import { jsonFormat } from './formats/json';
import { sarifFormat } from './formats/sarif';
import { textFormat } from './formats/text';
import type { ProgramOptions, Task } from './programs';
import { forEachFile } from './project';
import { type CheckFormat, type FileReport, type FormatOptions, Reporter } from './report';
import { ExitStatus, type Failure, printFailures } from './terminal';

export const CHECK_FORMATS = {
  text: textFormat,
  json: jsonFormat,
  sarif: sarifFormat,
  github: githubFormat,
} satisfies Record<string, CheckFormat>;

export interface CheckOptions extends ProgramOptions, FormatOptions {
  readonly format: keyof typeof CHECK_FORMATS;
  readonly fix?: boolean;
  readonly diff?: boolean;
  readonly baseline?: string;
  readonly writeBaseline?: string;
  readonly suspects?: boolean;
  readonly exitZero?: boolean;
}

/** What one program gives. A thread writes no file: it hands the fix to the main thread. */
interface ProgramReport {
  readonly files: readonly FileReport[];
  /** The planned fix, with the reports on the files as they will be once it is written. */
  readonly fix?: Pick<PlannedFix, 'changes' | 'removed'> & { readonly files: readonly FileReport[] };
}

export const checkTask: Task<CheckOptions, ProgramReport> = {
  name: 'check',
  isCached: ({ fix }) => !fix,
  run(program, options) {
    const fingerprints = (options.baseline ?? options.writeBaseline) !== undefined;
    const details = { omissions: options.verbose, fingerprints, ...CHECK_FORMATS[options.format].details };
    const shownPaths = program.files.map((file) => file.path);
    const reportOn = (sources: readonly Source[]): FileReport[] =>
      new Reporter(program.analyse(sources), shownPaths, details, program.read).reports(program.levels);

    const files = reportOn(program.sources);
    if (!options.fix) return { reports: [{ files }], failures: [] };
    const { sources, changes, removed, refusal } = planFix(program, options.unsafeFixes);
    return {
      reports: [{ files, fix: changes.length > 0 ? { changes, removed, files: reportOn(sources) } : undefined }],
      failures: refusal ? shownPaths.map((path) => ({ path, message: `was not fixed: ${refusal}` })) : [],
    };
  },
};

export async function check(paths: readonly string[], options: CheckOptions): Promise<ExitStatus> {
  recoverFromKilledFix(paths);
  // It is opened first, so that a broken one stops the command before --fix changes anything.
  const baseline = baselineOf(options);
  const { found, failures, removed } = await checkAndFix(paths, options);
  if (options.writeBaseline !== undefined) {
    if (failures.length === 0) baseline?.record(found);
    else failures.push({ path: options.writeBaseline, message: 'was not written, because of the failures above' });
  }
  const wanted = options.suspects ? found.map(withSuspectsOnly) : found;
  const { files, baselined } = baseline?.filter(wanted) ?? { files: wanted, baselined: undefined };
  process.stdout.write(CHECK_FORMATS[options.format].print({ files, failures, removed, baselined }, options));
  printFailures(failures);
  if (failures.length > 0) return ExitStatus.failed;
  return !options.exitZero && files.some(hasWarningOrError) ? ExitStatus.findings : ExitStatus.clean;
}

async function checkAndFix(
  paths: readonly string[],
  options: CheckOptions,
): Promise<{ found: FileReport[]; failures: Failure[]; removed?: number }> {
  const outcome = await forEachFile(paths, options, checkTask);
  const shared = options.fix ? await planProjectFix(outcome, options.unsafeFixes) : undefined;
  const fixes = fixesToMake(
    shared,
    outcome.reports.flatMap(({ fix }) => fix ?? []),
  );
  const { written, failures } = await writeFixes(
    outcome.linked?.project.extent === 'whole program' ? [fixes] : fixes.map((fix) => [fix]),
  );
  if (shared?.refusal) failures.push({ path: paths[0], message: `was not fixed across its files: ${shared.refusal}` });
  // A change in one file bears on the findings in others.
  const after = shared && written.has(shared) ? await forEachFile(paths, { ...options, fix: false }, checkTask) : outcome;
  return {
    found: after.reports
      .flatMap(({ files, fix }) => (fix && written.has(fix) ? fix.files : files))
      .map((file) => withAllCounts(file, after.linked?.project)),
    failures: [...outcome.failures, ...failures],
    removed: options.fix ? [...written].reduce((sum, fix) => sum + fix.removed, 0) : undefined,
  };
}

function withAllCounts(file: FileReport, project: Project | undefined): FileReport {
  const path = resolve(file.path);
  const decides = (key: string): boolean => project?.has(path) === true && project.decides(path, key);
  return file.stores ? { ...file, stores: withProject(file.stores, decides) } : file;
}

const withSuspectsOnly = (file: FileReport): FileReport => ({
  ...file,
  findings: file.findings.filter(({ suspect }) => suspect),
});

function baselineOf({ baseline, writeBaseline }: CheckOptions): Baseline | undefined {
  const file = writeBaseline ?? baseline;
  return file === undefined ? undefined : Baseline.open(file, { mayBeNew: writeBaseline !== undefined });
}

function hasWarningOrError(report: FileReport): boolean {
  return report.findings.some(({ severity }) => severity === 'warning' || severity === 'error');
}
