// Immutable sets of numbers, cut into pages. A `BitSet` is copied whole by each change, so one for each node of a long
// routine costs nodes times variables. Paged sets share the pages that a change leaves alone.

import { type BitSet, EMPTY, has, intersect, subtract } from './bit-set';
import { type IntMap, intMapLattice, intMapOf, lookUp, narrow, valuesOf } from './int-map';
import { BIT_SETS } from './lattice';

/** The pages of a set, by their number. No page is empty. */
export type PagedSet = IntMap<BitSet>;

const PAGE_BITS = 9;
const pageOfWord = (word: number): number => word >> (PAGE_BITS - 5);

/** The lattice of paged sets under union. */
export const PAGED_SETS = intMapLattice(BIT_SETS);

export function paged(set: BitSet): PagedSet {
  if (set.length === 0) return null;
  if (pageOfWord(set[0]) === pageOfWord(set[set.length - 2])) return { prefix: pageOfWord(set[0]), bit: 0, value: set };
  const pages: [number, BitSet][] = [];
  for (let from = 0, to = 0; from < set.length; from = to) {
    while (to < set.length && pageOfWord(set[to]) === pageOfWord(set[from])) to += 2;
    pages.push([pageOfWord(set[from]), set.slice(from, to)]);
  }
  return intMapOf(pages);
}

/** The members from `least` on, which is the start of a page. */
export function unpaged(set: PagedSet, least = 0): BitSet {
  const pages = valuesOf(set, least >> PAGE_BITS);
  return pages.length <= 1 ? (pages[0] ?? EMPTY) : EMPTY.concat(...pages);
}

export const pagedHas = (set: PagedSet, member: number): boolean => has(lookUp(set, member >> PAGE_BITS) ?? EMPTY, member);

export const pagedIntersect = (a: PagedSet, b: PagedSet): PagedSet => narrow(a, b, commonPage, 'drop');

export const pagedSubtract = (a: PagedSet, b: PagedSet): PagedSet => narrow(a, b, remainingPage, 'keep');

const unlessEmpty = (page: BitSet): BitSet | undefined => (page.length > 0 ? page : undefined);
const commonPage = (a: BitSet, b: BitSet): BitSet | undefined => unlessEmpty(intersect(a, b));
const remainingPage = (a: BitSet, b: BitSet): BitSet | undefined => unlessEmpty(subtract(a, b));
