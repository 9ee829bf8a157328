// While the first analysis of a huge file runs, the useless stores on screen are shown ahead of the rest.

import { setTimeout } from 'node:timers/promises';

import type { Diagnostic } from 'vscode-languageserver';

import type { Work } from '../base/work';
import type { Span } from '../graph/flow-graph';
import { type RuleLevels, RULES } from '../rules';
import { USELESS_ASSIGNMENT } from '../rules/support/useless-assignment';
import type { Document } from '../workspace/document';
import { diagnosticsOf } from './findings';
import type { OpenFile } from './open-file';
import { DROPPED } from './scheduler';
import type { Server } from './server';

/** In characters. A shorter file is analysed whole about as soon. */
const LEAST_LENGTH = 300_000;
/** What is taken to be on screen until the client tells. */
const TOP: Span = { start: 0, end: 10_000 };
const POLL_MILLISECONDS = 100;

/** The other rules need to see the whole file. */
const ONLY_USELESS_STORES: RuleLevels = Object.fromEntries(
  RULES.filter(({ suppressionGroup }) => suppressionGroup !== USELESS_ASSIGNMENT.suppressionGroup).map(({ name }) => [
    name,
    'off',
  ]),
);

/** Follows the client's view for as long as `isWanted`. */
export async function pushPreviews(server: Server, file: OpenFile, isWanted: () => boolean): Promise<void> {
  if (file.content.getText().length < LEAST_LENGTH) return;
  let previewed: Span | undefined;
  let isShowingAny = false;
  while (isWanted()) {
    await setTimeout(POLL_MILLISECONDS, undefined, { ref: false });
    const view = file.view ?? TOP;
    const document = view === previewed ? undefined : await server.workspace.document(file.path);
    const diagnostics = document && (await server.scheduler.run(previewOf(server, file, document, view), isWanted));
    if (!diagnostics || diagnostics === DROPPED || !isWanted()) continue;
    previewed = view;
    isShowingAny ||= diagnostics.length > 0;
    if (isShowingAny) await server.connection.sendDiagnostics({ uri: file.uri, version: file.version, diagnostics });
  }
}

function* previewOf(server: Server, file: OpenFile, document: Document, view: Span): Work<Diagnostic[] | undefined> {
  const part = yield* document.analysePart(view);
  if (!part) return undefined;
  const { settings } = document;
  const accepted = server.baselines.entriesFor(file.path, settings);
  const levels = { ...settings.rules, ...ONLY_USELESS_STORES };
  return diagnosticsOf(server.client, file, part, levels, accepted, server.places(settings.encoding));
}
