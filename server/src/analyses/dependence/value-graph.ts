// A routine in static single assignment form: each value that a variable takes, and what it is made from.
// The dependence analyses walk these links, so their cost does not grow with the number of variables in scope.

import { memoize } from '../../base/memo';
import { type Edge, type EdgeOf, EXIT, type Node } from '../../graph/flow-graph';
import { FIRST_PARAMETER, isGlobal, RESULT, type VariableId } from '../../graph/variables';
import { has, membersOf, subtract, unionOf } from '../../solver/bit-set';
import { Budget, OverBudget } from '../../solver/budget';
import { appended } from '../../base/collections';
import { dominance } from '../../solver/dominators';
import type { Work } from '../../base/work';
import { type Flow, isReached } from '../control/flow';
import { calleesOf } from '../control/routine';
import { threadsOf } from '../interference';
import { type Footprints, NO_FOOTPRINT } from './footprint';
import { neverOverwritten, placeMerges } from './merges';
import { isFollowed, type Scope } from './scope';
import { type Lookup, Tenures } from './tenures';

export interface Value {
  /** Its index in `ValueGraph.values`. */
  readonly id: number;
  /**
   * - `entry`: what the variable holds when the routine starts;
   * - `merge`: any one of its inputs;
   * - `assigned`: what an assign edge makes of its inputs, which are the values of its reads;
   * - `returned`: what a callee leaves in the variable; its inputs depend on the callee's summary;
   * - `joined`: its input, or what the thread that a join waits for wrote;
   * - `foreign`: a value that is not followed.
   */
  readonly kind: 'entry' | 'merge' | 'assigned' | 'returned' | 'joined' | 'foreign';
  readonly variable: VariableId;
  readonly edge: Edge | undefined;
  readonly inputs: readonly Value[];
}

/** One routine that an edge starts. The maps are keyed by the callee's variables. */
export interface Transfer {
  readonly edge: EdgeOf<'call' | 'spawn' | 'parallel'>;
  readonly callee: string;
  readonly inputs: ReadonlyMap<VariableId, Value>;
  readonly outputs: ReadonlyMap<VariableId, Value>;
}

export interface Usage {
  readonly edge: EdgeOf<'use'>;
  readonly inputs: readonly Value[];
}

export interface ValueGraph {
  readonly flow: Flow;
  readonly footprints: Footprints;
  readonly values: readonly Value[];
  /** The `assigned` and `joined` values: those whose edge reads and writes under interference. */
  readonly stores: readonly Value[];
  readonly usages: readonly Usage[];
  readonly transfers: readonly Transfer[];
  /** The values that callers pass in, and those that they get back. */
  readonly entries: ReadonlyMap<VariableId, Value>;
  readonly exits: ReadonlyMap<VariableId, Value>;
  /** Undefined for a variable that the routine has nothing to do with. */
  valueAt(node: Node, variable: VariableId): Value | undefined;
}

export const NO_VALUES: readonly Value[] = [];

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
 * Builds the graphs that are missing, and gives the routine at which their merges pass the limit, if they do.
 * Graphs from before an edit count too, so that the outcome is that of a fresh run.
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

/** A merge gets one input from each predecessor of its node, some before the walk comes to the node itself. */
interface Merge {
  readonly variable: VariableId;
  readonly inputs: Value[];
  filled: number;
}

/** Names the values on one walk of the dominator tree. */
class ValueGraphBuilder {
  private readonly scope: Scope;
  private readonly flow: Flow;
  private readonly values: Value[] = [];
  private readonly stores: Value[] = [];
  private readonly usages: Usage[] = [];
  private readonly transfers: Transfer[] = [];
  private readonly initial = new Map<VariableId, Value>();
  private readonly exits = new Map<VariableId, Value>();
  private readonly tenures = new Tenures();
  /** For each local that is never overwritten, the inputs of its one merge. */
  private readonly pools = new Map<VariableId, Value[]>();
  private foreignValue: Value | undefined;

