// SARIF 2.1.0. The section numbers are those of the OASIS standard.

import path from 'node:path';
import { pathToFileURL } from 'node:url';

import type * as Sarif from 'sarif';

import { foldersAbove } from '../../base/paths';
import manifest from '../../../../package.json';
import { fullMessageOf } from '../../features/findings';
import { riskOf } from '../../features/fixes';
import { realPathOf } from '../../host/earlier-files';
import { isInside, isRepository } from '../../host/folders';
import { RULE_NAMES, RULES } from '../../rules';
import type { Level, Rule } from '../../rules/rule';
import { hashOf } from '../../features/fingerprint';
import {
  type CheckFormat,
  type CheckReport,
  type FileReport,
  type FormatOptions,
  listedFindings,
  type Region,
  type ReportedFinding,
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
const FINGERPRINT = 'faintFinding/v1';
const LEVELS: Record<Level, Sarif.Result.level> = { error: 'error', warning: 'warning', information: 'note', hint: 'note' };

function runOf({ files, failures }: CheckReport, options: FormatOptions): Sarif.Run {
  const root = rootOf(files);
  const notifications = failures.map((failure) => notificationOf(root, failure));
  return {
    tool: { driver: { name: 'Faint', semanticVersion: manifest.version, rules: RULES.map(descriptorOf) } },
    invocations: [{ executionSuccessful: failures.length === 0, toolExecutionNotifications: notifications }],
    originalUriBaseIds: { [ROOT]: { uri: pathToFileURL(path.join(root, path.sep)).href } },
    columnKind: 'utf16CodeUnits',
    // The default lacks the lone CR.
    newlineSequences: ['\r\n', '\n', '\r'],
    results: files.flatMap((file) => resultsOf(root, file, options)),
  };
}

/** Code scanning wants paths from the root of the repository: that of the working folder, or else that of all the files. */
function rootOf(files: readonly FileReport[]): string {
  const holdsAll = (folder: string): boolean => files.every((file) => isInside(folder, realPathOf(file.path)));
  const aboveFiles = files.length > 0 ? foldersAbove(realPathOf(files[0].path)) : [];
  const working = realPathOf('.');
  return [working, ...foldersAbove(working)].find(isRepository) ?? aboveFiles.filter(isRepository).find(holdsAll) ?? working;
}

function descriptorOf({ name, level, summary, page }: Rule): Sarif.ReportingDescriptor {
  return {
    id: name,
    shortDescription: messageOf(summary),
    fullDescription: messageOf(summary),
    help: messageOf(`${summary} Faint's page ${page} has more.`),
    defaultConfiguration: { level: LEVELS[level] },
  };
}

function notificationOf(root: string, { path: file, message }: Failure): Sarif.Notification {
  return {
    level: 'error',
    message: messageOf(`${file}: ${message}`),
    locations: [{ physicalLocation: { artifactLocation: artifactOf(root, file) } }],
  };
}

/** A fingerprint (3.27.17) has no position in it, so that it survives moving. Findings that are alike are numbered. */
function resultsOf(root: string, file: FileReport, options: FormatOptions): Sarif.Result[] {
  const { uri } = artifactOf(root, file.path);
  const counts = new Map<string, number>();
  return listedFindings(file, options).map((finding) => {
    const { rule, variable, fingerprint } = finding;
    const hash = hashOf([uri, fingerprint.procedure, rule, variable, fingerprint.hash].join('\0'));
    const count = (counts.get(hash) ?? 0) + 1;
    counts.set(hash, count);
    return { ...resultOf(root, file.path, finding, options), partialFingerprints: { [FINGERPRINT]: `${hash}:${count}` } };
  });
}

function resultOf(root: string, file: string, finding: ReportedFinding, { unsafeFixes }: FormatOptions): Sarif.Result {
  const { rule, severity, suspect, assumes, related, fix, edits } = finding;
  return {
    ruleId: rule,
    ruleIndex: RULE_NAMES.indexOf(rule),
    level: LEVELS[severity],
    message: messageOf(fullMessageOf(finding)),
    properties: suspect || assumes ? { suspect, assumes } : undefined,
    locations: [locationOf(root, file, finding)],
    relatedLocations: related?.map((region, id) => ({
      id,
      ...locationOf(root, region.path, region),
      message: messageOf(region.message),
    })),
    // SARIF cannot mark a fix as unsafe, so a reader would apply it like any other.
    fixes: edits?.length && (fix === 'safe' || unsafeFixes) ? [fixOf(root, finding)] : undefined,
  };
}

/** Every region refers to the file as it was before any of the replacements. */
function fixOf(root: string, { variable, suspect, fix, edits = [] }: ReportedFinding): Sarif.Fix {
  const changes = new Map<string, Sarif.ArtifactChange>();
  for (const edit of edits) {
    const change = changes.get(edit.path) ?? { artifactLocation: artifactOf(root, edit.path), replacements: [] };
    change.replacements.push({ deletedRegion: regionOf(edit), insertedContent: edit.text ? { text: edit.text } : undefined });
    changes.set(edit.path, change);
  }
  const caution = fix === 'unsafe' ? ` This ${riskOf({ suspect })}.` : '';
  return {
    description: messageOf(`Remove the assignment to '${variable}', and what has to go with it.${caution}`),
    artifactChanges: [...changes.values()],
  };
}

function locationOf(root: string, file: string, region: Region): Sarif.Location {
  return { physicalLocation: { artifactLocation: artifactOf(root, file), region: regionOf(region) } };
}

function regionOf({ line, column, endLine, endColumn }: Region): Sarif.Region {
  return { startLine: line, startColumn: column, endLine, endColumn };
}

/** A file outside the root gets an absolute URI, since readers do not follow `..`. */
function artifactOf(root: string, file: string): Sarif.ArtifactLocation {
  const relative = relativePath(root, realPathOf(file));
  const segments = relative.split('/');
  if (segments[0] === '..' || path.isAbsolute(relative)) return { uri: pathToFileURL(file).href };
  return { uri: segments.map(encodeURIComponent).join('/'), uriBaseId: ROOT };
}

/** Braces would be placeholders (3.11.5). Brackets are escaped only where they could be a link (3.11.6). */
function messageOf(text: string): { text: string } {
  const withoutLinks = text.includes('](') ? text.replace(/[[\]\\]/g, '\\$&') : text;
  return { text: withoutLinks.replace(/[{}]/g, '$&$&') };
}
