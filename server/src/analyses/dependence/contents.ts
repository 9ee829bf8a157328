// The forward twin of `needs.ts`: what each value may hold. It is exact without threads. With them, a read of a
// shared variable may also give whatever an edge that may run in parallel writes.

import { memoize } from '../../base/memo';
import type { EdgeOf, Node } from '../../graph/flow-graph';
import { isGlobal, type VariableId } from '../../graph/variables';
import { EMPTY, has, membersOf } from '../../solver/bit-set';
import { groupBy } from '../../base/collections';
import { type Constraints, tableOf } from '../../solver/constraint-system';
import { filterKeys, type IntMap, intMapLattice, intMapOf, lookUp, onlyKeys } from '../../solver/int-map';
import type { Lattice } from '../../solver/lattice';
import { isShared } from '../control/routine';
import { Interference } from '../interference';
import { isFollowed, type Scope } from './scope';
import { type LinkedGraph, type Passage, propagate } from './summaries';
import type { Value, ValueGraph } from './value-graph';

/** An abstraction of what variables hold. */
export interface ContentDomain<T> extends Lattice<T> {
  /** The assignments that hand the contents of their operands on. */
  readonly passage: Exclude<Passage, 'kept'>;
  readonly unknown: T;
  readonly unset: T;
  /** What an assignment adds to that. `operand` is what its first read gives, over all calls. */
  made(edge: EdgeOf<'assign'>, operand: T): T;
}

/** The answer in one routine, over all its calls. */
export interface Contents<T> {
  readonly graph: LinkedGraph;
  of(value: Value): T;
  /** What a read at a node gives, for a variable that the routine deals with. */
  at(node: Node, variable: VariableId): T;
  /** Whether another thread may write the variable while this one is at the node. */
  isDisturbed(node: Node, variable: VariableId): boolean;
}

type State<T> = IntMap<T>;

const sharedStoresOf = memoize(
  ({ stores, flow }: ValueGraph) => {
    const all = stores.filter(({ kind, variable }) => kind === 'assigned' && isShared(flow.routine, variable));
    return { all, byEdge: memoize(() => groupBy(all, (store) => store.edge)) };
  },
  { storeOnKey: true },
);

export function contentsConstraints<T>(scope: Scope, domain: ContentDomain<T>): Constraints<LinkedGraph, Contents<T>> {
  const states = intMapLattice(domain);
  const atEntry = tableOf(states);
  /** What a routine leaves in each variable besides what its summary passes on from its entry. */
  const madeInside = tableOf(states);
  const interference = new Interference<State<T>>(
    {
      ...states,
      global: (state) => filterKeys(state, isGlobal, isGlobal),
      without: (state, variables) =>
        variables.length === 0 ? state : filterKeys(state, (variable) => !has(variables, variable)),
    },
    scope.threadLocals,
  );

  function stateOf(values: Iterable<readonly [VariableId, Value]>, contents: readonly T[]): State<T> {
    const state = new Map<VariableId, T>();
    for (const [variable, { id }] of values) {
      if (contents[id] !== domain.bottom) state.set(variable, domain.join(state.get(variable) ?? domain.bottom, contents[id]));
    }
    return intMapOf([...state]);
  }

  return (graph, unknowns) => {
    const { flow, footprints, values } = graph;
    const { key } = flow.routine;
    const interferenceAt = scope.isUndisturbed ? () => states.bottom : interference.receive(flow, unknowns);
    const disturbance = (node: Node, variable: VariableId): T => lookUp(interferenceAt(node), variable) ?? domain.bottom;

    // `own` leaves out what callers pass in, so that it holds for each call. `all` is the join over all calls.
    const own = new Array<T>(values.length).fill(domain.bottom);
    values.forEach(({ kind, id, variable }) => {
      if (kind === 'foreign') own[id] = domain.unknown;
      else if (kind === 'entry' && (key === scope.start || !graph.entries.has(variable))) own[id] = domain.unset;
    });
    const byCallee = groupBy(graph.transfers, ({ callee }) => callee);
    for (const [callee, transfers] of byCallee) {
      if (!transfers.some(({ outputs }) => outputs.size > 0)) continue;
      const made = unknowns.get(madeInside, callee);
      for (const { outputs } of transfers)
        outputs.forEach(({ id }, variable) => (own[id] = lookUp(made, variable) ?? domain.bottom));
    }
    const all = [...own];
    const passedIn = unknowns.get(atEntry, key);
    for (const [variable, entry] of graph.entries) all[entry.id] = lookUp(passedIn, variable) ?? all[entry.id];

    propagate(graph, (value) => update(graph, domain, value, own, all, disturbance));

    unknowns.add(madeInside, key, stateOf(graph.exits, own));
    for (const [callee, transfers] of byCallee) {
      const passed: [VariableId, Value][] = [];
      for (const { inputs } of transfers) inputs.forEach((input, variable) => passed.push([variable, input]));
      if (passed.length > 0) unknowns.add(atEntry, callee, stateOf(passed, all));
    }
    const shared = sharedStoresOf(graph);
    if (!scope.isUndisturbed)
      interference.publish(flow, unknowns, interferenceAt, {
        by(edges) {
          const stores = edges === flow.edges ? shared.all : edges.flatMap((edge) => shared.byEdge().get(edge) ?? []);
          return stateOf(
            stores.filter(({ variable }) => isFollowed(scope, variable)).map((store) => [store.variable, store]),
            all,
          );
        },
        relevantTo: (callee, state) => state && onlyKeys(state, membersOf(footprints.callees.get(callee)?.touched ?? EMPTY)),
      });

    return {
      graph,
      of: (value) => all[value.id],
      at(node, variable) {
        const value = graph.valueAt(node, variable);
        return domain.join(value ? all[value.id] : domain.unknown, disturbance(node, variable));
      },
      isDisturbed: (node, variable) => disturbance(node, variable) !== domain.bottom,
    };
  };
}

/** Raises a value's contents to those of its inputs, and says whether they changed. */
function update<T>(
  graph: LinkedGraph,
  domain: ContentDomain<T>,
  value: Value,
  own: T[],
  all: T[],
  disturbance: (node: Node, variable: VariableId) => T,
): boolean {
  const { id, edge, kind } = value;
  const reads = edge !== undefined && kind !== 'returned';
  let ownNow = own[id];
  let allNow = all[id];
  const inputs = graph.inputsOf(value, domain.passage);
  for (let index = 0; index < inputs.length; index++) {
    const input = inputs[index];
    ownNow = domain.join(ownNow, own[input.id]);
    allNow = domain.join(allNow, all[input.id]);
    if (reads) ownNow = domain.join(ownNow, disturbance(edge.from, input.variable));
  }
  if (edge?.kind === 'assign') {
    const first = value.inputs.at(0);
    const operand = first ? domain.join(all[first.id], disturbance(edge.from, first.variable)) : domain.bottom;
    ownNow = domain.join(ownNow, domain.made(edge, operand));
  }
  allNow = domain.join(allNow, ownNow);
  if (ownNow === own[id] && allNow === all[id]) return false;
  own[id] = ownNow;
  all[id] = allNow;
  return true;
}
