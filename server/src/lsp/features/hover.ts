import { MarkupKind } from 'vscode-languageserver';

import { hoverAt } from '../../features/hover';
import type { Feature } from '../server';

export const hover: Feature = (server) => {
  server.connection.onHover(({ textDocument, position }, token) =>
    server.answer('show a hover', textDocument.uri, token, function* ({ file, snapshot }) {
      const found = yield* hoverAt(snapshot, file.path, file.content.offsetAt(position));
      return found ? { range: file.rangeOf(found.span), contents: { kind: MarkupKind.Markdown, value: found.markdown } } : null;
    }),
  );

  return { hoverProvider: true };
};
