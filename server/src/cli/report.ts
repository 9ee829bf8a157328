// What faint check found, as plain data for the formats to print.

import { relative } from 'node:path';

import { obtain } from '../base/collections';
import { memoize } from '../base/memo';
import { type Finding, findingsOf, isExact } from '../features/findings';
import { type Fingerprint, fingerprintOf } from '../features/fingerprint';
import { removalOfFinding, safetyOf } from '../features/fixes';
import { type Omission, omissionsOf } from '../features/omissions';
import { relatedTo } from '../features/related';
import { type StoreCounts, storeCountsOf } from '../features/store-counts';
import { Lines } from '../features/text';
import type { Procedure, Safety, Span } from '../graph/flow-graph';
import type { SkipCause, TranslatedFile } from '../languages/language';
import { levelOf, type RuleLevels, type RuleName } from '../rules';
import type { Level, Suspect } from '../rules/rule';
import { finish } from '../base/work';
import type { Snapshot } from '../workspace/session';
import { type Excerpt, excerptOf } from './excerpt';
import type { Failure } from './terminal';

export interface CheckFormat {
  readonly details: Details;
  print(report: CheckReport, options: FormatOptions): string;
}

export interface FormatOptions {
  readonly hints?: boolean;
  readonly verbose?: boolean;
  readonly unsafeFixes?: boolean;
}

/** What a report holds only on request, since each takes time for every finding. */
export interface Details {
  readonly fixSafety?: boolean;
  /** Needs `fixSafety`. */
  readonly edits?: boolean;
  readonly related?: boolean;
  readonly excerpts?: boolean;
  readonly omissions?: boolean;
  readonly gaps?: boolean;
}

export interface CheckReport {
  readonly files: readonly FileReport[];
  readonly failures: readonly Failure[];
  /** How many assignments `--fix` removed, if it was given. */
  readonly removed?: number;
  /** How many findings the baseline hides, if there is one. */
  readonly baselined?: number;
  /** How many findings `--changed-since` hides, if it was given. */
  readonly unchanged?: number;
}

export interface FileReport {
  readonly path: string;
  readonly exact: boolean;
  readonly procedures: { readonly total: number; readonly analysed: number };
  readonly findings: readonly ReportedFinding[];
  readonly omissions?: readonly (Pick<Omission, 'kind' | 'cause' | 'message'> & {
    readonly line: number;
    readonly column: number;
  })[];
  readonly stores?: StoreCounts;
  /** The cause for each skipped procedure, and the names of the missing headers that are reported. */
  readonly gaps?: { readonly skipped: readonly SkipCause[]; readonly missingHeaders: readonly string[] };
}

export interface ReportedFinding extends Region {
  readonly rule: RuleName;
  readonly severity: Level;
  readonly message: string;
  readonly variable?: string;
  readonly suspect?: Suspect;
  readonly assumes?: string;
  readonly fix?: Safety | null;
  readonly edits?: readonly (Region & { readonly path: string; readonly text: string })[];
  readonly related?: readonly (Region & { readonly path: string; readonly message: string })[];
  readonly fingerprint: Fingerprint;
}

/** Lines and columns count from 1, and the end is just after the last character. */
export interface Region {
  readonly line: number;
  readonly column: number;
  readonly endLine: number;
  readonly endColumn: number;
  readonly excerpt?: Excerpt;
}

/** Whether it makes the command end with status 1. */
export const fails = ({ severity }: ReportedFinding): boolean => severity === 'warning' || severity === 'error';

/** The findings of a file that a format lists. Only JSON has the hints without being asked. */
export function listedFindings({ findings }: FileReport, { hints }: FormatOptions): readonly ReportedFinding[] {
  return hints ? findings : findings.filter(({ severity }) => severity !== 'hint');
}

/** Each fix rewrites its whole procedure, so without a limit the time would be quadratic in the length of one. */
const MOST_FIXES_IN_A_PROCEDURE = 100;

/** Reports on the files of one program, whose findings may point into each other. */
export class Reporter {
  private readonly files: ReadonlyMap<string, ShownFile>;
  private readonly others = new Map<string, ShownText | undefined>();
  private readonly fixCounts = new Map<Procedure | undefined, number>();

