// What one evaluation of an item read and wrote.

import type { Lattice } from './lattice';
import type { UnknownId, Valuation } from './unknowns';

export interface Evaluation {
  readonly reads: AccessLog;
  /** No write of bottom is recorded. */
  readonly writes: AccessLog;
}

/** Pairs of an unknown and a value, in the order of access. They lie in one flat array, since every item keeps its logs. */
export class AccessLog {
  private static readonly EMPTY = new AccessLog();

  constructor(private readonly entries: unknown[] = []) {}

  get length(): number {
    return this.entries.length >> 1;
  }

  idAt(index: number): UnknownId {
    return this.entries[2 * index] as UnknownId;
  }

  valueAt(index: number): unknown {
    return this.entries[2 * index + 1];
  }

  push(id: UnknownId, value: unknown): void {
    this.entries.push(id, value);
  }

  /** A copy without spare capacity, to be kept and not added to. */
  trimmed(): AccessLog {
    return this.length === 0 ? AccessLog.EMPTY : new AccessLog(this.entries.slice());
  }

  hasSameIds(other: AccessLog): boolean {
    if (this.length !== other.length) return false;
    for (let index = 0; index < this.length; index++) if (this.idAt(index) !== other.idAt(index)) return false;
    return true;
  }
}

/** Indexed by `UnknownId`. */
type Lattices = readonly Lattice<unknown>[];

/** Whether the evaluation would read the same values from this valuation, so that its result still holds. */
export function stillHolds({ reads }: Evaluation, values: Valuation, lattices: Lattices): boolean {
  for (let index = 0; index < reads.length; index++) {
    const id = reads.idAt(index);
    const value = values.at(id);
    if (value !== reads.valueAt(index) && !lattices[id].equal(reads.valueAt(index), value)) return false;
  }
  return true;
}

/** Whether two evaluations contribute the same to every unknown, in whatever order and pieces. */
export function sameWrites({ writes: one }: Evaluation, { writes: other }: Evaluation, lattices: Lattices): boolean {
  if (one.hasSameIds(other) && hasSameValues(one, other, lattices)) return true;
  const [these, those] = [joinedById(one, lattices), joinedById(other, lattices)];
  return (
    these.size === those.size && [...these].every(([id, value]) => those.has(id) && lattices[id].equal(value, those.get(id)))
  );
}

function hasSameValues(one: AccessLog, other: AccessLog, lattices: Lattices): boolean {
  for (let index = 0; index < one.length; index++) {
    if (!lattices[one.idAt(index)].equal(one.valueAt(index), other.valueAt(index))) return false;
  }
  return true;
}

function joinedById(log: AccessLog, lattices: Lattices): Map<UnknownId, unknown> {
  const joined = new Map<UnknownId, unknown>();
  for (let index = 0; index < log.length; index++) {
    const id = log.idAt(index);
    joined.set(id, lattices[id].join(joined.get(id) ?? lattices[id].bottom, log.valueAt(index)));
  }
  return joined;
}

/** The values that an earlier evaluation read. A new one mostly reads in the same order, and then no index is built. */
export class RecordedReads implements Valuation {
  /** An unknown was asked for that the earlier evaluation did not read. */
  isIncomplete = false;
  private next = 0;
  private byId: Map<UnknownId, unknown> | undefined = undefined;

  constructor(
    private readonly reads: AccessLog,
    private readonly lattices: Lattices,
  ) {}

  at(id: UnknownId): unknown {
    const { reads } = this;
    const expected = this.next++;
    if (expected < reads.length && reads.idAt(expected) === id) return reads.valueAt(expected);
    this.byId ??= new Map(Array.from({ length: reads.length }, (_, index) => [reads.idAt(index), reads.valueAt(index)]));
    if (this.byId.has(id)) return this.byId.get(id);
    this.isIncomplete = true;
    return this.lattices[id].bottom;
  }
}
