// The workflow commands of GitHub Actions, which become annotations on a pull request.

import { fullMessageOf } from '../../features/findings';
import type { Level } from '../../rules/rule';
import { type CheckFormat, listedFindings, type ReportedFinding } from '../report';
import { relativePath, textOfLines } from '../terminal';
import { summaryOf } from './summary';

export const githubFormat: CheckFormat = {
  details: {},
  print: (report, options) =>
    textOfLines([
      ...report.files.flatMap((file) => listedFindings(file, options).map((finding) => annotationOf(file.path, finding))),
      ...report.failures.map(({ path, message }) => command('error', path, { title: 'faint' }, `${path}: ${message}`)),
      summaryOf(report, options),
    ]),
};

const COMMANDS: Record<Level, string> = { error: 'error', warning: 'warning', information: 'notice', hint: 'notice' };

function annotationOf(path: string, finding: ReportedFinding): string {
  const { rule, severity, line, column, endLine, endColumn } = finding;
  // GitHub takes columns only within one line.
  const columns: Record<string, number> = line === endLine ? { col: column, endColumn } : {};
  return command(COMMANDS[severity], path, { line, endLine, ...columns, title: `faint (${rule})` }, fullMessageOf(finding));
}

/** A path counts from the root of the checkout, whichever folder the step runs in. */
function command(name: string, path: string, properties: Record<string, string | number>, message: string): string {
  const file = relativePath(process.env.GITHUB_WORKSPACE ?? '.', path);
  const pairs = Object.entries({ file, ...properties }).map(([key, value]) => `${key}=${escapeProperty(String(value))}`);
  return `::${name} ${pairs.join(',')}::${escapeMessage(message)}`;
}

const escapeMessage = (text: string): string => text.replace(/[%\r\n]/g, encodeURIComponent);
const escapeProperty = (text: string): string => text.replace(/[%\r\n:,]/g, encodeURIComponent);