  constructor(
    private readonly footprints: Footprints,
    private readonly budget: Budget,
  ) {
    this.scope = footprints.scope;
    this.flow = footprints.flow;
  }

  build(): ValueGraph {
    const { flow, footprints, values, stores, usages, transfers, initial, exits } = this;
    const { routine } = flow;
    const parameters = Array.from(
      { length: routine.isBranch ? 0 : routine.procedure.parameterCount },
      (_, i) => FIRST_PARAMETER + i,
    );
    const entries = new Map(
      [...parameters, ...membersOf(footprints.own.touched)].map((variable) => [variable, this.read(variable)]),
    );
    for (const local of neverOverwritten(flow)) {
      const pool = [this.read(local)];
      this.pools.set(local, pool);
      initial.set(local, this.create('merge', local, undefined, pool));
    }
    const visitedAt = this.walk();
    const foreign = this.scope.followsGlobals ? undefined : this.foreign();
    const valueAt = valueFinder(values, this.tenures.finish(), visitedAt, initial, foreign);
    return { flow, footprints, values, stores, usages, transfers, entries, exits, valueAt };
  }

  /** Gives the time at which each node was visited. */
  private walk(): Int32Array {
    const { nodes, position, incoming, outgoing } = this.flow;
    const tree = dominance(
      nodes.map((node) => incoming[node].map((edge) => position[edge.from])),
      this.budget,
    );
    const { parent } = tree;
    const merges = placeMerges(this.flow, tree, (edge) => this.targetsOf(edge), this.budget).map((variables, index) =>
      variables?.map((variable): Merge => ({ variable, inputs: new Array<Value>(incoming[nodes[index]].length), filled: 0 })),
    );
    const firstChild = new Int32Array(nodes.length);
    const nextSibling = new Int32Array(nodes.length);
    for (let index = nodes.length - 1; index > 0; index--) {
      nextSibling[index] = firstChild[parent[index]];
      firstChild[parent[index]] = index;
    }

    const follow = (edge: Edge): void => {
      if (!isReached(this.flow, edge.to)) this.perform(edge);
      else if (merges[position[edge.to]]) this.feedMerges(merges[position[edge.to]]);
    };
    const visitedAt = new Int32Array(position.length);
    for (let index = 0; ;) {
      const node = nodes[index];
      visitedAt[node] = this.tenures.enter();
      if (merges[index]) this.createMerges(merges[index]);
      if (incoming[node].length === 1) this.perform(incoming[node][0]);
      outgoing[node].forEach(follow);
      if (node === EXIT) this.leave();

      if (firstChild[index] !== 0) {
        index = firstChild[index];
        continue;
      }
      while (index !== 0 && nextSibling[index] === 0) index = parent[index];
      this.tenures.leave(visitedAt[nodes[index]]);
      if (index === 0) return visitedAt;
      index = nextSibling[index];
    }
  }

  private createMerges(merges: readonly Merge[] = []): void {
    for (const merge of merges) this.write(this.create('merge', merge.variable, undefined, merge.inputs));
  }

  private feedMerges(merges: readonly Merge[] = []): void {
    for (const merge of merges) merge.inputs[merge.filled++] = this.read(merge.variable);
  }

  private targetsOf(edge: Edge): VariableId[] {
    if (edge.kind === 'assign') return isFollowed(this.scope, edge.target) && !this.pools.has(edge.target) ? [edge.target] : [];
    if (edge.kind === 'spawn') return [];
    const callees = edge.kind === 'join' ? threadsOf(this.flow, edge) : calleesOf(this.flow.routine, edge);
    const written = unionOf(callees.map((callee) => (this.footprints.callees.get(callee) ?? NO_FOOTPRINT).written));
    const targets = membersOf(edge.kind === 'join' ? subtract(written, this.scope.threadLocals) : written);
    return edge.kind === 'call' && edge.result !== undefined ? [...targets, edge.result] : targets;
  }

