// The unknowns of a constraint system, by number, so that a recorded evaluation is replayed without looking up a key.

import type { Lattice } from './lattice';

/** A family of unknowns, one for each key. It holds no values: each solution has its own. */
export interface Table<T> {
  readonly lattice: Lattice<T>;
}

/** The number of an unknown. */
export type UnknownId = number;

/** Gives each unknown a permanent id, which all solutions share. */
export class Numbering {
  /** Indexed by `UnknownId`. */
  readonly lattices: Lattice<unknown>[] = [];
  private readonly tables = new Map<Table<unknown>, Map<string, UnknownId>>();

  idOf(table: Table<unknown>, key: string): UnknownId {
    let ids = this.tables.get(table);
    if (!ids) this.tables.set(table, (ids = new Map()));
    let id = ids.get(key);
    if (id === undefined) ids.set(key, (id = this.lattices.push(table.lattice) - 1));
    return id;
  }
}

export interface Valuation {
  at(id: UnknownId): unknown;
}

/** The lattice values of one solution. They start at bottom and only grow. */
export class GrowingValuation implements Valuation {
  private readonly values: unknown[];

  constructor(private readonly lattices: readonly Lattice<unknown>[]) {
    this.values = lattices.map(({ bottom }) => bottom);
  }

  at(id: UnknownId): unknown {
    const { values, lattices } = this;
    while (values.length <= id) values.push(lattices[values.length].bottom);
    return values[id];
  }

  /** Joins a value into an unknown, and returns whether that changed it. */
  raise(id: UnknownId, value: unknown): boolean {
    const old = this.at(id);
    return (this.values[id] = this.lattices[id].join(old, value)) !== old;
  }
}

const END = -1;

/** The items that have read each unknown, as linked lists in flat arrays, which leave the garbage collector little to do. */
export class Dependents {
  private readonly firstLinks: number[] = [];
  private readonly nextLinks: number[] = [];
  private readonly items: number[] = [];

  add(id: UnknownId, item: number): void {
    const { firstLinks } = this;
    while (firstLinks.length <= id) firstLinks.push(END);
    this.nextLinks.push(firstLinks[id]);
    firstLinks[id] = this.items.push(item) - 1;
  }

  /** Sets the flag of each item that has read the unknown. */
  flag(id: UnknownId, flags: Uint8Array): void {
    if (id >= this.firstLinks.length) return;
    for (let link = this.firstLinks[id]; link !== END; link = this.nextLinks[link]) flags[this.items[link]] = 1;
  }
}
