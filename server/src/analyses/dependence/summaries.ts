// What a routine does to values in every context: which of its entry values each exit value comes from. With these
// links at its calls, a walk through a caller never enters a callee at one call and leaves it at another.

import type { VariableId } from '../../graph/variables';
import { type BitSet, EMPTY, equal, has, membersOf, setOf, sizeOf, union } from '../../solver/bit-set';
import { Budget, OverBudget } from '../../solver/budget';
import { appended, groupBy } from '../../base/collections';
import { ConstraintSystem, tableOf, type Unknowns } from '../../solver/constraint-system';
import { type IntMap, intMapLattice, intMapOf, lookUp } from '../../solver/int-map';
import type { Lattice } from '../../solver/lattice';
import type { Work } from '../../base/work';
import { iterate } from '../../solver/worklist';
import type { Footprints } from './footprint';
import { NO_VALUES, type Transfer, type Value, type ValueGraph, valueGraphOf } from './value-graph';

/** How far a value is followed: through any computation, through plain copies only, or through no assignment at all. */
export type Passage = 'computed' | 'copied' | 'kept';

/** A value graph whose calls are bridged by their callees' summaries. */
export interface LinkedGraph extends ValueGraph {
  /** The values that one comes from directly. */
  inputsOf(value: Value, passage: Passage): readonly Value[];
  /** For each value's id, those that are computed from it directly. */
  readonly users: readonly (readonly Value[] | undefined)[];
  /** How many links its bridges have. */
  readonly linkCount: number;
}

/** Entry variables: those that a value is computed or copied from by at least one assignment, and the one that it still is. */
type Origins = Readonly<Record<Passage, BitSet>>;

const ORIGINS: Lattice<Origins> = {
  bottom: { computed: EMPTY, copied: EMPTY, kept: EMPTY },
  join(a, b) {
    if (a === ORIGINS.bottom) return ORIGINS.equal(a, b) ? a : b;
    const [computed, copied, kept] = [union(a.computed, b.computed), union(a.copied, b.copied), union(a.kept, b.kept)];
    return computed === a.computed && copied === a.copied && kept === a.kept ? a : { computed, copied, kept };
  },
  equal: (a, b) => a === b || (equal(a.computed, b.computed) && equal(a.copied, b.copied) && equal(a.kept, b.kept)),
};

/** The caller's values that a `returned` value comes from, and the callee's variables that hold them. */
interface Bridge extends Record<Passage, readonly Value[]> {
  readonly origins: Origins;
}

type Summary = IntMap<Origins>;

const SUMMARY = tableOf(intMapLattice(ORIGINS));

/** A link takes as much memory as this many numbers of a set of origins. */
const SET_LENGTH_PER_LINK = 3;

/** Links a program's value graphs. A call can link each value that it returns to each that it passes, so there is a limit. */
export class Summaries {
  private system = this.createSystem();
  /** For the routines that the present run has evaluated. Counts only grow, so their sum is a lower bound. */
  private readonly linkCounts = new Map<Footprints, number>();
  private linkCount = 0;

  constructor(private readonly limit: number) {}

  /** Undefined past the limit. */
  *solve(routines: readonly Footprints[]): Work<readonly LinkedGraph[] | undefined> {
    this.linkCounts.clear();
    this.linkCount = 0;
    try {
      const graphs = yield* this.system.solve(routines);
      return graphs.reduce((sum, graph) => sum + graph.linkCount, 0) <= this.limit ? graphs : undefined;
    } catch (error) {
      if (!(error instanceof OverBudget)) throw error;
      this.system = this.createSystem();
      return undefined;
    }
  }

  private createSystem(): ConstraintSystem<Footprints, LinkedGraph> {
    return new ConstraintSystem((footprints: Footprints, unknowns) => this.evaluate(footprints, unknowns));
  }

  private evaluate(footprints: Footprints, unknowns: Unknowns): LinkedGraph {
    const graph = valueGraphOf(footprints);
    const others = this.linkCount - (this.linkCounts.get(footprints) ?? 0);
    const links = new Budget(this.limit - others);
    const bridges = bridgesOf(graph, (callee) => unknowns.get(SUMMARY, callee), links);
    if (links.spent > 0) this.linkCounts.set(footprints, links.spent);
    this.linkCount = others + links.spent;
    const linked = link(graph, bridges, links.spent);
    unknowns.add(SUMMARY, graph.flow.routine.key, summarise(linked, bridges, new Budget(this.limit * SET_LENGTH_PER_LINK)));
    return linked;
  }
}

