// The unknowns of a constraint system, by number, so that a recorded run is replayed without looking up a key.

import type { Lattice } from './lattice';

/** A family of unknowns, one for each key. It holds no values: each solution has its own. */
export interface Table<T> {
  readonly lattice: Lattice<T>;
}

/** The number of an unknown. */
export type Cell = number;

/** Gives each unknown a number for good, which all solutions share. */
export class Numbering {
  /** By cell. */
  readonly lattices: Lattice<unknown>[] = [];
  private readonly tables = new Map<Table<unknown>, Map<string, Cell>>();

  cellOf(table: Table<unknown>, key: string): Cell {
    let cells = this.tables.get(table);
    if (!cells) this.tables.set(table, (cells = new Map()));
    let cell = cells.get(key);
    if (cell === undefined) cells.set(key, (cell = this.lattices.push(table.lattice) - 1));
    return cell;
  }
}

export interface Values {
  at(cell: Cell): unknown;
}

/** The values of one solution, which rise from bottom. */
export class RisingValues implements Values {
  private readonly values: unknown[];

  constructor(private readonly lattices: readonly Lattice<unknown>[]) {
    this.values = lattices.map(({ bottom }) => bottom);
  }

  at(cell: Cell): unknown {
    const { values, lattices } = this;
    while (values.length <= cell) values.push(lattices[values.length].bottom);
    return values[cell];
  }

  /** Says whether the value changed. */
  raise(cell: Cell, value: unknown): boolean {
    const old = this.at(cell);
    return (this.values[cell] = this.lattices[cell].join(old, value)) !== old;
  }
}

const END = -1;

/** The items that have read each cell. They are linked lists in flat arrays, which leaves the garbage collector little to do. */
export class Readers {
  private readonly firstLinks: number[] = [];
  private readonly nextLinks: number[] = [];
  private readonly items: number[] = [];

  add(cell: Cell, item: number): void {
    const { firstLinks } = this;
    while (firstLinks.length <= cell) firstLinks.push(END);
    this.nextLinks.push(firstLinks[cell]);
    firstLinks[cell] = this.items.push(item) - 1;
  }

  /** Sets the flag of each reader. */
  flag(cell: Cell, flags: Uint8Array): void {
    if (cell >= this.firstLinks.length) return;
    for (let link = this.firstLinks[cell]; link !== END; link = this.nextLinks[link]) flags[this.items[link]] = 1;
  }
}
