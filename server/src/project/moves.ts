// Where pointers move between records and untyped places. It is searched from every record, so its nodes are objects.

import { obtain } from '../base/collections';
import { isRecord, isTransient } from './keys';

export type Direction = 'forward' | 'backward';

interface Neighbours {
  readonly places: End[];
  readonly records: End[];
}

/** A record or a place. */
export interface End extends Record<Direction, Neighbours> {
  readonly key: string;
  readonly isTransient: boolean;
}

export class Moves {
  readonly ends = new Map<string, End>();

  endAt(key: string): End {
    return obtain(this.ends, key, () => ({
      key,
      isTransient: isTransient(key),
      forward: { places: [], records: [] },
      backward: { places: [], records: [] },
    }));
  }

  add(from: string, to: string): void {
    const [source, target] = [this.endAt(from), this.endAt(to)];
    source.forward[isRecord(to) ? 'records' : 'places'].push(target);
    target.backward[isRecord(from) ? 'records' : 'places'].push(source);
  }
}

export function placesFrom(starts: Iterable<End>, direction: Direction, enters: (place: End) => boolean = () => true): Set<End> {
  const reached = new Set([...starts].filter(enters));
  for (const place of reached) for (const next of place[direction].places) if (enters(next)) reached.add(next);
  return reached;
}

export function recordsNextTo(ends: Iterable<End>, direction: Direction): string[] {
  const records = new Set<End>();
  for (const end of ends) for (const record of end[direction].records) records.add(record);
  return [...records].map(({ key }) => key);
}
