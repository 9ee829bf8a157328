// The flow graph in the framework's terms, which know of calls but not of threads.

import { memoize } from '../../../base/memo';
import { type Edge as FlowEdge, ENTRY, EXIT, type Node } from '../../../graph/flow-graph';
import { obtain } from '../../../base/collections';
import type { Solution } from '../../analyser';
import { isReached } from '../../control/flow';
import { calleesOf } from '../../control/routine';
import type { Edge, Point } from '../behaviour';

/** An edge, and the position of its routine in the solution. */
export interface RoutineEdge {
  readonly routine: number;
  readonly edge: FlowEdge;
}

export interface FlowPoint extends Point<RoutineEdge> {
  readonly routine: number;
}

const DEAD_END: Point<RoutineEdge> = { edges: [], isExit: false };

/** Makes each point when it is first asked for. */
export class FlowPoints {
  private readonly byRoutine = new Map<number, FlowPoint[]>();

  constructor(private readonly solution: Solution) {}

  at(routine: number, node: Node): FlowPoint {
    return (obtain(this.byRoutine, routine, () => [])[node] ??= this.make(routine, node));
  }

  /** Empty where the program has no such routine. */
  entriesOf(keys: readonly string[]): FlowPoint[] {
    return keys.flatMap((key) => this.solution.indexOf.get(key) ?? []).map((routine) => this.at(routine, ENTRY));
  }

  startedBy({ routine, edge }: RoutineEdge): FlowPoint[] {
    return this.entriesOf(calleesOf(this.solution.flows[routine].routine, edge));
  }

  private make(routine: number, node: Node): FlowPoint {
    const edges = memoize(() => this.solution.flows[routine].outgoing[node].flatMap((edge) => this.edgesFor({ routine, edge })));
    return {
      routine,
      isExit: node === EXIT,
      get edges() {
        return edges();
      },
    };
  }

  /** Starting threads is two edges: a call that leads nowhere, for the threads, and a plain one, for their creator. */
  private edgesFor(action: RoutineEdge): Edge<RoutineEdge>[] {
    const { routine, edge } = action;
    const onward = { action, isCall: false, to: this.at(routine, edge.to) };
    switch (edge.kind) {
      case 'skip':
      case 'assign':
      case 'use':
      case 'join':
        return [onward];
      case 'call':
        return [{ ...onward, isCall: true }];
      case 'spawn':
      case 'parallel': {
        const start = { action, isCall: true, to: DEAD_END };
        return isReached(this.solution.flows[routine], edge.to) ? [start, onward] : [start];
      }
    }
  }
}
