// Making types from types, and comparing them.

import type { Range } from '../../../graph/expression';
import { sameElements } from '../../../base/collections';
import { memoize } from '../../../base/memo';
import type { CType } from '../../../ir/types';

export const VOID: CType = { kind: 'void' };
export const UNKNOWN_TYPE: CType = { kind: 'unknown' };
export const UNKNOWN_VOLATILE: CType = { kind: 'unknown', volatile: true, isVolatileByDefault: true };

export const pointerTo = (target: CType): CType => ({ kind: 'pointer', target });

export function qualified(type: CType, isConst: boolean | undefined, isVolatile: boolean | undefined): CType {
  if (isVolatile && type.isVolatileByDefault) return { ...type, const: isConst || type.const, isVolatileByDefault: undefined };
  if ((!isConst || type.const) && (!isVolatile || type.volatile)) return type;
  return isVolatile ? { ...type, const: isConst || type.const, volatile: true } : asConstant(type);
}

/** Headers say `const char` and the like thousands of times. */
const asConstant = memoize((type: CType): CType => ({ ...type, const: true, volatile: type.volatile }));

/** The type where another configuration may have another one. */
export function varied(type: CType, mayBeVolatile: boolean | undefined): CType {
  const volatile = mayBeVolatile || type.volatile;
  if (type.varies && volatile === type.volatile) return type;
  if (type.kind === 'integer') return { kind: 'integer', const: type.const, volatile, varies: true, spelling: type.spelling };
  return { ...type, volatile, varies: true };
}

/** The type of a member or an element, with what it inherits from the whole. */
export function partOf(whole: CType, part: CType): CType {
  return qualified(whole.varies ? varied(part, false) : part, whole.const, whole.volatile);
}

/** The type of an operand's value. Where it is not known, `volatile` stays, since it may be a pointer to what is. */
export function valueOf(type: CType): CType {
  if (type.kind === 'array') return pointerTo(partOf(type, type.element));
  if (type.kind === 'function') return pointerTo(type);
  if (type.kind === 'unknown' || (type.kind === 'pointer' && type.varies) || (!type.const && !type.volatile)) return type;
  return { ...type, const: undefined, volatile: undefined };
}

/** It may answer no for equal types that are very deep. Complete records are compared by identity. */
export function sameType(left: CType, right: CType, depth = 0): boolean {
  if (left === right) return true;
  if (depth > MAX_COMPARED_DEPTH || left.const !== right.const || left.volatile !== right.volatile) return false;
  if (left.varies !== right.varies || left.mustUse !== right.mustUse || left.spelling !== right.spelling) return false;
  if (left.isVolatileByDefault !== right.isVolatileByDefault) return false;
  const same = (one: CType, other: CType): boolean => sameType(one, other, depth + 1);
  switch (left.kind) {
    case 'integer':
      return right.kind === 'integer' && sameRange(left.holds, right.holds) && sameRange(left.mayHold, right.mayHold);
    case 'pointer':
      return right.kind === 'pointer' && same(left.target, right.target);
    case 'array':
      return right.kind === 'array' && same(left.element, right.element);
    case 'function':
      return (
        right.kind === 'function' &&
        left.variadic === right.variadic &&
        same(left.result, right.result) &&
        (left.parameters && right.parameters
          ? sameElements(left.parameters, right.parameters, same)
          : left.parameters === right.parameters)
      );
    case 'struct':
    case 'union':
      return right.kind === left.kind && left.record.tag === right.record.tag && left.record.members === right.record.members;
    default:
      return left.kind === right.kind;
  }
}

const MAX_COMPARED_DEPTH = 8;

function sameRange(left: Range | undefined, right: Range | undefined): boolean {
  return left?.min === right?.min && left?.max === right?.max;
}
