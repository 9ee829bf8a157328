import type { Procedure } from '../../graph/flow-graph';
import type { VariableId } from '../../graph/variables';
import { type BitSet, EMPTY, setOf } from '../../solver/bit-set';
import { isNamed } from '../control/routine';
import { effectOf } from './effect';
import type { KillGenProblem } from './framework';

/** A variable is live where some run reads it before writing it. */
export const liveVariables = {
  direction: 'backward',
  factsAreVariables: true,
  onRead: (edge, procedure) => effectOf(EMPTY, named(edge.reads, procedure)),
  onWrite: (edge, procedure) =>
    effectOf(edge.overwrites && isNamed(procedure, edge.target) ? setOf([edge.target]) : EMPTY, EMPTY),
} satisfies KillGenProblem;

/** Liveness of only the variables that a routine assigns, which is enough to tell which assignments are dead. */
export const liveTargets: KillGenProblem = {
  ...liveVariables,
  askedIn: ({ edges }) => setOf(edges.filter((edge) => edge.kind === 'assign').map(({ target }) => target)),
};

function named(variables: readonly VariableId[], procedure: Procedure): BitSet {
  if (variables.length > 1) return setOf(variables.filter((variable) => isNamed(procedure, variable)));
  return variables.length === 1 && isNamed(procedure, variables[0]) ? setOf(variables) : EMPTY;
}
