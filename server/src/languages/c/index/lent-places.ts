// A header's code may use what only its includer declares. The header's own summary cannot show what that does with pointers.

import type { CType } from '../../../ir/types';
import { memberKey, nameOf, resultKey } from '../../../project/keys';
import type { ParsedFile } from '../syntax/ast';
import { ownRecordsOf } from './own-members';
import { isUntyped, membersOf, recordsNamedBy } from './pointees';

/** The records and the untyped places that the code of included files can get at by way of this file. */
export function lentPlacesOf(parsed: ParsedFile): Set<string> {
  const { scope, surrounding, hasIncluders } = parsed;
  const { names, members, records } = surrounding();
  const own = ownRecordsOf(parsed);
  const lent = new Set<string>();
  const lend = (place: string, type: CType): void => {
    for (const each of isUntyped(type) ? [place] : recordsNamedBy(type)) lent.add(each);
  };
  // The words of includers are those of whole files, and have most tags by chance.
  const isOwn = (record: string): boolean => !hasIncluders && own.has(record);
  for (const record of own.keys()) if (records.has(record) || (isOwn(record) && names.has(nameOf(record)))) lent.add(record);
  for (const name of names) {
    const entity = scope.entity(name);
    if (!entity) continue;
    const { kind, type, storage, inHeader } = entity;
    const isPrivate = storage === 'internal' && !inHeader;
    if (kind === 'variable' && isPrivate) lend(name, type);
    if (type.kind === 'function' && kind === 'function' && isPrivate) lend(resultKey(name), type.result);
    for (const record of recordsNamedBy(type)) if (isOwn(record)) lent.add(record);
  }
  for (const record of lent) {
    const type = own.get(record);
    for (const member of type ? membersOf(type) : [])
      if (members.has(member.name)) lend(memberKey(record, member.name), member.type);
  }
  return lent;
}
