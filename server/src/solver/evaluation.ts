// What one evaluation of an item read and wrote.

import type { UnknownId, Valuation } from './unknowns';
import { sameElements } from '../base/collections';
import type { Lattice } from './lattice';

/** The lists are in pairs: cells, and a value for each. */
export interface Evaluation {
  readonly readIds: readonly UnknownId[];
  readonly readValues: readonly unknown[];
  readonly writtenIds: readonly UnknownId[];
  readonly writtenValues: readonly unknown[];
}

/** By cell. */
type Lattices = readonly Lattice<unknown>[];

/** The run would read the same from these values. */
export function stillHolds({ readIds, readValues }: Evaluation, values: Valuation, lattices: Lattices): boolean {
  for (let index = 0; index < readIds.length; index++) {
    const value = values.at(readIds[index]);
    if (value !== readValues[index] && !lattices[readIds[index]].equal(readValues[index], value)) return false;
  }
  return true;
}

export function sameWrites(one: Evaluation, other: Evaluation, lattices: Lattices): boolean {
  const matches = (id: UnknownId, index: number): boolean =>
    lattices[id].equal(one.writtenValues[index], other.writtenValues[index]);
  if (sameElements(one.writtenIds, other.writtenIds, Object.is) && one.writtenIds.every(matches)) return true;
  const [these, those] = [one, other].map(({ writtenIds, writtenValues }) => {
    const joined = new Map<UnknownId, unknown>();
    writtenIds.forEach((id, index) => {
      const lattice = lattices[id];
      joined.set(id, lattice.join(joined.get(id) ?? lattice.bottom, writtenValues[index]));
    });
    return joined;
  });
  // No run records a write of bottom.
  return (
    these.size === those.size && [...these].every(([id, value]) => those.has(id) && lattices[id].equal(value, those.get(id)))
  );
}

/** The values that an earlier run read. A new run mostly asks in the same order, and then they need no index. */
export class RecordedReads implements Valuation {
  /** Something was asked for that the earlier run did not read. */
  isIncomplete = false;
  private next = 0;
  private positions: Map<UnknownId, number> | undefined = undefined;

  constructor(
    private readonly evaluation: Evaluation,
    private readonly lattices: Lattices,
  ) {}

  at(id: UnknownId): unknown {
    const { readIds, readValues } = this.evaluation;
    const expected = this.next++;
    if (readIds.at(expected) === id) return readValues[expected];
    const position = (this.positions ??= new Map(readIds.map((read, index) => [read, index]))).get(id);
    this.isIncomplete ||= position === undefined;
    return position === undefined ? this.lattices[id].bottom : readValues[position];
  }
}
