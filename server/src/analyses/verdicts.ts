import { memoize } from '../base/memo';
import { isAccess } from '../graph/edges';
import type { Edge, Node, Point, Procedure } from '../graph/flow-graph';
import { isGlobal, type VariableId } from '../graph/variables';
import type { Solution } from './analyser';
import { type Flow, isReached } from './control/flow';
import { isNamed, routinesOf } from './control/routine';
import { siteOf, storesBySite } from './dependence/needs';
import type { Value } from './dependence/value-graph';
import type { KillGenFacts } from './kill-gen/framework';

/** Dead: no run reads the value. Faint: some run reads it, but none carries it into a relevant read. */
export type Verdict = 'dead' | 'faint' | 'needed';

/** The stores of one site, and the position of their routine in the solution. */
export interface SiteStores {
  readonly routine: number;
  readonly stores: readonly Value[];
}

/** The position of a point's routine in the solution, or undefined where no run gets to the point. */
export function routineAt(solution: Solution, procedure: Procedure, { body, node }: Point): number | undefined {
  const routine = solution.indexOf.get(routinesOf(procedure)[body].key);
  return routine !== undefined && isReached(solution.flows[routine], node) ? routine : undefined;
}

/** `routineAt` for many points of one procedure. */
export function routineFinder({ indexOf, flows }: Solution, procedure: Procedure): (point: Point) => number | undefined {
  const routines = routinesOf(procedure).map(({ key }) => indexOf.get(key));
  return ({ body, node }) => {
    const routine = routines[body];
    return routine !== undefined && isReached(flows[routine], node) ? routine : undefined;
  };
}

/** Undefined where no run calls it. */
export function procedureNamed({ indexOf, flows }: Solution, symbol: string): Procedure | undefined {
  const routine = indexOf.get(symbol);
  return routine === undefined ? undefined : flows[routine].routine.procedure;
}

/** Undefined where no run executes the site. */
export function storesOf(solution: Solution, procedure: Procedure, site: number): SiteStores | undefined {
  for (const { key } of routinesOf(procedure)) {
    const routine = solution.indexOf.get(key);
    const stores = routine === undefined ? undefined : storesBySite(solution.graphs[routine]).get(site);
    if (routine !== undefined && stores) return { routine, stores };
  }
  return undefined;
}

export function verdictOf(solution: Solution, { routine, stores }: SiteStores): Verdict {
  if (stores.some((store) => isLiveAndNeeded(solution, routine, store))) return 'needed';
  return stores.every((store) => isDead(solution, routine, store)) ? 'dead' : 'faint';
}

function isLiveAndNeeded(solution: Solution, routine: number, store: Value): boolean {
  if (!solution.needs[routine].isNeeded(store)) return false;
  // Only interference and weak updates can make a dead value seem needed.
  const isExact = store.kind === 'assigned' && store.edge.overwrites && isPrivate(solution.flows[routine], store.variable);
  return isExact || !isDead(solution, routine, store);
}

/** The sites that may be dead or faint, in order. Most procedures have none. */
export function doubtfulSitesOf(solution: Solution, procedure: Procedure): number[] {
  const sites = new Set<number>();
  for (const { key } of routinesOf(procedure)) {
    const routine = solution.indexOf.get(key);
    if (routine === undefined) continue;
    solution.graphs[routine].stores.forEach((store) => {
      const site = siteOf(store);
      if (site !== undefined && !isLiveAndNeeded(solution, routine, store)) sites.add(site);
    });
  }
  return [...sites].sort((a, b) => a - b);
}

/** No other routine can see it, so the routine's own flow decides where it is live. */
const isPrivate = ({ routine }: Flow, variable: VariableId): boolean =>
  !isGlobal(variable) && routine.procedure.bodies.length === 1;

/** Which of a routine's other assignments are dead, as a string. Verdicts need no more of liveness, so caches compare this. */
export const deadnessOf = ({ flows, liveTargets }: Solution, routine: number): string =>
  flows[routine].isSealed ? '' : deadnessIn(liveTargets[routine], flows[routine]);

const deadnessIn = memoize(
  ({ holds }: KillGenFacts, flow: Flow) => {
    let deadness = '';
    for (const edge of flow.edges)
      if (edge.kind === 'assign' && !isPrivate(flow, edge.target)) deadness += Number(holds(edge.target, edge.to));
    return deadness;
  },
  { storeOnKey: true },
);

export function isDead({ flows, liveTargets }: Solution, routine: number, { variable, edge }: Value): boolean {
  const [flow, { to }] = [flows[routine], edge as Edge];
  if (!isNamed(flow.routine.procedure, variable)) return false;
  return !(
    (isPrivate(flow, variable) ? isLiveNearby(flow, to, variable) : undefined) ?? liveTargets[routine].holds(variable, to)
  );
}

/** Keeps a routine with thousands of useless stores linear. */
const MOST_NODES_NEARBY = 100;

/** Spares most routines the solving of their locals' liveness. Undefined where a short search cannot tell. */
function isLiveNearby(flow: Flow, start: Node, local: VariableId): boolean | undefined {
  const seen = new Set([start]);
  for (const node of seen) {
    if (seen.size > MOST_NODES_NEARBY) return undefined;
    for (const edge of flow.outgoing[node]) {
      if (isAccess(edge) && edge.reads.includes(local)) return true;
      const isOverwritten = edge.kind === 'assign' && edge.target === local && edge.overwrites;
      if (!isOverwritten && isReached(flow, edge.to)) seen.add(edge.to);
    }
  }
  return false;
}
