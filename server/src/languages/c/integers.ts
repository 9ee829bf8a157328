// C's integer types on the common targets: ILP32, LP64 and LLP64, with a plain `char` of either sign.

import type { Range } from '../../graph/expression';
import type { CType, IntegerType, Qualifiers } from '../../ir/types';

export type Integer = IntegerType & Qualifiers;

export const signedRange = (bits: number): Range => ({ min: -(1n << BigInt(bits - 1)), max: (1n << BigInt(bits - 1)) - 1n });
const unsignedRange = (bits: number): Range => ({ min: 0n, max: (1n << BigInt(bits)) - 1n });

export function signedInteger(spelling: string, fewestBits: number, mostBits = fewestBits): Integer {
  return { kind: 'integer', holds: signedRange(fewestBits), mayHold: signedRange(mostBits), spelling };
}

export function unsignedInteger(spelling: string, fewestBits: number, mostBits = fewestBits): Integer {
  return { kind: 'integer', holds: unsignedRange(fewestBits), mayHold: unsignedRange(mostBits), spelling };
}

/** An integer type that is signed on some targets and unsigned on others. */
export function integerOfEitherSign(spelling: string | undefined, fewestBits: number, mostBits = fewestBits): Integer {
  const mayHold = { min: signedRange(mostBits).min, max: unsignedRange(mostBits).max };
  return { kind: 'integer', holds: unsignedRange(fewestBits - 1), mayHold, spelling };
}

export const BOOL = unsignedInteger('_Bool', 1);
export const CHAR = integerOfEitherSign('char', 8);
export const SIGNED_CHAR = signedInteger('signed char', 8);
export const UNSIGNED_CHAR = unsignedInteger('unsigned char', 8);
export const SHORT = signedInteger('short', 16);
export const UNSIGNED_SHORT = unsignedInteger('unsigned short', 16);
export const INT = signedInteger('int', 32);
export const UNSIGNED_INT = unsignedInteger('unsigned int', 32);
export const LONG = signedInteger('long', 32, 64);
export const UNSIGNED_LONG = unsignedInteger('unsigned long', 32, 64);
export const LONG_LONG = signedInteger('long long', 64);
export const UNSIGNED_LONG_LONG = unsignedInteger('unsigned long long', 64);
export const INT_128 = signedInteger('__int128', 128);
export const UNSIGNED_INT_128 = unsignedInteger('unsigned __int128', 128);
export const SIZE = unsignedInteger('size_t', 32, 64);
export const POINTER_DIFFERENCE = signedInteger('ptrdiff_t', 32, 64);
/** An integer of which nothing more is known. */
export const SOME_INTEGER: Integer = { kind: 'integer' };

export const contains = (outer: Range, inner: Range): boolean => outer.min <= inner.min && inner.max <= outer.max;

/** The type holds the value on every common target and in every configuration. */
export function surelyHolds(type: CType, value: bigint): boolean {
  return type.kind === 'integer' && type.holds !== undefined && type.holds.min <= value && value <= type.holds.max;
}

/** The type that an operand has after the integer promotions, without qualifiers. */
export function promoted(type: Integer): Integer {
  if (!type.holds || !type.mayHold) return type.varies ? VARYING_INTEGER : SOME_INTEGER;
  if (contains(INT_RANGE, type.mayHold)) return INT;
  // Whether it becomes an `int` depends on the target.
  if (type.holds.max < INT_RANGE.max)
    return { kind: 'integer', holds: unsignedRange(31), mayHold: hull(INT_RANGE, type.mayHold) };
  return type.const || type.volatile
    ? { kind: 'integer', holds: type.holds, mayHold: type.mayHold, spelling: type.spelling }
    : type;
}

/** The type in which a binary operator computes: the usual arithmetic conversions. */
export function commonInteger(leftOperand: Integer, rightOperand: Integer): Integer {
  const left = promoted(leftOperand);
  const right = promoted(rightOperand);
  if (left === right) return left;
  if (!left.holds || !left.mayHold || !right.holds || !right.mayHold)
    return left.varies || right.varies ? VARYING_INTEGER : SOME_INTEGER;
  if (left === INT || right === INT) return left === INT ? right : left;
  if (alwaysWins(left.holds, left.mayHold, right.mayHold)) return left;
  if (alwaysWins(right.holds, right.mayHold, left.mayHold)) return right;
  const bothSigned = left.holds.min < 0n && right.holds.min < 0n;
  const max = left.holds.max > right.holds.max ? left.holds.max : right.holds.max;
  const holds = bothSigned ? hull(left.holds, right.holds) : { min: 0n, max };
  return { kind: 'integer', holds, mayHold: hull(left.mayHold, right.mayHold) };
}

/** The type of a bit-field. A plain `int` one may have either sign, so it surely holds only what both do. */
export function bitField(type: Integer, width: number | undefined): Integer {
  const qualifiers = { const: type.const, volatile: type.volatile, varies: type.varies };
  if (width === undefined || width < 1 || width > 128 || !type.holds || !type.mayHold) return { kind: 'integer', ...qualifiers };
  if (type.mayHold.min === 0n) return { ...unsignedInteger('', width), ...qualifiers, spelling: undefined };
  return { ...integerOfEitherSign(undefined, width), ...qualifiers };
}

const INT_RANGE = signedRange(32);
const VARYING_INTEGER: Integer = { kind: 'integer', varies: true };

/** Of two promoted types, the one with the greater maximum is the common type. */
function alwaysWins(holds: Range, mayHold: Range, otherMayHold: Range): boolean {
  const hasOneSign = holds.min < 0n === mayHold.min < 0n;
  return hasOneSign && holds.max >= otherMayHold.max;
}

function hull(left: Range, right: Range): Range {
  return { min: left.min < right.min ? left.min : right.min, max: left.max > right.max ? left.max : right.max };
}
