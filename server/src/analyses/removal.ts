// Faint assignments can go together, but not always one at a time: a read that stays would see whatever took the
// place of the value. So a fix removes a closed set: a site, and every site that its value reaches.

import type { Procedure, Safety } from '../graph/flow-graph';
import type { Work } from '../base/work';
import type { Solution } from './analyser';
import { apparentlyRead } from './dependence/apparent-reads';
import { siteOf, storesBySite } from './dependence/needs';
import type { Value } from './dependence/value-graph';
import { ReaderSearch } from './readers';
import { isDead, type SiteStores } from './verdicts';

export interface ProcedureSite {
  readonly procedure: Procedure;
  readonly site: number;
}

/** The safest fix that removes a useless site, if there is any. */
export function* removalSafety(solution: Solution, { routine, stores }: SiteStores): Work<Safety | undefined> {
  const removal = solution.source.removabilityOf(solution.flows[routine].routine.procedure, siteOf(stores[0]) as number);
  if (removal === 'impossible') return undefined;
  const read = stores.filter((store) => !isDead(solution, routine, store));
  if (read.length === 0) return stores.some((store) => apparentlyRead(solution.graphs[routine]).has(store)) ? 'unsafe' : removal;
  for (const safety of ['safe', 'unsafe'] as const) {
    const retained = (yield* solution.retained(safety))[routine];
    if (!stores.some(retained.isNeeded)) return safety;
  }
  return undefined;
}

/** The sites that have to go with the given ones, which `removalSafety` allows at this safety. */
export function* closedSet(solution: Solution, roots: readonly SiteStores[], safety: Safety): Work<ProcedureSite[]> {
  const allDead = roots.every(({ routine, stores }) => stores.every((store) => isDead(solution, routine, store)));
  const retained = allDead ? [] : yield* solution.retained(safety);
  const sites: ProcedureSite[] = [];
  const removed = new Set<Value>();
  // A retained store is no true reader, or the value would be retained too. Any other can go, whether it is one or not.
  const search = new ReaderSearch(solution, (routine, store) => retained[routine].isNeeded(store) || remove(routine, store));

  function remove(routine: number, store: Value): void {
    if (removed.has(store)) return;
    const graph = solution.graphs[routine];
    const site = siteOf(store);
    if (site !== undefined) sites.push({ procedure: graph.flow.routine.procedure, site });
    for (const part of site === undefined ? [store] : (storesBySite(graph).get(site) ?? [])) {
      removed.add(part);
      if (!isDead(solution, routine, part)) search.start(routine, part);
    }
  }

  for (const { routine, stores } of roots) remove(routine, stores[0]);
  search.run();
  return sites;
}