/** Computes something for each value from that of its inputs, until nothing changes. `update` says whether it did. */
export function propagate({ values, users }: LinkedGraph, update: (value: Value) => boolean): void {
  iterate(values.length, (id, schedule) => {
    if (!update(values[id])) return;
    const affected = users[id] ?? NO_VALUES;
    for (let i = 0; i < affected.length; i++) schedule(affected[i].id);
  });
}

function bridgesOf(
  { values, transfers }: ValueGraph,
  summaryOf: (callee: string) => Summary,
  links: Budget,
): readonly (Bridge | undefined)[] {
  const bridges = new Array<Bridge | undefined>(values.length);
  const returning = transfers.filter(({ outputs }) => outputs.size > 0);
  for (const together of groupBy(returning, ({ edge }) => edge).values()) {
    const summaries = together.map(({ callee }) => summaryOf(callee));
    const overwritten = together.length > 1 ? overwrittenByAny(together, summaries) : undefined;
    together.forEach(({ inputs, outputs }, index) => {
      const passed = (variables: BitSet): readonly Value[] =>
        variables.length === 0 ? NO_VALUES : membersOf(variables).map((variable) => inputs.get(variable) as Value);
      for (const [variable, output] of outputs) {
        const origins = lookUp(summaries[index], variable);
        if (!origins) continue;
        const kept = overwritten?.has(variable) ? EMPTY : origins.kept;
        const computed = union(origins.computed, kept);
        const copied = union(origins.copied, kept);
        links.spend(sizeOf(computed));
        bridges[output.id] = { computed: passed(computed), copied: passed(copied), kept: passed(kept), origins };
      }
    });
  }
  return bridges;
}

/** A value stays in its variable through a parallel edge only if every branch can leave it there. */
function overwrittenByAny(branches: readonly Transfer[], summaries: readonly Summary[]): Set<VariableId> {
  return new Set(
    branches.flatMap(({ outputs }, index) =>
      [...outputs.keys()].filter((variable) => !lookUp(summaries[index], variable)?.kept.length),
    ),
  );
}

function link(graph: ValueGraph, bridges: readonly (Bridge | undefined)[], linkCount: number): LinkedGraph {
  function inputsOf(value: Value, passage: Passage): readonly Value[] {
    if (value.kind === 'returned') return bridges[value.id]?.[passage] ?? NO_VALUES;
    if (value.edge?.kind !== 'assign' || passage === 'computed') return value.inputs;
    return passage === 'copied' && value.edge.value.kind === 'variable' ? value.inputs : NO_VALUES;
  }

  const users = new Array<Value[] | undefined>(graph.values.length);
  graph.values.toReversed().forEach((value) => {
    const inputs = inputsOf(value, 'computed');
    for (let i = 0; i < inputs.length; i++) users[inputs[i].id] = appended(users[inputs[i].id], value);
  });
  return { ...graph, inputsOf, users, linkCount };
}

function summarise(graph: LinkedGraph, bridges: readonly (Bridge | undefined)[], budget: Budget): Summary {
  if (graph.entries.size === 0 || graph.exits.size === 0) return null;
  const origins = new Array<Origins>(graph.values.length).fill(ORIGINS.bottom);
  for (const [variable, entry] of graph.entries) origins[entry.id] = { computed: EMPTY, copied: EMPTY, kept: setOf([variable]) };

  function through(value: Value, passage: Passage): BitSet {
    const bridge = bridges[value.id];
    let variables = origins[value.id][passage];
    for (const input of graph.inputsOf(value, passage)) {
      const isAssigned = bridge
        ? input !== bridge.kept[0] || has(bridge.origins[passage], input.variable)
        : value.kind === 'assigned';
      variables = union(variables, origins[input.id][passage]);
      if (isAssigned) variables = union(variables, origins[input.id].kept);
    }
    return variables;
  }

  const hasOrigins = (value: Value): boolean => origins[value.id] !== ORIGINS.bottom;
  propagate(graph, (value) => {
    // Every passage is part of this one, and most values have nothing to do with an entry.
    if (!graph.inputsOf(value, 'computed').some(hasOrigins)) return false;
    const old = origins[value.id];
    const computed = through(value, 'computed');
    const copied = through(value, 'copied');
    const kept = through(value, 'kept');
    if (computed === old.computed && copied === old.copied && kept === old.kept) return false;
    budget.spend(computed.length - old.computed.length);
    origins[value.id] = { computed, copied, kept };
    return true;
  });
  const passedOn = [...graph.exits].filter(([, exit]) => hasOrigins(exit));
  return intMapOf(passedOn.map(([variable, exit]) => [variable, origins[exit.id]]));
}
