// What a type says about the records that its values hold or point to.

import { listOf } from '../../../base/collections';
import { memoize } from '../../../base/memo';
import { keyOfRecord } from '../../../ir/members';
import type { CType, Member } from '../../../ir/types';
import { BYTES, indirectCallee, pointersTo } from '../../../project/keys';

export type FunctionType = Extract<CType, { kind: 'function' }>;

export const withoutArrays = (type: CType): CType => (type.kind === 'array' ? withoutArrays(type.element) : type);

/** What a pointer or an array leads to. */
export const targetOf = (type: CType): CType | undefined =>
  type.kind === 'pointer' ? withoutArrays(type.target) : type.kind === 'array' ? withoutArrays(type) : undefined;

export const isByte = (type: CType | undefined): boolean => /char|int8/.test(type?.spelling ?? '');

/** A `void *`, or what may be one. Where its value goes has to be followed. */
export function isUntyped(type: CType): boolean {
  const target = targetOf(type);
  if (!target) return type.kind === 'unknown';
  return target.kind === 'void' || target.kind === 'unknown' || ('record' in target && !keyOfRecord(target));
}

/** The record that a value is or points to, or `BYTES` for a pointer to other data. */
export function pointeeOf(type: CType): string | undefined {
  const target = targetOf(type);
  if (!target) return keyOfRecord(type);
  if (isUntyped(type) || target.kind === 'function') return undefined;
  const record = recordBehind(target);
  return record === undefined ? BYTES : target.kind === 'pointer' ? pointersTo(record) : record;
}

/** The record at the end of any number of pointers and arrays. */
export function recordBehind(type: CType): string | undefined {
  const target = targetOf(type);
  return target ? recordBehind(target) : keyOfRecord(type);
}

export const holdsPointer = (type: CType): boolean => isUntyped(type) || recordBehind(type) !== undefined;

/** Where a place's pointers are followed: in the place itself if its type does not tell what they point to, or else in that record. */
export const holderOf = (place: string, type: CType): string | undefined => (isUntyped(type) ? place : recordBehind(type));

export function functionBehind(type: CType): FunctionType | undefined {
  const target = type.kind === 'pointer' ? type.target : type;
  return target.kind === 'function' ? target : undefined;
}

/** Equal for the function types that take and give the same kinds of pointer. */
export const calleeOfType = memoize(({ result, parameters = [] }: FunctionType): string => {
  const kindOf = (type: CType): string => (isUntyped(type) ? 'void' : (pointeeOf(type)?.replace(/[{}*]/g, '') ?? '-'));
  return indirectCallee([result, ...parameters].map(kindOf).join());
});

export interface NamedMember {
  readonly name: string;
  readonly type: CType;
  /** It shares its bytes with others. */
  readonly isInUnion: boolean;
}

/** With those of its anonymous members. */
export const membersOf = (type: CType): readonly NamedMember[] =>
  'record' in type && type.record.members ? namedAmong(type.record.members, type.kind === 'union') : [];

const namedAmong = memoize((members: readonly Member[], isUnion: boolean): NamedMember[] =>
  members
    .flatMap(({ name, type }) => (name === undefined ? membersOf(type) : { name, type, isInUnion: false }))
    .map((member) => (isUnion ? { ...member, isInUnion: true } : member)),
);

/** The type, and all that lie in it by value. */
export function partsOf(type: CType): Set<CType> {
  const parts = new Set([withoutArrays(type)]);
  const seen = new Set<unknown>();
  for (const part of parts) {
    if (!('record' in part) || seen.has(part.record)) continue;
    seen.add(part.record);
    for (const member of membersOf(part)) parts.add(withoutArrays(member.type));
  }
  return parts;
}

/** The records that a type names, without looking into any of them. */
export function recordsNamedBy(type: CType): string[] {
  if (type.kind === 'function') return [type.result, ...(type.parameters ?? [])].flatMap(recordsNamedBy);
  const target = targetOf(type);
  return target ? recordsNamedBy(target) : listOf(keyOfRecord(type));
}
