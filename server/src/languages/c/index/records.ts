// What the definition of a struct or a union says about its members and its bytes.

import { listOf } from '../../../base/collections';
import { memoize } from '../../../base/memo';
import { keyOfRecord } from '../../../ir/members';
import type { CType, RecordDefinition } from '../../../ir/types';
import { BYTES, memberKey, undeclaredKey } from '../../../project/keys';
import { type Facts, FactSet } from '../../../project/summary';
import type { WrittenRecord } from '../syntax/ast';
import { holderOf, isUntyped, membersOf, pointeeOf, recordBehind, withoutArrays } from './pointees';

const spelled = ({ declarators, index }: WrittenRecord['members'][number]): string =>
  declarators[index].map(({ text }) => text).join('');

interface RecordSetting {
  readonly isPacked: boolean;
  /** Other files compile it too. */
  readonly isShared: boolean;
}

/** For the file that has its text. */
export function defineRecord(
  { type, members: written }: WrittenRecord,
  { isPacked, isShared }: RecordSetting,
  facts: FactSet,
): void {
  const record = keyOfRecord(type) as string;
  facts.add('defines', record);
  facts.add('declares', record);
  if (isPacked) facts.add('moves', record, BYTES);
  // The members before a flexible array decide how it is aligned.
  const last = written.at(-1);
  if (last && /\[[01]?\]$/.test(spelled(last))) facts.add('measures', record);
  // Before other members, an array of no length marks where a run of their bytes starts.
  if (written.slice(0, -1).some((member) => spelled(member).endsWith('[0]'))) facts.add('moves', record, BYTES);
  const plain = new Set(written.filter(({ name }) => name.origin !== 'macro').map(({ name }) => name.text));
  const optional = new Set(
    'record' in type ? type.record.members?.flatMap(({ name, isOptional }) => (isOptional ? name : [])) : [],
  );
  for (const [position, { name, type: held, isInUnion }] of membersOf(type).entries()) {
    const key = memberKey(record, name);
    facts.add('defines', key);
    facts.add('positions', key, String(position));
    if (!optional.has(name) && held.kind !== 'array') facts.add('firm', key);
    // Another file may take another arm of the `#if`, as where a library's users see only `int reserved[4]`.
    if (optional.has(name) && isShared)
      for (const each of [key, ...listOf(keyOfRecord(withoutArrays(held)))]) facts.add('mayBeReached', each);
    // A macro that declares a member serves other records too.
    if (isInUnion || !plain.has(name)) facts.add('pins', key);
  }
}

/** For any file that uses it, since a header that is read alone may not know the types of its members. */
export const layoutOf = memoize((_record: RecordDefinition, type: CType): Facts => {
  const facts = new FactSet();
  const record = keyOfRecord(type);
  if (record === undefined) {
    // Without a name, as in `(union { struct a from; int to; }){ … }`, it cannot be followed.
    for (const member of membersOf(type)) for (const inner of listOf(recordBehind(member.type))) facts.add('moves', inner, BYTES);
    return facts.facts;
  }
  const overlap = memberKey(record, '');
  membersOf(type).forEach(({ name, type: held, isInUnion }, index) => {
    const part = withoutArrays(held);
    const inner = keyOfRecord(part);
    if (inner) facts.add('embeds', record, inner);
    const target = part.kind === 'pointer' && recordBehind(part);
    if (target) facts.add('pointsTo', record, target);
    if (inner && index === 0) facts.add('startsWith', memberKey(record, name), inner);
    const pointee = holderOf(memberKey(record, name), held);
    if (pointee) facts.add('moves', pointee, undeclaredKey(memberKey(record, name)));
    if (!isInUnion) return;
    if (inner) return facts.add('moves', inner, BYTES);
    // A union holds each of its pointers as a container of untyped ones does.
    const end = isUntyped(part) ? memberKey(record, name) : (pointeeOf(part) ?? BYTES);
    facts.add('holdsPointers', overlap);
    facts.add('moves', end, overlap);
    facts.add('moves', overlap, end);
  });
  return facts.facts;
});
