import type { TextDocumentPositionParams } from 'vscode-languageserver';

import { explainAt } from '../../features/explanations/explain';
import type { Feature } from '../server';

/** `faint/explain` says why the assignment at a position, or else on its line, is needed or is not. */
export const explain: Feature = (server) => {
  server.connection.onRequest('faint/explain', ({ textDocument, position }: TextDocumentPositionParams, token) =>
    server.answer('explain an assignment', textDocument.uri, token, function* ({ file, snapshot }) {
      const line = {
        start: { line: position.line, character: 0 },
        end: { line: position.line, character: Number.MAX_SAFE_INTEGER },
      };
      const explanation =
        (yield* explainAt(snapshot, file.path, file.spanOf({ start: position, end: position }))) ??
        (yield* explainAt(snapshot, file.path, file.spanOf(line)));
      if (!explanation) return null;
      const steps = explanation.steps.map(({ message, location }) => ({ message, range: file.rangeOf(location.span) }));
      return { ...explanation, steps };
    }),
  );
  return {};
};
