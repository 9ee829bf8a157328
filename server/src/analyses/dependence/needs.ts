// The fast tier for faint code: which values reach a relevant read. It is exact without threads. With them, a write
// of a shared variable is needed where an edge that may run in parallel reads the variable into something needed.

import { memoize } from '../../base/memo';
import type { Edge, Node, Safety } from '../../graph/flow-graph';
import type { SourceQueries } from '../../graph/source-facts';
import { FIRST_GLOBAL, isGlobal, type VariableId } from '../../graph/variables';
import { atLeast, type BitSet, EMPTY, has, intersect, setOf, subtract } from '../../solver/bit-set';
import { groupBy, obtain } from '../../base/collections';
import { type Constraints, tableOf, type Unknowns } from '../../solver/constraint-system';
import { BIT_SETS, FLAGS } from '../../solver/lattice';
import { isShared } from '../control/routine';
import { Interference } from '../interference';
import { apparentlyRead } from './apparent-reads';
import { isFollowed, type Scope } from './scope';
import type { LinkedGraph, Passage } from './summaries';
import type { Value, ValueGraph } from './value-graph';

/** What makes a value needed. */
export interface Demand {
  /** The values that are needed for their own sake. */
  roots(graph: LinkedGraph): Iterable<Value>;
  /**
   * With `computed`, an assignment needs its operands only in the calls in which its own value is needed.
   * With `kept`, one that is needed in any call needs them in all, as does the rest of its site: it is one piece of text.
   */
  readonly passage: Extract<Passage, 'computed' | 'kept'>;
}

/** The answer in one routine, over all its calls. */
export interface Needs {
  readonly graph: LinkedGraph;
  isNeeded(value: Value): boolean;
  /** The variables that its callers need on return, and those that it needs from them whatever they do. */
  readonly atExit: BitSet;
  readonly atEntry: BitSet;
  /** What it needs at the entry of each transfer, in their order, whatever is needed afterwards. */
  readonly byCallees: readonly BitSet[];
  /** The variables that a needed read in another thread may take from a node. */
  interferenceAt(node: Node): BitSet;
}

/** A value is truly live if a use reads it, or if something truly live is computed from it. */
export const relevantReads: Demand = {
  roots: (graph) => graph.usages.flatMap((usage) => usage.inputs),
  passage: 'computed',
};

/** As if no comment kept anything. */
export const unaidedReads: Demand = {
  roots: (graph) => graph.usages.flatMap(({ edge, inputs }) => (edge.reason === 'kept' ? [] : inputs)),
  passage: 'computed',
};

/** A value has to stay if any text that stays reads it, whether or not that text is of use. */
export const readsThatStay = (allowed: Safety, removabilityOf: SourceQueries['removabilityOf']): Demand => ({
  roots(graph) {
    const { procedure } = graph.flow.routine;
    const canGo = (site: number | undefined): boolean =>
      site === undefined || ['safe', allowed].includes(removabilityOf(procedure, site));
    const fixed = graph.stores.filter((store) => !canGo(siteOf(store)));
    return [...relevantReads.roots(graph), ...fixed, ...(allowed === 'safe' ? apparentlyRead(graph) : [])];
  },
  passage: 'kept',
});

export const siteOf = ({ kind, edge }: Value): number | undefined =>
  kind === 'assigned' && edge?.kind === 'assign' ? edge.site : undefined;

export const storesBySite = memoize((graph: ValueGraph) => groupBy(graph.stores, siteOf), { storeOnKey: true });

const NEEDED_AT_ENTRY = tableOf(BIT_SETS);
const NEEDED_AT_EXIT = tableOf(BIT_SETS);
/** For each global that is not followed, whether any needed read takes it. */
const NEEDED_ANYWHERE = tableOf(FLAGS);

/** A value is needed in some calls only, because those callers use what comes back, or in every call. */
const BY_CALLER = 1;
const ALWAYS = 2;

