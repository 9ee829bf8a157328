// Procedure summaries: which of a routine's entry values each of its exit values depends on. At a call they become summary
// edges (Horwitz, Reps and Binkley), so that a walk never enters a callee at one call and leaves it at another.

import type { VariableId } from '../../graph/variables';
import { type BitSet, EMPTY, equal, has, membersOf, setOf, sizeOf, union } from '../../solver/bit-set';
import { Budget, OverBudget } from '../../solver/budget';
import { appended, groupBy } from '../../base/collections';
import { ConstraintSystem, tableOf, type Unknowns } from '../../solver/constraint-system';
import { type IntMap, intMapLattice, intMapOf, lookUp } from '../../solver/int-map';
import type { Lattice } from '../../solver/lattice';
import type { Work } from '../../base/work';
import { Demand } from './demand';
import type { Footprints } from './footprint';
import { NO_VALUES, type CallSite, type Value, type ValueGraph, valueGraphOf } from './value-graph';

/** How a value depends on an earlier one: through any computation, through plain copies only, or through no assignment at all. */
export type DependenceKind = 'computed' | 'copied' | 'unchanged';

/** A value graph with summary edges across its calls. */
export interface SummarisedGraph extends ValueGraph {
  /** The values on which a value directly depends, by this kind of dependence. */
  inputsOf(value: Value, kind: DependenceKind): readonly Value[];
  /** The values that are computed from it directly. */
  usersOf(value: Value): readonly Value[];
  /** How many summary edges it has. */
  readonly summaryEdgeCount: number;
}

/** The entry variables on which a value depends, by kind. `computed` and `copied` take at least one assignment. */
type Origins = Readonly<Record<DependenceKind, BitSet>>;

const ORIGINS: Lattice<Origins> = {
  bottom: { computed: EMPTY, copied: EMPTY, unchanged: EMPTY },
  join(a, b) {
    if (a === ORIGINS.bottom) return ORIGINS.equal(a, b) ? a : b;
    const [computed, copied, unchanged] = [
      union(a.computed, b.computed),
      union(a.copied, b.copied),
      union(a.unchanged, b.unchanged),
    ];
    return computed === a.computed && copied === a.copied && unchanged === a.unchanged ? a : { computed, copied, unchanged };
  },
  equal: (a, b) => a === b || (equal(a.computed, b.computed) && equal(a.copied, b.copied) && equal(a.unchanged, b.unchanged)),
};

/** The caller's values that a `returned` value comes from, and the callee's variables that hold them. */
interface SummaryEdges extends Record<DependenceKind, readonly Value[]> {
  readonly origins: Origins;
}

const NO_SUMMARY_EDGES: readonly undefined[] = [];

type Summary = IntMap<Origins>;

const SUMMARY = tableOf(intMapLattice(ORIGINS));

/** A summary edge takes as much memory as this many numbers of a set of origins. */
const SET_LENGTH_PER_EDGE = 3;

/**
 * Adds the summary edges to a program's value graphs. A call can have one for each pair of an output and an input, so
 * there is a limit.
 */
export class Summaries {
  private system = this.createSystem();
  /** The summary edges of the routines evaluated so far in this solve. Counts only grow, so their sum is a lower bound. */
  private readonly summaryEdgeCounts = new Map<Footprints, number>();
  private summaryEdgeCount = 0;

  constructor(private readonly limit: number) {}

  /** Undefined past the limit. */
  *solve(routines: readonly Footprints[], series = 0): Work<readonly SummarisedGraph[] | undefined> {
    this.summaryEdgeCounts.clear();
    this.summaryEdgeCount = 0;
    try {
      const graphs = yield* this.system.solve(routines, series);
      return graphs.reduce((sum, graph) => sum + graph.summaryEdgeCount, 0) <= this.limit ? graphs : undefined;
    } catch (error) {
      if (!(error instanceof OverBudget)) throw error;
      this.system = this.createSystem();
      return undefined;
    }
  }

  private createSystem(): ConstraintSystem<Footprints, SummarisedGraph> {
    return new ConstraintSystem((footprints: Footprints, unknowns) => this.evaluate(footprints, unknowns));
  }

  private evaluate(footprints: Footprints, unknowns: Unknowns): SummarisedGraph {
    const graph = valueGraphOf(footprints);
    const others = this.summaryEdgeCount - (this.summaryEdgeCounts.get(footprints) ?? 0);
    const budget = new Budget(this.limit - others);
    const summaryEdges = summaryEdgesOf(graph, (callee) => unknowns.get(SUMMARY, callee), budget);
    if (budget.spent > 0) this.summaryEdgeCounts.set(footprints, budget.spent);
    this.summaryEdgeCount = others + budget.spent;
    const summarised = withSummaryEdges(graph, summaryEdges, budget.spent);
    unknowns.add(
      SUMMARY,
      graph.flow.routine.key,
      summarise(summarised, summaryEdges, new Budget(this.limit * SET_LENGTH_PER_EDGE)),
    );
    return summarised;
  }
}

