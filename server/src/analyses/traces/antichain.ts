// Antichains of short dependence traces (Müller-Olm, sections 4.2 to 4.7). Variables are numbers below 2^16.

import type { Budget } from '../../solver/budget';
import { obtain } from '../../base/collections';

/**
 * The trace (ι, ⟨(x₁, y₁), …, (xₖ, yₖ)⟩, κ): a run hands x₁ on to y₁, later x₂ to y₂, and so on. It is kept as its two
 * ends and its gaps (y₁, x₂) …, since subsumption and shortness are about the gaps alone.
 */
export interface Trace {
  readonly first: number;
  readonly last: number;
  /** ι: the run reads `first` before it writes it. */
  readonly fromStart: boolean;
  /** κ: the run leaves the value in `last`. */
  readonly toEnd: boolean;
  /** Two characters for each gap. */
  readonly gaps: string;
}

/** What the code that runs in parallel can do. A trace whose gaps it cannot fill is dropped. */
export interface ParallelContext {
  /** Whether the parallel code can move a value from one variable to another. */
  fillsGap(from: number, to: number): boolean;
  writes(variable: number): boolean;
  reads(variable: number): boolean;
}

export const gapOf = (from: number, to: number): string => String.fromCharCode(from, to);

/** A set of traces of which none subsumes another. The empty trace (0, ε, 0) is implied. */
export class Antichain {
  private readonly byEnds = new Map<number, Trace[]>();

  constructor(
    readonly context: ParallelContext,
    readonly budget: Budget,
  ) {}

  /** Returns whether the trace was added. */
  add(trace: Trace): boolean {
    const { first, last, fromStart, toEnd, gaps } = trace;
    this.budget.spend(1);
    if (!this.isUseful(trace)) return false;
    const key = (first * 2 ** 16 + last) * 4 + Number(fromStart) * 2 + Number(toEnd);
    const sameEnds = obtain(this.byEnds, key, () => []);
    this.budget.spend(sameEnds.length >> 3);
    if (sameEnds.some((other) => isSubsequence(other.gaps, gaps))) return false;
    this.byEnds.set(key, [...sameEnds.filter((other) => !isSubsequence(gaps, other.gaps)), trace]);
    return true;
  }

  addAll(traces: Iterable<Trace>): boolean {
    let grew = false;
    for (const trace of traces) grew = this.add(trace) || grew;
    return grew;
  }

  /** Adds the trace, and those that it implies by a weaker ι or κ. */
  addWithWeaker({ first, last, fromStart, toEnd, gaps }: Trace): void {
    for (const start of fromStart ? [true, false] : [false]) {
      for (const end of toEnd ? [true, false] : [false]) this.add({ first, last, fromStart: start, toEnd: end, gaps });
    }
  }

  traces(): Trace[] {
    return [...this.byEnds.values()].flat();
  }

  private isUseful({ first, last, fromStart, toEnd, gaps }: Trace): boolean {
    const { context } = this;
    if ((!fromStart && !context.writes(first)) || (!toEnd && !context.reads(last))) return false;
    for (let at = 0; at < gaps.length; at += 2) {
      if (!context.fillsGap(gaps.charCodeAt(at), gaps.charCodeAt(at + 1))) return false;
      // A trace that is not short is subsumed by one that is (lemma 26).
      for (let before = 0; before < at; before += 2)
        if (gaps[before] === gaps[at] || gaps[before + 1] === gaps[at + 1]) return false;
    }
    return true;
  }
}

/** With the same ends, a trace subsumes another if its gaps are among the other's, in order (section 4.4). */
function isSubsequence(fewer: string, more: string): boolean {
  let matched = 0;
  for (let at = 0; matched < fewer.length && fewer.length - matched <= more.length - at; at += 2) {
    if (fewer[matched] === more[at] && fewer[matched + 1] === more[at + 1]) matched += 2;
  }
  return matched === fewer.length;
}
