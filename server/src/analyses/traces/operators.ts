// The abstract domain of sets of non-atomic runs, and its operators (Müller-Olm, sections 4.7 to 4.12).
// Each operator fills an empty antichain, whose parallel context says which traces are worth keeping.

import { type BitSet, EMPTY, has, setOf, union } from '../../solver/bit-set';
import { groupBy } from '../../base/collections';
import type { Work } from '../../base/work';
import { type Antichain, gapOf, type Trace } from './antichain';

/** The abstraction (T, D) of a set of runs that is not empty. */
export interface Runs {
  /** The variables that every run writes: the complement of T. */
  readonly killed: BitSet;
  readonly traces: readonly Trace[];
}

/** An assignment, reduced to its dependences. */
export interface Move {
  readonly target: number;
  readonly sources: readonly number[];
  readonly overwrites: boolean;
}

export const SKIP: Runs = { killed: EMPTY, traces: [] };

export function runsOf({ target, sources, overwrites }: Move, into: Antichain): Runs {
  for (const first of sources) into.addWithWeaker({ first, last: target, fromStart: true, toEnd: true, gaps: '' });
  return { killed: overwrites ? setOf([target]) : EMPTY, traces: into.traces() };
}

/** All prefixes of the runs: one may stop as soon as a value has arrived, or before it has written anything. */
export function prefixesOf({ traces }: Runs, into: Antichain): Runs {
  for (const trace of traces) into.addWithWeaker({ ...trace, toEnd: true });
  return { killed: EMPTY, traces: into.traces() };
}

/** A run of `before`, and then one of `after`. The paper prints only the first three of the four cases. */
export function* sequence(before: Runs, after: Runs, into: Antichain): Work<Runs> {
  into.addAll(before.traces.filter(({ last, toEnd }) => !toEnd || !has(after.killed, last)));
  into.addAll(after.traces.filter(({ first, fromStart }) => !fromStart || !has(before.killed, first)));
  const continuing = groupBy(
    after.traces.filter(({ fromStart }) => fromStart),
    ({ first }) => first,
  );
  const detached = after.traces.filter(({ fromStart }) => !fromStart);
  for (const left of before.traces) {
    for (const right of left.toEnd ? (continuing.get(left.last) ?? []) : detached) {
      const gaps = left.gaps + (left.toEnd ? '' : gapOf(left.last, right.first)) + right.gaps;
      into.add({ first: left.first, last: right.last, fromStart: left.fromStart, toEnd: right.toEnd, gaps });
    }
    if (into.budget.isTimeToPause()) yield;
  }
  return { killed: union(before.killed, after.killed), traces: into.traces() };
}

/**
 * Every interleaving of a run of each. Neither destroys a trace of the other, since a value can wait between the read and
 * the write of an assignment (lemmas 47 and 49).
 */
export function* interleaving(one: Runs, other: Runs, into: Antichain): Work<Runs> {
  into.addAll(one.traces);
  into.addAll(other.traces);
  const others = sequencesOf(other);
  for (const dependences of sequencesOf(one)) {
    for (const complement of others) {
      interleaveSequences([dependences, complement], into);
      if (into.budget.isTimeToPause()) yield;
    }
  }
  return { killed: union(one.killed, other.killed), traces: into.traces() };
}

/** The traces with one dependence sequence. */
interface DependenceSequence {
  /** x₁, y₁, …, xₖ, yₖ as characters. */
  readonly variables: string;
  readonly traces: readonly Trace[];
}

function sequencesOf({ traces }: Runs): DependenceSequence[] {
  const bySequence = groupBy(traces, ({ first, gaps, last }) => String.fromCharCode(first) + gaps + String.fromCharCode(last));
  return [...bySequence].map(([variables, alike]) => ({ variables, traces: alike }));
}

/**
 * The relation C of section 4.11.1: puts the dependences of both chains into one order, in every way. Where one thread
 * takes over the variable that the other has just written, no gap is left.
 */
function interleaveSequences(sequences: readonly [DependenceSequence, DependenceSequence], into: Antichain): void {
  const done = [0, 0];

  function extend(starter: number, side: number, gaps: string): void {
    into.budget.spend(1);
    const held = sequences[side].variables.charCodeAt((done[side] += 2) - 1);
    if (done[0] === sequences[0].variables.length && done[1] === sequences[1].variables.length)
      emit(sequences[starter], sequences[side], gaps);
    for (let next = 0; next < 2; next++) {
      if (done[next] === sequences[next].variables.length) continue;
      const wanted = sequences[next].variables.charCodeAt(done[next]);
      if (next !== side && wanted === held) extend(starter, next, gaps);
      else if (into.context.fillsGap(held, wanted)) extend(starter, next, gaps + gapOf(held, wanted));
    }
    done[side] -= 2;
  }

  function emit(opening: DependenceSequence, closing: DependenceSequence, gaps: string): void {
    for (const { first, fromStart, toEnd: ownEnd } of opening.traces) {
      const toEnd = opening === closing ? ownEnd : closing.traces.some((trace) => trace.toEnd);
      into.addWithWeaker({ first, last: closing.traces[0].last, fromStart, toEnd, gaps });
    }
  }

  extend(0, 0, '');
  extend(1, 1, '');
}
