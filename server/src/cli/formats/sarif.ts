// SARIF 2.1.0. The section numbers are those of the OASIS standard.

import path from 'node:path';
import { pathToFileURL } from 'node:url';

import type * as Sarif from 'sarif';

import manifest from '../../../../package.json';
import { type RuleName, RULES } from '../../features/rules';
import {
  type CheckFormat,
  type CheckReport,
  type FormatOptions,
  listedFindings,
  type Place,
  type ReportedFinding,
  type Severity,
} from '../report';
import { type Failure, relativePath } from '../terminal';

export const sarifFormat: CheckFormat = {
  details: { fixSafety: true, edits: true, related: true },
  print(report, options) {
    const log: Sarif.Log = { $schema: SCHEMA, version: '2.1.0', runs: [runOf(report, options)] };
    return `${JSON.stringify(log)}\n`;
  },
};

const SCHEMA = 'https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json';
const ROOT = 'SRCROOT';
const RULE_NAMES = Object.keys(RULES) as RuleName[];
const LEVELS: Record<Severity, Sarif.Result.level> = { error: 'error', warning: 'warning', information: 'note', hint: 'note' };

function runOf({ files, failures }: CheckReport, options: FormatOptions): Sarif.Run {
  return {
    tool: { driver: { name: 'Faint', semanticVersion: manifest.version, rules: RULE_NAMES.map(descriptorOf) } },
    invocations: [{ executionSuccessful: failures.length === 0, toolExecutionNotifications: failures.map(notificationOf) }],
    originalUriBaseIds: { [ROOT]: { uri: pathToFileURL(`.${path.sep}`).href } },
    columnKind: 'utf16CodeUnits',
    // The default lacks the lone CR.
    newlineSequences: ['\r\n', '\n', '\r'],
    results: files.flatMap((file) => listedFindings(file, options).map((finding) => resultOf(file.path, finding, options))),
  };
}

function descriptorOf(rule: RuleName): Sarif.ReportingDescriptor {
  const { summary, severity } = RULES[rule];
  return {
    id: rule,
    shortDescription: messageOf(summary),
    fullDescription: messageOf(summary),
    help: messageOf(`${summary} Faint's page docs/rules/${rule}.md has more.`),
    defaultConfiguration: { level: LEVELS[severity] },
  };
}

function notificationOf({ path: file, message }: Failure): Sarif.Notification {
  return {
    level: 'error',
    message: messageOf(`${file}: ${message}`),
    locations: [{ physicalLocation: { artifactLocation: artifactOf(file) } }],
  };
}

function resultOf(file: string, finding: ReportedFinding, { unsafeFixes }: FormatOptions): Sarif.Result {
  const { rule, severity, message, related, fix, edits } = finding;
  return {
    ruleId: rule,
    ruleIndex: RULE_NAMES.indexOf(rule),
    level: LEVELS[severity],
    message: messageOf(message),
    locations: [locationOf(file, finding)],
    relatedLocations: related?.map((place, id) => ({ id, ...locationOf(place.path, place), message: messageOf(place.message) })),
    // SARIF cannot mark a fix as unsafe, so a reader would apply it like any other.
    fixes: edits?.length && (fix === 'safe' || unsafeFixes) ? [fixOf(finding)] : undefined,
  };
}

/** Every region refers to the file as it was before any of the replacements. */
function fixOf({ variable, fix, edits = [] }: ReportedFinding): Sarif.Fix {
  const changes = new Map<string, Sarif.ArtifactChange>();
  for (const edit of edits) {
    const change = changes.get(edit.path) ?? { artifactLocation: artifactOf(edit.path), replacements: [] };
    change.replacements.push({ deletedRegion: regionOf(edit), insertedContent: edit.text ? { text: edit.text } : undefined });
    changes.set(edit.path, change);
  }
  const caution = fix === 'unsafe' ? ' This may add a compiler warning.' : '';
  return {
    description: messageOf(`Remove the assignment to '${variable}', and what has to go with it.${caution}`),
    artifactChanges: [...changes.values()],
  };
}

function locationOf(file: string, place: Place): Sarif.Location {
  return { physicalLocation: { artifactLocation: artifactOf(file), region: regionOf(place) } };
}

function regionOf({ line, column, endLine, endColumn }: Place): Sarif.Region {
  return { startLine: line, startColumn: column, endLine, endColumn };
}

/** A file outside the working folder gets an absolute URI, since readers do not follow `..`. */
function artifactOf(file: string): Sarif.ArtifactLocation {
  const relative = relativePath('.', file);
  const segments = relative.split('/');
  if (segments[0] === '..' || path.isAbsolute(relative)) return { uri: pathToFileURL(file).href };
  return { uri: segments.map(encodeURIComponent).join('/'), uriBaseId: ROOT };
}

/** Braces would be placeholders (3.11.5). Brackets are escaped only where they could be a link (3.11.6). */
function messageOf(text: string): { text: string } {
  const withoutLinks = text.includes('](') ? text.replace(/[[\]\\]/g, '\\$&') : text;
  return { text: withoutLinks.replace(/[{}]/g, '$&$&') };
}
