// faint check

import { Baseline } from './baseline';
import { fixProgram } from './fix';
import { githubFormat } from './formats/github';
import { jsonFormat } from './formats/json';
import { sarifFormat } from './formats/sarif';
import { textFormat } from './formats/text';
import type { ProgramOptions, Task } from './programs';
import { type CheckFormat, type FileReport, type FormatOptions, Reporter } from './report';
import { ExitStatus, printFailures } from './terminal';
import { forEachProgram } from './threads';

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
  readonly verbose?: boolean;
  readonly baseline?: string;
  readonly writeBaseline?: string;
  readonly exitZero?: boolean;
}

export const checkTask: Task<CheckOptions, { readonly files: FileReport[]; readonly removed: number }> = {
  name: 'check',
  run(program, options) {
    const fixed = options.fix ? fixProgram(program, options.unsafeFixes ?? false) : undefined;
    const snapshot = program.analyse(fixed?.sources);
    const fingerprints = (options.baseline ?? options.writeBaseline) !== undefined;
    const details = { ...CHECK_FORMATS[options.format].details, omissions: options.verbose, fingerprints };
    const shownPaths = program.files.map((file) => file.path);
    const files = new Reporter(snapshot, shownPaths, details).reports();
    return { reports: [{ files, removed: fixed?.removed ?? 0 }], failures: fixed?.failures ?? [] };
  },
};

export async function check(paths: readonly string[], options: CheckOptions): Promise<ExitStatus> {
  // It is opened first, so that a broken one stops the command before --fix changes anything.
  const baseline = baselineOf(options);
  const { reports, failures: unchecked } = await forEachProgram(paths, options, checkTask);
  const failures = [...unchecked];
  const found = reports.flatMap((report) => report.files);
  if (options.writeBaseline !== undefined) {
    if (failures.length === 0) baseline?.record(found);
    else failures.push({ path: options.writeBaseline, message: 'was not written, because of the failures above' });
  }
  const { files, baselined } = baseline?.filter(found) ?? { files: found, baselined: undefined };
  const removed = options.fix ? reports.reduce((sum, report) => sum + report.removed, 0) : undefined;
  process.stdout.write(CHECK_FORMATS[options.format].print({ files, failures, removed, baselined }, options));
  printFailures(failures);
  if (failures.length > 0) return ExitStatus.failed;
  return !options.exitZero && files.some(hasWarningOrError) ? ExitStatus.findings : ExitStatus.clean;
}

function baselineOf({ baseline, writeBaseline }: CheckOptions): Baseline | undefined {
  const file = writeBaseline ?? baseline;
  return file === undefined ? undefined : Baseline.open(file, { mayBeNew: writeBaseline !== undefined });
}

function hasWarningOrError(report: FileReport): boolean {
  return report.findings.some(({ severity }) => severity === 'warning' || severity === 'error');
}
