// Antichains of short dependence traces (Müller-Olm, section 4.7).

import { intersect, isSubset } from '../../solver/bit-set';
import type { Budget } from '../../solver/budget';
import { obtain } from '../../base/collections';
import { earlyIn, isShort, Rank, rankAt, subsumes, type Trace } from './trace';

/** What the code that runs in parallel, or after the mark, can do. A trace whose gaps it cannot fill is dropped. */
export interface ParallelContext {
  /** Whether it can move a value from one variable to another. A value that is kept to the mark may start in a local. */
  fillsGap(from: number, to: number, isKeptToMark: boolean): boolean;
  writes(variable: number): boolean;
  reads(variable: number): boolean;
}

/** A set of traces of which none subsumes another. The empty trace (0, ε, 0) is implied. */
export class Antichain {
  private readonly byEnds = new Map<number, Trace[]>();

  constructor(
    readonly context: ParallelContext,
    readonly budget: Budget,
  ) {}

  /** Returns whether the trace was added. */
  add(offered: Trace): boolean {
    this.budget.spend(1);
    if (!this.isUseful(offered)) return false;
    const key = (offered.first * 2 ** 16 + offered.last) * 2 + Number(earlyIn(offered) === 0);
    const sameEnds = obtain(this.byEnds, key, () => []);
    this.budget.spend(sameEnds.length >> 3);
    let trace = offered;
    for (const other of sameEnds) {
      if (!subsumes(other, trace)) continue;
      if (isSubset(other.killed, trace.killed)) return false;
      // A value is in one variable at a time, so it is enough that one of the two runs spares that.
      trace = { ...trace, killed: intersect(trace.killed, other.killed) };
    }
    const stays = (other: Trace): boolean => !subsumes(trace, other) || !isSubset(trace.killed, other.killed);
    this.byEnds.set(key, [...sameEnds.filter(stays), trace]);
    return true;
  }

  addAll(traces: Iterable<Trace>): boolean {
    let grew = false;
    for (const trace of traces) grew = this.add(trace) || grew;
    return grew;
  }

  traces(): Trace[] {
    return [...this.byEnds.values()].flat();
  }

  private isUseful(trace: Trace): boolean {
    const { context } = this;
    const { first, last, fromStart, gaps } = trace;
    if (!fromStart && !context.writes(first)) return false;
    if (rankAt(trace, gaps.length) === Rank.lostBeforeMark && !context.reads(last)) return false;
    for (let at = 0; at < gaps.length; at += 2) {
      if (!context.fillsGap(gaps.charCodeAt(at), gaps.charCodeAt(at + 1), rankAt(trace, at) === Rank.keptToMark)) return false;
    }
    return isShort(trace);
  }
}
