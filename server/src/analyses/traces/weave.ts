// Puts the dependences of two traces into one order, in every way: the relation C of Müller-Olm's section 4.11.1.

import { type BitSet, EMPTY, has, union } from '../../solver/bit-set';
import type { Antichain } from './antichain';
import { earlyIn, eventsOf, gapOf, heldAtMark, type Trace } from './trace';

/** In a sequence the second code starts at the mark of the first, so only the first's late events mix with it. */
export type Composition = 'sequence' | 'parallel';

/**
 * Where one side takes over the variable that the other has just written, no gap is left. All else that a side does can
 * happen while the other holds the value between a read and a write (lemmas 47 and 49).
 */
export function weave(one: Trace, other: Trace, composition: Composition, into: Antichain): void {
  const sides = [one, other];
  const events = sides.map(eventsOf);
  const early = sides.map(earlyIn);
  const done = [0, 0];
  const isSequence = composition === 'sequence';
  const mayGoOn = (side: number): boolean =>
    done[side] < events[side].length && (!isSequence || side === 0 || done[0] >= early[0]);

  /** Appends the next dependence of a side. So far, `mark` events are early, and the last of them is by `marker`. */
  function extend(starter: number, side: number, gaps: string, mark: number, marker: number): void {
    into.budget.spend(1);
    if (done[side] < early[side]) [mark, marker] = [gaps.length + Math.min(2, early[side] - done[side]), side];
    const held = events[side].charCodeAt((done[side] += 2) - 1);
    const isAtMark = done[side] === early[side];
    // No side holds the value while the first code ends and the second starts.
    const canHandOver = !(isSequence && side === 0 && isAtMark) || (one.toEnd && other.fromStart);
    if (done[0] === events[0].length && done[1] === events[1].length) emit(starter, held, gaps, mark, marker);
    for (let next = 0; next < 2; next++) {
      if (!mayGoOn(next)) continue;
      const wanted = events[next].charCodeAt(done[next]);
      if (next !== side && wanted === held && canHandOver) extend(starter, next, gaps, Math.min(mark, gaps.length + 1), marker);
      else if (into.context.fillsGap(held, wanted, isAtMark)) extend(starter, next, gaps + gapOf(held, wanted), mark, marker);
    }
    done[side] -= 2;
  }

  function emit(starter: number, last: number, gaps: string, mark: number, marker: number): void {
    const opening = isSequence && starter === 1 ? after(one.killed, other) : sides[starter];
    const marking = isSequence && marker === 0 ? before(one, other.killed) : sides[marker];
    into.add({
      first: opening.first,
      last,
      gaps,
      late: gaps.length + 2 - mark,
      fromStart: opening.fromStart,
      toEnd: mark % 2 === 1 || marking.toEnd,
      killed: mark === 0 ? union(one.killed, other.killed) : EMPTY,
    });
  }

  for (let side = 0; side < 2; side++) if (mayGoOn(side)) extend(side, side, '', 0, side);
}

/** What is left of a trace beside code that writes these variables before it returns. */
export const beside = (trace: Trace, killed: BitSet): Trace =>
  earlyIn(trace) === 0 ? { ...trace, killed: union(trace.killed, killed) } : trace;

/** The same, where the trace comes after that code. */
export const after = (killed: BitSet, trace: Trace): Trace =>
  trace.fromStart && has(killed, trace.first) ? { ...trace, fromStart: false } : beside(trace, killed);

/** The same, where the trace comes before that code. */
export function before(trace: Trace, killed: BitSet): Trace {
  const held = heldAtMark(trace);
  return trace.toEnd && held !== undefined && has(killed, held) ? { ...trace, toEnd: false } : beside(trace, killed);
}