  private perform(edge: Edge): void {
    switch (edge.kind) {
      case 'skip':
        return;
      case 'use':
        return void this.usages.push({ edge, inputs: this.readAll(edge.reads) });
      case 'assign': {
        const value = this.store('assigned', edge.target, edge, edge.reads);
        if (!isFollowed(this.scope, edge.target) || this.pools.get(edge.target)?.push(value)) return;
        return this.write(
          edge.overwrites ? value : this.create('merge', edge.target, undefined, [value, this.read(edge.target)]),
        );
      }
      case 'join':
        return this.targetsOf(edge).forEach((variable) => this.write(this.store('joined', variable, edge, [variable])));
      default:
        return this.invoke(edge);
    }
  }

  private invoke(edge: EdgeOf<'call' | 'spawn' | 'parallel'>): void {
    const results = new Map<VariableId, Value[]>();
    const ownThread = edge.kind === 'spawn' && !edge.borrowsThreads;
    for (const callee of calleesOf(this.flow.routine, edge)) {
      const { touched, written } = this.footprints.callees.get(callee) ?? NO_FOOTPRINT;
      const inputs = new Map<VariableId, Value>();
      const outputs = new Map<VariableId, Value>();
      if (edge.kind !== 'parallel') edge.arguments.forEach((argument, i) => inputs.set(FIRST_PARAMETER + i, this.read(argument)));
      for (const variable of membersOf(touched)) {
        inputs.set(variable, ownThread && has(this.scope.threadLocals, variable) ? this.foreign() : this.read(variable));
      }
      const giveBack = (theirs: VariableId, ours: VariableId): void => {
        const value = this.create('returned', ours, edge);
        outputs.set(theirs, value);
        results.set(ours, appended(results.get(ours), value));
      };
      if (edge.kind !== 'spawn' && isReached(this.flow, edge.to)) {
        for (const variable of membersOf(written)) giveBack(variable, variable);
        if (edge.kind === 'call' && edge.result !== undefined) giveBack(RESULT, edge.result);
      }
      this.transfers.push({ edge, callee, inputs, outputs });
    }
    for (const [variable, values] of results)
      this.write(values.length === 1 ? values[0] : this.create('merge', variable, undefined, values));
  }

  private leave(): void {
    const written = membersOf(this.footprints.own.written);
    for (const variable of this.flow.routine.isBranch ? written : [RESULT, ...written])
      this.exits.set(variable, this.read(variable));
  }

  private store(kind: 'assigned' | 'joined', variable: VariableId, edge: Edge, reads: readonly VariableId[]): Value {
    const value = this.create(kind, variable, edge, this.readAll(reads));
    this.stores.push(value);
    return value;
  }

  private read(variable: VariableId): Value {
    if (!isFollowed(this.scope, variable)) return this.foreign();
    const id = this.tenures.valueOf(variable);
    return id !== undefined ? this.values[id] : (this.initial.get(variable) ?? this.createEntry(variable));
  }

  private readAll(variables: readonly VariableId[]): readonly Value[] {
    return variables.length === 0 ? NO_VALUES : variables.map((variable) => this.read(variable));
  }

  private createEntry(variable: VariableId): Value {
    const value = this.create('entry', variable, undefined);
    this.initial.set(variable, value);
    return value;
  }

  private write(value: Value): void {
    this.tenures.begin(value.variable, value.id);
  }

  private foreign(): Value {
    return (this.foreignValue ??= this.create('foreign', -1, undefined));
  }

  private create(kind: Value['kind'], variable: VariableId, edge: Edge | undefined, inputs: readonly Value[] = NO_VALUES): Value {
    const value = { id: this.values.length, kind, variable, edge, inputs };
    this.values.push(value);
    return value;
  }
}

/** A function of its own, so that the result does not keep the builder alive. */
function valueFinder(
  values: readonly Value[],
  lookup: Lookup,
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
