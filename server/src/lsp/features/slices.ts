import type { TextDocumentPositionParams } from 'vscode-languageserver';

import { sliceAt } from '../../features/slices';
import type { Feature } from '../server';

interface SliceParameters extends TextDocumentPositionParams {
  readonly direction: 'forward' | 'backward';
}

/** More would not fit in a notification. */
const MOST_STOPS = 3;

/** `faint/slice` gives the lines of a slice, counting from 0, or null where there is nothing to slice. */
export const slices: Feature = (server) => {
  server.connection.onRequest('faint/slice', ({ textDocument, position, direction }: SliceParameters, token) =>
    server.answer('compute a slice', textDocument.uri, token, function* ({ file, snapshot }) {
      const slice = yield* sliceAt(snapshot, file.path, file.spanOf({ start: position, end: position }), direction);
      if (slice?.stops.length) server.messages.inform(slice.stops.slice(0, MOST_STOPS).join(' '));
      return slice?.lines.get(file.path)?.map((line) => line - 1) ?? null;
    }),
  );
  return {};
};
