// The names of one file, each resolved to its declaration.

import type { Span } from '../../../graph/flow-graph';
import type { Work } from '../../../base/work';
import type { Source } from '../../language';
import type { Declared, Mention } from '../../structure';
import type { Scopes } from '../scopes';
import { tokensIn } from '../syntax/tokens';
import type { PlacedItem } from '../version';
import { guessScopes } from './half-typed';

export interface Names {
  readonly text: string;
  readonly topLevel: readonly Declared[];
  /** The first top-level declaration of each name. */
  readonly byName: ReadonlyMap<string, Declared>;
  readonly mentions: readonly Mention[];
  readonly blocks: readonly Span[];
  readonly itemStarts: readonly number[];
}

const EVERYWHERE: Span = { start: 0, end: Infinity };

export function* namesOf({ text }: Source, items: readonly PlacedItem[]): Work<Names> {
  const resolved: ItemNames[] = [];
  for (const [index, { item, offset }] of items.entries()) {
    // The cursor can stand at the very end of the text, and is then still inside an open block.
    const limit = items.at(index + 1)?.offset ?? text.length + 1;
    resolved.push(itemNames(item.definition ? item.scopes : guessScopes(tokensIn(item.text), limit - offset), offset));
    yield;
  }

  const topLevel = resolved.flatMap((names) => names.topLevel);
  const byName = new Map(topLevel.toReversed().map((declared) => [declared.name, declared]));
  const mentions: Mention[] = [];
  for (const { span, role, target } of resolved.flatMap((names) => names.mentions)) {
    const declared = typeof target === 'string' ? byName.get(target) : target;
    if (declared) mentions.push({ span, role, declared });
  }
  const blocks = resolved.flatMap((names) => names.blocks);
  return { text, topLevel, byName, mentions, blocks, itemStarts: items.map(({ offset }) => offset) };
}

/** The names of one item, with offsets in the file. */
interface ItemNames extends Pick<Names, 'topLevel' | 'blocks'> {
  /** A target that is a string has yet to be looked up at the top level. */
  readonly mentions: readonly (Omit<Mention, 'declared'> & { readonly target: Declared | string })[];
}

function itemNames(scopes: Scopes, offset: number): ItemNames {
  const inFile = ({ start, end }: Span): Span => ({ start: offset + start, end: offset + end });
  const mentions: ItemNames['mentions'][number][] = [];
  for (const { name, role } of scopes.references) mentions.push({ span: inFile(name.span), role, target: name.text });

  const procedure = scopes.topLevel.find(({ kind }) => kind === 'procedure');
  const countByName = new Map<string, number>();
  const locals = scopes.locals.map(({ kind, name: { text, span }, extent, scope, references }) => {
    const ordinal = countByName.get(text) ?? 0;
    countByName.set(text, ordinal + 1);
    const local: Declared = {
      kind,
      name: text,
      key: `${procedure?.name.text} ${text} ${ordinal}`,
      span: inFile(span),
      extent: inFile(extent),
      // A cursor at the very start of the scope is still in the initialiser, or before the brace.
      scope: inFile({ start: scope.start + 1, end: scope.end }),
      members: [],
    };
    for (const { name, role } of references) mentions.push({ span: inFile(name.span), role, target: local });
    return local;
  });
  const topLevel = scopes.topLevel.map(({ kind, name: { text, span }, extent }): Declared => ({
    kind,
    name: text,
    key: text,
    span: inFile(span),
    extent: inFile(extent),
    scope: EVERYWHERE,
    members: kind === 'procedure' ? locals.sort(inSourceOrder) : [],
  }));
  for (const target of [...topLevel, ...locals]) mentions.push({ span: target.span, role: 'declaration', target });
  return { topLevel, mentions: mentions.sort(inSourceOrder), blocks: scopes.blocks.map(inFile) };
}

const inSourceOrder = (first: { span: Span }, second: { span: Span }): number => first.span.start - second.span.start;

/** The procedure that an offset is in, or else the last one before it. */
export const procedureBefore = ({ topLevel }: Names, offset: number): Declared | undefined =>
  topLevel.findLast(({ kind, extent }) => kind === 'procedure' && extent.start <= offset);

export const isInScope = ({ scope }: Declared, offset: number): boolean => scope.start <= offset && offset < scope.end;
