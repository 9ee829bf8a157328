// A routine in static single assignment form: each value that a variable takes, and what it is made from.
// The dependence analyses walk these links, so their cost does not grow with the number of variables in scope.

import { targetOf, isAwaited, sharesLocals, sharesThreadLocals, type InvocationEdge } from '../../graph/edges';
import { memoize } from '../../base/memo';
import { type Edge, type EdgeOf, EXIT, type Node } from '../../graph/flow-graph';
import { FIRST_PARAMETER, isGlobal, RESULT, type VariableId } from '../../graph/variables';
import { type BitSet, has, membersOf, subtract, unionOf } from '../../solver/bit-set';
import { Budget, OverBudget } from '../../solver/budget';
import { appended } from '../../base/collections';
import { dominance } from '../../solver/dominators';
import type { Work } from '../../base/work';
import { type Flow, isReached } from '../control/flow';
import { calleesOf } from '../control/routine';
import { threadsOf } from '../interference';
import { type Footprints, NO_FOOTPRINT } from './footprint';
import { weaklyUpdatedLocals, placePhis } from './phis';
import { isFlowSensitive, type Assumptions } from './assumptions';
import { type DefinitionLookup, DefinitionStacks } from './definition-stacks';

export type Value = ValueOrigin & {
  /** Its index in `ValueGraph.values`. */
  readonly id: number;
  readonly variable: VariableId;
  readonly inputs: readonly Value[];
};

type ValueOrigin =
  /** What the variable holds when the routine starts. */
  | { readonly kind: 'entry'; readonly edge: undefined }
  /** Any one of its inputs. */
  | { readonly kind: 'phi'; readonly edge: undefined }
  /** What an assignment computes from its inputs, which are the values that it reads. */
  | { readonly kind: 'assigned'; readonly edge: EdgeOf<'assign'> }
  /** What a callee leaves in the variable. Its inputs are given by the callee's summary. */
  | { readonly kind: 'returned'; readonly edge: InvocationEdge }
  /** Its input, or what the thread that the join waits for wrote. */
  | { readonly kind: 'joined'; readonly edge: EdgeOf<'join'> }
  /** A value whose origin is not known, such as that of a global which is not treated flow-sensitively. */
  | { readonly kind: 'opaque'; readonly edge: undefined };

/** A value whose edge reads and writes variables, and so is subject to interference. */
export type Store = Extract<Value, { kind: 'assigned' | 'joined' }>;

type ValueOfKind<Kind extends Value['kind']> = Extract<Value, { kind: Kind }>;

export const variablesReadBy = (store: Store): readonly VariableId[] =>
  store.kind === 'assigned' ? store.edge.reads : [store.variable];

/** An edge, and one routine that it starts. The maps are keyed by the callee's variables. */
export interface CallSite {
  readonly edge: InvocationEdge;
  readonly callee: string;
  readonly inputs: ReadonlyMap<VariableId, Value>;
  readonly outputs: ReadonlyMap<VariableId, Value>;
}

export interface UseSite {
  readonly edge: EdgeOf<'use'>;
  readonly inputs: readonly Value[];
}

export interface ValueGraph {
  readonly flow: Flow;
  readonly footprints: Footprints;
  readonly values: readonly Value[];
  readonly stores: readonly Store[];
  readonly uses: readonly UseSite[];
  readonly callSites: readonly CallSite[];
  /** The values that callers pass in, and those that they get back. */
  readonly entries: ReadonlyMap<VariableId, Value>;
  readonly exits: ReadonlyMap<VariableId, Value>;
  /** The value that reaches a node. Undefined for a variable that the routine does not touch. */
  valueAt(node: Node, variable: VariableId): Value | undefined;
}

export const NO_VALUES: readonly Value[] = [];
const NO_VARIABLES: readonly VariableId[] = [];

const EMPTY_MAP: CallSite['inputs'] = new Map();

/** Even an empty map takes much memory. */
const unlessEmpty = (values: CallSite['inputs']): CallSite['inputs'] => (values.size === 0 ? EMPTY_MAP : values);

const ROUTINES_BETWEEN_PAUSES = 16;

/** A routine's graph, and what building it took from the budget. */
const build = memoize(
  (footprints: Footprints, budget: Budget) => {
    const before = budget.spent;
    return { graph: new ValueGraphBuilder(footprints, budget).build(), cost: budget.spent - before };
  },
  { storeOnKey: true },
);

export const valueGraphOf = (footprints: Footprints): ValueGraph => build(footprints, new Budget(Infinity)).graph;

/**
 * Builds the missing graphs. If the phis pass the limit, it returns the routine at which they do.
 * Graphs from before an edit count too, so that the outcome is the same as without them.
 */
export function* buildValueGraphs(routines: readonly Footprints[], limit: number): Work<Footprints | undefined> {
  const budget = new Budget(limit);
  for (let index = 0; index < routines.length; index++) {
    const footprints = routines[index];
    const before = budget.spent;
    try {
      const { cost } = build(footprints, budget);
      const isCharged = budget.spent > before;
      if (!isCharged) budget.spend(cost);
    } catch (error) {
      if (error instanceof OverBudget) return footprints;
      throw error;
    }
    if ((index + 1) % ROUTINES_BETWEEN_PAUSES === 0) yield;
  }
  return undefined;
}

