// The values of C's pure operators. A tree is built only where the result is the same on every common target.

import { type Expression as Value, inRange, type Range, UNKNOWN } from '../../../graph/expression';
import type { VariableId } from '../../../graph/variables';
import { contains, signedRange, surelyHolds } from '../integers';
import type { CType } from '../../../ir/types';

export type { Value };

export interface Typed {
  readonly value: Value;
  readonly type: CType;
}

const ARITHMETIC = new Set(['+', '-', '*', '/', '%', '&', '|', '^', '~']);
const COMPARISONS = new Set(['==', '!=', '<', '<=', '>', '>=', '!']);
const SHIFTS = new Set(['<<', '>>']);
const INT = signedRange(32);
const SURE_SHIFTS: Range = { min: 0n, max: 31n };

export const literal = (value: bigint): Value => ({ kind: 'literal', value });
export const contentOf = (variable: VariableId): Value => ({ kind: 'variable', variable });

/** A constant of the type, where it is the same on every target. */
export const constant = (value: bigint | undefined, type: CType): Value =>
  value !== undefined && surelyHolds(type, value) ? literal(value) : UNKNOWN;

export function readsVariable(value: Value): boolean {
  return value.kind === 'variable' || (value !== UNKNOWN && 'operands' in value && value.operands.some(readsVariable));
}

/** Some value that depends on the given ones. */
export function unknown(values: readonly Value[]): Value {
  if (!values.some(mayVary)) return UNKNOWN;
  const operands = values.filter(mayVary);
  if (operands.length === 1 && operands[0].kind === 'unknown') return operands[0];
  return { kind: 'unknown', operands };
}

const mayVary = (value: Value): boolean => value !== UNKNOWN && value.kind !== 'literal';

/** A known value always lies in what its type surely holds, so a conversion to a type that holds all that is a copy. */
export function converted({ value, type }: Typed, target: CType): Value {
  if (value.kind === 'literal') return surelyHolds(target, value.value) ? value : UNKNOWN;
  if (value.kind === 'unknown') return value;
  const from = rangeOf(type);
  const to = rangeOf(target);
  if (!from || !to) return unknown([value]);
  return contains(to, from) ? value : { kind: 'convert', operands: [value], range: to };
}

/** A unary or binary operator that evaluates all its operands, and gives a value of `type`. */
export function operation(operator: string, typedOperands: readonly Typed[], type: CType): Value {
  const operands = typedOperands.map(({ value }) => value);
  const range = operands.some(({ kind }) => kind === 'unknown') ? undefined : exactRange(operator, typedOperands, type);
  if (!range) return unknown(operands);
  const first = operands[0];
  if (operands.length === 1 && operator === '+') return first;
  if (operands.length === 1 && operator === '-' && first.kind === 'literal') return constant(-first.value, type);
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
