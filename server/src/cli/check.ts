// faint check

import { fixProgram } from './fix';
import { jsonFormat } from './formats/json';
import { textFormat } from './formats/text';
import type { ProgramOptions, Task } from './programs';
import { type CheckFormat, type FileReport, reportOn } from './report';
import { ExitStatus, printFailures } from './terminal';
import { forEachProgram } from './threads';

export const CHECK_FORMATS = { text: textFormat, json: jsonFormat } satisfies Record<string, CheckFormat>;

export interface CheckOptions extends ProgramOptions {
  readonly format: keyof typeof CHECK_FORMATS;
  readonly fix?: boolean;
  readonly diff?: boolean;
  readonly verbose?: boolean;
  readonly unsafeFixes?: boolean;
  readonly hints?: boolean;
  readonly exitZero?: boolean;
}

export const checkTask: Task<CheckOptions, { readonly files: FileReport[]; readonly removed: number }> = {
  name: 'check',
  run(program, options) {
    const fixed = options.fix ? fixProgram(program, options.unsafeFixes ?? false) : undefined;
    const snapshot = program.analyse(fixed?.sources);
    const details = { fixSafety: CHECK_FORMATS[options.format].showsFixSafety, omissions: options.verbose };
    const files = snapshot.translation.files.map((file, index) => reportOn(snapshot, file, program.files[index].path, details));
    return { reports: [{ files, removed: fixed?.removed ?? 0 }], failures: fixed?.failures ?? [] };
  },
};

export async function check(paths: readonly string[], options: CheckOptions): Promise<ExitStatus> {
  const { reports, failures } = await forEachProgram(paths, options, checkTask);
  const files = reports.flatMap((report) => report.files);
  const removed = options.fix ? reports.reduce((sum, report) => sum + report.removed, 0) : undefined;
  process.stdout.write(CHECK_FORMATS[options.format].print({ files, failures, removed }, options));
  printFailures(failures);
  if (failures.length > 0) return ExitStatus.failed;
  return !options.exitZero && files.some(hasWarningOrError) ? ExitStatus.findings : ExitStatus.clean;
}

function hasWarningOrError(report: FileReport): boolean {
  return report.findings.some(({ severity }) => severity === 'warning' || severity === 'error');
}
