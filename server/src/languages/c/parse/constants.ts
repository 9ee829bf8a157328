// Literals, and the values of constant expressions where they are the same on every target.

import type { Expression } from '../syntax/ast';
import {
  INT,
  LONG,
  LONG_LONG,
  SOME_INTEGER,
  surelyHolds,
  UNSIGNED_INT,
  UNSIGNED_LONG,
  UNSIGNED_LONG_LONG,
  BOOL,
  CHAR,
} from '../integers';
import { characterValue, computeBinary, parseInteger, type IntegerConstant } from '../preprocess/numbers';
import { SOME_LINE, STANDARD_CONSTANTS } from '../preprocess/predefined';
import type { Token } from '../syntax/tokens';
import type { CType } from '../../../ir/types';
import { pointerTo, UNKNOWN_TYPE, VOID } from './type-operations';

export interface Literal {
  readonly type: CType;
  readonly value: bigint | undefined;
}

export const STRING: Literal = { type: { kind: 'array', element: CHAR }, value: undefined };

/** Of a number or a character. */
export function literalOf({ kind, text }: Token): Literal {
  if (kind === 'character') return { type: text[0] === "'" ? INT : SOME_INTEGER, value: characterValue(text) };
  if (text === SOME_LINE) return { type: INT, value: undefined };
  if (PLAIN_INT.test(text)) return { type: INT, value: BigInt(text) };
  const integer = parseInteger(text);
  if (integer) return { type: typeOfInteger(integer), value: integer.value };
  const isFloating = (/^0x/i.test(text) ? /p/i : /[.e]/i).test(text);
  return { type: isFloating ? (FLOATING_BY_SUFFIX.get(text.slice(-1).toLowerCase()) ?? DOUBLE) : UNKNOWN_TYPE, value: undefined };
}

/** What the language or a standard header makes of a name that the project does not declare. */
export const NAMED_LITERALS: ReadonlyMap<string, Literal> = new Map([
  ...[...STANDARD_CONSTANTS].map(([name, { type, value, isSameEverywhere }]): [string, Literal] => [
    name,
    { type, value: isSameEverywhere ? value : undefined },
  ]),
  ...['NULL', 'nullptr'].map((name): [string, Literal] => [name, { type: pointerTo(VOID), value: 0n }]),
  ...['__func__', '__FUNCTION__', '__PRETTY_FUNCTION__'].map((name): [string, Literal] => [name, STRING]),
  ['true', { type: BOOL, value: 1n }],
  ['false', { type: BOOL, value: 0n }],
]);

export function constantValue(expression: Expression, depth = 0): bigint | undefined {
  const value =
    depth < MAX_EVALUATED_DEPTH ? unconvertedValue(expression, (operand) => constantValue(operand, depth + 1)) : undefined;
  return value !== undefined && surelyHolds(expression.type, value) ? value : undefined;
}

const MAX_EVALUATED_DEPTH = 100;
const DOUBLE: CType = { kind: 'floating', spelling: 'double' };
const FLOATING_BY_SUFFIX = new Map<string, CType>([
  ['f', { kind: 'floating', spelling: 'float' }],
  ['l', { kind: 'floating', spelling: 'long double' }],
]);

/** Most numbers look like this. */
const PLAIN_INT = /^(0|[1-9]\d{0,8})$/;

function typeOfInteger({ value, isDecimal, isUnsigned, longs }: IntegerConstant): CType {
  const narrow = longs === 0 ? [INT, UNSIGNED_INT] : longs === 1 ? [LONG, UNSIGNED_LONG] : [];
  const fitting = [...narrow, LONG_LONG, UNSIGNED_LONG_LONG].find((type) => {
    const isSigned = type.holds?.min !== 0n;
    return (isUnsigned ? !isSigned : isSigned || !isDecimal) && surelyHolds(type, value);
  });
  // `0xffffffffL` is signed where `long` has 64 bits.
  return !fitting || (fitting === UNSIGNED_LONG && !isUnsigned) ? SOME_INTEGER : fitting;
}

function unconvertedValue(expression: Expression, evaluate: (operand: Expression) => bigint | undefined): bigint | undefined {
  switch (expression.kind) {
    case 'literal':
      return expression.value;
    case 'name':
      return expression.entity?.value;
    case 'parenthesized':
    case 'cast':
      return evaluate(expression.operand);
    case 'unary': {
      const operand = evaluate(expression.operand);
      if (operand === undefined) return undefined;
      return { '+': operand, '-': -operand, '~': ~operand, '!': BigInt(operand === 0n) }[expression.operator];
    }
    case 'binary': {
      const left = evaluate(expression.left);
      const right = evaluate(expression.right);
      if (left === undefined || right === undefined) return undefined;
      // A negative operand changes its value where the other one is unsigned.
      const areSigned = surelyHolds(expression.left.type, -1n) && surelyHolds(expression.right.type, -1n);
      if ((left < 0n || right < 0n) && !areSigned) return undefined;
      const result = computeBinary(expression.operator, left, right);
      return result === undefined ? undefined : BigInt(result);
    }
    default:
      return undefined;
  }
}
