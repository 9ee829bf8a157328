import { obtain } from '../../base/collections';
import type { Direction } from '../control/flow';
import type { Transfer } from '../dependence/value-graph';
import type { DependenceGraph, Vertex } from './dependence-graph';

/**
 * All that the seeds affect, or that affects them. A walk that has gone into a callee comes out only at the calls at
 * which some walk went in. From a seed, or after a change of thread, it may come out at any.
 */
export function sliceFrom(graph: DependenceGraph, seeds: readonly Vertex[], direction: Direction): Vertex[] {
  const inwards = direction === 'forward' ? 'enter' : 'leave';
  const outwards = direction === 'forward' ? 'leave' : 'enter';
  /** For each vertex that was reached, and each call that was gone into, whether the walk there may come out anywhere. */
  const isFree = new Map<Vertex | Transfer, boolean>();
  const waiting = new Map<Transfer, Vertex[]>();
  const pending: Vertex[] = [];
  const reached = new Set<Vertex>();

  function raise(subject: Vertex | Transfer, free: boolean): boolean {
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
    for (const { from, to, kind, transfer } of graph.linksOf(vertex, direction)) {
      const next = direction === 'forward' ? to : from;
      if (transfer && kind === inwards) {
        visit(next, false);
        if (raise(transfer, free)) for (const behind of waiting.get(transfer) ?? []) visit(behind, free);
      } else if (transfer && kind === outwards && !free) {
        obtain(waiting, transfer, () => []).push(next);
        if (isFree.has(transfer)) visit(next, isFree.get(transfer) === true);
      } else {
        visit(next, free || kind === 'thread');
      }
    }
  }
  return [...reached];
}
