import { visitRemoteReaders } from '../analyses';
import { ruleNamed } from '../rules';
import type { Related } from '../rules/rule';
import { MOST_RELATED, readBy } from '../rules/support/useless-assignment';
import type { Snapshot } from '../workspace/session';
import type { Finding } from './findings';
import { locate } from './locations';

/** A finding's related locations, with the readers in other procedures and threads, which a procedure's cache cannot hold. */
export function relatedTo({ solution, translation }: Snapshot, { rule, site, related = [] }: Finding): readonly Related[] {
  if (!site || !ruleNamed(rule).listsRemoteReaders) return related;
  const byStart = new Map(related.map((each) => [each.span.start, each]));
  const mayHaveMore = visitRemoteReaders(solution, site.procedure, site.site, (reader, owner) => {
    const location = byStart.size < MOST_RELATED ? locate(translation, owner, reader.span) : undefined;
    if (location && !byStart.has(location.span.start))
      byStart.set(location.span.start, { ...readBy(reader, owner), path: location.path, span: location.span });
  });
  return mayHaveMore ? [...byStart.values()].sort((a, b) => a.span.start - b.span.start).slice(0, MOST_RELATED) : related;
}
