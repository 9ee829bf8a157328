// Most edits leave a file's facts equal. The link then stands, and only positions move.

import { createHash } from 'node:crypto';

import { groupBy } from '../../base/collections';
import { memoize } from '../../base/memo';
import type { Facts, Mention, Outside, Summary, Unread } from '../../project/summary';

/** Stands for all that the link takes from a summary. */
export const digestOfSummary = ({ facts, includes, unreadText }: Summary): string =>
  [digestOfFacts(facts), unreadText, ...includes].join('\n');

const digestOfFacts = memoize((facts: Facts) => createHash('sha256').update(JSON.stringify(facts)).digest('base64'));

/** The outside of `owner`, with the positions that the file `edited` has now. */
export function moved(outside: Outside, owner: string, edited: string, summary: Summary): Outside {
  const isAffected = ({ stores }: Unread): boolean => owner === edited || stores.some(({ path }) => path === edited);
  const keys = new Set(outside.unread.filter(isAffected).map(({ key }) => key));
  if (keys.size === 0) return outside;
  const byKey = groupBy(
    summary.mentions.filter(({ key }) => keys.has(key)),
    ({ key }) => key,
  );
  const move = (unread: Unread, own: readonly Mention[] = []): Unread => {
    const { start, end } = (owner === edited && own.find(({ role }) => role === 'definition')) || unread;
    const writes = groupBy(
      own.filter(({ role }) => role === 'write'),
      (write) => write.start,
    );
    const byFile = groupBy(unread.stores, ({ path }) => path);
    byFile.set(
      edited,
      [...writes.values()].map(([write]) => ({ path: edited, start: write.start, end: write.end })),
    );
    return { ...unread, start, end, stores: [...byFile.values()].flat() };
  };
  return { ...outside, unread: outside.unread.map((each) => (keys.has(each.key) ? move(each, byKey.get(each.key)) : each)) };
}
