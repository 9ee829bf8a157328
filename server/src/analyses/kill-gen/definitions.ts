import type { Procedure, Span } from '../../graph/flow-graph';
import { FIRST_PARAMETER, type VariableId } from '../../graph/variables';
import { type Constant, copyOf } from '../dependence/constants';
import type { Tagging } from './last-writes';

/** An assignment, an initialiser, an input, or the start of a procedure for its parameters. */
export interface Definition {
  readonly procedure: Procedure;
  readonly span: Span;
}

/** A definition reaches a point where it was its variable's last write on some run. */
export const reachingDefinitions: Tagging<Definition> = {
  written: ({ value, span }, procedure) => (value.kind === 'unset' ? undefined : { procedure, span }),
  initial: (variable, procedure) => (isParameter(variable, procedure) ? { procedure, span: procedure.span } : undefined),
};

/** A variable is a simple constant where its last write was of one literal on every run. */
export const simpleConstants: Tagging<Constant> = {
  written: ({ value }) => copyOf(value, 'varies'),
  initial: () => 'varies',
};

/** A variable is unassigned where some run has not written it since its declaration. A copy of it is assigned. */
export const unassignedVariables: Tagging<boolean> = {
  written: ({ value }) => value.kind === 'unset',
  initial: (variable, procedure) => !isParameter(variable, procedure),
};

const isParameter = (variable: VariableId, { parameterCount }: Procedure): boolean =>
  variable >= FIRST_PARAMETER && variable < FIRST_PARAMETER + parameterCount;
