// Which member each element of a struct's initialiser list sets.

import type { Expression, ExpressionOf } from '../syntax/ast';
import { hasEffects } from '../syntax/effects';
import type { Cell } from './draft';
import { isScalar } from './layout';
import type { Lowering } from './lowering';

/** Undefined unless the members are all scalars, and each is set at most once, without effects and in every configuration. */
export function elementsByCell(
  { item, plan, mode }: Lowering,
  list: ExpressionOf<'list'>,
  cells: readonly Cell[],
): Map<Cell, Expression> | undefined {
  const isFlat = cells.every(({ path, type }) => isScalar(type) && path.lastIndexOf('.') === 0);
  if (!isFlat || mode.varied || plan.isVaried(list) || hasEffects(item, list)) return undefined;
  const elements = new Map<Cell, Expression>();
  let [position, separator] = [0, list.first];
  for (const element of list.elements) {
    const designator = item.tokens.slice(separator + 1, element.first).map(({ text }) => text);
    if (designator.length > 0) position = cells.findIndex(({ path }) => designator.join('') === `${path}=`);
    const cell = cells[position++];
    if (!cell || elements.has(cell) || plan.isVaried(element)) return undefined;
    elements.set(cell, element);
    separator = element.after;
  }
  return elements;
}
