// The values of C's pure operators. They get a range only where the result is the same on every common target.

import { inRange, type Range } from '../../../graph/expression';
import type { Value } from '../../../ir/ir';
import type { CType } from '../../../ir/types';
import { literal, NULL_POINTER, UNKNOWN } from '../../../ir/values';
import { contains, signedRange, surelyHolds } from '../integers';

export interface Typed {
  readonly value: Value;
  readonly type: CType;
}

const ARITHMETIC = new Set(['+', '-', '*', '/', '%', '&', '|', '^', '~']);
const COMPARISONS = new Set(['==', '!=', '<', '<=', '>', '>=', '!']);
const SHIFTS = new Set(['<<', '>>']);
const INT = signedRange(32);
const SURE_SHIFTS: Range = { min: 0n, max: 31n };

/** A constant of the type, where it is the same on every target. */
export function constant(value: bigint | undefined, type: CType): Value {
  if (value === 0n && type.kind === 'pointer') return NULL_POINTER;
  return value !== undefined && surelyHolds(type, value) ? literal(value) : UNKNOWN;
}

/** The value itself only where no target changes it. */
export function converted({ value, type }: Typed, target: CType): Value {
  if (value.kind === 'literal') return constant(value.value, target);
  if (value.kind === 'unknown' || (type.kind === 'struct' && target.kind === 'struct')) return value;
  const [from, to] = [rangeOf(type), rangeOf(target)];
  const keepsConstants = from && to && contains(to, from);
  if (keepsConstants && keepsAll(type, target)) return value;
  return { kind: 'convert', operands: [value], type: target, range: from && to, keepsConstants };
}

/** Two names of one type share their ranges. Equal ranges are not enough: `long` and `ptrdiff_t` have those. */
function keepsAll(from: CType, to: CType): boolean {
  if (from.kind !== 'integer' || to.kind !== 'integer' || !from.mayHold || !to.holds) return false;
  return contains(to.holds, from.mayHold) || (from.holds === to.holds && from.mayHold === to.mayHold);
}

/** A unary or binary operator that evaluates all its operands, and gives a value of `type`. */
export function operation(operator: string, typedOperands: readonly Typed[], type: CType): Value {
  const operands = typedOperands.map(({ value }) => value);
  const pointers = typedOperands.map((operand) => operand.type.kind === 'pointer' || operand.type.kind === 'array');
  const integer = typedOperands.findIndex((operand) => operand.type.kind === 'integer');
  if (operator === '-' && pointers[0] && pointers[1]) return { kind: 'operation', operator: 'distance', operands };
  if (integer >= 0 && pointers[1 - integer] && (operator === '+' || operator === '-')) {
    const count: Value = operator === '+' ? operands[integer] : { kind: 'operation', operator, operands: [operands[integer]] };
    return { kind: 'offset', operands: [operands[1 - integer], count] };
  }
  const range = exactRange(operator, typedOperands, type);
  const [first] = operands;
  if (range && operands.length === 1 && operator === '+') return first;
  if (range && operands.length === 1 && operator === '-' && first.kind === 'literal') return constant(-first.value, type);
  return { kind: 'operation', operator, operands, range };
}

const rangeOf = (type: CType): Range | undefined => (type.kind === 'integer' ? type.holds : undefined);

/** Where the operator is that of mathematics. */
function exactRange(operator: string, operands: readonly Typed[], type: CType): Range | undefined {
  const range = rangeOf(type);
  if (!range || !operands.every((operand) => rangeOf(operand.type))) return undefined;
  if (ARITHMETIC.has(operator)) return range;
  if (COMPARISONS.has(operator)) {
    const isSigned = operands.every((operand) => surelyHolds(operand.type, -1n));
    return isSigned ? INT : { min: 0n, max: INT.max };
  }
  const count = operands[1]?.value;
  return SHIFTS.has(operator) && count?.kind === 'literal' && inRange(count.value, SURE_SHIFTS)
    ? { min: 0n, max: range.max }
    : undefined;
}
