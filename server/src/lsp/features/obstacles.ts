// Why a file shows nothing, or less than it might, and what would help.

import { type CancellationToken, LSPErrorCodes, ResponseError, type TextDocumentIdentifier } from 'vscode-languageserver';

import { done } from '../../base/work';
import { findingsOf } from '../../features/findings';
import { fingerprintOf } from '../../features/fingerprint';
import { fileOf } from '../../features/locations';
import { causeOf } from '../../host/errors';
import { statusOf } from '../../host/folders';
import { isLinkedPath } from '../../languages';
import { levelOf, RULES } from '../../rules';
import { matches } from '../../workspace/patterns';
import type { Settings } from '../../workspace/settings';
import { withoutAccepted } from '../findings';
import { isForeignHeader } from '../foreign-headers';
import type { Cure, Obstacle } from '../obstacle';
import type { OpenFile } from '../open-file';
import { isProlog } from '../prolog-files';
import { DROPPED } from '../scheduler';
import type { Analysed, Feature, Server } from '../server';

const PROLOG: Obstacle = {
  label: 'hovers only',
  detail: 'Prolog has no assignments. Hover a predicate or a variable to see what is ground.',
  isTotal: true,
  cure: { kind: 'read the manual', page: 'prolog' },
};

const INDEXING: Obstacle = {
  label: 'indexing',
  detail: 'The project is still being indexed. Unread members and globals are shown after that.',
  cure: { kind: 'wait' },
};

/** The gravest come first. */
export const obstacles: Feature = (server) => {
  server.connection.onRequest('faint/obstacles', (asked: { textDocument: TextDocumentIdentifier }, token: CancellationToken) => {
    const file = server.fileAt(asked.textDocument.uri);
    return file ? obstaclesOf(server, file, token) : [notAnalysed('This file is not open in Faint.', { kind: 'read the log' })];
  });
  return {};
};

async function obstaclesOf(server: Server, file: OpenFile, token: CancellationToken): Promise<Obstacle[]> {
  if (isProlog(file)) return [PROLOG];
  const isExcluded = ({ exclude }: Settings): boolean => matches(exclude, file.path, 'file');
  if (isExcluded(await server.configuration.settingsFor(file.path))) {
    const cure = changeOf(server, file, 'exclude', isExcluded);
    return [{ label: 'excluded', detail: "A pattern of the setting 'exclude' matches this file.", isTotal: true, cure }];
  }
  const isWanted = (): boolean => !token.isCancellationRequested;
  const found = await server
    .run(file, isWanted, (analysed) => done([...unreadParts(analysed), ...hiddenFindings(server, analysed)]))
    .catch((error: unknown) => [notAnalysed(`The analysis failed: ${causeOf(error)}`, { kind: 'read the log' })]);
  if (found === DROPPED) throw new ResponseError(LSPErrorCodes.ContentModified, 'The file has changed.');
  return found ? [...found, ...stateOfProject(server, file)] : [otherLanguage(file)];
}

const notAnalysed = (detail: string, cure: Cure): Obstacle => ({ label: 'not analysed', detail, isTotal: true, cure });

function otherLanguage(file: OpenFile): Obstacle {
  if (isForeignHeader(file))
    return notAnalysed('This header is not open as C, so only its unread members and globals are shown.', { kind: 'open as C' });
  return isLinkedPath(file.path)
    ? notAnalysed('This file is not open as C.', { kind: 'open as C' })
    : notAnalysed('Faint analyses C and PFL, and this file is in neither.', { kind: 'read the manual', page: 'c' });
}

function unreadParts({ file, snapshot }: Analysed): Obstacle[] {
  const { problems, skipped } = fileOf(snapshot.translation, file.path);
  const headers = problems.flatMap(({ header, isUnreadable, message, span }): Obstacle[] => {
    if (header === undefined) return [];
    const cure: Cure = isUnreadable
      ? { kind: 'edit the code', range: file.rangeOf(span) }
      : { kind: 'find a header', name: header };
    return [{ label: 'missing header', detail: message, cure }];
  });
  const procedures = skipped.map(({ name, reason, span }): Obstacle => ({
    label: `${skipped.length} skipped`,
    detail: `'${name}' is skipped, because ${reason}.`,
    cure: { kind: 'edit the code', range: file.rangeOf(span) },
  }));
  return [...headers, ...procedures];
}

function hiddenFindings(server: Server, { file, snapshot, document: { settings } }: Analysed): Obstacle[] {
  const entries = server.baselines.entriesFor(file.path, settings);
  const off = RULES.map(({ name }) => name).filter((name) => !levelOf(name, settings.rules));
  if (entries.length === 0 && off.length === 0) return [];

  const all = findingsOf(snapshot, file.path);
  const wanted = all.filter(({ rule }) => !off.includes(rule));
  const translated = fileOf(snapshot.translation, file.path);
  const shown = entries.length === 0 ? wanted : withoutAccepted(wanted, entries, (span) => fingerprintOf(translated, span));
  const hidden = (count: number, cause: string, cure: Cure): Obstacle[] => {
    const detail = `${count} ${count === 1 ? 'finding is' : 'findings are'} hidden by ${cause}.`;
    return count === 0 ? [] : [{ label: `${all.length - shown.length} hidden`, detail, cure }];
  };
  return [
    ...hidden(wanted.length - shown.length, 'the baseline', { kind: 'edit the baseline', path: settings.baseline }),
    ...off.flatMap((name) =>
      hidden(
        all.filter(({ rule }) => rule === name).length,
        `turning ${name} off`,
        changeOf(server, file, 'rules', ({ rules }) => !levelOf(name, rules)),
      ),
    ),
  ];
}

function stateOfProject({ projects }: Server, { path, content }: OpenFile): Obstacle[] {
  const project = content.languageId === 'c' ? projects.of(path) : undefined;
  if (project?.isIndexing) return [INDEXING];
  if (project?.gap === undefined) return [];
  const { gap, culprit } = project.gap;
  const cure: Cure = culprit && statusOf(culprit)?.isFile() ? { kind: 'mend a file', path: culprit } : { kind: 'read the log' };
  return [{ label: 'checked alone', detail: `This file is checked without the others, since ${gap}.`, cure }];
}

function changeOf({ configuration }: Server, file: OpenFile, name: string, isToBlame: (settings: Settings) => boolean): Cure {
  return { kind: 'change a setting', name, path: configuration.projectFileWhere(file.path, isToBlame) };
}