/** A phi under construction. It gets one input from each predecessor of its node, some before the walk reaches the node. */
interface Phi {
  readonly variable: VariableId;
  readonly inputs: Value[];
  filled: number;
}

/** SSA renaming, in one walk of the dominator tree. */
class ValueGraphBuilder {
  private readonly assumptions: Assumptions;
  private readonly flow: Flow;
  private readonly values: Value[] = [];
  private readonly stores: Store[] = [];
  private readonly uses: UseSite[] = [];
  private readonly callSites: CallSite[] = [];
  private readonly initial = new Map<VariableId, Value>();
  private readonly exits = new Map<VariableId, Value>();
  private readonly definitions: DefinitionStacks;
  /** For each local that is never overwritten, the inputs of its one phi. */
  private readonly weakPhis = new Map<VariableId, Value[]>();
  private opaqueValue: Value | undefined;

  constructor(
    private readonly footprints: Footprints,
    private readonly budget: Budget,
  ) {
    this.assumptions = footprints.assumptions;
    this.flow = footprints.flow;
    this.definitions = new DefinitionStacks(this.flow.routine.procedure.locals.length);
  }

  build(): ValueGraph {
    const { flow, footprints, values, stores, uses, callSites, initial, exits } = this;
    const { routine } = flow;
    const entries = new Map<VariableId, Value>();
    for (let i = 0; !routine.isBranch && i < routine.procedure.parameterCount; i++)
      entries.set(FIRST_PARAMETER + i, this.read(FIRST_PARAMETER + i));
    for (const variable of membersOf(footprints.own.touched)) entries.set(variable, this.read(variable));
    for (const local of weaklyUpdatedLocals(flow)) {
      const inputs = [this.read(local)];
      this.weakPhis.set(local, inputs);
      initial.set(local, this.create('phi', local, undefined, inputs));
    }
    const visitedAt = this.walk();
    const opaque = this.assumptions.globalsAreFlowSensitive ? undefined : this.opaque();
    const valueAt = valueFinder(values, this.definitions.finish(), visitedAt, initial, opaque);
    return { flow, footprints, values, stores, uses, callSites, entries, exits, valueAt };
  }

  /** Walks the dominator tree in preorder, and returns the time at which each node was visited. */
  private walk(): Int32Array {
    const { nodes, position, incoming, outgoing } = this.flow;
    const positionOfStart = (edge: Edge): number => position[edge.from];
    const tree = dominance(
      nodes.map((node) => incoming[node].map(positionOfStart)),
      this.budget,
    );
    const { parent } = tree;
    const phis = placePhis(this.flow, tree, (edge) => this.definedBy(edge), this.budget).map((variables, index) =>
      variables?.map((variable): Phi => ({ variable, inputs: new Array<Value>(incoming[nodes[index]].length), filled: 0 })),
    );
    const firstChild = new Int32Array(nodes.length);
    const nextSibling = new Int32Array(nodes.length);
    for (let index = nodes.length - 1; index > 0; index--) {
      nextSibling[index] = firstChild[parent[index]];
      firstChild[parent[index]] = index;
    }

    const visitedAt = new Int32Array(position.length);
    for (let index = 0; ;) {
      const node = nodes[index];
      visitedAt[node] = this.definitions.enter();
      if (phis[index]) this.createPhis(phis[index]);
      if (incoming[node].length === 1) this.visitEdge(incoming[node][0]);
      for (let i = 0; i < outgoing[node].length; i++) {
        const next = position[outgoing[node][i].to];
        if (next < 0) this.visitEdge(outgoing[node][i]);
        else if (phis[next]) this.addPhiInputs(phis[next]);
      }
      if (node === EXIT) this.leave();

      if (firstChild[index] !== 0) {
        index = firstChild[index];
        continue;
      }
      while (index !== 0 && nextSibling[index] === 0) index = parent[index];
      this.definitions.leave(visitedAt[nodes[index]]);
      if (index === 0) return visitedAt;
      index = nextSibling[index];
    }
  }

  private createPhis(phis: readonly Phi[] = []): void {
    for (let i = 0; i < phis.length; i++) this.write(this.create('phi', phis[i].variable, undefined, phis[i].inputs));
  }

  private addPhiInputs(phis: readonly Phi[] = []): void {
    for (let i = 0; i < phis.length; i++) phis[i].inputs[phis[i].filled++] = this.read(phis[i].variable);
  }

  /** The variables that get a new value along an edge, also from the routines that it runs. */
  private definedBy(edge: Edge): readonly VariableId[] {
    switch (edge.kind) {
      case 'skip':
      case 'use':
      case 'spawn':
        return NO_VARIABLES;
      case 'assign':
        return isFlowSensitive(this.assumptions, edge.target) && !this.weakPhis.has(edge.target) ? [edge.target] : NO_VARIABLES;
      case 'call': {
        const written = membersOf((this.footprints.callees.get(edge.callee) ?? NO_FOOTPRINT).written);
        return edge.result === undefined ? written : [...written, edge.result];
      }
      case 'parallel':
        return membersOf(this.writtenBy(calleesOf(this.flow.routine, edge)));
      case 'join':
        return membersOf(subtract(this.writtenBy(threadsOf(this.flow, edge)), this.assumptions.threadLocals));
    }
  }

