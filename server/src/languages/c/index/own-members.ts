// A file by itself can tell only about the members of its own records. Most files store to none, and then need no summary.

import { memoize } from '../../../base/memo';
import type { Definition } from '../../../ir/ir';
import { keyOfRecord, keysOfMembers } from '../../../ir/members';
import type { CType } from '../../../ir/types';
import { recordOf } from '../../../project/keys';
import type { LoweredFile } from '../lower/lower-file';
import { isHeaderPath } from '../paths';
import type { ParsedFile } from '../syntax/ast';

/** The records that a file's own text defines, by their keys. */
export function ownRecordsOf({ items }: ParsedFile): Map<string, CType> {
  const own = new Map<string, CType>();
  for (const { item } of items) for (const { type } of item.records) own.set(keyOfRecord(type) as string, type);
  return own;
}

export function storesToOwnMembers({ source, parsed, unit }: LoweredFile): boolean {
  // Whatever includes the file can name its records too.
  if (isHeaderPath(source.path) || parsed.hasIncluders) return false;
  const own = ownRecordsOf(parsed);
  return own.size > 0 && unit.definitions.some((definition) => recordsStoredToBy(definition).some((record) => own.has(record)));
}

const recordsStoredToBy = memoize(
  ({ bodies }: Definition): string[] => {
    const members = new Set<string>();
    for (const blocks of bodies)
      for (const { instructions } of blocks)
        for (const each of instructions)
          if (each.kind === 'assign') for (const member of keysOfMembers(each.place)) members.add(member);
    return [...new Set([...members].map(recordOf))];
  },
  { storeOnKey: true },
);
