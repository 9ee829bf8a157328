import { type BitSet, EMPTY, equal, union } from './bit-set';

/** A join semilattice of immutable values. */
export interface Lattice<T> {
  readonly bottom: T;
  /** Gives back `a` itself where `b` adds nothing. */
  join(a: T, b: T): T;
  equal(a: T, b: T): boolean;
  /** Worth having where a join costs the size of its first operand. */
  joinAll?(values: readonly T[]): T;
}

export function joinAll<T>(lattice: Lattice<T>, values: readonly T[]): T {
  if (values.length === 1) return values[0];
  return lattice.joinAll?.(values) ?? values.reduce((a, b) => lattice.join(a, b), lattice.bottom);
}

/** Small sets, as the bits of a number. */
export const FLAGS: Lattice<number> = { bottom: 0, join: (a, b) => a | b, equal: Object.is };

export const BIT_SETS: Lattice<BitSet> = { bottom: EMPTY, join: union, equal };

/** Maps in which a missing key stands for bottom. */
export function mapLattice<Key, T>(values: Lattice<T>): Lattice<ReadonlyMap<Key, T>> {
  const bottom: ReadonlyMap<Key, T> = new Map();

  function joinMaps(maps: readonly ReadonlyMap<Key, T>[]): ReadonlyMap<Key, T> {
    let joined = maps[0] ?? bottom;
    let copy: Map<Key, T> | undefined;
    for (const map of maps) {
      if (joined.size === 0 && map.size > 0) joined = map;
      if (map === joined) continue;
      for (const [key, value] of map) {
        const old = joined.get(key);
        const grown = old === undefined ? value : values.join(old, value);
        if (grown !== old) joined = (copy ??= new Map(joined)).set(key, grown);
      }
    }
    return joined;
  }

  function equalMaps(a: ReadonlyMap<Key, T>, b: ReadonlyMap<Key, T>): boolean {
    if (a === b) return true;
    if (a.size !== b.size) return false;
    for (const [key, value] of a) {
      const other = b.get(key);
      if (other === undefined || !values.equal(value, other)) return false;
    }
    return true;
  }

  return { bottom, join: (a, b) => joinMaps([a, b]), joinAll: joinMaps, equal: equalMaps };
}
