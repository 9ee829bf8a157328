// Unfolds a flow graph into the graph of all its interleavings. Branches ignore data, so a state is only control:
// where each thread is. What a step does to the data is written on the step.

import type { Expression } from '../../server/src/graph/expression';
import { type Edge, type EdgeOf, ENTRY, EXIT, type Point, type Procedure, type Program } from '../../server/src/graph/flow-graph';
import { FIRST_PARAMETER, isGlobal, RESULT, type VariableId } from '../../server/src/graph/variables';

export interface Bounds {
  readonly callDepth: number;
  readonly threads: number;
  readonly states: number;
}

export interface Runs {
  /** For each state, where its threads and branches stand, ready for their next edge. State 0 is the first. */
  readonly positions: readonly (readonly Position[])[];
  readonly steps: readonly Step[];
  /** False where a bound cut some runs short. */
  readonly complete: boolean;
}

export interface Position extends Point {
  readonly procedure: Procedure;
  readonly frame: Frame;
}

/** Names one running call by its place in the tree of threads, calls and branches. A later call may reuse it. */
export type Frame = string;
/** A global, a local of one call, or the value that an assignment holds between its read and its write. */
export type Cell = string;

export const cellOf = (frame: Frame, variable: VariableId): Cell =>
  isGlobal(variable) ? `#${variable}` : `${frame}#${variable}`;

/** It evaluates and reads first, and then does all its writes at once. */
export interface Effect {
  readonly evaluates?: { readonly frame: Frame; readonly values: readonly Expression[] };
  readonly relevantReads?: readonly Cell[];
  readonly writes?: readonly Write[];
  readonly endsMain?: boolean;
}

export interface Step extends Effect {
  readonly from: number;
  readonly to: number;
}

export interface Write {
  readonly target: Cell;
  readonly sources: readonly Cell[];
  /** A literal's value, a copy of the one source, no value at all, or anything else. */
  readonly value: bigint | 'copy' | 'unset' | 'other';
  /** Where the source text has this write. The offset counts from the procedure's start. */
  readonly origin?: { readonly procedure: Procedure; readonly offset: number; readonly site?: number };
}

/** A thread or a branch, with all that it waits for. */
interface Task extends Point {
  readonly procedure: Procedure;
  /** An edge that has begun: an assignment that has read, a call, or a parallel edge. */
  readonly inside?: Edge;
  readonly children?: readonly Task[];
}

/** A thread keeps its slot for life, and the slot is free afterwards. */
type State = readonly (Task | undefined)[];

interface Place {
  readonly path: string;
  readonly frame: Frame;
  readonly depth: number;
}

interface Move extends Effect {
  readonly task: Task;
  readonly spawns?: Task;
}

export function explore(program: Program, bounds: Bounds): Runs {
  return new Explorer(program, bounds).run();
}

class Explorer {
  private complete = true;
  private readonly procedures: ReadonlyMap<string, Procedure>;

  constructor(
    private readonly program: Program,
    private readonly bounds: Bounds,
  ) {
    this.procedures = new Map(program.procedures.map((procedure) => [procedure.symbol, procedure]));
    if (program.threadLocals.length > 0) throw new Error('The oracle knows no thread-locals.');
  }

  run(): Runs {
    const states: State[] = [[this.taskFor(this.program.start)]];
    const numbers = new Map([[keyOf(states[0]), 0]]);
    const steps: Step[] = [];
    for (const [from, state] of states.entries()) {
      for (const [next, effect] of this.successors(state)) {
        const key = keyOf(next);
        if (!numbers.has(key) && this.within('states', states.length)) numbers.set(key, states.push(next) - 1);
        const to = numbers.get(key);
        if (to !== undefined) steps.push({ ...effect, from, to });
      }
    }
    const positions = states.map((state) => state.flatMap((task, slot) => (task ? positionsIn(task, threadPlace(slot)) : [])));
    return { positions, steps, complete: this.complete };
  }

  private *successors(state: State): Iterable<[State, Effect]> {
    const freeSlot = [...state, undefined].indexOf(undefined);
    for (const [slot, thread] of state.entries()) {
      if (!thread) continue;
      const place = threadPlace(slot);
      if (thread.node === EXIT) {
        const endsMain = thread.procedure.symbol === this.program.start;
        yield [state.with(slot, undefined), { writes: frameWrites(thread.procedure, place.frame), endsMain }];
      }
      for (const { task, spawns, ...effect } of this.moves(thread, place, freeSlot)) {
        const next = state.with(slot, task);
        if (spawns) next[freeSlot] = spawns;
        yield [next, effect];
      }
    }
  }

  private *moves(task: Task, place: Place, freeSlot: number): Iterable<Move> {
    const { inside, children = [] } = task;
    if (!inside) {
      for (const edge of task.procedure.bodies[task.body].edges) {
        if (edge.from === task.node) yield* this.begin(task, edge, place, freeSlot);
      }
    } else if (children.every(({ node }) => node === EXIT)) {
      yield { task: after(task, inside), writes: finishingWrites(task, inside, place) };
    }
    for (const [index, child] of children.entries()) {
      for (const move of this.moves(child, childPlace(task, place, index), freeSlot)) {
        yield { ...move, task: { ...task, children: children.with(index, move.task) } };
      }
    }
  }

