// Runs the command's passes on a folder in this process, which is quicker than starting it.

import path from 'node:path';

import { type CheckOptions, checkTask } from '../../server/src/cli/check';
import { fixesToMake, planProjectFix } from '../../server/src/cli/fix';
import { forEachFile } from '../../server/src/cli/project';
import type { ReportedFinding } from '../../server/src/cli/report';

export type Files = Record<string, string>;

export interface Checked {
  readonly findings: (ReportedFinding & { readonly file: string })[];
  /** The files that `--fix` would write, one at a time. */
  readonly steps: Files[];
  readonly failures: string[];
}

export async function checkIn(folder: string, flags: Partial<CheckOptions> = {}, paths = ['.']): Promise<Checked> {
  const options = { format: 'json', jobs: 1, ...flags } as const;
  const outcome = await forEachFile(
    paths.map((each) => path.join(folder, each)),
    options,
    checkTask,
  );
  const own = outcome.reports.flatMap(({ fix }) => fix ?? []);
  const shared = options.fix ? await planProjectFix(outcome, own, options.unsafeFixes) : undefined;
  const changes = fixesToMake(shared, own).flatMap((fix) => fix.changes);
  return {
    findings: outcome.reports.flatMap(({ files }) =>
      files.flatMap((file) => file.findings.map((finding) => ({ ...finding, file: path.relative(folder, file.path) }))),
    ),
    steps: changes.map((change) => ({ [path.relative(folder, change.path)]: Buffer.from(change.after).toString() })),
    failures: [...outcome.failures.map(({ message }) => message), ...(shared?.refusal ? [shared.refusal] : [])],
  };
}

export const afterSteps = (files: Files, steps: readonly Files[]): Files => Object.assign({}, files, ...steps);
