// Who runs a routine. The graph has outside code as threads, since it may call at any time, but users must not hear it called so.

import { memoize } from '../../base/memo';
import type { InvocationEdge } from '../../graph/edges';
import { reach } from '../../solver/search';
import type { Solution } from '../analyser';
import { calleesOf } from '../control/routine';

export interface Runners {
  /** Whether it may run in a thread or a parallel branch that the program's own text starts. */
  isInThread(routine: number): boolean;
  /** The nearest routine that outside code may call and that leads to this one, which may be itself. */
  entryOf(routine: number): number | undefined;
}

export const runnersOf = memoize(({ flows, indexOf }: Solution): Runners => {
  const startedBy = (routine: number, counts: (edge: InvocationEdge) => boolean = () => true): number[] =>
    flows[routine].invocations
      .filter(counts)
      .flatMap((edge) => calleesOf(flows[routine].routine, edge).flatMap((key) => indexOf.get(key) ?? []));
  const isOutside = (edge: InvocationEdge): boolean => edge.kind === 'spawn' && edge.borrowsThreads === true;
  const threads = flows.flatMap((_, routine) => startedBy(routine, (edge) => edge.kind !== 'call' && !isOutside(edge)));
  const inThreads = reach(threads, startedBy);

  const outside = flows.flatMap((_, routine) => startedBy(routine, isOutside));
  const called = outside.flatMap((routine) => startedBy(routine, (edge) => !isOutside(edge)));
  const entries = new Map(called.map((routine) => [routine, routine]));
  for (const [routine, entry] of entries)
    for (const callee of startedBy(routine)) if (!entries.has(callee)) entries.set(callee, entry);
  return { isInThread: (routine) => inThreads.has(routine), entryOf: (routine) => entries.get(routine) };
});
