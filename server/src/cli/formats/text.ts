import type { CheckFormat, CheckReport } from '../report';
import { counted, textOfLines } from '../terminal';

const NOUNS = { error: 'error', warning: 'warning', information: 'note', hint: 'hint' };

export const textFormat: CheckFormat = {
  showsFixSafety: false,
  print(report, { hints = false }) {
    const lines = report.files.flatMap((file) =>
      file.findings
        .filter((finding) => hints || finding.severity !== 'hint')
        .map(
          ({ line, column, severity, message, rule }) =>
            `${file.path}:${line}:${column}: ${NOUNS[severity]}: ${message} [${rule}]`,
        ),
    );
    const omissions = report.files.flatMap((file) =>
      (file.omissions ?? []).map(({ line, column, kind, message }) => `${file.path}:${line}:${column}: ${kind}: ${message}`),
    );
    return textOfLines([...lines, ...omissions, summaryOf(report, hints)]);
  },
};

function summaryOf({ files, removed }: CheckReport, showsHints: boolean): string {
  const findings = files.flatMap((file) => file.findings);
  const count = (severity: string): number => findings.filter((finding) => finding.severity === severity).length;
  const found = Object.entries(NOUNS)
    .filter(([severity]) => count(severity) > 0)
    .map(([severity, noun]) => counted(count(severity), noun));
  const skipped = files.reduce((sum, { procedures }) => sum + procedures.total - procedures.analysed, 0);
  return [
    removed !== undefined && `Removed ${counted(removed, 'assignment')}.`,
    `Checked ${counted(files.length, 'file')}: ${found.join(', ') || 'no warnings'}.`,
    skipped > 0 && `Skipped ${counted(skipped, 'procedure')}.`,
    count('hint') > 0 && !showsHints && 'List the hints with --hints.',
  ]
    .filter(Boolean)
    .join(' ');
}
