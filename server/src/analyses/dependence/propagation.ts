// Sparse forward propagation of lattice values over the value graphs, the counterpart of `needs.ts`. It is exact without
// threads. With them, a read of a shared variable may also give whatever an edge that may run in parallel writes.

import { memoize } from '../../base/memo';
import type { Edge, EdgeOf, Node } from '../../graph/flow-graph';
import { isGlobal, type VariableId } from '../../graph/variables';
import { EMPTY, has, membersOf } from '../../solver/bit-set';
import { groupBy } from '../../base/collections';
import { type Constraints, tableOf } from '../../solver/constraint-system';
import { filterKeys, type IntMap, intMapLattice, intMapOf, lookUp, onlyKeys } from '../../solver/int-map';
import type { Lattice } from '../../solver/lattice';
import { isShared } from '../control/routine';
import { Interference } from '../interference';
import { isFlowSensitive, type Assumptions } from './assumptions';
import { type SummarisedGraph, type DependenceKind, propagate } from './summaries';
import type { Value, ValueGraph } from './value-graph';

/** A lattice that abstracts what variables hold, and how assignments act on it. */
export interface ValueDomain<T> extends Lattice<T> {
  /** The kind of dependence along which lattice values propagate. */
  readonly follows: Exclude<DependenceKind, 'unchanged'>;
  readonly unknown: T;
  readonly unset: T;
  /** What an assignment generates besides what propagates to it. `operand` is the value of its first read, over all calls. */
  generated(edge: EdgeOf<'assign'>, operand: T): T;
}

/** The lattice values of one routine, joined over all its calls. */
export interface AbstractValues<T> {
  readonly graph: SummarisedGraph;
  of(value: Value): T;
  /** The value of a read at a node. It is `unknown` for a variable that the routine does not touch. */
  at(node: Node, variable: VariableId): T;
  /** Whether another thread may write the variable while this one is at the node. */
  hasInterference(node: Node, variable: VariableId): boolean;
}

type State<T> = IntMap<T>;

const sharedStoresOf = memoize(
  ({ stores, flow }: ValueGraph) => {
    const all = stores.filter(({ kind, variable }) => kind === 'assigned' && isShared(flow.routine, variable));
    return { all, byEdge: memoize(() => groupBy(all, (store): Edge => store.edge)) };
  },
  { storeOnKey: true },
);

