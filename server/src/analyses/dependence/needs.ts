// The fast tier for faint code: which values reach a relevant read. It is exact without threads. With them, a write
// of a shared variable is needed where an edge that may run in parallel reads the variable into something needed.

import { memoize } from '../../base/memo';
import type { Edge, Node, Safety, UseReason } from '../../graph/flow-graph';
import type { SourceQueries } from '../../graph/source-facts';
import { FIRST_GLOBAL, isGlobal, type VariableId } from '../../graph/variables';
import { atLeast, type BitSet, EMPTY, has, intersect, setOf, subtract } from '../../solver/bit-set';
import { groupBy, obtain } from '../../base/collections';
import { type Constraints, tableOf, type Unknowns } from '../../solver/constraint-system';
import { BIT_SETS, FLAGS } from '../../solver/lattice';
import { isShared } from '../control/routine';
import { Interference } from '../interference';
import { apparentlyRead } from './apparent-reads';
import { isFlowSensitive, type Assumptions } from './assumptions';
import type { SummarisedGraph, DependenceKind } from './summaries';
import { type Value, type ValueGraph, variablesReadBy } from './value-graph';

/** An instance of the needs analysis: where it starts, and which dependences it follows backward. */
export interface NeedsProblem {
  /** The values that use edges read are needed, unless the edge has one of these reasons. */
  readonly ignores: readonly UseReason[];
  /** Those for which `isKnown` holds may be left out. */
  otherRoots?(graph: ValueGraph, isKnown: (value: Value) => boolean): readonly Value[];
  /**
   * With `computed`, an assignment needs its operands only in the calls in which its own value is needed.
   * With `unchanged`, an assignment that is needed in any call needs its operands in all calls, and so does the rest of
   * its site, since a fix keeps or removes the text for all calls at once.
   */
  readonly follows: Extract<DependenceKind, 'computed' | 'unchanged'>;
}

/** The needed values of one routine, over all its calls. */
export interface Needs {
  readonly graph: SummarisedGraph;
  isNeeded(value: Value): boolean;
  /** The variables that some caller needs after the return, and those that are needed at the entry in every call. */
  readonly atExit: BitSet;
  readonly atEntry: BitSet;

  /** The variables that a needed read in another thread may read while this routine is at the node. */
  interferenceAt(node: Node): BitSet;
}

/** A value is truly live if a use reads it, or if something truly live is computed from it. */
export const relevantReads: NeedsProblem = { ignores: ['elsewhere'], follows: 'computed' };

/** `relevantReads`, as if no suppression comment kept an assignment. */
export const readsWithoutSuppressions: NeedsProblem = { ignores: ['elsewhere', 'kept'], follows: 'computed' };

/** A value has to stay if any text that stays reads it, whether or not that text is of use. */
export const readsThatStay = (allowed: Safety, removabilityOf: SourceQueries['removabilityOf']): NeedsProblem => ({
  ignores: [],
  otherRoots(graph, isKnown) {
    const { procedure } = graph.flow.routine;
    const canGo = (site: number | undefined): boolean =>
      site === undefined || ['safe', allowed].includes(removabilityOf(procedure, site));
    const fixed = graph.stores.filter((store) => !isKnown(store) && !canGo(siteOf(store)));
    return [...fixed, ...(allowed === 'safe' ? apparentlyRead(graph) : [])];
  },
  follows: 'unchanged',
});

export const siteOf = ({ kind, edge }: Value): number | undefined => (kind === 'assigned' ? edge.site : undefined);

export const storesBySite = memoize((graph: ValueGraph) => groupBy(graph.stores, siteOf), { storeOnKey: true });

const NEEDED_AT_ENTRY = tableOf(BIT_SETS);
const NEEDED_AT_EXIT = tableOf(BIT_SETS);
/** For each flow-insensitive global, whether it has any needed read. */
const NEEDED_ANYWHERE = tableOf(FLAGS);

/** The levels of a mark: a value is needed only in calls whose callers use what comes back, or in every call. */
const IN_SOME_CALLS = 1;
const IN_ALL_CALLS = 2;

