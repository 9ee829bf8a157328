import { type BitSet, EMPTY, equal, union } from './bit-set';

/** A join semilattice of immutable values. */
export interface Lattice<T> {
  readonly bottom: T;
  /** Must return `a` itself where `b` adds nothing, since the solver detects change by identity. */
  join(a: T, b: T): T;
  equal(a: T, b: T): boolean;
}

export function joinAll<T>(lattice: Lattice<T>, values: readonly T[]): T {
  return values.length === 1 ? values[0] : values.reduce((a, b) => lattice.join(a, b), lattice.bottom);
}

/** Small sets, as the bits of a number. */
export const FLAGS: Lattice<number> = { bottom: 0, join: (a, b) => a | b, equal: Object.is };

export const BIT_SETS: Lattice<BitSet> = { bottom: EMPTY, join: union, equal };
