// Disjunctive completion (section 12): a behaviour on lower sets of states, each given by its maximal ones.

import { Budget } from '../../solver/budget';
import { type Behaviour, isBelow, joinOf, listed } from './behaviour';
import { StateSet } from './state-set';
import { DEFAULT_BOUND } from './strategy';

/**
 * A functional strategy over it is less precise than a relational one, since it pairs what a call returns with every state
 * before the call. A set past the bound is widened to its join.
 */
export function disjunctiveCompletion<State, Action>(
  base: Behaviour<State, Action>,
  budget = new Budget(Infinity),
): Behaviour<readonly State[], Action> & { hasWidened(): boolean } {
  let hasWidened = false;
  const maximal = (states: readonly State[]): readonly State[] => {
    const set = new StateSet(base, { mostStates: Infinity, subsumes: true });
    budget.spend(states.length);
    set.addAll(states, budget);
    if (set.states.length <= DEFAULT_BOUND) return set.states;
    hasWidened = true;
    return listed(joinOf(base, set.states));
  };
  const mapped = (states: readonly State[], step: (state: State) => State[]): readonly State[] | undefined => {
    const results = states.flatMap(step);
    return results.length === 0 ? undefined : maximal(results);
  };
  return {
    hasWidened: () => hasWidened,
    keyOf: (states) => JSON.stringify(states.map((state) => base.keyOf(state)).sort()),
    join: (first, second) => maximal([...first, ...second]),
    isBelow(lower, upper) {
      budget.spend(lower.length);
      return lower.every((state) => upper.some((other) => isBelow(base, state, other)));
    },
    transfer: (action, states) => mapped(states, (state) => listed(base.transfer(action, state))),
    callees: (action, states) => [...new Set(states.flatMap((state) => base.callees(action, state)))],
    entry: (action, states, callee) =>
      mapped(states, (state) => (base.callees(action, state).includes(callee) ? listed(base.entry(action, state, callee)) : [])),
    exit: (point, states) => mapped(states, (state) => listed(base.exit(point, state))),
    combine: (action, returned, before) =>
      mapped(before, (state) => returned.flatMap((result) => listed(base.combine(action, result, state)))),
  };
}
