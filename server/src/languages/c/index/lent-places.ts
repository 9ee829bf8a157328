// A header's code may use what only its includer declares. The header's own summary cannot show what that does with pointers.

import { keyOfRecord } from '../../../ir/members';
import type { CType } from '../../../ir/types';
import { memberKey, nameOf } from '../../../project/keys';
import type { ParsedFile } from '../syntax/ast';
import { isUntyped, membersOf, recordsNamedBy } from './pointees';

/** The records and the untyped places that the code of included files can get at by way of this file. */
export function lentPlacesOf({ items, scope, surrounding, hasIncluders }: ParsedFile): Set<string> {
  const { names, members, records, otherWords } = surrounding();
  const own = new Map(items.flatMap(({ item }) => item.records.map(({ type }) => [keyOfRecord(type) as string, type] as const)));
  const lent = new Set<string>();
  const lend = (place: string, type: CType): void => {
    for (const each of isUntyped(type) ? [place] : recordsNamedBy(type)) lent.add(each);
  };
  // An includer's own summary tells what it does, and its words cannot be told from those of headers.
  if (hasIncluders) return lent;
  for (const record of own.keys()) if (records.has(record) || names.has(nameOf(record))) lent.add(record);
  for (const name of names) {
    const entity = scope.entity(name);
    if (!entity) continue;
    // One of the file's macros may bring in a name that the header does not have.
    const isLent = entity.kind === 'variable' && ((entity.storage === 'internal' && !entity.inHeader) || otherWords.has(name));
    if (isLent) lend(name, entity.type);
    else for (const record of recordsNamedBy(entity.type)) if (own.has(record)) lent.add(record);
  }
  for (const record of lent) {
    const type = own.get(record);
    for (const member of type ? membersOf(type) : [])
      if (members.has(member.name)) lend(memberKey(record, member.name), member.type);
  }
  return lent;
}
