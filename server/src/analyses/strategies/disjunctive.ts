// Disjunctive completion (section 12): a behaviour on lower sets of states, each given by its maximal ones.

import { type Behaviour, joinOf, listed } from './behaviour';
import { StateSet } from './state-set';
import { DEFAULT_BOUND } from './strategy';

/**
 * A functional strategy over it is less precise than a relational one, since it pairs what a call returns with every state
 * before the call. A set past the bound is widened to its join.
 */
export function disjunctiveCompletion<State, Action>(
  base: Behaviour<State, Action>,
  bound = DEFAULT_BOUND,
): Behaviour<readonly State[], Action> {
  const maximal = (states: readonly State[]): readonly State[] => {
    const set = new StateSet(base, { mostStates: Infinity, subsumes: true });
    set.addAll(states);
    return set.states.length > bound ? listed(joinOf(base, set.states)) : set.states;
  };
  const mapped = (states: readonly State[], step: (state: State) => State[]): readonly State[] | undefined => {
    const results = states.flatMap(step);
    return results.length === 0 ? undefined : maximal(results);
  };
  return {
    keyOf: (states) => JSON.stringify(states.map((state) => base.keyOf(state)).sort()),
    join: (first, second) => maximal([...first, ...second]),
    transfer: (action, states) => mapped(states, (state) => listed(base.transfer(action, state))),
    callees: (action, states) => [...new Set(states.flatMap((state) => base.callees(action, state)))],
    entry: (action, states, callee) =>
      mapped(states, (state) => (base.callees(action, state).includes(callee) ? listed(base.entry(action, state, callee)) : [])),
    exit: (point, states) => mapped(states, (state) => listed(base.exit(point, state))),
    combine: (action, returned, before) =>
      mapped(before, (state) => returned.flatMap((result) => listed(base.combine(action, result, state)))),
  };
}
