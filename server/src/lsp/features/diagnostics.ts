// Diagnostics are pulled where the client can pull, and otherwise pushed.

import path from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';

import { type Diagnostic, DocumentDiagnosticReportKind, LSPErrorCodes, ResponseError } from 'vscode-languageserver';

import { hashOfSpan } from '../../features/fingerprint';
import { causeOf } from '../../host/errors';
import { levelOf } from '../../rules';
import { diagnosticOf, diagnosticsOf, failureNote, MAX_FINDINGS, SOURCE, withoutAccepted } from '../findings';
import { findingsInForeignHeader, isForeignHeader } from '../foreign-headers';
import type { OpenFile } from '../open-file';
import { pushPreviews } from '../previews';
import { withProgress } from '../progress';
import { isProlog } from '../prolog-files';
import { DROPPED } from '../scheduler';
import type { Feature, Server, Tier } from '../server';

/** In milliseconds. While someone types, the exact tier does not even start. */
const PAUSE_BEFORE_EXACT_TIER = 100;

export const diagnostics: Feature = (server) => (server.isPulled ? pulled(server) : pushed(server));

const pulled: Feature = (server) => {
  const { connection } = server;

  connection.languages.diagnostics.on(async ({ textDocument }, token) => {
    server.rereadUnwatchedDisk();
    // A pull gives the final answer, so it follows the file through any edits that arrive meanwhile.
    while (!token.isCancellationRequested) {
      const file = server.fileAt(textDocument.uri);
      const items = file ? await diagnose(server, file, () => !token.isCancellationRequested, 'exact') : null;
      if (items !== DROPPED) return { kind: DocumentDiagnosticReportKind.Full, items: items ?? [] };
    }
    throw new ResponseError(LSPErrorCodes.RequestCancelled, 'The request was cancelled.');
  });

  // One change can make many documents stale, and one request refreshes them all.
  let refresh: NodeJS.Immediate | undefined;
  function planRefresh(): void {
    if (!server.client.workspace?.diagnostics?.refreshSupport) return;
    clearImmediate(refresh);
    refresh = setImmediate(() => void connection.languages.diagnostics.refresh());
  }
  server.events.on('stale', (_file, cause) => cause !== 'own text' && planRefresh());
  server.events.on('reported', planRefresh);

  return { diagnosticProvider: { identifier: SOURCE, interFileDependencies: true, workspaceDiagnostics: true } };
};

const pushed: Feature = (server) => {
  const { connection, events } = server;
  const newestPush = new WeakMap<OpenFile, object>();

  events.on('stale', async (file, cause) => {
    if (cause === 'own text') server.rereadUnwatchedDisk();
    const isJustOpened = !newestPush.has(file);
    const push = {};
    newestPush.set(file, push);
    const { uri, version } = file;
    const isWanted = (): boolean => newestPush.get(file) === push && !file.isClosed;
    let isAnalysing = true;
    if (isJustOpened) void pushPreviews(server, file, () => isAnalysing && isWanted());
    const fast = await diagnose(server, file, isWanted, 'fast');
    isAnalysing = false;
    if (fast === DROPPED || !isWanted()) return;
    // What was pushed before a file was excluded would otherwise stay.
    if (fast || (await server.workspace.document(file.path))?.isExcluded)
      await connection.sendDiagnostics({ uri, version, diagnostics: fast ?? [] });
    if (!fast) return;
    await setTimeout(PAUSE_BEFORE_EXACT_TIER, undefined, { ref: false });
    const exact = isWanted() && (await diagnose(server, file, isWanted, 'exact'));
    if (Array.isArray(exact) && isWanted() && !isDeepStrictEqual(exact, fast))
      await connection.sendDiagnostics({ uri, version, diagnostics: exact });
  });
  events.on('closed', ({ uri }) => void connection.sendDiagnostics({ uri, diagnostics: [] }));

  return {};
};

async function diagnose(
  server: Server,
  file: OpenFile,
  isWanted: () => boolean,
  tier: Tier,
): Promise<Diagnostic[] | null | typeof DROPPED> {
  try {
    if (isProlog(file)) return await diagnoseProlog(server, file, isWanted);
    if (isForeignHeader(file)) {
      const settings = await server.configuration.settingsFor(file.path);
      const accepted = server.baselines.entriesFor(file.path, settings);
      const findings = withoutAccepted(findingsInForeignHeader(server, file, settings), accepted, (span) => ({
        hash: hashOfSpan(file.content.getText(), span),
      }));
      const places = server.places(settings.encoding);
      return isWanted() ? findings.map((finding) => diagnosticOf(server.client, file, finding, places)) : DROPPED;
    }
    const work = server.run(
      file,
      isWanted,
      function* ({ snapshot, document: { settings } }) {
        // The analysis may have used up its slice, and a newer edit may be waiting.
        yield;
        const accepted = server.baselines.entriesFor(file.path, settings);
        return diagnosticsOf(server.client, file, snapshot, settings.rules, accepted, server.places(settings.encoding));
      },
      tier,
    );
    return await withProgress(server, `Faint is analysing ${path.basename(file.path)}`, work);
  } catch (error) {
    server.messages.fail(`analyse ${path.basename(file.path)}`, error);
    return [failureNote(causeOf(error))];
  }
}

async function diagnoseProlog(server: Server, file: OpenFile, isWanted: () => boolean): Promise<Diagnostic[] | typeof DROPPED> {
  const { problems } = await server.prolog.programOf(file);
  const level = levelOf('syntax', (await server.configuration.settingsFor(file.path)).rules);
  const errors = problems.flatMap(({ message, error }) =>
    error && level ? { rule: 'syntax' as const, level, message, span: error } : [],
  );
  if (file.isClosed || !isWanted()) return DROPPED;
  return errors.slice(0, MAX_FINDINGS).map((error) => diagnosticOf(server.client, file, error, server.places()));
}
