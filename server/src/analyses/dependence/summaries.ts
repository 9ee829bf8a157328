// What a routine does to values in every context: which of its entry values each exit value comes from. With these
// links at its calls, a walk through a caller never enters a callee at one call and leaves it at another.

import type { VariableId } from '../../graph/variables';
import { type BitSet, EMPTY, equal, membersOf, setOf, union } from '../../solver/bit-set';
import { memoize } from '../../solver/collections';
import { type Constraints, tableOf } from '../../solver/constraint-system';
import { type Lattice, mapLattice } from '../../solver/lattice';
import { iterate } from '../../solver/worklist';
import type { Footprints } from './footprint';
import type { Scope } from './scope';
import { buildValueGraph, type Value, type ValueGraph } from './value-graph';

/** How far a value is followed: through any computation, through plain copies only, or through no assignment at all. */
export type Passage = 'computed' | 'copied' | 'kept';

/** A value graph whose calls are bridged by their callees' summaries. */
export interface LinkedGraph extends ValueGraph {
  /** The values that one comes from directly. */
  inputsOf(value: Value, passage: Passage): readonly Value[];
  /** For each value's id, those that are computed from it directly. */
  readonly users: readonly (readonly Value[] | undefined)[];
}

/** Entry variables. Each set holds the next. */
type Origins = Readonly<Record<Passage, BitSet>>;

const ORIGINS: Lattice<Origins> = {
  bottom: { computed: EMPTY, copied: EMPTY, kept: EMPTY },
  join(a, b) {
    if (a === ORIGINS.bottom) return b.computed.length === 0 ? a : b;
    const [computed, copied, kept] = [union(a.computed, b.computed), union(a.copied, b.copied), union(a.kept, b.kept)];
    return computed === a.computed && copied === a.copied && kept === a.kept ? a : { computed, copied, kept };
  },
  equal: (a, b) => a === b || (equal(a.computed, b.computed) && equal(a.copied, b.copied) && equal(a.kept, b.kept)),
};

const SUMMARY = tableOf(mapLattice<VariableId, Origins>(ORIGINS));
const NO_VALUES: readonly Value[] = [];

export function summaryConstraints(scope: Scope): Constraints<Footprints, LinkedGraph> {
  const graphOf = memoize((footprints: Footprints) => buildValueGraph(footprints, scope));
  return (footprints, unknowns) => {
    const graph = graphOf(footprints);
    const linked = link(graph, (callee) => unknowns.get(SUMMARY, callee));
    unknowns.add(SUMMARY, graph.flow.routine.key, summarise(linked));
    return linked;
  };
}

/** Computes something for each value from that of its inputs, until nothing changes. `update` says whether it did. */
export function propagate({ values, users }: LinkedGraph, update: (value: Value) => boolean): void {
  iterate(values.length, (id, schedule) => {
    if (update(values[id])) for (const user of users[id] ?? NO_VALUES) schedule(user.id);
  });
}

function link(graph: ValueGraph, summaryOf: (callee: string) => ReadonlyMap<VariableId, Origins>): LinkedGraph {
  const bridges = new Array<Record<Passage, readonly Value[]> | undefined>(graph.values.length);
  for (const { callee, inputs, outputs } of graph.transfers) {
    if (outputs.size === 0) continue;
    const summary = summaryOf(callee);
    const passed = (variables: BitSet): readonly Value[] =>
      variables.length === 0 ? NO_VALUES : membersOf(variables).map((variable) => inputs.get(variable) as Value);
    for (const [variable, output] of outputs) {
      const origins = summary.get(variable);
      if (origins) bridges[output.id] = { computed: passed(origins.computed), copied: passed(origins.copied), kept: passed(origins.kept) };
    }
  }

  function inputsOf(value: Value, passage: Passage): readonly Value[] {
    if (value.kind === 'returned') return bridges[value.id]?.[passage] ?? NO_VALUES;
    if (value.edge?.kind !== 'assign' || passage === 'computed') return value.inputs;
    return passage === 'copied' && value.edge.value.kind === 'variable' ? value.inputs : NO_VALUES;
  }

  const users = new Array<Value[] | undefined>(graph.values.length);
  for (const value of graph.values) for (const input of inputsOf(value, 'computed')) (users[input.id] ??= []).push(value);
  return { ...graph, inputsOf, users };
}

function summarise(graph: LinkedGraph): ReadonlyMap<VariableId, Origins> {
  const summary = new Map<VariableId, Origins>();
  if (graph.entries.size === 0 || graph.exits.size === 0) return summary;
  const origins = new Array<Origins>(graph.values.length).fill(ORIGINS.bottom);
  for (const [variable, entry] of graph.entries) {
    const itself = setOf([variable]);
    origins[entry.id] = { computed: itself, copied: itself, kept: itself };
  }
  const through = (value: Value, passage: Passage): BitSet =>
    graph.inputsOf(value, passage).reduce((set, input) => union(set, origins[input.id][passage]), origins[value.id][passage]);

  propagate(graph, (value) => {
    const old = origins[value.id];
    const [computed, copied, kept] = [through(value, 'computed'), through(value, 'copied'), through(value, 'kept')];
    if (computed === old.computed && copied === old.copied && kept === old.kept) return false;
    origins[value.id] = { computed, copied, kept };
    return true;
  });
  for (const [variable, exit] of graph.exits) if (origins[exit.id] !== ORIGINS.bottom) summary.set(variable, origins[exit.id]);
  return summary;
}
