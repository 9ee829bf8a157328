// Findings, as the protocol's diagnostics.

import { type ClientCapabilities, type Diagnostic, DiagnosticSeverity, DiagnosticTag } from 'vscode-languageserver';
import { URI } from 'vscode-uri';

import { type Finding, findingsNear, findingsOf, fullMessageOf } from '../features/findings';
import { type Fingerprint, fingerprintOf } from '../features/fingerprint';
import { acceptedBy } from '../features/known-findings';
import { fileOf } from '../features/locations';
import { relatedTo } from '../features/related';
import type { Span } from '../graph/flow-graph';
import type { Entry } from '../host/baseline-file';
import { pathOfPage } from '../host/rule-pages';
import { type RuleLevels, ruleNamed, RULES } from '../rules';
import type { Snapshot } from '../workspace/session';
import type { OpenFile } from './open-file';
import type { Places } from './places';

export const SOURCE = 'faint';

/** VS Code takes 1,000 diagnostics for a file, and one is reserved for the note that there are more. */
export const MAX_FINDINGS = 999;

/** Readers in other procedures are searched for after each edit. With more findings, only "Why Is This Needed?" lists them. */
const MAX_FINDINGS_WITH_REMOTE_READERS = 200;

const SEVERITIES = {
  error: DiagnosticSeverity.Error,
  warning: DiagnosticSeverity.Warning,
  information: DiagnosticSeverity.Information,
  hint: DiagnosticSeverity.Hint,
};

const PAGES = new Map(RULES.map((rule) => [rule.name, { href: URI.file(pathOfPage(rule)).toString() }]));

export function diagnosticsOf(
  client: ClientCapabilities,
  file: OpenFile,
  snapshot: Snapshot,
  levels: RuleLevels,
  accepted: readonly Entry[],
  places: Places,
): Diagnostic[] {
  const { findings, total } = shownFindings(snapshot, file, levels, accepted);
  const isSmall = total <= MAX_FINDINGS_WITH_REMOTE_READERS;
  const diagnostics = findings.map((finding) =>
    diagnosticOf(client, file, isSmall ? { ...finding, related: relatedTo(snapshot, finding) } : finding, places),
  );
  if (total === findings.length) return diagnostics;
  const message = `This file has ${total} findings. Only the ${findings.length} nearest the last edit are shown.`;
  return [noteOn('more-findings', message), ...diagnostics];
}

function shownFindings(
  snapshot: Snapshot,
  { path, focus }: OpenFile,
  levels: RuleLevels,
  accepted: readonly Entry[],
): { findings: Finding[]; total: number } {
  if (accepted.length === 0) return findingsNear(snapshot, path, levels, focus, MAX_FINDINGS);
  const file = fileOf(snapshot.translation, path);
  const all = withoutAccepted(findingsOf(snapshot, path, levels), accepted, (span) => fingerprintOf(file, span));
  const before = all.filter(({ span }) => span.start < focus).length;
  const first = Math.max(0, Math.min(before - (MAX_FINDINGS >> 1), all.length - MAX_FINDINGS));
  return { findings: all.slice(first, first + MAX_FINDINGS), total: all.length };
}

export function withoutAccepted(
  findings: readonly Finding[],
  entries: readonly Entry[],
  fingerprintAt: (span: Span) => Fingerprint,
): Finding[] {
  const identified = findings.map((finding) => ({ ...finding, fingerprint: fingerprintAt(finding.span) }));
  const accepted = acceptedBy(entries, identified);
  return identified.filter((finding) => !accepted.has(finding));
}

export function diagnosticOf(
  { textDocument }: ClientCapabilities,
  file: OpenFile,
  { rule, level, message, span, related, suspect, assumes, unread }: Finding,
  places: Places,
): Diagnostic {
  // Before version 3.18 of the protocol, a client that pulls says what it takes under `publishDiagnostics` alone.
  const takes = { ...textDocument?.publishDiagnostics, ...textDocument?.diagnostic };
  const canGo = !suspect && !assumes && !unread?.isOpen;
  const isFaded = canGo && ruleNamed(rule).isUnnecessary && takes.tagSupport?.valueSet?.includes(DiagnosticTag.Unnecessary);
  const steps = takes.relatedInformation ? related : undefined;
  return {
    range: file.rangeOf(span),
    severity: SEVERITIES[level],
    source: SOURCE,
    code: rule,
    codeDescription: takes.codeDescriptionSupport ? PAGES.get(rule) : undefined,
    message: fullMessageOf({ message, assumes }),
    tags: isFaded ? [DiagnosticTag.Unnecessary] : undefined,
    relatedInformation: steps?.map((step) => ({
      location: places.locationOf(step.path ?? file.path, step.span),
      message: step.message,
    })),
  };
}

/** It takes the place of the findings, so that the file does not look clean. */
export const failureNote = (cause: string): Diagnostic => noteOn('failure', `Faint could not analyse this file: ${cause}`);

/** A remark about the file as a whole. */
function noteOn(code: string, message: string): Diagnostic {
  const start = { line: 0, character: 0 };
  return { range: { start, end: start }, severity: DiagnosticSeverity.Information, source: SOURCE, code, message };
}
