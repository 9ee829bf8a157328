// The keys by which the project knows records and their members.

import { memberKey, recordKey } from '../project/keys';
import type { Place } from './ir';
import type { CType } from './types';

/** Undefined for any other type, and for a record that configurations name differently. */
export function keyOfRecord(type: CType): string | undefined {
  if (!('record' in type)) return undefined;
  const { tag, declaredAs: name = tag } = type.record;
  return name === undefined ? undefined : recordKey(name, tag !== undefined);
}

/** Those of the members that a place is or lies in, the outermost first. */
export function keysOfMembers(place: Place): readonly string[] {
  if (place.kind === 'index') return keysOfMembers(place.of);
  return place.kind === 'member' ? [...keysOfMembers(place.of), memberKey(keyOfRecord(place.of.type), place.name)] : NONE;
}

const NONE: readonly string[] = [];
