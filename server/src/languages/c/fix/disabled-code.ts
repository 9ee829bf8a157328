// A store whose reader is commented out: whoever brings that back needs the store, and the reader may be a lost check.

import { obtain } from '../../../base/collections';
import { memoize } from '../../../base/memo';
import { mentionsSuppression } from '../../language';
import type { Item } from '../syntax/ast';
import { commentSpansIn } from '../syntax/comments';
import type { Store } from '../syntax/store';
import { textOf } from './item-text';
import { isStore, targetOf, variableOf } from './syntax';

/** A line that starts with a call, a branch or an assignment, and ends as code does. Prose seldom does both. */
const CODE = /^[\s/*]*(?:\w+\s*\(|[\w.>[\]-]+\s*[-+|&]?=|return\b).*[;){][\s/*]*$/;

/** Code in the comments between it and the next mention of the variable reads that. */
export function feedsDisabledCode(store: Store): boolean {
  const { item } = store;
  const name =
    store.kind === 'initializer' ? store.declarator.entity.name : isStore(store.node) && variableOf(targetOf(store.node))?.name;
  const { after } = store.kind === 'initializer' ? store.declarator : store.node;
  const text = textOf(item);
  const reader = name
    ? disabledReadsIn(item)
        .get(name)
        ?.find((offset) => offset >= text.endOf(after - 1))
    : undefined;
  if (reader === undefined) return false;
  let next = after;
  while (next < store.definition.after - 1 && item.tokens[next].text !== name && text.startOf(next) < reader) next++;
  return reader < text.startOf(next);
}

/** For each name, where the comments start whose code reads it. */
const disabledReadsIn = memoize(({ text }: Item) => {
  const readsIn = (line: string): string[] => line.replace(/"(?:\\.|[^"\\])*"|(?:\.|->)\w+|\w+\s*=(?!=)/g, ' ').split(/\W+/);
  const offsets = new Map<string, number[]>();
  for (const { start, end } of commentSpansIn(text)) {
    const lines = text.slice(start, end).split(/[\r\n]+/);
    const code = lines.filter((line) => CODE.test(line) && !mentionsSuppression(line));
    for (const name of code.flatMap(readsIn)) obtain(offsets, name, () => []).push(start);
  }
  return offsets;
});
