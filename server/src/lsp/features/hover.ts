import { setTimeout } from 'node:timers/promises';

import { CancellationTokenSource } from 'vscode-languageserver';

import { hoverAt } from '../../features/hover/hover';
import { hoverContentsOf } from '../markup';
import { isProlog } from '../prolog-files';
import type { Feature } from '../server';
import { prologHover } from './prolog-hover';

/** An editor shows no hover, not even another extension's, until all have answered. */
const TIMEOUT_MILLISECONDS = 1000;
const STILL_WORKING = 'Faint is still analysing this file.';

export const hover: Feature = (server) => {
  server.connection.onHover(async ({ textDocument, position }, token) => {
    const open = server.fileAt(textDocument.uri);
    if (open && isProlog(open)) return prologHover(server, open, position, token);
    const wanted = new CancellationTokenSource();
    token.onCancellationRequested(() => wanted.cancel());
    let isAnalysed = false;
    const answer = server.answer('show a hover', textDocument.uri, wanted.token, function* ({ file, snapshot, document }) {
      isAnalysed = true;
      const offset = file.content.offsetAt(position);
      const found = yield* hoverAt(snapshot, file.path, offset, (location) => file.linkTo(location), document.settings.strategy);
      return found ? { range: file.rangeOf(found.span), contents: hoverContentsOf(server.client, found.markdown) } : null;
    });
    const timeout = setTimeout(TIMEOUT_MILLISECONDS, undefined, { ref: false }).then(() =>
      isAnalysed ? answer : { contents: hoverContentsOf(server.client, STILL_WORKING) },
    );
    return Promise.race([answer, timeout]).finally(() => wanted.cancel());
  });

  return { hoverProvider: true };
};