export function needsConstraints(assumptions: Assumptions, problem: NeedsProblem): Constraints<SummarisedGraph, Needs> {
  const global = (variables: BitSet): BitSet => atLeast(variables, FIRST_GLOBAL);
  const flowSensitive = (variables: readonly VariableId[]): BitSet =>
    setOf(variables.filter((variable) => isFlowSensitive(assumptions, variable)));
  const interference = new Interference({ ...BIT_SETS, global, without: subtract }, assumptions.threadLocals);

  return (graph, unknowns) => {
    const { flow, footprints } = graph;
    const { key } = flow.routine;
    const isAlone = assumptions.ignoresInterference || flow.isSealed;
    const { marks, mark } = markerFor(
      graph,
      problem.follows,
      assumptions.globalsAreFlowSensitive || isAlone ? undefined : globalStoresOf(graph),
    );
    const isNeeded = (value: Value): boolean => marks[value.id] > 0;
    const isNeededInAllCalls = (value: Value): boolean => marks[value.id] === IN_ALL_CALLS;

    const uses = graph.uses.filter(({ edge }) => !problem.ignores.includes(edge.reason));
    for (let index = 0; index < uses.length; index++) {
      const { inputs } = uses[index];
      for (let i = 0; i < inputs.length; i++) mark(inputs[i], IN_ALL_CALLS);
    }
    const markSome = (values: ReadonlyMap<VariableId, Value>, variables: BitSet, level: number): void => {
      if (variables.length > 0) values.forEach((value, variable) => has(variables, variable) && mark(value, level));
    };
    for (const { callee, inputs } of graph.callSites)
      if (inputs.size > 0) markSome(inputs, unknowns.get(NEEDED_AT_ENTRY, callee), IN_ALL_CALLS);
    for (const root of problem.otherRoots?.(graph, isNeededInAllCalls) ?? []) mark(root, IN_ALL_CALLS);
    // Interference applies at every point inside a callee, so it is part of what the callee needs at its entry.
    const interferenceAt = isAlone ? noInterference : interference.receive(flow, unknowns);
    for (const store of flow.isSealed ? [] : graph.stores) {
      const isReadInParallel = isFlowSensitive(assumptions, store.variable)
        ? has(interferenceAt(store.edge.from), store.variable)
        : unknowns.get(NEEDED_ANYWHERE, String(store.variable)) > 0;
      if (isReadInParallel && store.kind === 'assigned') mark(store, IN_ALL_CALLS);
    }
    const atExit = unknowns.get(NEEDED_AT_EXIT, key);
    markSome(graph.exits, atExit, IN_SOME_CALLS);

    const atEntry = variablesWhere(graph.entries, isNeededInAllCalls);
    unknowns.add(NEEDED_AT_ENTRY, key, atEntry);
    for (const { callee, outputs } of graph.callSites)
      if (outputs.size > 0) unknowns.add(NEEDED_AT_EXIT, callee, variablesWhere(outputs, isNeeded));
    const needs = { graph, isNeeded, atExit, atEntry, interferenceAt };
    if (isAlone) return needs;
    const reads = neededReads(graph, uses, isNeeded);
    if (!assumptions.globalsAreFlowSensitive) publishGlobals(reads, unknowns);
    interference.publish(flow, unknowns, interferenceAt, {
      by: (edges) => flowSensitive(edges.flatMap((edge) => reads.get(edge) ?? [])),
      byAllEdges: flowSensitive([...reads.values()].flat()),
      relevantTo: (callee, variables) => intersect(variables, footprints.callees.get(callee)?.touched ?? EMPTY),
    });
    return needs;
  };
}

const noInterference = (): BitSet => EMPTY;

const globalStoresOf = ({ stores }: ValueGraph): Map<VariableId, Value[]> =>
  groupBy(
    stores.filter(({ kind, variable }) => kind === 'assigned' && isGlobal(variable)),
    ({ variable }) => variable,
  );

/**
 * `mark` raises a value's level, and then those of all that it depends on. A needed read of a flow-insensitive global needs
 * all its stores. Those in `unmarkedGlobalStores` are marked at once, or each link of a chain would cost the solver a pass.
 */
function markerFor(
  graph: SummarisedGraph,
  follows: NeedsProblem['follows'],
  unmarkedGlobalStores: Map<VariableId, Value[]> | undefined,
): { marks: Uint8Array; mark(value: Value, level: number): void } {
  const marks = new Uint8Array(graph.values.length);
  const pending: Value[] = [];

  function raise(value: Value, level: number): void {
    if (marks[value.id] >= level) return;
    marks[value.id] = level;
    pending.push(value);
  }

  function mark(root: Value, level: number): void {
    if (marks[root.id] >= level) return;
    marks[root.id] = level;
    for (let value: Value | undefined = root; value; value = pending.pop()) {
      const inputs = graph.inputsOf(value, follows);
      for (let index = 0; index < inputs.length; index++) raise(inputs[index], marks[value.id]);
      if (unmarkedGlobalStores && value.kind === 'assigned') {
        for (const variable of value.edge.reads) {
          for (const store of unmarkedGlobalStores.get(variable) ?? []) raise(store, IN_ALL_CALLS);
          unmarkedGlobalStores.delete(variable);
        }
      }
      if (follows === 'computed' || value.kind !== 'assigned') continue;
      for (const input of value.inputs) raise(input, IN_ALL_CALLS);
      const site = siteOf(value);
      if (site !== undefined) for (const sibling of storesBySite(graph).get(site) ?? []) raise(sibling, IN_ALL_CALLS);
    }
  }
  return { marks, mark };
}

/** For each edge, the shared variables that it reads into something needed. */
function neededReads(
  graph: SummarisedGraph,
  uses: ValueGraph['uses'],
  isNeeded: (value: Value) => boolean,
): Map<Edge, VariableId[]> {
  const reads = new Map<Edge, VariableId[]>();
  const counts = (variable: VariableId): boolean => isShared(graph.flow.routine, variable);
  const note = (edge: Edge, variables: readonly VariableId[]): void => {
    if (variables.some(counts)) for (const variable of variables.filter(counts)) obtain(reads, edge, () => []).push(variable);
  };
  for (const { edge } of uses) note(edge, edge.reads);
  for (const store of graph.stores) if (isNeeded(store)) note(store.edge, variablesReadBy(store));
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
