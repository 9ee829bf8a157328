import { inlayHintsIn } from '../../features/inlay-hints';
import type { Feature } from '../server';

export const inlayHints: Feature = (server) => {
  const { inlayHint } = server.connection.languages;

  inlayHint.on(({ textDocument, range }, token) => {
    const shown = server.fileAt(textDocument.uri);
    if (shown) shown.view = shown.spanOf(range);
    return server.answer('show inlay hints', textDocument.uri, token, function* ({ file, document, snapshot }) {
      const hints = yield* inlayHintsIn(snapshot, file.path, file.spanOf(range), document.settings);
      return hints.map(({ offset, describes, label, tooltip }) => ({
        position: file.content.positionAt(offset),
        label,
        tooltip,
        paddingLeft: describes === 'previous',
        paddingRight: describes === 'next',
      }));
    });
  });

  // A client asks again by itself after an edit, but not after a header or a setting has changed.
  let refresh: NodeJS.Immediate | undefined;
  server.events.on('stale', (_file, cause) => {
    if (cause === 'own text' || !server.client.workspace?.inlayHint?.refreshSupport) return;
    clearImmediate(refresh);
    refresh = setImmediate(() => void inlayHint.refresh());
  });

  return { inlayHintProvider: true };
};
