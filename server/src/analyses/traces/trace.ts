// Dependence traces (Müller-Olm, sections 4.2 to 4.6), with a mark where the code returns. Variables are numbers below 2^16.

import type { BitSet } from '../../solver/bit-set';

/**
 * The trace (ι, ⟨(x₁, y₁), …, (xₖ, yₖ)⟩, κ): a run hands x₁ on to y₁, later x₂ to y₂, and so on. It is kept as its two
 * ends and its gaps (y₁, x₂) …, since subsumption and shortness are about the gaps alone.
 *
 * Its 2k events are the reads of the x and the writes of the y. Threads that outlive the code can make the last of them
 * after the mark. An odd number of those means that a thread holds the value at the mark, between a read and a write.
 */
export interface Trace {
  readonly first: number;
  readonly last: number;
  /** Two characters for each gap. */
  readonly gaps: string;
  /** The number of events after the mark. */
  readonly late: number;
  /** ι: the run reads `first` before the mark, and before it writes it. */
  readonly fromStart: boolean;
  /** κ: the value is still there at the mark, in the variable that it was last written to or in a thread. */
  readonly toEnd: boolean;
  /** Where all events are late: the variables that each run with this trace writes before the mark. Otherwise empty. */
  readonly killed: BitSet;
}

export const gapOf = (from: number, to: number): string => String.fromCharCode(from, to);

/** x₁, y₁, …, xₖ, yₖ as characters. */
export const eventsOf = ({ first, gaps, last }: Trace): string => String.fromCharCode(first) + gaps + String.fromCharCode(last);

/** The number of events before the mark. */
export const earlyIn = ({ gaps, late }: Trace): number => gaps.length + 2 - late;

/** The variable that is written last before the mark, unless a thread has taken the value from there by then. */
export function heldAtMark(trace: Trace): number | undefined {
  const early = earlyIn(trace);
  if (early === 0 || early % 2 === 1) return undefined;
  return trace.late === 0 ? trace.last : trace.gaps.charCodeAt(early - 2);
}

/** Where a gap lies. The higher its rank, the more code can fill it: from `keptToMark` on, also what follows the mark. */
export const Rank = { early: 0, lostBeforeMark: 1, keptToMark: 2, late: 3 } as const;

/** The rank of the gap at an index of `gaps`. The trace's end counts as one more gap. */
export function rankAt(trace: Trace, at: number): number {
  const early = earlyIn(trace);
  if (early !== at + 2) return early > at + 2 ? Rank.early : Rank.late;
  return trace.toEnd ? Rank.keptToMark : Rank.lostBeforeMark;
}

/** Of two traces with the same ends, one subsumes the other if its gaps are among the other's, in order, and none ranks lower. */
export function subsumes(one: Trace, other: Trace): boolean {
  const [fewer, more] = [one.gaps, other.gaps];
  if (other.fromStart > one.fromStart || rankAt(other, more.length) > rankAt(one, fewer.length)) return false;
  let matched = 0;
  for (let at = 0; matched < fewer.length && fewer.length - matched <= more.length - at; at += 2) {
    if (fewer[matched] === more[at] && fewer[matched + 1] === more[at + 1] && rankAt(one, matched) >= rankAt(other, at))
      matched += 2;
  }
  return matched === fewer.length;
}

/** A trace that is not short is subsumed by one that is, which skips what lies between the two like gaps (lemma 26). */
export function isShort(trace: Trace): boolean {
  const { gaps } = trace;
  for (let at = 2; at < gaps.length; at += 2) {
    for (let before = 0; before < at; before += 2) {
      if (gaps[before + 1] === gaps[at + 1]) return false;
      if (gaps[before] === gaps[at] && rankAt(trace, before) === rankAt(trace, at)) return false;
    }
  }
  return true;
}
