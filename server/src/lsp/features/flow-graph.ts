import type { TextDocumentPositionParams } from 'vscode-languageserver';

import type { Work } from '../../base/work';
import { ANALYSIS_NAMES } from '../../features/named-analyses';
import { DEFAULT_ANALYSIS, drawAt } from '../../features/pictures/draw';
import type { Drawing, Trace } from '../../features/pictures/drawing';
import { traceAt } from '../../features/pictures/trace';
import type { Feature } from '../server';

interface FlowGraphParameters extends TextDocumentPositionParams {
  readonly analysis?: string;
}

type Compute = (...question: Parameters<typeof drawAt>) => Work<Drawing | Trace | string>;

/** Each gives its `Drawing` or `Trace`, or a sentence that says why there is none. The client lays them out. */
const REQUESTS: readonly { method: string; task: string; compute: Compute }[] = [
  { method: 'faint/flowGraph', task: 'draw the flow graph', compute: drawAt },
  {
    method: 'faint/solverTrace',
    task: 'trace the solver',
    compute: (snapshot, path, offset, name) => traceAt(snapshot, path, offset, name),
  },
];

export const flowGraph: Feature = (server) => {
  for (const { method, task, compute } of REQUESTS) {
    server.connection.onRequest(method, ({ textDocument, position, analysis }: FlowGraphParameters, token) =>
      server.answer(task, textDocument.uri, token, function* ({ file, snapshot, document }) {
        const chosen = ANALYSIS_NAMES.find((name) => name === analysis) ?? DEFAULT_ANALYSIS;
        return yield* compute(snapshot, file.path, file.content.offsetAt(position), chosen, document.settings);
      }),
    );
  }
  return {};
};
