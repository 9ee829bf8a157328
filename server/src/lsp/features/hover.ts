import { setTimeout } from 'node:timers/promises';

import { CancellationTokenSource } from 'vscode-languageserver';

import { hoverAt } from '../../features/hover/hover';
import { isLinkedPath } from '../../languages';
import { hoverContentsOf } from '../markup';
import { isProlog } from '../prolog-files';
import { DROPPED } from '../scheduler';
import type { Feature } from '../server';
import { prologHover } from './prolog-hover';

/** An editor shows no hover, not even another extension's, until all have answered. */
const TIMEOUT_MILLISECONDS = 1000;
const PROJECT_TIMEOUT_MILLISECONDS = 700;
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
      const found = yield* hoverAt(snapshot, file.path, offset, (location) => file.linkTo(location), document.settings);
      return found ? { range: file.rangeOf(found.span), markdown: found.markdown } : null;
    });
    const timeout = setTimeout(TIMEOUT_MILLISECONDS, undefined, { ref: false }).then(async () =>
      isAnalysed ? answer : { range: undefined, markdown: STILL_WORKING },
    );
    const project = open && isLinkedPath(open.path) ? server.projects.of(open.path) : undefined;
    const uses = open && project?.ask('uses', { file: open.path, offset: open.content.offsetAt(position) });
    const [own, inProject] = await Promise.all([
      Promise.race([answer, timeout]).finally(() => wanted.cancel()),
      Promise.race([uses?.catch(() => undefined), setTimeout(PROJECT_TIMEOUT_MILLISECONDS, undefined, { ref: false })]),
    ]);
    const parts = [own ?? [], inProject === DROPPED ? [] : (inProject ?? [])].flat();
    if (parts.length === 0) return null;
    return {
      range: parts[0].range,
      contents: hoverContentsOf(server.client, parts.map(({ markdown }) => markdown).join('\n\n')),
    };
  });

  return { hoverProvider: true };
};
