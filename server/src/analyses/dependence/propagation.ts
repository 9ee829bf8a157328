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
import { Demand, type ForwardProblem } from './demand';
import type { DependenceKind, SummarisedGraph } from './summaries';
import { type CallSite, NO_VALUES, type Value, type ValueGraph } from './value-graph';

/** A lattice that abstracts what variables hold, and how assignments act on it. */
export interface ValueDomain<T> extends Lattice<T> {
  /** The kind of dependence along which lattice values propagate. */
  readonly follows: Exclude<DependenceKind, 'unchanged'>;
  readonly unknown: T;
  readonly unset: T;
  /** Whether what an assignment gives may depend on what it reads. */
  dependsOnOperands(edge: EdgeOf<'assign'>): boolean;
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

const callSitesOf = memoize(({ callSites }: ValueGraph) => groupBy(callSites, ({ callee }) => callee), { storeOnKey: true });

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

  return (graph, unknowns) => {
    const { flow, footprints } = graph;
    const { key } = flow.routine;
    const isAlone = assumptions.ignoresInterference || flow.isSealed;
    const interferenceAt = isAlone ? noInterference : interference.receive(flow, unknowns);
    const values = new RoutineValues(graph, domain, interferenceAt, key === assumptions.start);

    const callSitesByCallee = callSitesOf(graph);
    let fromCallees = states.bottom;
    callSitesByCallee.forEach((callSites, callee) => {
      if (!callSites.some(hasOutputs)) return;
      const generated = unknowns.get(generatedInside, callee);
      for (const { outputs } of callSites) values.receive(outputs, generated, 'fromInside');
      fromCallees = states.join(fromCallees, generated);
    });
    const fromCallers = graph.entries.size > 0 ? unknowns.get(atEntry, key) : states.bottom;
    values.receive(graph.entries, fromCallers, 'inAnyCall');

    unknowns.add(generatedInside, key, values.stateOf([graph.exits], 'fromInside', fromCallees));
    callSitesByCallee.forEach((callSites, callee) =>
      unknowns.add(atEntry, callee, values.stateOf(callSites.map(inputsOfCall), 'inAnyCall', fromCallers)),
    );
    if (isAlone) return values;

    const shared = sharedStoresOf(graph);
    const stateAfter = (stores: readonly Value[]): State<T> =>
      values.stateAfter(stores.filter(({ variable }) => isFlowSensitive(assumptions, variable)));
    interference.publish(flow, unknowns, interferenceAt, {
      by: (edges) => stateAfter(edges.flatMap((edge) => shared.byEdge().get(edge) ?? [])),
      byAllEdges: stateAfter(shared.all),
      relevantTo: (callee, state) => state && onlyKeys(state, membersOf(footprints.callees.get(callee)?.touched ?? EMPTY)),
    });
    return values;
  };
}

const noInterference = (): null => null;
const hasOutputs = ({ outputs }: CallSite): boolean => outputs.size > 0;
const inputsOfCall = ({ inputs }: CallSite): CallSite['inputs'] => inputs;

/** `fromInside` leaves out what callers pass in, so that it holds for each call. `inAnyCall` is the join over all calls. */
type Answer = 'fromInside' | 'inAnyCall';

/** Works out a value only once a caller, a callee or a feature asks for it. */
class RoutineValues<T> implements AbstractValues<T>, ForwardProblem {
  /** By id. A gap stands for bottom. */
  private readonly fromInside: (T | undefined)[];
  private readonly inAnyCall: (T | undefined)[];
  private readonly demand: Demand;

  constructor(
    readonly graph: SummarisedGraph,
    private readonly domain: ValueDomain<T>,
    private readonly interferenceAt: (node: Node) => State<T>,
    private readonly startsProgram: boolean,
  ) {
    this.fromInside = new Array<T>(graph.values.length);
    this.inAnyCall = new Array<T>(graph.values.length);
    this.demand = new Demand(graph, this);
  }

  readonly of = (value: Value): T => {
    this.demand.settle(value);
    return this.inAnyCall[value.id] ?? this.domain.bottom;
  };

