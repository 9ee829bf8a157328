import { type Expression, operandsOf } from '../../graph/expression';
import type { EdgeOf } from '../../graph/flow-graph';
import { FLAGS } from '../../solver/lattice';
import type { ValueDomain } from './propagation';

/** The lattice is these two flags: on some run the value was assigned, and on some run it was not. */
export const SET = 1;
export const UNSET = 2;

/** A variable is uninitialized where it holds no assigned value, or one computed from a variable that held none. */
export const uninitializedVariables: ValueDomain<number> = {
  ...FLAGS,
  follows: 'computed',
  unknown: SET,
  unset: UNSET,
  dependsOnOperands: () => true,
  generated: (edge) => (edge.value.kind === 'unset' ? UNSET : surelyReads(edge) ? 0 : SET),
};

const surelyReads = ({ reads, value }: EdgeOf<'assign'>): boolean => reads.length > 0 && !hasUnknownPart(value);

const hasUnknownPart = (expression: Expression): boolean =>
  expression.kind === 'unknown' || operandsOf(expression).some(hasUnknownPart);
