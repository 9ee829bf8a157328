import { type Expression, inRange, type Operation, type Range } from '../../../graph/expression';
import type { VariableId } from '../../../graph/variables';

/** PFL's integers have no bound, and squaring in a loop would fill the memory. Larger results count as unknown. */
const LARGEST = 1n << 256n;
const MANAGEABLE: Range = { min: -LARGEST, max: LARGEST };

/** Undefined where the value is unknown, or the language does not define it. */
export function evaluate(expression: Expression, read: (variable: VariableId) => bigint | undefined): bigint | undefined {
  switch (expression.kind) {
    case 'literal':
      return expression.value;
    case 'variable':
      return read(expression.variable);
    case 'convert':
      return within(evaluate(expression.operands[0], read), expression.range);
    case 'operation': {
      const operands = expression.operands.map((operand) => evaluate(operand, read));
      return operands.every((operand) => operand !== undefined) ? apply(expression, operands) : undefined;
    }
    case 'unknown':
    case 'unset':
      return undefined;
  }
}

/** Only PFL has operations without a range: in C they are lowered to unknown values. */
function apply({ operator, range = MANAGEABLE }: Operation, operands: readonly bigint[]): bigint | undefined {
  if (!operands.every((operand) => inRange(operand, range))) return undefined;
  const [left, right] = operands;
  if (operands.length === 1) return within(UNARY[operator]?.(left), range);
  // In C a remainder is undefined wherever the quotient is, as for INT_MIN % -1.
  const divides = operator === '/' || operator === '%';
  if (divides && (right === 0n || !inRange(left / right, range))) return undefined;
  return within(BINARY[operator]?.(left, right), range);
}

const within = (value: bigint | undefined, range: Range): bigint | undefined =>
  value !== undefined && inRange(value, range) ? value : undefined;

const UNARY: Partial<Record<string, (operand: bigint) => bigint>> = {
  '-': (a) => -a,
  '~': (a) => ~a,
  '!': (a) => BigInt(a === 0n),
  not: (a) => BigInt(a === 0n),
};

const BINARY: Partial<Record<string, (left: bigint, right: bigint) => bigint>> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  '%': (a, b) => a % b,
  '&': (a, b) => a & b,
  '|': (a, b) => a | b,
  '^': (a, b) => a ^ b,
  '<<': (a, b) => a << b,
  '>>': (a, b) => a >> b,
  '==': (a, b) => BigInt(a === b),
  '!=': (a, b) => BigInt(a !== b),
  '<': (a, b) => BigInt(a < b),
  '<=': (a, b) => BigInt(a <= b),
  '>': (a, b) => BigInt(a > b),
  '>=': (a, b) => BigInt(a >= b),
  and: (a, b) => BigInt(a !== 0n && b !== 0n),
  or: (a, b) => BigInt(a !== 0n || b !== 0n),
};
