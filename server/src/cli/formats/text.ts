// Findings as a compiler prints them. Users' text is made printable before it is coloured.

import picocolors from 'picocolors';
import stringWidth from 'string-width';

import type { Level } from '../../rules/rule';
import { type CheckFormat, listedFindings, type Region, type ReportedFinding } from '../report';
import { printable, wantsColour } from '../terminal';
import { linesOfMissingHeaders, linesOfOmissions, linesOnGaps, linesOnStores, withFewHeaderNotes } from './not-seen';
import { fixAdviceOf, NOUNS, summaryOf } from './summary';

export const textFormat: CheckFormat = {
  details: { fixSafety: true, related: true, excerpts: true, gaps: true },
  print(whole, options) {
    const report = withFewHeaderNotes(whole);
    const findings = report.files.flatMap((file) =>
      // Joined at once, since the pieces of all lines would take ten times the room of their text.
      listedFindings(file, options).map((finding) => linesOfFinding(file.path, finding).join('\n')),
    );
    const notes = options.verbose
      ? [...linesOfOmissions(report), ...linesOfMissingHeaders(report), ...linesOnStores(report)]
      : [];
    const lines = [...findings, ...notes, summaryOf(report, options), ...linesOnGaps(report), fixAdviceOf(report)];
    return `${lines.filter((line) => line !== undefined).join('\n')}\n`;
  },
};

type Paint = (text: string) => string;

const { blue, bold, cyan, dim, red, yellow } = picocolors.createColors(wantsColour(process.stdout, process.env));
const PAINTS: Record<Level, Paint> = { error: red, warning: yellow, information: blue, hint: cyan };

/** Only the first line starts at the margin, so that a tool which reads the output takes nothing else for a finding. */
function linesOfFinding(path: string, finding: ReportedFinding): string[] {
  const { severity, message, rule, suspect, assumes, related = [] } = finding;
  const paint = PAINTS[severity];
  const digits = String(Math.max(finding.line, ...related.map(({ line }) => line))).length;
  return [
    `${bold(positionOf(path, finding))} ${paint(`${NOUNS[severity]}:`)} ${printable(message)} ${dim(`[${rule}]`)}`,
    ...linesOfExcerpt(finding, digits, paint),
    ...(suspect ? [`  This looks like a bug: ${suspect}.`] : []),
    ...(assumes ? [`  ${printable(assumes)}`] : []),
    ...related.flatMap((region) => [
      `  ${positionOf(region.path, region)} ${printable(region.message)}`,
      ...linesOfExcerpt(region, digits, blue),
    ]),
    '',
  ];
}

function linesOfExcerpt({ line, excerpt }: Region, digits: number, paint: Paint): string[] {
  if (!excerpt) return [];
  const { before, marked, after } = excerpt;
  const margin = (label: string): string => dim(`  ${label.padStart(digits)} |`);
  return [
    `${margin(String(line))} ${before}${marked}${after}`.trimEnd(),
    `${margin('')} ${' '.repeat(stringWidth(before))}${paint('^'.padEnd(stringWidth(marked), '~'))}`,
  ];
}

const positionOf = (path: string, { line, column }: Pick<Region, 'line' | 'column'>): string =>
  `${printable(path)}:${line}:${column}:`;
