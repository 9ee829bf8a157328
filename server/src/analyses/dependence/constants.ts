import { type Expression, inRange } from '../../graph/expression';
import type { ValueDomain } from './propagation';

/** The flat lattice: no value yet, one value, or any. */
export type Constant = 'none' | bigint | 'varies';

/** A variable is a copy constant where every run gave it one literal, directly or through plain copies. */
export const copyConstants: ValueDomain<Constant> = {
  bottom: 'none',
  join: (a, b) => (b === 'none' || a === b ? a : a === 'none' ? b : 'varies'),
  equal: (a, b) => a === b,
  follows: 'copied',
  unknown: 'varies',
  unset: 'varies',
  dependsOnOperands: ({ value }) => value.kind === 'variable' || value.kind === 'convert',
  generated: ({ value }, operand) => (value.kind === 'variable' ? 'none' : copyOf(value, operand)),
};

/** The value of an expression whose one variable, if it is a copy, holds `operand`. */
export function copyOf(expression: Expression, operand: Constant): Constant {
  switch (expression.kind) {
    case 'literal':
      return expression.value;
    case 'variable':
      return operand;
    case 'convert': {
      const value = copyOf(expression.operands[0], operand);
      return typeof value === 'bigint' && !inRange(value, expression.range) ? 'varies' : value;
    }
    case 'operation':
    case 'unknown':
    case 'unset':
      return 'varies';
  }
}
