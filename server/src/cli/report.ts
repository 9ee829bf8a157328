// What faint check found, as plain data for the formats to print.

import { findingsOf, isExact } from '../features/findings';
import { safetyOf } from '../features/fixes';
import { type Omission, omissionsOf } from '../features/omissions';
import { type RuleName, RULES } from '../features/rules';
import { Lines } from '../features/text';
import type { Safety } from '../graph/flow-graph';
import type { TranslatedFile } from '../languages/language';
import { finish } from '../solver/work';
import type { Snapshot } from '../workspace/session';
import type { Failure } from './terminal';

export interface CheckFormat {
  /** Safety costs a search for each finding, so it is computed only for a format that prints it. */
  readonly showsFixSafety: boolean;
  print(report: CheckReport, options: { readonly hints?: boolean }): string;
}

export interface CheckReport {
  readonly files: readonly FileReport[];
  readonly failures: readonly Failure[];
  /** How many assignments `--fix` removed, if it was given. */
  readonly removed?: number;
}

export interface FileReport {
  readonly path: string;
  readonly exact: boolean;
  readonly procedures: { readonly total: number; readonly analysed: number };
  readonly findings: readonly ReportedFinding[];
  readonly omissions?: readonly (Pick<Omission, 'kind' | 'message'> & { readonly line: number; readonly column: number })[];
}

export interface ReportedFinding {
  readonly rule: RuleName;
  readonly severity: (typeof RULES)[RuleName]['severity'];
  readonly message: string;
  readonly variable?: string;
  readonly line: number;
  readonly column: number;
  readonly endLine: number;
  readonly endColumn: number;
  readonly fix?: Safety | null;
}

/** What a report holds only on request. */
export interface Details {
  readonly fixSafety?: boolean;
  readonly omissions?: boolean;
}

export function reportOn(snapshot: Snapshot, file: TranslatedFile, shownPath: string, details: Details): FileReport {
  const lines = new Lines(file.source.text);
  const findings = findingsOf(snapshot, file.source.path).map((finding): ReportedFinding => {
    const { rule, message, variable, span } = finding;
    const { line, column } = lines.positionAt(span.start);
    const { line: endLine, column: endColumn } = lines.positionAt(span.end);
    const fix = details.fixSafety ? (finish(safetyOf(snapshot, finding)) ?? null) : undefined;
    return { rule, severity: RULES[rule].severity, message, variable, line, column, endLine, endColumn, fix };
  });
  const procedures = { total: file.procedureCount, analysed: file.procedureCount - file.skipped.length };
  const omissions = details.omissions
    ? omissionsOf(file).map(({ kind, message, span }) => ({ kind, message, ...lines.positionAt(span.start) }))
    : undefined;
  return { path: shownPath, exact: isExact(snapshot), procedures, findings, omissions };
}
