// Why a store is not judged, in words that follow a number of stores.

import type { Place } from '../ir/ir';
import { rootOf } from '../ir/values';
import { generalized } from '../memory/reasons';

export const UNTRACKED = {
  member: 'to a member behind a pointer that may be read without its name',
  pinnedMember: 'to a member of a pinned struct',
  memory: 'to other memory behind a pointer',
  wipe: 'of a constant that may wipe a secret',
} as const;

/** For a place that may lie outside the tracked cells. `pins` is by `VariableIndex`. */
export function whyUntracked(place: Place, pins: readonly (string | undefined)[]): string {
  const variable = rootOf(place);
  if (variable === undefined) return isInMember(place) ? UNTRACKED.member : UNTRACKED.memory;
  const pin = pins[variable];
  // Without a pin it is a volatile member, which has no cell and leaves its variable tracked.
  return pin && !isInMember(place) ? `to a pinned variable: ${generalized(pin)}` : UNTRACKED.pinnedMember;
}

const isInMember = (place: Place): boolean => place.kind === 'member' || (place.kind === 'index' && isInMember(place.of));
