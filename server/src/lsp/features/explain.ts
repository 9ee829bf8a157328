import type { TextDocumentPositionParams } from 'vscode-languageserver';

import { explainAt } from '../../features/explanations/explain';
import type { Feature } from '../server';

/** `faint/explain` says why the store, read or declaration at a position, or else on its line, is needed or is not. */
export const explain: Feature = (server) => {
  server.connection.onRequest('faint/explain', ({ textDocument, position }: TextDocumentPositionParams, token) =>
    server.answer('explain a value', textDocument.uri, token, function* ({ file, snapshot }) {
      const explanation = yield* explainAt(snapshot, file.path, file.spanOf({ start: position, end: position }));
      if (!explanation) return null;
      const steps = explanation.steps.map(({ message, location }) => ({ message, range: file.rangeOf(location.span) }));
      return { ...explanation, steps };
    }),
  );
  return {};
};
