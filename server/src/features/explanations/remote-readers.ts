import { siteOf } from '../../analyses/dependence/needs';
import { ReaderSearch } from '../../analyses/readers';
import { storesOf } from '../../analyses/verdicts';
import { isGlobal } from '../../graph/variables';
import type { Snapshot } from '../../workspace/session';
import type { Finding, Related } from '../checks/check';
import { locate } from '../places';
import { MOST_RELATED, readBy } from './fates';

const MOST_STEPS = 500;

/** A finding's related places, with the readers of a faint value in other procedures and threads. These cannot be cached. */
export function relatedTo({ solution, translation }: Snapshot, { rule, site, related = [] }: Finding): readonly Related[] {
  const own = rule === 'faint-assignment' && site && storesOf(solution, site.procedure, site.site);
  if (!own || !(isGlobal(own.stores[0].variable) || site.procedure.bodies.length > 1)) return related;
  const all = new Map(related.map((each) => [each.span.start, each]));
  const search = new ReaderSearch(solution, (routine, store) => {
    if (all.size >= MOST_RELATED) return;
    const { procedure } = solution.flows[routine].routine;
    const reader = procedure.sites[siteOf(store) ?? -1];
    const location = reader && locate(translation, procedure, reader.span);
    if (location && !all.has(location.span.start))
      all.set(location.span.start, { ...readBy(reader, procedure), path: location.path, span: location.span });
  });
  for (const store of own.stores) search.start(own.routine, store);
  search.run(MOST_STEPS);
  return [...all.values()].sort((a, b) => a.span.start - b.span.start).slice(0, MOST_RELATED);
}