  private writtenBy(callees: readonly string[]): BitSet {
    return unionOf(callees.map((callee) => (this.footprints.callees.get(callee) ?? NO_FOOTPRINT).written));
  }

  private visitEdge(edge: Edge): void {
    switch (edge.kind) {
      case 'skip':
        return;
      case 'use':
        return void this.uses.push({ edge, inputs: this.readAll(edge.reads) });
      case 'assign': {
        const value = this.store('assigned', edge.target, edge, edge.reads);
        if (!isFlowSensitive(this.assumptions, edge.target) || this.weakPhis.get(edge.target)?.push(value)) return;
        return this.write(edge.overwrites ? value : this.create('phi', edge.target, undefined, [value, this.read(edge.target)]));
      }
      case 'join':
        return this.definedBy(edge).forEach((variable) => this.write(this.store('joined', variable, edge, [variable])));
      case 'call':
      case 'spawn':
      case 'parallel':
        return this.invoke(edge);
    }
  }

  private invoke(edge: InvocationEdge): void {
    const results = new Map<VariableId, Value[]>();
    const ownThread = !sharesThreadLocals(edge);
    for (const callee of calleesOf(this.flow.routine, edge)) {
      const { touched, written } = this.footprints.callees.get(callee) ?? NO_FOOTPRINT;
      const inputs = new Map<VariableId, Value>();
      const outputs = new Map<VariableId, Value>();
      if (!sharesLocals(edge)) edge.arguments.forEach((argument, i) => inputs.set(FIRST_PARAMETER + i, this.read(argument)));
      for (const variable of membersOf(touched)) {
        inputs.set(variable, ownThread && has(this.assumptions.threadLocals, variable) ? this.opaque() : this.read(variable));
      }
      const addOutput = (theirs: VariableId, ours: VariableId): void => {
        const value = this.create('returned', ours, edge);
        outputs.set(theirs, value);
        results.set(ours, appended(results.get(ours), value));
      };
      if (isAwaited(edge) && isReached(this.flow, edge.to)) {
        for (const variable of membersOf(written)) addOutput(variable, variable);
        const result = targetOf(edge);
        if (result !== undefined) addOutput(RESULT, result);
      }
      this.callSites.push({ edge, callee, inputs: unlessEmpty(inputs), outputs: unlessEmpty(outputs) });
    }
    results.forEach((values, variable) =>
      this.write(values.length === 1 ? values[0] : this.create('phi', variable, undefined, values)),
    );
  }

  private leave(): void {
    const written = membersOf(this.footprints.own.written);
    for (const variable of this.flow.routine.isBranch ? written : [RESULT, ...written])
      this.exits.set(variable, this.read(variable));
  }

  private store<Kind extends Store['kind']>(
    kind: Kind,
    variable: VariableId,
    edge: ValueOfKind<Kind>['edge'],
    reads: readonly VariableId[],
  ): Value {
    const value = this.create(kind, variable, edge, this.readAll(reads));
    this.stores.push(value);
    return value;
  }

  private read(variable: VariableId): Value {
    if (!isFlowSensitive(this.assumptions, variable)) return this.opaque();
    const id = this.definitions.valueOf(variable);
    return id !== undefined ? this.values[id] : (this.initial.get(variable) ?? this.createEntry(variable));
  }

  private readAll(variables: readonly VariableId[]): readonly Value[] {
    if (variables.length === 0) return NO_VALUES;
    const values = new Array<Value>(variables.length);
    for (let i = 0; i < variables.length; i++) values[i] = this.read(variables[i]);
    return values;
  }

  private createEntry(variable: VariableId): Value {
    const value = this.create('entry', variable, undefined);
    this.initial.set(variable, value);
    return value;
  }

  private write(value: Value): void {
    this.definitions.push(value.variable, value.id);
  }

  private opaque(): Value {
    return (this.opaqueValue ??= this.create('opaque', -1, undefined));
  }

  private create<Kind extends Value['kind']>(
    kind: Kind,
    variable: VariableId,
    edge: ValueOfKind<Kind>['edge'],
    inputs = NO_VALUES,
  ): ValueOfKind<Kind> {
    const value = { id: this.values.length, kind, variable, edge, inputs } as ValueOfKind<Kind>;
    this.values.push(value);
    return value;
  }
}

/** This is outside the builder, so that the closure does not keep the builder alive. */
function valueFinder(
  values: readonly Value[],
  lookup: DefinitionLookup,
  visitedAt: Int32Array,
  initial: ReadonlyMap<VariableId, Value>,
  anyGlobal: Value | undefined,
): ValueGraph['valueAt'] {
  return (node, variable) => {
    if (anyGlobal && isGlobal(variable)) return anyGlobal;
    const id = lookup(variable, visitedAt[node]);
    return id === undefined ? initial.get(variable) : values[id];
  };
}
