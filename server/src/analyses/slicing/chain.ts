import { obtain } from '../../base/collections';
import type { Work } from '../../base/work';
import type { Solution } from '../analyser';
import type { CallSite } from '../dependence/value-graph';
import type { DependenceGraph, Link, Vertex } from './dependence-graph';

/** The calls that a walk has gone into and not left. Equal stacks are one object. */
interface Stack {
  readonly top?: CallSite;
  readonly rest?: Stack;
  readonly pushed: Map<CallSite, Stack>;
  readonly visited: Set<Vertex>;
}

interface State {
  readonly vertex: Vertex;
  readonly stack: Stack;
  readonly way?: { readonly link: Link; readonly from: State };
}

/** Bounds the search, since recursion has infinitely many stacks. */
const MOST_STATES = 200_000;

/**
 * A shortest chain from a store to a relevant read, on which each return matches its call.
 * It is empty where there is none, and undefined where the search gives up.
 * With `ignoresStacks`, a return may go to any call, which always gives an answer soon.
 */
export function* chainFrom(
  solution: Solution,
  graph: DependenceGraph,
  starts: readonly Vertex[],
  ignoresStacks = false,
): Work<Link[] | undefined> {
  const empty: Stack = { pushed: new Map(), visited: new Set() };
  let states = 0;
  // Users do not see a phi as a link of the chain, so passing one adds nothing to the length.
  for (let round = starts.map((vertex): State => ({ vertex, stack: empty })); round.length > 0 && states < MOST_STATES;) {
    const next: State[] = [];
    for (const state of round) {
      const { vertex, stack } = state;
      if (vertex.edge?.kind === 'use') return linksTo(state);
      if (stack.visited.has(vertex)) continue;
      stack.visited.add(vertex);
      if (++states % 1000 === 0) yield;
      for (const link of [...pastCalls(solution, graph, vertex), ...graph.linksOf(vertex, 'forward')]) {
        const { to, kind } = link;
        if (kind === 'control' || (to.value && !solution.needs[to.routine].isNeeded(to.value))) continue;
        const after = ignoresStacks || kind === 'thread' ? empty : stackAfter(link, stack, empty);
        if (after) (kind === 'data' && !to.edge ? round : next).push({ vertex: to, stack: after, way: { link, from: state } });
      }
    }
    round = next;
  }
  return states < MOST_STATES ? [] : undefined;
}

function stackAfter({ kind, callSite }: Link, stack: Stack, empty: Stack): Stack | undefined {
  if (!callSite) return stack;
  if (kind === 'enter')
    return obtain(stack.pushed, callSite, () => ({ top: callSite, rest: stack, pushed: new Map(), visited: new Set() }));
  return stack === empty ? empty : stack.top === callSite ? stack.rest : undefined;
}

/** Links past the calls that may leave the value unchanged, so that the chain need not enter them. */
function pastCalls({ graphs, source }: Solution, graph: DependenceGraph, from: Vertex): Link[] {
  const { value, routine } = from;
  const { users, inputsOf } = graphs[routine];
  const kept =
    value && !source.isOutParameter?.(value.variable)
      ? (users[value.id] ?? []).filter((user) => user.kind === 'returned' && inputsOf(user, 'unchanged').includes(value))
      : [];
  return kept.map((user) => ({ from, to: graph.vertexOf(user) as Vertex, kind: 'data' }));
}

function linksTo(last: State): Link[] {
  const links: Link[] = [];
  for (let { way } = last; way; way = way.from.way) links.push(way.link);
  return links.reverse();
}