  private begin(task: Task, edge: Edge, place: Place, freeSlot: number): Move[] {
    const { frame } = place;
    const cells = (variables: readonly VariableId[]) => variables.map((variable) => cellOf(frame, variable));
    switch (edge.kind) {
      case 'skip':
        return [{ task: after(task, edge) }];
      case 'use':
        return [{ task: after(task, edge), evaluates: { frame, values: edge.values }, relevantReads: cells(edge.reads) }];
      case 'assign': {
        if (!edge.overwrites) throw new Error('The oracle knows no assignment that may keep the old value.');
        const evaluates = { frame, values: [edge.value] };
        const value = { sources: cells(edge.reads), value: valueOf(edge.value) };
        // Without a read there is no gap for another thread to use.
        if (edge.reads.length === 0)
          return [{ task: after(task, edge), writes: [{ ...destination(task, edge, frame), ...value }] }];
        return [{ task: { ...task, inside: edge }, evaluates, writes: [{ target: heldCell(place), ...value }] }];
      }
      case 'call': {
        if (!this.within('callDepth', place.depth)) return [];
        const callee = this.taskFor(edge.callee);
        const waiting = { ...task, inside: edge, children: [callee] };
        return [
          { task: waiting, writes: frameWrites(callee.procedure, childPlace(waiting, place, 0).frame, cells(edge.arguments)) },
        ];
      }
      case 'spawn': {
        if (!this.within('threads', freeSlot)) return [];
        const spawns = this.taskFor(edge.callee);
        const writes = frameWrites(spawns.procedure, threadPlace(freeSlot).frame, cells(edge.arguments));
        return [{ task: after(task, edge), spawns, writes }];
      }
      case 'parallel': {
        if (edge.replicated || edge.privates?.length) throw new Error('The oracle knows only plain parallel edges.');
        const children = edge.branches.map((body) => ({ procedure: task.procedure, body, node: ENTRY }));
        return [{ task: { ...task, inside: edge, children } }];
      }
      case 'join':
        throw new Error('The oracle knows no joins.');
    }
  }

  private taskFor(symbol: string): Task {
    return { procedure: this.procedures.get(symbol)!, body: 0, node: ENTRY };
  }

  /** Whether there is room for one more. */
  private within(bound: keyof Bounds, used: number): boolean {
    if (used >= this.bounds[bound]) this.complete = false;
    return used < this.bounds[bound];
  }
}

const after = ({ procedure, body }: Task, edge: Edge): Task => ({ procedure, body, node: edge.to });
const heldCell = ({ path }: Place): Cell => `${path}#held`;
const threadPlace = (slot: number): Place => ({ path: `${slot}`, frame: `${slot}`, depth: 0 });

function childPlace({ inside }: Task, { path, frame, depth }: Place, index: number): Place {
  const childPath = `${path}.${index}`;
  return inside?.kind === 'call' ? { path: childPath, frame: childPath, depth: depth + 1 } : { path: childPath, frame, depth };
}

function finishingWrites(task: Task, edge: Edge, place: Place): Write[] {
  if (edge.kind === 'assign') return [{ ...destination(task, edge, place.frame), sources: [heldCell(place)], value: 'copy' }];
  if (edge.kind !== 'call') return [];
  const calleeFrame = childPlace(task, place, 0).frame;
  const writes = frameWrites(task.children![0].procedure, calleeFrame);
  if (edge.result === undefined) return writes;
  return [...writes, { target: cellOf(place.frame, edge.result), sources: [cellOf(calleeFrame, RESULT)], value: 'copy' }];
}

function destination(
  { procedure }: Task,
  { target, span, site }: EdgeOf<'assign'>,
  frame: Frame,
): Pick<Write, 'target' | 'origin'> {
  return { target: cellOf(frame, target), origin: { procedure, offset: span.start, site } };
}

/** A call wipes its locals when it starts, except for the parameters, and again when it ends. */
function frameWrites(procedure: Procedure, frame: Frame, passed: readonly Cell[] = []): Write[] {
  return procedure.locals.map((_, variable) => {
    const source = passed[variable - FIRST_PARAMETER];
    const target = cellOf(frame, variable);
    if (!source) return { target, sources: [], value: 'unset' };
    return { target, sources: [source], value: 'copy', origin: { procedure, offset: procedure.span.start } };
  });
}

function valueOf(expression: Expression): Write['value'] {
  if (expression.kind === 'literal') return expression.value;
  return expression.kind === 'variable' ? 'copy' : expression.kind === 'unset' ? 'unset' : 'other';
}

function positionsIn(task: Task, place: Place): Position[] {
  if (!task.inside) return [{ ...task, frame: place.frame }];
  return (task.children ?? []).flatMap((child, index) => positionsIn(child, childPlace(task, place, index)));
}

/** Only skip edges share a target, so the target names an edge that has begun. */
function keyOf(tasks: State): string {
  const keys = tasks.map(
    (task) => task && `${task.procedure.symbol}:${task.node}>${task.inside?.to}(${keyOf(task.children ?? [])})`,
  );
  return keys.join().replace(/,+$/, '');
}
