// A store whose reader is commented out: whoever brings that back needs the store, and the reader may be a lost check.

import { mentionsSuppression } from '../../language';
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
  if (!name) return false;
  let next = after;
  while (next < store.definition.after - 1 && item.tokens[next].text !== name) next++;
  const text = textOf(item);
  const gap = text.slice({ start: text.endOf(after - 1), end: text.startOf(next) });
  const lines = commentSpansIn(gap).flatMap(({ start, end }) => gap.slice(start, end).split(/[\r\n]+/));
  const readsIn = (line: string): string[] => line.replace(/"(?:\\.|[^"\\])*"|(?:\.|->)\w+|\w+\s*=(?!=)/g, ' ').split(/\W+/);
  return lines.some((line) => CODE.test(line) && !mentionsSuppression(line) && readsIn(line).includes(name));
}
