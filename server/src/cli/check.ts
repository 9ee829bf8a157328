// faint check

import { finish } from '../solver/work';
import { fixProgram } from './fix';
import { jsonFormat } from './formats/json';
import { textFormat } from './formats/text';
import { forEachProgram, type OpenProgram, type Outcome, type ProgramOptions } from './programs';
import { type CheckFormat, type FileReport, reportOn } from './report';
import { ExitStatus, printFailures } from './terminal';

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

export async function check(paths: readonly string[], options: CheckOptions): Promise<ExitStatus> {
  let removed = 0;
  const format = CHECK_FORMATS[options.format];

  const { reports, failures } = await forEachProgram(paths, options, (program: OpenProgram): Outcome<FileReport> => {
    const fixed = options.fix ? fixProgram(program, options.unsafeFixes ?? false) : undefined;
    removed += fixed?.removed ?? 0;
    const snapshot = finish(program.session.analyse(fixed?.sources ?? program.sources, program.options));
    const { files } = snapshot.translation;
    const details = { fixSafety: format.showsFixSafety, omissions: options.verbose };
    return {
      reports: files.map((file, index) => reportOn(snapshot, file, program.files[index].path, details)),
      failures: fixed?.failures ?? [],
    };
  });

  process.stdout.write(format.print({ files: reports, failures, removed: options.fix ? removed : undefined }, options));
  printFailures(failures);
  if (failures.length > 0) return ExitStatus.failed;
  return !options.exitZero && reports.some(hasWarningOrError) ? ExitStatus.findings : ExitStatus.clean;
}

function hasWarningOrError(report: FileReport): boolean {
  return report.findings.some(({ severity }) => severity === 'warning' || severity === 'error');
}
