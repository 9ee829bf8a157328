// faint check

import { resolve } from 'node:path';

import { withProject } from '../features/store-counts';
import type { Project } from '../project/project';
import type { Source } from '../languages/language';
import { type BaselineOptions, Baselines } from './baseline';
import { Revision } from './changed-since';
import { fixesToMake, planFix, type PlannedFix, planProjectFix, recoverFromKilledFix, writeFixes } from './fix';
import { githubFormat } from './formats/github';
import { jsonFormat } from './formats/json';
import { sarifFormat } from './formats/sarif';
import { textFormat } from './formats/text';
import { findInputs } from './inputs';
import type { ProgramOptions, Task } from './programs';
import { forEachFile } from './project';
import {
  type CheckFormat,
  type CheckReport,
  fails,
  type FileReport,
  type FormatOptions,
  type ReportedFinding,
  Reporter,
} from './report';
import { ExitStatus, type Failure, printFailures } from './terminal';

export const CHECK_FORMATS = {
  text: textFormat,
  json: jsonFormat,
  sarif: sarifFormat,
  github: githubFormat,
} satisfies Record<string, CheckFormat>;

export interface CheckOptions extends ProgramOptions, FormatOptions, BaselineOptions {
  readonly format: keyof typeof CHECK_FORMATS;
  readonly fix?: boolean;
  readonly diff?: boolean;
  readonly changedSince?: string;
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
    const details = { omissions: options.verbose, ...CHECK_FORMATS[options.format].details };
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

export async function check(paths: readonly string[], { changedSince, ...options }: CheckOptions): Promise<ExitStatus> {
  recoverFromKilledFix(paths);
  const revision = changedSince === undefined ? undefined : new Revision(changedSince, paths);
  const baselines = new Baselines(options);
  // A broken baseline stops the command before --fix changes anything.
  if (options.fix) for (const file of findInputs(paths, options).programs.flatMap((program) => program.paths)) baselines.of(file);
  const { found, failures, removed } = await checkAndFix(paths, options);
  if (options.writeBaseline !== undefined) {
    if (failures.length === 0) baselines.flagged?.record(found);
    else failures.push({ path: options.writeBaseline, message: 'was not written, because of the failures above' });
  }
  const wanted = options.suspects ? found.map(withSuspectsOnly) : found;
  const old = await revision?.findingsAmong(
    wanted,
    async (earlier) => (await checkAndFix(earlier, { ...options, isQuiet: true })).found,
  );
  const { files, ...hidden } = withoutKnown(wanted, baselines, old);
  process.stdout.write(CHECK_FORMATS[options.format].print({ files, failures, removed, ...hidden }, options));
  printFailures(failures);
  if (failures.length > 0) return ExitStatus.failed;
  return !options.exitZero && files.some(({ findings }) => findings.some(fails)) ? ExitStatus.findings : ExitStatus.clean;
}

async function checkAndFix(
  paths: readonly string[],
  options: CheckOptions,
): Promise<{ found: FileReport[]; failures: Failure[]; removed?: number }> {
  const outcome = await forEachFile(paths, options, checkTask);
  const own = outcome.reports.flatMap(({ fix }) => fix ?? []);
  const shared = options.fix ? await planProjectFix(outcome, own, options.unsafeFixes) : undefined;
  const fixes = fixesToMake(shared, own);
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

/** `old` has the findings that `--changed-since` leaves out. */
function withoutKnown(
  found: readonly FileReport[],
  baselines: Baselines,
  old: ReadonlySet<ReportedFinding> | undefined,
): Pick<CheckReport, 'files' | 'baselined' | 'unchanged'> {
  let baselined = 0;
  const files = found.map((file) => {
    const [earlier, brought] = [true, false].map((isOld) =>
      file.findings.filter((finding) => (old?.has(finding) ?? false) === isOld),
    );
    // The old findings take their entries first, or those would hide new ones that are like them.
    const accepted = baselines.of(file.path)?.accepted(file.path, [...earlier, ...brought]);
    const findings = brought.filter((finding) => !accepted?.has(finding));
    baselined += brought.length - findings.length;
    return { ...file, findings };
  });
  return { files, baselined: baselines.isAnyInUse ? baselined : undefined, unchanged: old?.size };
}
