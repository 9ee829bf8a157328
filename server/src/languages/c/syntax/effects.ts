// Which parts of an expression matter even where its value does not. They are exactly what a fix keeps.

import { memoize } from '../../../base/memo';
import type { Span } from '../../../graph/flow-graph';
import { partitionPoint } from '../../../base/collections';
import type { Expression, Item } from './ast';
import type { TokenRange } from './tokens';
import type { CType, RecordDefinition } from '../../../ir/types';

/** Evaluating it may call, store or read something volatile, in this configuration or in another. */
export function hasEffects(item: Item, expression: Expression): boolean {
  if (isEffect(expression) || hasVaryingEffects(item, expression)) return true;
  return operandsOf(expression).some((operand) => hasEffects(item, operand));
}

/** It is an effect itself, whatever its operands are. */
export function isEffect(expression: Expression): boolean {
  switch (expression.kind) {
    case 'call':
    case 'assignment':
    case 'increment':
    case 'statement-expression':
    case 'opaque':
      return true;
    case 'name':
    case 'index':
    case 'member':
      return isVolatile(expression.type);
    case 'unary':
      return expression.operator === '*' && isVolatile(expression.type);
    default:
      return false;
  }
}

/** The expressions whose values an expression that is no effect itself may compute, in source order. */
export function operandsOf(expression: Expression): readonly Expression[] {
  switch (expression.kind) {
    case 'parenthesized':
      return [expression.operand];
    case 'unary':
      return expression.operator === '&' ? operandsOfPlace(expression.operand) : [expression.operand];
    case 'member':
      return expression.arrow ? [expression.operand] : operandsOfPlace(expression.operand);
    case 'binary':
    case 'index':
      return [expression.left, expression.right];
    case 'conditional':
      return [expression.condition, ...(expression.then ? [expression.then] : []), expression.otherwise];
    case 'cast':
      return [...expression.lengths, expression.operand];
    case 'list':
      return expression.elements;
    case 'selection':
      return expression.arms;
    case 'unevaluated': {
      // The operand is evaluated where it is an array of variable length.
      const { operand, lengths } = expression;
      return operand?.type.kind === 'array' ? [...lengths, ...operandsOfPlace(operand)] : lengths;
    }
    default:
      return [];
  }
}

/** Another configuration may have an effect in place of some of these tokens, or between them. */
export function hasVaryingEffects(item: Item, { first, after }: TokenRange): boolean {
  if (item.variations.length === 0) return false;
  const { starts, furthestEnds } = varyingEffectsIn(item);
  const before = partitionPoint(starts.length, (index) => starts[index] < 2 * after);
  return first < after && before > 0 && furthestEnds[before - 1] > 2 * first + 1;
}

/** What finding an object computes. The object itself is not read. */
function operandsOfPlace(place: Expression): readonly Expression[] {
  let object = place;
  while (object.kind === 'parenthesized' || (object.kind === 'member' && !object.arrow)) object = object.operand;
  const isObject = ['name', 'member', 'index'].includes(object.kind) || (object.kind === 'unary' && object.operator === '*');
  return isObject ? operandsOf(object) : [object];
}

/** Arrays and functions give their address, and are not read. */
function isVolatile(type: CType): boolean {
  return type.kind !== 'array' && type.kind !== 'function' && holdsVolatile(type);
}

export function holdsVolatile(type: CType): boolean {
  if (type.volatile) return true;
  if (type.kind === 'array') return holdsVolatile(type.element);
  if ((type.kind !== 'struct' && type.kind !== 'union') || !type.record.members) return false;
  return hasVolatileMember(type.record);
}

/** It goes by a worklist, since a faulty struct may contain itself. */
const hasVolatileMember = memoize((record: RecordDefinition): boolean => {
  const types = new Set(record.members?.map(({ type }) => type));
  for (const type of types) {
    if (type.volatile) return true;
    if (type.kind === 'array') types.add(type.element);
    if ('record' in type) for (const member of type.record.members ?? []) types.add(member.type);
  }
  return false;
});

/**
 * The stretches of places that may have an effect: where each starts, in order, and how far it or an earlier one reaches.
 * Place `2i + 1` is token `i`, and place `2i` the gap before it.
 */
const varyingEffectsIn = memoize(({ variations }: Item) => {
  const gapBefore = (token: number): Span => ({ start: 2 * token, end: 2 * token + 1 });
  const stretches = variations.flatMap(({ kind, shape, first, after, hasEffects }): Span[] => {
    if (!hasEffects) return [];
    // A group of statements does not change the expressions that are written inside it.
    const holdsStatements = kind === 'conditional' && (shape === 'statements' || shape === 'unstructured');
    return holdsStatements || first === after ? [gapBefore(first), gapBefore(after)] : [{ start: 2 * first + 1, end: 2 * after }];
  });
  stretches.sort((left, right) => left.start - right.start);
  let furthest = 0;
  return {
    starts: stretches.map(({ start }) => start),
    furthestEnds: stretches.map(({ end }) => (furthest = Math.max(furthest, end))),
  };
});