  /** `shownPaths` has one path for each file of the snapshot. */
  constructor(
    private readonly snapshot: Snapshot,
    shownPaths: readonly string[],
    private readonly details: Details,
    private readonly read: (path: string) => string | undefined = () => undefined,
  ) {
    this.files = new Map(
      snapshot.translation.files.map((file, index) => [
        file.source.path,
        { file, path: shownPaths[index], text: file.source.text, lines: memoize(() => new Lines(file.source.text)) },
      ]),
    );
  }

  /** `levels` has the `rules` setting of each file of the snapshot. */
  reports(levels: readonly RuleLevels[]): FileReport[] {
    return [...this.files.values()].flatMap((shown, index) => {
      const { file, path, lines } = shown;
      if (file.source.isLeftOut) return [];
      const findings = findingsOf(this.snapshot, file.source.path, levels[index]).map((finding) => this.describe(shown, finding));
      const procedures = { total: file.procedureCount, analysed: file.procedureCount - file.skipped.length };
      const omissions = this.details.omissions
        ? omissionsOf(file).map(({ kind, cause, message, span }) => ({ kind, cause, message, ...lines().positionAt(span.start) }))
        : undefined;
      return {
        path,
        exact: isExact(this.snapshot),
        procedures,
        findings,
        omissions,
        stores: this.details.omissions ? storeCountsOf(this.snapshot, index) : undefined,
        gaps: this.details.gaps ? gapsOf(file, levels[index]) : undefined,
      };
    });
  }

  private describe(shown: ShownFile, finding: Finding): ReportedFinding {
    const { details } = this;
    const { rule, level, message, variable, suspect, assumes, span } = finding;
    const fix = details.fixSafety ? (finish(safetyOf(this.snapshot, finding)) ?? null) : undefined;
    return {
      rule,
      severity: level,
      message,
      variable,
      suspect,
      assumes,
      ...this.regionOf(shown, span),
      fix,
      edits: details.edits && fix && !finding.unread ? this.editsOf(finding, fix) : undefined,
      related: details.related || finding.unread || suspect ? this.relatedRegionsOf(shown, finding) : undefined,
      fingerprint: fingerprintOf(shown.file, span),
    };
  }

  private editsOf(finding: Finding, safety: Safety): ReportedFinding['edits'] {
    const procedure = finding.site?.procedure;
    const count = this.fixCounts.get(procedure) ?? 0;
    if (count === MOST_FIXES_IN_A_PROCEDURE) return undefined;
    this.fixCounts.set(procedure, count + 1);
    return finish(removalOfFinding(this.snapshot, finding, safety))?.edits.map((edit) => {
      const shown = this.files.get(edit.path) as ShownFile;
      return { path: shown.path, ...this.regionOf(shown, edit), text: edit.text };
    });
  }

  private relatedRegionsOf(own: ShownFile, finding: Finding): ReportedFinding['related'] {
    return relatedTo(this.snapshot, finding).flatMap(({ path, span, message }) => {
      const shown = path === undefined ? own : (this.files.get(path) ?? this.otherFile(path));
      return shown ? [{ path: shown.path, ...this.regionOf(shown, span), message }] : [];
    });
  }

  private otherFile(path: string): ShownText | undefined {
    return obtain(this.others, path, () => {
      const text = this.read(path);
      return text === undefined ? undefined : { path: relative('.', path), text, lines: memoize(() => new Lines(text)) };
    });
  }

  private regionOf({ text, lines }: ShownText, span: Span): Region {
    const { line, column } = lines().positionAt(span.start);
    const { line: endLine, column: endColumn } = lines().positionAt(span.end);
    const excerpt = this.details.excerpts ? excerptOf(text, span, column) : undefined;
    return { line, column, endLine, endColumn, excerpt };
  }
}

function gapsOf({ skipped, problems }: TranslatedFile, levels: RuleLevels): FileReport['gaps'] {
  return {
    skipped: skipped.map(({ cause }) => cause),
    missingHeaders: levelOf('missing-header', levels) ? problems.flatMap(({ header }) => header ?? []) : [],
  };
}

interface ShownFile extends ShownText {
  readonly file: TranslatedFile;
}

interface ShownText {
  readonly text: string;
  /** As the user spelled it. */
  readonly path: string;
  /** Most files have no finding, and never need them. */
  lines(): Lines;
}
