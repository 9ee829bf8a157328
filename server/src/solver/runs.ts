// What one evaluation of an item read and wrote.

import type { Cell, Values } from './cells';
import { sameElements } from '../base/collections';
import type { Lattice } from './lattice';

/** The lists are in pairs: cells, and a value for each. */
export interface Run {
  readonly readCells: readonly Cell[];
  readonly readValues: readonly unknown[];
  readonly writtenCells: readonly Cell[];
  readonly writtenValues: readonly unknown[];
}

/** By cell. */
type Lattices = readonly Lattice<unknown>[];

/** The run would read the same from these values. */
export function stillHolds({ readCells, readValues }: Run, values: Values, lattices: Lattices): boolean {
  for (let index = 0; index < readCells.length; index++) {
    const value = values.at(readCells[index]);
    if (value !== readValues[index] && !lattices[readCells[index]].equal(readValues[index], value)) return false;
  }
  return true;
}

export function sameWrites(one: Run, other: Run, lattices: Lattices): boolean {
  const matches = (cell: Cell, index: number): boolean =>
    lattices[cell].equal(one.writtenValues[index], other.writtenValues[index]);
  if (sameElements(one.writtenCells, other.writtenCells, Object.is) && one.writtenCells.every(matches)) return true;
  const [these, those] = [one, other].map(({ writtenCells, writtenValues }) => {
    const joined = new Map<Cell, unknown>();
    writtenCells.forEach((cell, index) => {
      const lattice = lattices[cell];
      joined.set(cell, lattice.join(joined.get(cell) ?? lattice.bottom, writtenValues[index]));
    });
    return joined;
  });
  // No run records a write of bottom.
  return (
    these.size === those.size &&
    [...these].every(([cell, value]) => those.has(cell) && lattices[cell].equal(value, those.get(cell)))
  );
}

/** The values that an earlier run read. A new run mostly asks in the same order, and then they need no index. */
export class RecordedReads implements Values {
  /** Something was asked for that the earlier run did not read. */
  isIncomplete = false;
  private next = 0;
  private positions: Map<Cell, number> | undefined = undefined;

  constructor(
    private readonly run: Run,
    private readonly lattices: Lattices,
  ) {}

  at(cell: Cell): unknown {
    const { readCells, readValues } = this.run;
    const expected = this.next++;
    if (readCells.at(expected) === cell) return readValues[expected];
    const position = (this.positions ??= new Map(readCells.map((read, index) => [read, index]))).get(cell);
    this.isIncomplete ||= position === undefined;
    return position === undefined ? this.lattices[cell].bottom : readValues[position];
  }
}