export function needsConstraints(scope: Scope, demand: Demand): Constraints<LinkedGraph, Needs> {
  const global = (variables: BitSet): BitSet => atLeast(variables, FIRST_GLOBAL);
  const interference = new Interference({ ...BIT_SETS, global, without: subtract }, scope.threadLocals);

  return (graph, unknowns) => {
    const { flow, footprints } = graph;
    const { key } = flow.routine;
    const { marks, mark } = markerFor(
      graph,
      demand.passage,
      scope.followsGlobals || scope.isUndisturbed ? undefined : globalStoresOf(graph),
    );
    const isNeeded = (value: Value): boolean => marks[value.id] > 0;

    for (const root of demand.roots(graph)) mark(root, ALWAYS);
    const byCallees = graph.transfers.map(({ callee, inputs }) => {
      const needed = unknowns.get(NEEDED_AT_ENTRY, callee);
      if (needed.length > 0) for (const [variable, input] of inputs) if (has(needed, variable)) mark(input, ALWAYS);
      return needed;
    });
    // Interference applies at every point inside a callee, so it is part of what the callee needs at its entry.
    const interferenceAt = scope.isUndisturbed ? () => EMPTY : interference.receive(flow, unknowns);
    for (const store of graph.stores) {
      const isTaken = isFollowed(scope, store.variable)
        ? has(interferenceAt((store.edge as Edge).from), store.variable)
        : unknowns.get(NEEDED_ANYWHERE, String(store.variable)) > 0;
      if (isTaken && store.kind === 'assigned') mark(store, ALWAYS);
    }
    const atExit = unknowns.get(NEEDED_AT_EXIT, key);
    for (const [variable, exit] of graph.exits) if (has(atExit, variable)) mark(exit, BY_CALLER);

    const atEntry = variablesWhere(graph.entries, (entry) => marks[entry.id] === ALWAYS);
    unknowns.add(NEEDED_AT_ENTRY, key, atEntry);
    for (const { callee, outputs } of graph.transfers)
      if (outputs.size > 0) unknowns.add(NEEDED_AT_EXIT, callee, variablesWhere(outputs, isNeeded));
    const needs = { graph, isNeeded, atExit, atEntry, byCallees, interferenceAt };
    if (scope.isUndisturbed) return needs;
    const reads = neededReads(graph, isNeeded);
    if (!scope.followsGlobals) publishGlobals(reads, unknowns);
    interference.publish(flow, unknowns, interferenceAt, {
      by(edges) {
        const variables = edges === flow.edges ? [...reads.values()].flat() : edges.flatMap((edge) => reads.get(edge) ?? []);
        return setOf(variables.filter((variable) => isFollowed(scope, variable)));
      },
      relevantTo: (callee, variables) => intersect(variables, footprints.callees.get(callee)?.touched ?? EMPTY),
    });
    return needs;
  };
}

const globalStoresOf = ({ stores }: ValueGraph): Map<VariableId, Value[]> =>
  groupBy(
    stores.filter(({ kind, variable }) => kind === 'assigned' && isGlobal(variable)),
    ({ variable }) => variable,
  );

/**
 * `mark` raises a value's mark, and then those of all that it is made from. A needed read of a global that is not followed
 * needs all its stores. Those in `unfollowed` are marked at once, or each link of a chain would cost the solver a round.
 */
function markerFor(
  graph: LinkedGraph,
  passage: Demand['passage'],
  unfollowed: Map<VariableId, Value[]> | undefined,
): { marks: Uint8Array; mark(value: Value, level: number): void } {
  const marks = new Uint8Array(graph.values.length);
  const pending: Value[] = [];

  function raise(value: Value, level: number): void {
    if (marks[value.id] >= level) return;
    marks[value.id] = level;
    pending.push(value);
  }

  function mark(root: Value, level: number): void {
    raise(root, level);
    for (let value = pending.pop(); value; value = pending.pop()) {
      const inputs = graph.inputsOf(value, passage);
      for (let index = 0; index < inputs.length; index++) raise(inputs[index], marks[value.id]);
      if (unfollowed && value.edge?.kind === 'assign' && value.kind === 'assigned') {
        for (const variable of value.edge.reads) {
          for (const store of unfollowed.get(variable) ?? []) raise(store, ALWAYS);
          unfollowed.delete(variable);
        }
      }
      if (passage === 'computed' || value.kind !== 'assigned') continue;
      for (const input of value.inputs) raise(input, ALWAYS);
      const site = siteOf(value);
      if (site !== undefined) for (const sibling of storesBySite(graph).get(site) ?? []) raise(sibling, ALWAYS);
    }
  }
  return { marks, mark };
}

/** For each edge, the variables that it reads into something needed, as far as another thread could write them. */
function neededReads(graph: LinkedGraph, isNeeded: (value: Value) => boolean): Map<Edge, VariableId[]> {
  const reads = new Map<Edge, VariableId[]>();
  const note = (edge: Edge, variables: readonly VariableId[]): void => {
    for (const variable of variables) {
      if (isShared(graph.flow.routine, variable)) obtain(reads, edge, () => []).push(variable);
    }
  };
  for (const { edge } of graph.usages) note(edge, edge.reads);
  for (const store of graph.stores) {
    const edge = store.edge as Edge;
    if (isNeeded(store)) note(edge, edge.kind === 'assign' ? edge.reads : [store.variable]);
  }
  return reads;
}

function publishGlobals(reads: ReadonlyMap<Edge, readonly VariableId[]>, unknowns: Unknowns): void {
  for (const variable of new Set([...reads.values()].flat().filter(isGlobal))) unknowns.add(NEEDED_ANYWHERE, String(variable), 1);
}

function variablesWhere(values: ReadonlyMap<VariableId, Value>, passes: (value: Value) => boolean): BitSet {
  const variables: VariableId[] = [];
  values.forEach((value, variable) => passes(value) && variables.push(variable));
  return setOf(variables);
}
