// Immutable maps from numbers, as big-endian Patricia trees (Okasaki and Gill). Maps that were made from each other
// share subtrees, so joining or comparing them costs what they differ in.

import { partitionPoint } from '../base/collections';
import type { Lattice } from './lattice';

/** The empty map is null. Keys lie below 2^30. */
export type IntMap<T> = Leaf<T> | Fork<T> | null;

interface Leaf<T> {
  readonly prefix: number;
  readonly bit: 0;
  readonly value: T;
}

/** Its keys agree with `prefix` above `bit`, and those on the right have that bit. */
interface Fork<T> {
  readonly prefix: number;
  readonly bit: number;
  readonly left: Tree<T>;
  readonly right: Tree<T>;
}

type Tree<T> = Leaf<T> | Fork<T>;

export function lookUp<T>(map: IntMap<T>, key: number): T | undefined {
  while (map && !isLeaf(map)) map = key & map.bit ? map.right : map.left;
  return map?.prefix === key ? map.value : undefined;
}

/** Builds a map from entries whose keys are distinct. It shares the subtrees in which it agrees with `like`. */
export function intMapOf<T>(entries: Entries<T>, like: IntMap<T> = null): IntMap<T> {
  if (entries.length === 0) return null;
  return build(entries.every(isInOrder) ? entries : entries.toSorted((a, b) => a[0] - b[0]), 0, entries.length, like);
}

type Entries<T> = readonly (readonly [number, T])[];

const isInOrder = <T>(entry: Entries<T>[number], index: number, all: Entries<T>): boolean =>
  index === 0 || all[index - 1][0] < entry[0];

function build<T>(sorted: Entries<T>, from: number, to: number, like: IntMap<T>): Tree<T> {
  const key = sorted[from][0];
  const bit = to - from === 1 ? 0 : highestBit(key ^ sorted[to - 1][0]);
  while (like && !isLeaf(like) && like.bit > bit) like = key & like.bit ? like.right : like.left;
  if (bit === 0) {
    const value = sorted[from][1];
    return like && isLeaf(like) && like.prefix === key && like.value === value ? like : { prefix: key, bit, value };
  }
  let middle = from + 1;
  while ((sorted[middle][0] & bit) === 0) middle++;
  const left = build(sorted, from, middle, like);
  const right = build(sorted, middle, to, like);
  return like && !isLeaf(like) && like.left === left && like.right === right
    ? like
    : { prefix: above(key, bit), bit, left, right };
}

/** Keeps the keys that pass. A subtree is kept without a walk where `passesAll` holds for the least key that it could have. */
export function filterKeys<T>(
  map: IntMap<T>,
  passes: (key: number) => boolean,
  passesAll?: (least: number) => boolean,
): IntMap<T> {
  if (!map || passesAll?.(map.prefix)) return map;
  if (isLeaf(map)) return passes(map.prefix) ? map : null;
  const left = filterKeys(map.left, passes, passesAll);
  const right = filterKeys(map.right, passes, passesAll);
  return left && right ? withChildren(map, left, right) : (left ?? right);
}

/** Keeps the given keys, which ascend. The cost follows their number, however large the map is. */
export function onlyKeys<T>(map: IntMap<T>, keys: readonly number[], from = 0, to = keys.length): IntMap<T> {
  if (!map || from === to) return null;
  const middle = from + partitionPoint(to - from, (index) => keys[from + index] < map.prefix + map.bit);
  if (isLeaf(map)) return middle < to && keys[middle] === map.prefix ? map : null;
  const left = onlyKeys(map.left, keys, from, middle);
  const right = onlyKeys(map.right, keys, middle, to);
  return left && right ? withChildren(map, left, right) : (left ?? right);
}

/** The values of the keys from `least` on, by ascending key. */
export function valuesOf<T>(map: IntMap<T>, least: number, values: T[] = []): T[] {
  if (!map || map.prefix + 2 * map.bit < least) return values;
  if (!isLeaf(map)) return valuesOf(map.right, least, valuesOf(map.left, least, values));
  values.push(map.value);
  return values;
}

/**
 * Combines each value of `a` with that of `b`, and drops the key where the result is undefined. `alone` says what happens
 * to keys that `b` lacks. With `drop` this is an intersection, so a subtree that both maps share is kept without a walk.
 */
export function narrow<T>(a: IntMap<T>, b: IntMap<T>, combine: (a: T, b: T) => T | undefined, alone: 'keep' | 'drop'): IntMap<T> {
  if (!a) return null;
  while (b && !isLeaf(b) && covers(b, a)) b = a.prefix & b.bit ? b.right : b.left;
  if (a === b && alone === 'drop') return a;
  const meets = b && ((a.bit === b.bit && a.prefix === b.prefix) || (!isLeaf(a) && covers(a, b)));
  if (!meets) return alone === 'keep' ? a : null;
  if (isLeaf(a)) {
    const value = combine(a.value, (b as Leaf<T>).value);
    return value === undefined ? null : value === a.value ? a : { prefix: a.prefix, bit: 0, value };
  }
  const left = narrow(a.left, b, combine, alone);
  const right = narrow(a.right, b, combine, alone);
  return left && right ? withChildren(a, left, right) : (left ?? right);
}

/** A missing key stands for bottom. */
export function intMapLattice<T>(values: Lattice<T>): Lattice<IntMap<T>> {
  function join(a: Tree<T>, b: Tree<T>): Tree<T> {
    if (a === b) return a;
    if (a.bit === b.bit && a.prefix === b.prefix) {
      if (isLeaf(a)) {
        const value = values.join(a.value, (b as Leaf<T>).value);
        return value === a.value ? a : value === (b as Leaf<T>).value ? b : { ...a, value };
      }
      const other = b as Fork<T>;
      const left = join(a.left, other.left);
      const right = join(a.right, other.right);
      return withChildren(left === a.left && right === a.right ? a : other, left, right);
    }
    if (!isLeaf(a) && covers(a, b)) return insert(a, b);
    if (!isLeaf(b) && covers(b, a)) return insert(b, a);
    const bit = highestBit(a.prefix ^ b.prefix);
    return { prefix: above(a.prefix, bit), bit, left: a.prefix & bit ? b : a, right: a.prefix & bit ? a : b };
  }

  const insert = (fork: Fork<T>, inner: Tree<T>): Tree<T> =>
    inner.prefix & fork.bit
      ? withChildren(fork, fork.left, join(fork.right, inner))
      : withChildren(fork, join(fork.left, inner), fork.right);

  function equal(a: IntMap<T>, b: IntMap<T>): boolean {
    if (a === b) return true;
    if (!a || !b || a.bit !== b.bit || a.prefix !== b.prefix) return false;
    if (isLeaf(a)) return values.equal(a.value, (b as Leaf<T>).value);
    return equal(a.left, (b as Fork<T>).left) && equal(a.right, (b as Fork<T>).right);
  }

  return { bottom: null, join: (a, b) => (a && b ? join(a, b) : (a ?? b)), equal };
}

const isLeaf = <T>(tree: Tree<T>): tree is Leaf<T> => tree.bit === 0;
const highestBit = (bits: number): number => 1 << (31 - Math.clz32(bits));
const above = (key: number, bit: number): number => key & -(bit << 1);
const covers = <T>(outer: Fork<T>, inner: Tree<T>): boolean =>
  outer.bit > inner.bit && above(inner.prefix, outer.bit) === outer.prefix;

const withChildren = <T>(fork: Fork<T>, left: Tree<T>, right: Tree<T>): Fork<T> =>
  left === fork.left && right === fork.right ? fork : { prefix: fork.prefix, bit: fork.bit, left, right };
