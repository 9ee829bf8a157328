// Findings as a compiler prints them. Users' text is made printable before it is coloured.

import picocolors from 'picocolors';
import stringWidth from 'string-width';

import type { Level } from '../../rules/rule';
import { type CheckFormat, type FileReport, listedFindings, type Region, type ReportedFinding } from '../report';
import { printable, wantsColour } from '../terminal';
import { fixAdviceOf, NOUNS, summaryOf } from './summary';

export const textFormat: CheckFormat = {
  details: { fixSafety: true, related: true, excerpts: true },
  print(report, options) {
    // A header that many files lack is named once.
    const named = new Set<string>();
    const isNew = ({ rule, message }: ReportedFinding): boolean =>
      rule !== 'missing-header' || (!named.has(message) && Boolean(named.add(message)));
    const findings = report.files.flatMap((file) =>
      listedFindings(file, options)
        .filter(isNew)
        // Joined at once, since the pieces of all lines would take ten times the room of their text.
        .map((finding) => linesOfFinding(file.path, finding).join('\n')),
    );
    const lines = [...findings, ...report.files.flatMap(linesOfOmissions), summaryOf(report, options), fixAdviceOf(report)];
    return `${lines.filter((line) => line !== undefined).join('\n')}\n`;
  },
};

type Paint = (text: string) => string;

const { blue, bold, cyan, dim, red, yellow } = picocolors.createColors(wantsColour(process.stdout, process.env));
const PAINTS: Record<Level, Paint> = { error: red, warning: yellow, information: blue, hint: cyan };

/** Only the first line starts at the margin, so that a tool which reads the output takes nothing else for a finding. */
function linesOfFinding(path: string, finding: ReportedFinding): string[] {
  const { severity, message, rule, assumes, related = [] } = finding;
  const paint = PAINTS[severity];
  const digits = String(Math.max(finding.line, ...related.map(({ line }) => line))).length;
  return [
    `${bold(positionOf(path, finding))} ${paint(`${NOUNS[severity]}:`)} ${printable(message)} ${dim(`[${rule}]`)}`,
    ...linesOfExcerpt(finding, digits, paint),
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

function linesOfOmissions({ path, omissions = [] }: FileReport): string[] {
  return omissions.map((omission) => `${positionOf(path, omission)} ${omission.kind}: ${printable(omission.message)}`);
}

const positionOf = (path: string, { line, column }: Pick<Region, 'line' | 'column'>): string =>
  `${printable(path)}:${line}:${column}:`;
