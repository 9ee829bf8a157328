// Immutable sparse sets of numbers. A set costs what it holds, however large its members are.
// An operation that changes nothing gives back its first operand, so most comparisons end at `===`.

/** Pairs of a word's index and its 32 bits, by ascending index. No word is zero. */
export type BitSet = readonly number[];

export const EMPTY: BitSet = [];

export function setOf(members: readonly number[]): BitSet {
  if (members.length === 0) return EMPTY;
  if (members.length === 1) return [members[0] >> 5, 1 << members[0]];
  const words: number[] = [];
  for (const member of members.toSorted((a, b) => a - b)) {
    if (words[words.length - 2] === member >> 5) words[words.length - 1] |= 1 << member;
    else words.push(member >> 5, 1 << member);
  }
  return words;
}

export function membersOf(set: BitSet): number[] {
  const members: number[] = [];
  for (let i = 0; i < set.length; i += 2) {
    for (let bits = set[i + 1]; bits !== 0; bits &= bits - 1) members.push((set[i] << 5) + 31 - Math.clz32(bits & -bits));
  }
  return members;
}

export function has(set: BitSet, member: number): boolean {
  const at = seek(set, member >> 5);
  return at < set.length && set[at] === member >> 5 && (set[at + 1] & (1 << member)) !== 0;
}

export function sizeOf(set: BitSet): number {
  let size = 0;
  for (let i = 1; i < set.length; i += 2) for (let bits = set[i]; bits !== 0; bits &= bits - 1) size++;
  return size;
}

export function equal(a: BitSet, b: BitSet): boolean {
  if (a === b) return true;
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false;
  return true;
}

export function isSubset(a: BitSet, b: BitSet): boolean {
  if (a === b) return true;
  if (a.length > b.length) return false;
  for (let i = 0, j = 0; i < a.length; i += 2) {
    j = seek(b, a[i], j);
    if (j === b.length || b[j] !== a[i] || (a[i + 1] & ~b[j + 1]) !== 0) return false;
  }
  return true;
}

export function union(a: BitSet, b: BitSet): BitSet {
  if (isSubset(b, a)) return a;
  if (isSubset(a, b)) return b;
  const words: number[] = [];
  for (let i = 0, j = 0; i < a.length || j < b.length;) {
    if (j === b.length || (i < a.length && a[i] < b[j])) words.push(a[i++], a[i++]);
    else if (i === a.length || b[j] < a[i]) words.push(b[j++], b[j++]);
    else {
      words.push(a[i], a[i + 1] | b[j + 1]);
      i += 2;
      j += 2;
    }
  }
  return words;
}

export const unionOf = (sets: readonly BitSet[]): BitSet => sets.reduce(union, EMPTY);

export function intersect(a: BitSet, b: BitSet): BitSet {
  if (isSubset(a, b)) return a;
  return a.length <= b.length ? mask(a, b, 0) : mask(b, a, 0);
}

export function subtract(a: BitSet, b: BitSet): BitSet {
  return overlaps(a, b) ? mask(a, b, -1) : a;
}

export function overlaps(a: BitSet, b: BitSet): boolean {
  if (a.length > b.length) return overlaps(b, a);
  for (let i = 0, j = 0; i < a.length; i += 2) {
    j = seek(b, a[i], j);
    if (j < b.length && b[j] === a[i] && (a[i + 1] & b[j + 1]) !== 0) return true;
  }
  return false;
}

/** The members from `least` on, which is a multiple of 32. */
export function atLeast(set: BitSet, least: number): BitSet {
  const at = seek(set, least >> 5);
  return at === 0 ? set : set.slice(at);
}

/** The bits of `a` that `b` has too or, where `flip` is all ones, that it lacks. */
function mask(a: BitSet, b: BitSet, flip: number): BitSet {
  const words: number[] = [];
  for (let i = 0, j = 0; i < a.length; i += 2) {
    j = seek(b, a[i], j);
    const bits = a[i + 1] & ((j < b.length && b[j] === a[i] ? b[j + 1] : 0) ^ flip);
    if (bits !== 0) words.push(a[i], bits);
  }
  return words;
}

/** The position of the first pair, at or after `from`, whose index is at least `index`. */
function seek(set: BitSet, index: number, from = 0): number {
  if (from === set.length || set[from] >= index) return from;
  let low = (from >> 1) + 1;
  let high = set.length >> 1;
  if (low < high && set[low << 1] >= index) return low << 1;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (set[middle << 1] < index) low = middle + 1;
    else high = middle;
  }
  return low << 1;
}