function summaryEdgesOf(
  { values, callSites }: ValueGraph,
  summaryOf: (callee: string) => Summary,
  budget: Budget,
): readonly (SummaryEdges | undefined)[] {
  const returning = callSites.filter(({ outputs }) => outputs.size > 0);
  if (returning.length === 0) return NO_SUMMARY_EDGES;
  const summaryEdges = new Array<SummaryEdges | undefined>(values.length);
  for (const together of groupBy(returning, ({ edge }) => edge).values()) {
    const summaries = together.map(({ callee }) => summaryOf(callee));
    const overwritten = together.length > 1 ? overwrittenByAny(together, summaries) : undefined;
    together.forEach(({ inputs, outputs }, index) => {
      const passed = (variables: BitSet): readonly Value[] =>
        variables.length === 0 ? NO_VALUES : membersOf(variables).map((variable) => inputs.get(variable) as Value);
      for (const [variable, output] of outputs) {
        const origins = lookUp(summaries[index], variable);
        if (!origins) continue;
        const unchanged = overwritten?.has(variable) ? EMPTY : origins.unchanged;
        const computed = union(origins.computed, unchanged);
        const copied = union(origins.copied, unchanged);
        budget.spend(sizeOf(computed));
        summaryEdges[output.id] = { computed: passed(computed), copied: passed(copied), unchanged: passed(unchanged), origins };
      }
    });
  }
  return summaryEdges;
}

/** A value stays in its variable through a parallel edge only if every branch can leave it there. */
function overwrittenByAny(branches: readonly CallSite[], summaries: readonly Summary[]): Set<VariableId> {
  return new Set(
    branches.flatMap(({ outputs }, index) =>
      [...outputs.keys()].filter((variable) => !lookUp(summaries[index], variable)?.unchanged.length),
    ),
  );
}

function withSummaryEdges(
  graph: ValueGraph,
  summaryEdges: readonly (SummaryEdges | undefined)[],
  summaryEdgeCount: number,
): SummarisedGraph {
  function inputsOf(value: Value, kind: DependenceKind): readonly Value[] {
    switch (value.kind) {
      case 'returned':
        return summaryEdges[value.id]?.[kind] ?? NO_VALUES;
      case 'assigned':
        return kind === 'computed' || (kind === 'copied' && value.edge.value.kind === 'variable') ? value.inputs : NO_VALUES;
      case 'entry':
      case 'phi':
      case 'joined':
      case 'opaque':
        return value.inputs;
    }
  }

  let users: readonly (readonly Value[] | undefined)[] | undefined;
  const usersOf = ({ id }: Value): readonly Value[] => (users ??= usersIn(values, inputsOf))[id] ?? NO_VALUES;
  const { flow, footprints, values, stores, uses, callSites, entries, exits, valueAt } = graph;
  return { flow, footprints, values, stores, uses, callSites, entries, exits, valueAt, inputsOf, usersOf, summaryEdgeCount };
}

function usersIn(values: readonly Value[], inputsOf: SummarisedGraph['inputsOf']): (Value[] | undefined)[] {
  const users = new Array<Value[] | undefined>(values.length);
  for (let id = values.length - 1; id >= 0; id--) {
    const inputs = inputsOf(values[id], 'computed');
    for (let i = 0; i < inputs.length; i++) users[inputs[i].id] = appended(users[inputs[i].id], values[id]);
  }
  return users;
}

function summarise(graph: SummarisedGraph, summaryEdges: readonly (SummaryEdges | undefined)[], budget: Budget): Summary {
  if (graph.entries.size === 0 || graph.exits.size === 0) return null;
  const origins = new Array<Origins>(graph.values.length).fill(ORIGINS.bottom);
  for (const [variable, entry] of graph.entries)
    origins[entry.id] = { computed: EMPTY, copied: EMPTY, unchanged: setOf([variable]) };

  function through(value: Value, kind: DependenceKind): BitSet {
    const edges = summaryEdges[value.id];
    let variables = origins[value.id][kind];
    for (const input of graph.inputsOf(value, kind)) {
      const isAssigned = edges
        ? input !== edges.unchanged[0] || has(edges.origins[kind], input.variable)
        : value.kind === 'assigned';
      variables = union(variables, origins[input.id][kind]);
      if (isAssigned) variables = union(variables, origins[input.id].unchanged);
    }
    return variables;
  }

  const hasOrigins = (value: Value): boolean => origins[value.id] !== ORIGINS.bottom;
  const inputsOf = (value: Value): readonly Value[] => graph.inputsOf(value, 'computed');
  function update(value: Value): boolean {
    // `computed` includes the other kinds, and most values depend on no entry value.
    if (!inputsOf(value).some(hasOrigins)) return false;
    const old = origins[value.id];
    const computed = through(value, 'computed');
    const copied = through(value, 'copied');
    const unchanged = through(value, 'unchanged');
    if (computed === old.computed && copied === old.copied && unchanged === old.unchanged) return false;
    budget.spend(computed.length - old.computed.length);
    origins[value.id] = { computed, copied, unchanged };
    return true;
  }

  const demand = new Demand(graph, { inputsOf, update });
  const passedOn: [VariableId, Origins][] = [];
  graph.exits.forEach((exit, variable) => {
    demand.settle(exit);
    if (hasOrigins(exit)) passedOn.push([variable, origins[exit.id]]);
  });
  return intMapOf(passedOn);
}
