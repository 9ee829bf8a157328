// A Prolog file is in no language of the workspace, so every other request about it answers null.

import { type CancellationToken, type Hover, MarkupKind, type Position } from 'vscode-languageserver';

import { Groundness } from '../../analyses/strategies/logic/groundness';
import { logicHoverAt } from '../../features/prolog/hover';
import { prologReader } from '../../languages/prolog/read';
import { lazily, obtain } from '../../solver/collections';
import type { LogicProgram } from '../../graph/logic-program';
import type { OpenFile } from '../open-file';
import { DROPPED, Scheduler } from '../scheduler';
import type { Server } from '../server';

type Answer = (file: OpenFile, position: Position, token: CancellationToken) => Promise<Hover | null>;

export const isProlog = (file: OpenFile): boolean => file.content.languageId === 'prolog';

/** A file is read at the first hover after an edit. */
export function prologHover({ disk, events }: Server): Answer {
  const reader = lazily(() => prologReader(disk));
  const scheduler = new Scheduler();
  const programs = new WeakMap<OpenFile, LogicProgram>();
  events.on('stale', (file) => programs.delete(file));

  return async (file, position, token) => {
    const { version } = file;
    const offset = file.content.offsetAt(position);
    const read = await reader();
    const program = obtain(programs, file, () => read(file.content.getText()));
    const isWanted = (): boolean => file.version === version && !token.isCancellationRequested;
    const found = await scheduler.run(logicHoverAt(program, new Groundness(program), offset), isWanted);
    if (!found || found === DROPPED) return null;
    return { range: file.rangeOf(found.span), contents: { kind: MarkupKind.Markdown, value: found.markdown } };
  };
}
