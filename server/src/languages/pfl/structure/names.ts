// The names of one file, each tied to its declaration.

import type { Span } from '../../../graph/flow-graph';
import type { Work } from '../../../base/work';
import type { Source } from '../../language';
import type { Declared, Mention } from '../../structure';
import { tokensIn } from '../syntax/tokens';
import type { PlacedItem } from '../version';
import { type Scan, scan } from './scan';

export interface Names {
  readonly text: string;
  readonly topLevel: readonly Declared[];
  /** The first top-level declaration of each name. */
  readonly byName: ReadonlyMap<string, Declared>;
  readonly mentions: readonly Mention[];
  readonly blocks: readonly Span[];
  readonly itemStarts: readonly number[];
}

export function* namesOf({ text }: Source, items: readonly PlacedItem[]): Work<Names> {
  const scans: Scan[] = [];
  for (const [index, { item, offset }] of items.entries()) {
    // The cursor can stand at the very end of the text, and is then still inside an open block.
    const limit = items.at(index + 1)?.offset ?? text.length + 1;
    scans.push(scan(tokensIn(text, { start: offset, end: offset + item.text.length }), limit));
    yield;
  }

  const topLevel = scans.flatMap((found) => found.topLevel);
  const byName = new Map(topLevel.toReversed().map((declared) => [declared.name, declared]));
  const mentions = scans
    .flatMap(({ names }) => names)
    .flatMap(({ token, role, declared = byName.get(token.text) }) =>
      declared ? [{ span: { start: token.start, end: token.end }, role, declared }] : [],
    );
  const blocks = scans.flatMap((found) => found.blocks);
  return { text, topLevel, byName, mentions, blocks, itemStarts: items.map(({ offset }) => offset) };
}

/** The procedure that an offset is in, or else the last one before it. */
export const procedureBefore = ({ topLevel }: Names, offset: number): Declared | undefined =>
  topLevel.findLast(({ kind, extent }) => kind === 'procedure' && extent.start <= offset);

export const isInScope = ({ scope }: Declared, offset: number): boolean => scope.start <= offset && offset < scope.end;
