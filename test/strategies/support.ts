import { joinOf } from '../../server/src/analyses/strategies/behaviour';
import { Analysis } from '../../server/src/analyses/strategies/strategy';
import { finish } from '../../server/src/base/work';

/**
 * Builds a graph from `[from, action, to]`. An action is a function on states, or a call: `{ callees(state), entry, combine }`,
 * or just the callee's name.
 */
export function programOf(domain, edges, exits) {
  const points = new Map();
  const point = (name) => points.get(name) ?? points.set(name, { edges: [], isExit: exits.includes(name) }).get(name);
  for (const [from, given, to] of edges) {
    const action = typeof given === 'string' ? { callees: () => [given] } : given;
    point(from).edges.push({ action, isCall: typeof action !== 'function', to: point(to) });
  }
  const behaviour = {
    ...domain,
    transfer: (action, state) => action(state),
    callees: (action, state) => action.callees(state).map(point),
    entry: (action, state) => (action.entry ? action.entry(state) : state),
    exit: (_point, state) => state,
    combine: (action, returned, before) => (action.combine ? action.combine(returned, before) : returned),
  };
  return { behaviour, point, points };
}

/** Sets of small numbers as bits. */
export const BITS = { keyOf: String, join: (first, second) => first | second };

export const effectOf = (behaviour, strategy, entry, state, options = {}) =>
  finish(new Analysis(behaviour, strategy, options).effectOf({ entry, state }));

export function statesAt(behaviour, strategy, entry, state, point) {
  const activations = finish(new Analysis(behaviour, strategy).activationsFrom([{ entry, state }]));
  return activations.flatMap((activation) => activation.statesAt.get(point) ?? []);
}

export const joined = (states) => joinOf(BITS, states);
