import type { Source } from '../language';
import type { Item } from './item';
import type { LinkedProgram } from './link';
import type { LoweredItem } from './lower';

/** All that is known about one version of a program. Its lists have an entry for each item, in source order. */
export interface Version {
  readonly placed: readonly PlacedItem[];
  readonly linked: LinkedProgram;
  /** Undefined for a broken item, and for a declaration without initialisers. */
  readonly lowered: readonly (LoweredItem | undefined)[];
}

export interface PlacedItem {
  readonly item: Item;
  readonly source: Source;
  readonly offset: number;
}
