// What becomes of the value of a useless store: where it is overwritten, or which useless code reads it.

import { isReached } from './control/flow';
import { type Needs, siteOf } from './dependence/needs';
import type { SummarisedGraph } from './dependence/summaries';
import type { Value } from './dependence/value-graph';
import { type Edge, EXIT, type Procedure, type Site } from '../graph/flow-graph';
import { isGlobal, type VariableId } from '../graph/variables';
import { reach } from '../solver/search';
import type { Solution } from './analyser';
import { ReaderSearch } from './readers';
import { isDead, storesOf } from './verdicts';

export interface DeadFate {
  readonly verdict: 'dead';
  readonly variable: VariableId;
  /** The edges of its own routine that first overwrite the value, nearest first. */
  readonly overwrites: readonly Edge[];
  /** On some path nothing overwrites the value before its scope or its routine ends. */
  readonly outlives: boolean;
}

export interface FaintFate {
  readonly verdict: 'faint';
  /** The sites of its own routine that read the value. */
  readonly readers: readonly Site[];
}

/** Keeps a procedure with thousands of findings linear. */
const MOST_NODES = 1000;
/** Bounds the search for readers in other routines, which is repeated after each edit. */
const MOST_SEARCH_STEPS = 500;

export function fateOfDead(graph: SummarisedGraph, { variable, edge }: Value): DeadFate {
  const { flow } = graph;
  const { procedure } = flow.routine;
  const overwrites: Edge[] = [];
  let outlives = false;
  const seen = new Set([(edge as Edge).to]);
  for (const node of seen) {
    outlives ||= node === EXIT || seen.size > MOST_NODES;
    if (seen.size > MOST_NODES) break;
    for (const next of flow.outgoing[node]) {
      const writes = next.kind === 'assign' && next.target === variable && next.overwrites;
      const isDeclaredAgain =
        writes &&
        !isGlobal(variable) &&
        (next.value.kind === 'unset' || procedure.sites[next.site ?? -1]?.kind === 'initializer');
      if (isDeclaredAgain || !isReached(flow, next.to)) outlives = true;
      else if (writes || surelyWrites(graph, next, variable)) overwrites.push(next);
      else seen.add(next.to);
    }
  }
  return { verdict: 'dead', variable, overwrites, outlives };
}

export function fateOfFaint(graph: SummarisedGraph, stores: readonly Value[]): FaintFate {
  const { procedure } = graph.flow.routine;
  const readers = new Set<Site>();
  let steps = 0;
  reach(stores, (value) => {
    const users = ++steps > MOST_NODES ? [] : graph.usersOf(value);
    for (const user of users) if (siteOf(user) !== undefined) readers.add(procedure.sites[siteOf(user) as number]);
    return users.filter(
      (user) => siteOf(user) === undefined && (user.kind === 'assigned' || graph.inputsOf(user, 'unchanged').includes(value)),
    );
  });
  return { verdict: 'faint', readers: [...readers] };
}

/** Visits the sites that read a site's value, where some of them can be in other procedures or threads. False where none can. */
export function visitRemoteReaders(
  solution: Solution,
  procedure: Procedure,
  site: number,
  visit: (reader: Site, owner: Procedure) => void,
): boolean {
  const own = storesOf(solution, procedure, site);
  if (!own || !(isGlobal(own.stores[0].variable) || procedure.bodies.length > 1)) return false;
  const search = new ReaderSearch(solution, (routine, store) => {
    const owner = solution.flows[routine].routine.procedure;
    const reader = siteOf(store);
    if (reader !== undefined) visit(owner.sites[reader], owner);
  });
  for (const store of own.stores) search.start(own.routine, store);
  search.run(MOST_SEARCH_STEPS);
  return true;
}

/** Whether a site is needed by another answer than the solution's own, such as the one that ignores suppression comments. */
export function isNeededIn(needs: readonly Needs[], solution: Solution, procedure: Procedure, site: number): boolean {
  const own = storesOf(solution, procedure, site);
  return own?.stores.some((store) => needs[own.routine].isNeeded(store) && !isDead(solution, own.routine, store)) ?? false;
}

function surelyWrites(graph: SummarisedGraph, edge: Edge, variable: number): boolean {
  if (edge.kind !== 'call' && edge.kind !== 'parallel') return false;
  const after = graph.valueAt(edge.to, variable);
  const parts = after?.kind === 'phi' && edge.kind === 'parallel' ? after.inputs : after ? [after] : [];
  return parts.length > 0 && parts.every((part) => part.edge === edge && graph.inputsOf(part, 'unchanged').length === 0);
}