export function propagationConstraints<T>(
  assumptions: Assumptions,
  domain: ValueDomain<T>,
): Constraints<SummarisedGraph, AbstractValues<T>> {
  const states = intMapLattice(domain);
  const atEntry = tableOf(states);
  /** What a routine leaves in each variable besides what its summary passes on from its entry. */
  const generatedInside = tableOf(states);
  const interference = new Interference<State<T>>(
    {
      ...states,
      global: (state) => filterKeys(state, isGlobal, isGlobal),
      without: (state, variables) =>
        variables.length === 0 ? state : filterKeys(state, (variable) => !has(variables, variable)),
    },
    assumptions.threadLocals,
  );

  function stateOf(values: Iterable<readonly [VariableId, Value]>, latticeValues: readonly T[]): State<T> {
    const state = new Map<VariableId, T>();
    for (const [variable, { id }] of values) {
      if (latticeValues[id] !== domain.bottom)
        state.set(variable, domain.join(state.get(variable) ?? domain.bottom, latticeValues[id]));
    }
    return intMapOf([...state]);
  }

  return (graph, unknowns) => {
    const { flow, footprints, values } = graph;
    const { key } = flow.routine;
    const interferenceAt = assumptions.ignoresInterference ? () => states.bottom : interference.receive(flow, unknowns);
    const parallelWrites = (node: Node, variable: VariableId): T => lookUp(interferenceAt(node), variable) ?? domain.bottom;

    // `fromInside` leaves out what callers pass in, so that it holds for each call. `inAnyCall` is the join over all calls.
    const fromInside = new Array<T>(values.length).fill(domain.bottom);
    values.forEach(({ kind, id, variable }) => {
      if (kind === 'opaque') fromInside[id] = domain.unknown;
      else if (kind === 'entry' && (key === assumptions.start || !graph.entries.has(variable))) fromInside[id] = domain.unset;
    });
    const byCallee = groupBy(graph.callSites, ({ callee }) => callee);
    for (const [callee, callSites] of byCallee) {
      if (!callSites.some(({ outputs }) => outputs.size > 0)) continue;
      const generated = unknowns.get(generatedInside, callee);
      for (const { outputs } of callSites)
        outputs.forEach(({ id }, variable) => (fromInside[id] = lookUp(generated, variable) ?? domain.bottom));
    }
    const inAnyCall = [...fromInside];
    const passedIn = unknowns.get(atEntry, key);
    for (const [variable, entry] of graph.entries) inAnyCall[entry.id] = lookUp(passedIn, variable) ?? inAnyCall[entry.id];

    propagate(graph, (value) => update(graph, domain, value, fromInside, inAnyCall, parallelWrites));

    unknowns.add(generatedInside, key, stateOf(graph.exits, fromInside));
    for (const [callee, callSites] of byCallee) {
      const passed: [VariableId, Value][] = [];
      for (const { inputs } of callSites) inputs.forEach((input, variable) => passed.push([variable, input]));
      if (passed.length > 0) unknowns.add(atEntry, callee, stateOf(passed, inAnyCall));
    }
    const shared = sharedStoresOf(graph);
    const stateAfter = (stores: readonly Value[]): State<T> =>
      stateOf(
        stores.filter(({ variable }) => isFlowSensitive(assumptions, variable)).map((store) => [store.variable, store]),
        inAnyCall,
      );
    if (!assumptions.ignoresInterference)
      interference.publish(flow, unknowns, interferenceAt, {
        by: (edges) => stateAfter(edges.flatMap((edge) => shared.byEdge().get(edge) ?? [])),
        byAllEdges: stateAfter(shared.all),
        relevantTo: (callee, state) => state && onlyKeys(state, membersOf(footprints.callees.get(callee)?.touched ?? EMPTY)),
      });

    return {
      graph,
      of: (value) => inAnyCall[value.id],
      at(node, variable) {
        const value = graph.valueAt(node, variable);
        return domain.join(value ? inAnyCall[value.id] : domain.unknown, parallelWrites(node, variable));
      },
      hasInterference: (node, variable) => parallelWrites(node, variable) !== domain.bottom,
    };
  };
}

/** Joins the lattice values of a value's inputs into its own, and returns whether they changed. */
function update<T>(
  graph: SummarisedGraph,
  domain: ValueDomain<T>,
  value: Value,
  fromInside: T[],
  inAnyCall: T[],
  parallelWrites: (node: Node, variable: VariableId) => T,
): boolean {
  const { id, edge, kind } = value;
  const reads = edge !== undefined && kind !== 'returned';
  let newFromInside = fromInside[id];
  let newInAnyCall = inAnyCall[id];
  const inputs = graph.inputsOf(value, domain.follows);
  for (let index = 0; index < inputs.length; index++) {
    const input = inputs[index];
    newFromInside = domain.join(newFromInside, fromInside[input.id]);
    newInAnyCall = domain.join(newInAnyCall, inAnyCall[input.id]);
    if (reads) newFromInside = domain.join(newFromInside, parallelWrites(edge.from, input.variable));
  }
  if (kind === 'assigned') {
    const first = value.inputs.at(0);
    const operand = first ? domain.join(inAnyCall[first.id], parallelWrites(edge.from, first.variable)) : domain.bottom;
    newFromInside = domain.join(newFromInside, domain.generated(edge, operand));
  }
  newInAnyCall = domain.join(newInAnyCall, newFromInside);
  if (newFromInside === fromInside[id] && newInAnyCall === inAnyCall[id]) return false;
  fromInside[id] = newFromInside;
  inAnyCall[id] = newInAnyCall;
  return true;
}
