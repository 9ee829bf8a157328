// The last lines of the formats that people read.

import type { Safety } from '../../graph/flow-graph';
import type { Level } from '../../rules/rule';
import type { CheckReport, FormatOptions } from '../report';
import { counted } from '../terminal';

export const NOUNS: Record<Level, string> = { error: 'error', warning: 'warning', information: 'note', hint: 'hint' };

export function summaryOf({ files, removed, baselined, unchanged }: CheckReport, { hints }: FormatOptions): string {
  const findings = files.flatMap((file) => file.findings);
  const count = (severity: string): number => findings.filter((finding) => finding.severity === severity).length;
  const found = Object.entries(NOUNS)
    .filter(([severity]) => count(severity) > 0)
    .map(([severity, noun]) => counted(count(severity), noun));
  const skipped = files.reduce((sum, { procedures }) => sum + procedures.total - procedures.analysed, 0);
  return [
    removed !== undefined && `Removed ${counted(removed, 'assignment')}.`,
    files.length === 0 ? 'Checked no file.' : `Checked ${counted(files.length, 'file')}: ${found.join(', ') || 'no warnings'}.`,
    unchanged !== undefined && `Left out ${counted(unchanged, 'finding')} from before the change.`,
    baselined !== undefined && `The baseline hides ${counted(baselined, 'finding')}.`,
    skipped > 0 && `Skipped ${counted(skipped, 'procedure')}.`,
    count('hint') > 0 && !hints && 'List the hints with --hints.',
  ]
    .filter(Boolean)
    .join(' ');
}

/** What `--fix` would do. It leaves hints alone, although an editor has a fix for some. */
export function fixAdviceOf({ files, removed }: CheckReport): string | undefined {
  const warnings = files.flatMap((file) => file.findings).filter(({ severity }) => severity === 'warning');
  const count = (safety: Safety): number => warnings.filter(({ fix }) => fix === safety).length;
  // A removal may be safe and still not be made, as where `#if` arms share a part of its text.
  const [safe, unsafe] = [removed === 0 ? 0 : count('safe'), count('unsafe')];
  if (safe === 0) return unsafe > 0 ? `--fix --unsafe-fixes can fix ${counted(unsafe, 'warning')}.` : undefined;
  return `--fix can fix ${counted(safe, 'warning')}${unsafe > 0 ? `, and ${unsafe} more with --unsafe-fixes` : ''}.`;
}
