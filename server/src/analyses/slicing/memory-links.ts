// The dependences that only the trails show: through a call of code that is not analysed, through memory that is not tracked,
// and into and out of a callee by its pointer parameters. Slices follow them, and no verdict rests on them.

import { groupBy, obtain } from '../../base/collections';
import { memoize, memoizeWork } from '../../base/memo';
import type { Work } from '../../base/work';
import { isAccess } from '../../graph/edges';
import type { Procedure } from '../../graph/flow-graph';
import type { MemoryObject, Reach, Step, Trail } from '../../graph/trail';
import { FIRST_PARAMETER } from '../../graph/variables';
import { pathsFrom } from '../../solver/search';
import type { Solution } from '../analyser';
import type { Direction } from '../control/flow';
import { routinesOf } from '../control/routine';
import { type DependenceGraph, dependenceGraph, type Link, type Vertex } from './dependence-graph';

export const memoryLinks = memoizeWork(function* (solution: Solution): Work<MemoryLinks> {
  const links = new MemoryLinks(solution, yield* dependenceGraph(solution));
  for (const procedure of solution.program.procedures) {
    links.addProcedure(procedure);
    yield;
  }
  return links;
});

interface Touch {
  readonly step: Step;
  readonly member?: string;
}

/** One procedure's steps, by the objects that they touch. */
interface Touches extends Record<'reads' | 'writes', Map<MemoryObject, Touch[]>> {
  readonly trail: Trail;
}

export class MemoryLinks {
  private readonly vertices = new Map<Step, Vertex>();
  private readonly steps = new Map<Vertex, { step: Step; touches: Touches }>();
  /** What a pointer parameter's target holds when its procedure starts, and when it returns. */
  private readonly ports = new Map<string, Vertex>();
  private readonly added = { forward: new Map<Vertex, Link[]>(), backward: new Map<Vertex, Link[]>() };

  constructor(
    private readonly solution: Solution,
    private readonly graph: DependenceGraph,
  ) {}

  vertexOf(step: Step): Vertex | undefined {
    return this.vertices.get(step);
  }

  stepAt(vertex: Vertex): Step | undefined {
    return this.steps.get(vertex)?.step;
  }

  /** With those of the dependence graph. */
  linksOf(vertex: Vertex, direction: Direction): Link[] {
    const others = this.partnersOf(vertex, direction).map((other): Link =>
      direction === 'forward' ? { from: vertex, to: other, kind: 'data' } : { from: other, to: vertex, kind: 'data' },
    );
    return [...this.graph.linksOf(vertex, direction), ...(this.added[direction].get(vertex) ?? []), ...others];
  }

  addProcedure(procedure: Procedure): void {
    const { source, indexOf, graphs } = this.solution;
    const trail = source.trailOf?.(procedure);
    if (!trail) return;
    const own = routinesOf(procedure).flatMap(({ key }) => graphs[indexOf.get(key) ?? -1] ?? []);
    const edges = groupBy(own.flatMap(({ flow }) => flow.edges).filter(isAccess), ({ span }) => span);
    const calls = groupBy(
      own.flatMap(({ callSites }) => callSites),
      ({ edge }) => edge.span,
    );
    const touches: Touches = { trail, reads: new Map(), writes: new Map() };
    for (const step of trail.steps) {
      const [loads, stores] = [step.reads.some(isHidden), step.writes.some(isHidden)];
      if (step.kind === 'declaration' || (step.kind !== 'call' && !loads && !stores)) continue;
      const statement = procedure.statements.findLast(({ span }) => span.start <= step.span.start && step.span.end <= span.end);
      const parent = statement && this.graph.vertexOf(statement);
      if (!parent) continue;
      const vertex: Vertex = { routine: parent.routine, span: step.span, forward: [], backward: [] };
      this.vertices.set(step, vertex);
      this.steps.set(vertex, { step, touches });
      this.link({ from: parent, to: vertex, kind: 'control' });
      for (const edge of edges.get(step.span) ?? []) {
        const other = this.graph.vertexOf(edge) as Vertex;
        if (edge.kind === 'use' || (stores && step.kind !== 'call')) this.link({ from: other, to: vertex, kind: 'data' });
        if (edge.kind === 'assign' || loads) this.link({ from: vertex, to: other, kind: 'data' });
      }
      this.addTouches(procedure, step, vertex, touches);
      for (const callSite of calls.get(step.span) ?? []) {
        const callee = graphs[indexOf.get(callSite.callee) as number].flow.routine.procedure;
        step.parameters.forEach(({ reads, writes }, index) => {
          const port = (side: 'reads' | 'writes'): Vertex => this.port(callee, FIRST_PARAMETER + index, side);
          if (reads) this.link({ from: vertex, to: port('reads'), kind: 'enter', callSite });
          if (writes) this.link({ from: port('writes'), to: vertex, kind: 'leave', callSite });
        });
      }
    }
  }

  private addTouches(procedure: Procedure, step: Step, vertex: Vertex, touches: Touches): void {
    for (const side of ['reads', 'writes'] as const) {
      for (const { objects, member } of step[side]) {
        for (const object of objects.filter(({ isTracked }) => !isTracked)) {
          obtain(touches[side], object, () => []).push({ step, member });
          if (object.parameter === undefined) continue;
          const port = this.port(procedure, object.parameter, side);
          this.link(side === 'reads' ? { from: port, to: vertex, kind: 'data' } : { from: vertex, to: port, kind: 'data' });
        }
      }
    }
  }

  /** The later steps that may read what this one writes, or the reverse. They are found on demand, since each may meet each. */
  private partnersOf(vertex: Vertex, direction: Direction): Vertex[] {
    const { step, touches } = this.steps.get(vertex) ?? {};
    if (!step || !touches) return [];
    const [mine, theirs] = direction === 'forward' ? [step.writes, touches.reads] : [step.reads, touches.writes];
    const isInOrder = (other: Step): boolean =>
      direction === 'forward' ? precedes(touches.trail, step, other) : precedes(touches.trail, other, step);
    return mine.flatMap(({ objects, member }) =>
      objects
        .flatMap((object) => theirs.get(object) ?? [])
        .filter((other) => (!member || !other.member || member === other.member) && isInOrder(other.step))
        .map((other) => this.vertices.get(other.step) as Vertex),
    );
  }

  private port({ symbol }: Procedure, parameter: number, side: 'reads' | 'writes'): Vertex {
    const routine = this.solution.indexOf.get(symbol) as number;
    return obtain(this.ports, `${symbol} ${parameter} ${side}`, () => ({ routine, forward: [], backward: [] }));
  }

  private link(link: Link): void {
    obtain(this.added.forward, link.from, () => []).push(link);
    obtain(this.added.backward, link.to, () => []).push(link);
  }
}

/** Whether some run may take the first step before the second. */
function precedes({ points, successors }: Trail, first: Step, second: Step): boolean {
  const [from, to] = [points.get(first), points.get(second)];
  if (!successors || !from || !to || (from.block === to.block && from.index < to.index)) return true;
  const leadsTo = pathsAlong(successors);
  return from.block === to.block ? successors[to.block].some((next) => leadsTo(next, to.block)) : leadsTo(from.block, to.block);
}

const pathsAlong = memoize((successors: readonly (readonly number[])[]) => pathsFrom(0, (block) => successors[block]));

const isHidden = ({ objects, isOpen }: Reach): boolean => isOpen || objects.some(({ isTracked }) => !isTracked);
