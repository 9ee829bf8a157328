import type { TextDocumentPositionParams } from 'vscode-languageserver';

import { sliceAt } from '../../features/slices';
import type { Feature } from '../server';

interface SliceParameters extends TextDocumentPositionParams {
  readonly direction: 'forward' | 'backward';
}

/** `faint/slice` gives the lines of a slice, counting from 0, and sentences on where it stops; or null where there is none. */
export const slices: Feature = (server) => {
  server.connection.onRequest('faint/slice', ({ textDocument, position, direction }: SliceParameters, token) =>
    server.answer('compute a slice', textDocument.uri, token, function* ({ file, snapshot }) {
      const slice = yield* sliceAt(snapshot, file.path, file.spanOf({ start: position, end: position }), direction);
      const lines = slice?.lines.get(file.path)?.map((line) => line - 1);
      return slice && lines ? { lines, stops: slice.stops } : null;
    }),
  );
  return {};
};
