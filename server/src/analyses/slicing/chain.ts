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

interface Search {
  /** It keeps to one thread, and does not end at a read that is only assumed. */
  readonly isPlain?: boolean;
  /** A return may go to any call, which always gives an answer soon. */
  readonly ignoresStacks?: boolean;
  readonly mostStates: number;
}

export interface Chain {
  readonly links: readonly Link[];
  /** Each of its returns goes back to its own call. */
  readonly isMatched: boolean;
}

/** A shortest chain from a value to a relevant read. A longer one wins if it needs no second thread and no assumption. */
export function* chainFrom(solution: Solution, graph: DependenceGraph, starts: readonly Vertex[]): Work<Chain | undefined> {
  const plain = yield* search(solution, graph, starts, { isPlain: true, mostStates: MOST_STATES / 10 });
  const matched = plain?.length ? plain : yield* search(solution, graph, starts, { mostStates: MOST_STATES });
  const links = matched ?? (yield* search(solution, graph, starts, { ignoresStacks: true, mostStates: MOST_STATES }));
  return links?.length ? { links, isMatched: matched !== undefined } : undefined;
}

/** Empty where there is no chain, and undefined where the search gives up. */
function* search(
  solution: Solution,
  graph: DependenceGraph,
  starts: readonly Vertex[],
  { isPlain, ignoresStacks, mostStates }: Search,
): Work<Link[] | undefined> {
  const empty: Stack = { pushed: new Map(), visited: new Set() };
  let states = 0;
  // Users do not see a phi as a link of the chain, so passing one adds nothing to the length.
  for (let round = starts.map((vertex): State => ({ vertex, stack: empty })); round.length > 0 && states < mostStates;) {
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
        const reason = to.edge?.kind === 'use' ? to.edge.reason : undefined;
        if (reason === 'elsewhere' || (isPlain && (kind === 'thread' || reason === 'assumed'))) continue;
        const after = ignoresStacks || kind === 'thread' ? empty : stackAfter(link, stack, empty);
        if (after) (kind === 'data' && !to.edge ? round : next).push({ vertex: to, stack: after, way: { link, from: state } });
      }
    }
    round = next;
  }
  return states < mostStates ? [] : undefined;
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
  const { usersOf, inputsOf } = graphs[routine];
  const kept =
    value && !source.isOutParameter?.(value.variable)
      ? usersOf(value).filter((user) => user.kind === 'returned' && inputsOf(user, 'unchanged').includes(value))
      : [];
  return kept.map((user) => ({ from, to: graph.vertexOf(user) as Vertex, kind: 'data' }));
}

function linksTo(last: State): Link[] {
  const links: Link[] = [];
  for (let { way } = last; way; way = way.from.way) links.push(way.link);
  return links.reverse();
}
