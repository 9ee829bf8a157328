import type { CancellationToken, Hover, Position } from 'vscode-languageserver';

import { Groundness } from '../../analyses';
import { logicHoverAt } from '../../features/prolog/hover';
import { hoverContentsOf } from '../markup';
import type { OpenFile } from '../open-file';
import { DROPPED } from '../scheduler';
import type { Server } from '../server';

export async function prologHover(
  server: Server,
  file: OpenFile,
  position: Position,
  token: CancellationToken,
): Promise<Hover | null> {
  const { version } = file;
  const offset = file.content.offsetAt(position);
  const program = await server.prolog.programOf(file);
  const isWanted = (): boolean => !file.isClosed && file.version === version && !token.isCancellationRequested;
  const found = await server.scheduler.run(logicHoverAt(program, new Groundness(program), offset), isWanted);
  if (!found || found === DROPPED) return null;
  return { range: file.rangeOf(found.span), contents: hoverContentsOf(server.client, found.markdown) };
}
