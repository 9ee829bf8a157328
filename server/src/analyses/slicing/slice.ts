import { obtain } from '../../base/collections';
import type { Direction } from '../control/flow';
import type { CallSite } from '../dependence/value-graph';
import type { DependenceGraph, Vertex } from './dependence-graph';

/**
 * A context-sensitive slice: all that the seeds affect, or that affects them. A walk that has entered a callee leaves it
 * only at the calls at which some walk entered. From a seed, or after a change of thread, it may leave at any call.
 */
export function sliceFrom(graph: Pick<DependenceGraph, 'linksOf'>, seeds: readonly Vertex[], direction: Direction): Vertex[] {
  const inwards = direction === 'forward' ? 'enter' : 'leave';
  const outwards = direction === 'forward' ? 'leave' : 'enter';
  /** For each vertex reached and each call entered, whether the walk from there may return to any caller. */
  const isFree = new Map<Vertex | CallSite, boolean>();
  const waiting = new Map<CallSite, Vertex[]>();
  const pending: Vertex[] = [];
  const reached = new Set<Vertex>();

  function raise(subject: Vertex | CallSite, free: boolean): boolean {
    if (isFree.get(subject) === true || isFree.get(subject) === free) return false;
    isFree.set(subject, free);
    return true;
  }

  function visit(vertex: Vertex, free: boolean): void {
    reached.add(vertex);
    if (raise(vertex, free)) pending.push(vertex);
  }

  for (const seed of seeds) visit(seed, true);
  for (const vertex of pending) {
    const free = isFree.get(vertex) === true;
    for (const { from, to, kind, callSite } of graph.linksOf(vertex, direction)) {
      const next = direction === 'forward' ? to : from;
      if (callSite && kind === inwards) {
        visit(next, false);
        if (raise(callSite, free)) for (const behind of waiting.get(callSite) ?? []) visit(behind, free);
      } else if (callSite && kind === outwards && !free) {
        obtain(waiting, callSite, () => []).push(next);
        if (isFree.has(callSite)) visit(next, isFree.get(callSite) === true);
      } else {
        visit(next, free || kind === 'thread');
      }
    }
  }
  return [...reached];
}
