// Counts the stores in text that is not analysed, by their operators.

import type { Definition, ParsedFile } from '../syntax/ast';
import { isStoreOperator } from '../syntax/keywords';
import { evaluatedNodes } from '../syntax/queries';
import type { TokenRange } from '../syntax/tokens';

/** Text that several configurations share counts once, and so does one use of a macro. */
export function countStores({ items }: ParsedFile, rangesIn: (definition: Definition) => readonly TokenRange[]): number {
  return items.reduce((count, { item }) => {
    const tokens = item.definitions.flatMap(rangesIn).flatMap(({ first, after }) => item.tokens.slice(first, after));
    return count + new Set(tokens.filter(({ text }) => isStoreOperator(text)).map(({ start }) => start)).size;
  }, 0);
}

/** A nested function is not analysed either. */
export function unparsedRangesIn(definition: Definition): readonly TokenRange[] {
  if (definition.kind === 'unparsed') return [definition];
  return evaluatedNodes(definition).filter(
    (node) => node.kind === 'unparsed-statement' || node.kind === 'opaque' || (node.kind === 'function' && node !== definition),
  );
}
