import type { TextDocumentPositionParams } from 'vscode-languageserver';

import { ANALYSIS_NAMES } from '../../features/named-analyses';
import { DEFAULT_ANALYSIS, drawAt } from '../../features/pictures/draw';
import type { Feature } from '../server';

interface FlowGraphParameters extends TextDocumentPositionParams {
  readonly analysis?: string;
}

/** `faint/flowGraph` gives a `Drawing`, or a sentence that says why there is none. The client lays it out. */
export const flowGraph: Feature = (server) => {
  server.connection.onRequest('faint/flowGraph', ({ textDocument, position, analysis }: FlowGraphParameters, token) =>
    server.answer('draw the flow graph', textDocument.uri, token, function* ({ file, snapshot }) {
      const chosen = ANALYSIS_NAMES.find((name) => name === analysis) ?? DEFAULT_ANALYSIS;
      return yield* drawAt(snapshot, file.path, file.content.offsetAt(position), chosen);
    }),
  );
  return {};
};