  readonly at = (node: Node, variable: VariableId): T => {
    const value = this.graph.valueAt(node, variable);
    return this.domain.join(value ? this.of(value) : this.domain.unknown, this.parallelWrites(node, variable));
  };

  readonly hasInterference = (node: Node, variable: VariableId): boolean =>
    this.parallelWrites(node, variable) !== this.domain.bottom;

  /** Takes in what other routines give. It comes before any question. */
  receive(values: ReadonlyMap<VariableId, Value>, state: State<T>, answer: Answer): void {
    const answers = answer === 'fromInside' ? this.fromInside : this.inAnyCall;
    if (state) values.forEach(({ id }, variable) => (answers[id] = lookUp(state, variable)));
  }

  /** The join over some maps, which all have the same keys. Most values just pass through, so it shares much with `received`. */
  stateOf(maps: readonly ReadonlyMap<VariableId, Value>[], answer: Answer, received: State<T>): State<T> {
    const { domain, demand } = this;
    const answers = answer === 'fromInside' ? this.fromInside : this.inAnyCall;
    const entries: [VariableId, T][] = [];
    maps[0].forEach((_, variable) => {
      let joined = domain.bottom;
      for (let i = 0; i < maps.length; i++) {
        const value = maps[i].get(variable) as Value;
        demand.settle(value);
        joined = domain.join(joined, answers[value.id] ?? domain.bottom);
      }
      if (joined !== domain.bottom) entries.push([variable, joined]);
    });
    return intMapOf(entries, received);
  }

  stateAfter(stores: readonly Value[]): State<T> {
    const { domain } = this;
    const state = new Map<VariableId, T>();
    for (const store of stores) {
      const joined = domain.join(state.get(store.variable) ?? domain.bottom, this.of(store));
      if (joined !== domain.bottom) state.set(store.variable, joined);
    }
    return intMapOf([...state]);
  }

  inputsOf(value: Value): readonly Value[] {
    if (value.kind !== 'assigned') return this.graph.inputsOf(value, this.domain.follows);
    return this.domain.dependsOnOperands(value.edge) ? value.inputs : NO_VALUES;
  }

  update(value: Value): boolean {
    const { domain, fromInside, inAnyCall } = this;
    const { bottom } = domain;
    const { id, edge, kind } = value;
    const reads = edge !== undefined && kind !== 'returned';
    const oldFromInside = fromInside[id] ?? bottom;
    const oldInAnyCall = inAnyCall[id] ?? bottom;
    let newFromInside = domain.join(oldFromInside, this.generatedBy(value));
    let newInAnyCall = oldInAnyCall;
    const inputs = this.graph.inputsOf(value, domain.follows);
    for (let index = 0; index < inputs.length; index++) {
      const input = inputs[index];
      newFromInside = domain.join(newFromInside, fromInside[input.id] ?? bottom);
      newInAnyCall = domain.join(newInAnyCall, inAnyCall[input.id] ?? bottom);
      if (reads) newFromInside = domain.join(newFromInside, this.parallelWrites(edge.from, input.variable));
    }
    newInAnyCall = domain.join(newInAnyCall, newFromInside);
    if (newFromInside === oldFromInside && newInAnyCall === oldInAnyCall) return false;
    if (newFromInside !== bottom) fromInside[id] = newFromInside;
    inAnyCall[id] = newInAnyCall;
    return true;
  }

  private generatedBy({ kind, edge, inputs, variable }: Value): T {
    const { domain } = this;
    if (kind === 'opaque') return domain.unknown;
    if (kind === 'entry' && (this.startsProgram || !this.graph.entries.has(variable))) return domain.unset;
    if (kind !== 'assigned') return domain.bottom;
    if (inputs.length === 0) return domain.generated(edge, domain.bottom);
    const first = inputs[0];
    return domain.generated(
      edge,
      domain.join(this.inAnyCall[first.id] ?? domain.bottom, this.parallelWrites(edge.from, first.variable)),
    );
  }

  private parallelWrites(node: Node, variable: VariableId): T {
    return lookUp(this.interferenceAt(node), variable) ?? this.domain.bottom;
  }
}
