// How much of a file was analysed, and whether the answer is exact.

import type { CancellationToken, TextDocumentIdentifier } from 'vscode-languageserver';

import { isExact } from '../../features/findings';
import { fileOf } from '../../features/locations';
import { done } from '../../base/work';
import type { Analysed, Feature } from '../server';

interface Status {
  readonly total: number;
  readonly analysed: number;
  readonly exact: boolean;
  readonly summary: string;
  readonly detail: string;
}

export const status: Feature = (server) => {
  server.connection.onRequest('faint/status', (parameters: { textDocument: TextDocumentIdentifier }, token: CancellationToken) =>
    server.answer('show its status', parameters.textDocument.uri, token, (analysed) => done(statusOf(analysed))),
  );
  return {};
};

function statusOf({ file, snapshot }: Analysed): Status {
  const { procedureCount: total, skipped } = fileOf(snapshot.translation, file.path);
  const analysed = total - skipped.length;
  const exact = isExact(snapshot);
  const summary = `${analysed} of ${total} ${total === 1 ? 'procedure' : 'procedures'}, ${exact ? 'exact' : 'not exact'}`;
  const promise = exact ? 'No faint assignment is missed.' : 'Some faint assignments may be missed.';
  const detail = skipped.length > 0 ? `'${skipped[0].name}' is skipped, because ${skipped[0].reason}.` : promise;
  return { total, analysed, exact, summary, detail };
}
