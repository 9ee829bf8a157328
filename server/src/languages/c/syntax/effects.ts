// Which parts of an expression matter even where its value does not. They are exactly what a fix keeps.

import { memoize } from '../../../base/memo';
import type { Expression } from './ast';
import type { CType, RecordDefinition } from '../../../ir/types';

/** Evaluating it may call, store or read something volatile, in this configuration or in another. */
export const hasEffects = (expression: Expression): boolean =>
  (expression.kind !== 'choice' && isEffect(expression)) || operandsOf(expression).some(hasEffects);

/** It is an effect itself, whatever its operands are. */
export function isEffect(expression: Expression): boolean {
  switch (expression.kind) {
    case 'call':
    case 'assignment':
    case 'increment':
    case 'statement-expression':
    case 'opaque':
      return true;
    case 'choice':
      return expression.alternatives.some(hasEffects);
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
    case 'choice':
      return expression.alternatives;
    case 'unevaluated': {
      // The operand is evaluated where it is an array of variable length.
      const { operand, lengths } = expression;
      return operand?.type.kind === 'array' ? [...lengths, ...operandsOfPlace(operand)] : lengths;
    }
    default:
      return [];
  }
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
