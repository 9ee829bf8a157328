import type { Source } from '../language';
import type { Item } from './item';
import type { LinkedProgram } from './link';
import type { LoweredItem } from './lower';

/** One version of a program. An item has the same index in `placed`, `linked.items` and `lowered`: its source order. */
export interface Version {
  readonly placed: readonly PlacedItem[];
  readonly linked: LinkedProgram;
  /** Undefined for a broken item, and for a declaration without initialisers. */
  readonly lowered: readonly (LoweredItem | undefined)[];
}

/** An item does not know where it stands, so that an edit before it leaves it valid. */
export interface PlacedItem {
  readonly item: Item;
  readonly source: Source;
  readonly offset: number;
}
