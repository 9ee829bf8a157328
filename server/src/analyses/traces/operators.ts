// The abstract domain of sets of non-atomic runs, and its operators (Müller-Olm, sections 4.7 to 4.12), and one for `spawn`.
// Each operator fills an empty antichain, whose parallel context says which traces are worth keeping.

import { type BitSet, EMPTY, setOf, union } from '../../solver/bit-set';
import { groupBy } from '../../base/collections';
import type { Work } from '../../base/work';
import type { Antichain } from './antichain';
import type { Trace } from './trace';
import { after, before, beside, weave } from './weave';

/** The abstraction (T, D) of a set of runs that is not empty. */
export interface Runs {
  /** The variables that every run writes before its mark: the complement of T. */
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
  for (const first of sources) into.add({ first, last: target, gaps: '', late: 0, fromStart: true, toEnd: true, killed: EMPTY });
  return { killed: overwrites ? setOf([target]) : EMPTY, traces: into.traces() };
}

/** All prefixes of the runs, marked at their ends: one may stop as soon as a value has arrived, or before it writes anything. */
export function prefixesOf({ traces }: Runs, into: Antichain): Runs {
  for (const trace of traces) into.add({ ...trace, late: 0, toEnd: true, killed: EMPTY });
  return { killed: EMPTY, traces: into.traces() };
}

/** Starting a thread with these prefixes. It returns at once, but the thread may be quick enough to read what is there. */
export function spawning(prefixes: Runs, into: Antichain): Runs {
  for (const trace of prefixes.traces) {
    into.add({ ...trace, late: trace.gaps.length + 2, fromStart: false });
    if (trace.fromStart) into.add({ ...trace, late: trace.gaps.length + 1 });
  }
  return { killed: EMPTY, traces: into.traces() };
}

/** A run of `first`, and from its mark on one of `second`, beside the threads that `first` has left running. */
export function* sequence(first: Runs, second: Runs, into: Antichain): Work<Runs> {
  const { context } = into;
  into.addAll(first.traces.map((trace) => before(trace, second.killed)));
  into.addAll(second.traces.map((trace) => after(first.killed, trace)));
  const byStart = groupBy(second.traces, (trace) => trace.first);
  const afterGap = second.traces.filter((trace) => context.writes(trace.first));
  const late = afterGap.filter((trace) => trace.late > 0);
  const followersOf = (left: Trace): Iterable<Trace> =>
    left.late > 0 ? second.traces : new Set([...(byStart.get(left.last) ?? []), ...(context.reads(left.last) ? afterGap : late)]);
  for (const left of first.traces) {
    for (const right of followersOf(left)) weave(left, right, 'sequence', into);
    if (into.budget.isTimeToPause()) yield;
  }
  return { killed: union(first.killed, second.killed), traces: into.traces() };
}

/** Every interleaving of a run of each, which returns when both have. Neither destroys a trace of the other. */
export function* interleaving(one: Runs, other: Runs, into: Antichain): Work<Runs> {
  into.addAll(one.traces.map((trace) => beside(trace, other.killed)));
  into.addAll(other.traces.map((trace) => beside(trace, one.killed)));
  for (const left of one.traces) {
    for (const right of other.traces) {
      weave(left, right, 'parallel', into);
      if (into.budget.isTimeToPause()) yield;
    }
  }
  return { killed: union(one.killed, other.killed), traces: into.traces() };
}
