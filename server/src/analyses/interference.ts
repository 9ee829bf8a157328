// Possible interference: what the edges that may run beside a point generate (Lammich and Müller-Olm, sections 6 and 7).
// Kill/gen problems and the dependence analyses differ only in what an edge generates, so they share these constraints.

import { isAwaited, sharesLocals, sharesThreadLocals, type InvocationEdge } from '../graph/edges';
import { type Edge, type EdgeOf, EXIT, type Node } from '../graph/flow-graph';
import { type BitSet, EMPTY, membersOf, setOf, subtract, union } from '../solver/bit-set';
import { type Table, tableOf, type Unknowns } from '../solver/constraint-system';
import { BIT_SETS, joinAll, type Lattice } from '../solver/lattice';
import { reach } from '../solver/search';
import { type Flow, solveFlow } from './control/flow';
import { calleesOf } from './control/routine';

/** Facts that one thread can pass to another. */
export interface SharedFacts<T> extends Lattice<T> {
  /** Keeps the facts about globals. Only those cross a call, since a callee cannot see its caller's locals. */
  global(facts: T): T;
  /** Drops the facts about these variables. Keeping them would be sound too. */
  without(facts: T, variables: BitSet): T;
}

/** What a routine's own edges generate. */
export interface Generated<T> {
  by(edges: readonly Edge[]): T;
  /** The same for all its edges, which is cheaper than edge by edge. */
  readonly byAllEdges: T;
  /** What reaching its exit generates. */
  readonly atExit?: T;
  /** Narrows facts to those that can matter in a callee, so that a change to the others does not evaluate it again. */
  relevantTo?(callee: string, facts: T): T;
  /** Adds what a callee's global facts mean for this routine's locals. */
  fromCallee?(facts: T): T;
}

export class Interference<T> {
  /** What a routine, its callees and its threads can generate: the paper's LS, as a set of edges. */
  private readonly within: Table<T>;
  /** The part of `within` that the routine's threads generate. */
  private readonly inThreads: Table<T>;
  /** What the threads that outlive the routine generate: SP at its exit. */
  private readonly leftRunning: Table<T>;
  /** What can be generated in parallel with the routine's entry: PI there. */
  private readonly beside: Table<T>;
  /** What can be generated after the routine has returned: L at its exit. */
  private readonly afterwards: Table<T>;

  constructor(
    private readonly facts: SharedFacts<T>,
    private readonly threadLocals: BitSet,
  ) {
    this.within = tableOf(facts);
    this.inThreads = tableOf(facts);
    this.leftRunning = tableOf(facts);
    this.beside = tableOf(facts);
    this.afterwards = tableOf(facts);
  }

  /** The interference at each node of a routine. It does not depend on what the routine generates itself. */
  receive(flow: Flow, unknowns: Unknowns): (node: Node) => T {
    const { facts } = this;
    const beside = unknowns.get(this.beside, flow.routine.key);
    if (!flow.spawns) return () => beside;
    const running = this.runningAt(flow, unknowns);
    unknowns.add(this.leftRunning, flow.routine.key, running(EXIT));
    const known: T[] = [];
    return (node) => (known[node] ??= facts.join(beside, running(node)));
  }

  /** Adds the interference that the routine causes in its callers and callees. `at` is the result of `receive`. */
  publish(flow: Flow, unknowns: Unknowns, at: (node: Node) => T, generated: Generated<T>): void {
    const { facts } = this;
    const { routine } = flow;
    const inside = new Map<Edge, T[]>();
    // A routine without threads adds the same for each call of one callee, so one call is enough.
    const invocations = flow.spawns ? flow.invocations : flow.distinctInvocations;
    for (const edge of invocations) {
      const parts = calleesOf(routine, edge).map((callee) => this.seenAcross(edge, unknowns.get(this.within, callee)));
      inside.set(edge, sharesLocals(edge) ? parts : parts.map((part) => generated.fromCallee?.(part) ?? part));
    }
    const along = (edges: readonly Edge[]): T =>
      joinAll(facts, [generated.by(edges), ...edges.flatMap((edge) => inside.get(edge) ?? [])]);
    const atExit = flow.position[EXIT] >= 0 ? (generated.atExit ?? facts.bottom) : facts.bottom;
    const all = joinAll(facts, [generated.byAllEdges, atExit, ...[...inside.values()].flat()]);
    unknowns.add(this.within, routine.key, routine.isBranch ? all : facts.global(all));

    const addTo = (table: Table<T>, edge: InvocationEdge, callee: string, value: T): void => {
      const visible = sharesLocals(edge) ? value : facts.global(value);
      unknowns.add(table, callee, generated.relevantTo ? generated.relevantTo(callee, visible) : visible);
    };
    for (const edge of invocations) {
      const siblings = edge.kind === 'parallel' ? this.siblingsIn(edge, inside.get(edge) ?? []) : [];
      calleesOf(routine, edge).forEach((callee, i) =>
        addTo(this.beside, edge, callee, facts.join(at(edge.from), siblings[i] ?? facts.bottom)),
      );
    }
    if (!flow.spawns) return;

    // A thread runs beside all that its creator goes on to do, also after the creator's procedure has returned.
    const onReturn = facts.join(atExit, unknowns.get(this.afterwards, routine.key));
    const own = new Map(flow.edges.map((edge) => [edge, along([edge])]));
    const later = solveFlow(flow, 'backward', facts, onReturn, (edge, after) => facts.join(after, own.get(edge) ?? facts.bottom));
    for (const edge of flow.invocations) {
      for (const callee of calleesOf(routine, edge)) {
        const rest = this.seenAcross(edge, later[edge.to]);
        if (flow.spawningCallees.has(callee)) addTo(this.afterwards, edge, callee, rest);
        if (isAwaited(edge)) {
          if (flow.spawningCallees.has(callee)) unknowns.add(this.inThreads, routine.key, unknowns.get(this.inThreads, callee));
          continue;
        }
        unknowns.add(this.inThreads, routine.key, facts.global(along([edge])));
        const window = edge.handle === undefined ? undefined : edgesUntilJoin(flow, edge);
        const untilJoin = window && facts.join(along(window), window.some(({ to }) => to === EXIT) ? onReturn : facts.bottom);
        addTo(this.beside, edge, callee, untilJoin === undefined ? rest : this.seenAcross(edge, untilJoin));
      }
    }
  }

  /** Makes facts hold throughout a thread, as if an edge beside it generated them. */
  expose(thread: string, unknowns: Unknowns, value: T): void {
    unknowns.add(this.beside, thread, this.facts.without(this.facts.global(value), this.threadLocals));
  }

  /** What the threads that were started since the routine's entry, and not joined since, generate: SP. */
  private runningAt(flow: Flow, unknowns: Unknowns): (node: Node) => T {
    const { facts } = this;
    const unjoined = new Map<Edge, T>();
    const joinable = new Map<number, T>();
    for (const edge of flow.invocations) {
      if (isAwaited(edge)) {
        const spawning = calleesOf(flow.routine, edge).filter((callee) => flow.spawningCallees.has(callee));
        unjoined.set(
          edge,
          joinAll(
            facts,
            spawning.map((callee) => unknowns.get(this.leftRunning, callee)),
          ),
        );
        continue;
      }
      const all = this.seenAcross(edge, unknowns.get(this.within, edge.callee));
      unjoined.set(edge, edge.handle === undefined ? all : unknowns.get(this.inThreads, edge.callee));
      if (edge.handle !== undefined) joinable.set(edge.handle, facts.join(joinable.get(edge.handle) ?? facts.bottom, all));
    }
    const neverJoined = solveFlow(flow, 'forward', facts, facts.bottom, (edge, before) =>
      facts.join(before, unjoined.get(edge) ?? facts.bottom),
    );
    if (joinable.size === 0) return (node) => neverJoined[node];
    const handles = solveFlow(flow, 'forward', BIT_SETS, EMPTY, openHandles);
    return (node) =>
      joinAll(facts, [neverJoined[node], ...membersOf(handles[node]).map((handle) => joinable.get(handle) ?? facts.bottom)]);
  }

  /** For each branch, what the other branches generate. Prefix and suffix joins keep this linear in their number. */
  private siblingsIn(edge: EdgeOf<'parallel'>, branches: readonly T[]): T[] {
    const { facts } = this;
    const privates = setOf(edge.privates ?? []);
    const fromRight = new Array<T>(branches.length + 1).fill(facts.bottom);
    for (let i = branches.length - 1; i >= 0; i--) fromRight[i] = facts.join(fromRight[i + 1], branches[i]);
    let fromLeft = facts.bottom;
    return branches.map((branch, i) => {
      const others = facts.join(fromLeft, fromRight[edge.replicated ? i : i + 1]);
      fromLeft = facts.join(fromLeft, branch);
      return facts.without(others, privates);
    });
  }

  /** Drops the facts about thread-locals where the edge starts a thread with its own copies. */
  private seenAcross(edge: InvocationEdge, value: T): T {
    return sharesThreadLocals(edge) ? value : this.facts.without(value, this.threadLocals);
  }
}

/** The threads that a join waits for. */
export function threadsOf(flow: Flow, { handle }: EdgeOf<'join'>): string[] {
  return flow.invocations.flatMap((edge) => (edge.kind === 'spawn' && edge.handle === handle ? [edge.callee] : []));
}

function openHandles(edge: Edge, before: BitSet): BitSet {
  switch (edge.kind) {
    case 'spawn':
      return edge.handle === undefined ? before : union(before, setOf([edge.handle]));
    case 'join':
      return subtract(before, setOf([edge.handle]));
    case 'skip':
    case 'assign':
    case 'use':
    case 'call':
    case 'parallel':
      return before;
  }
}

/** What the creator can do while a joinable thread runs, the joins included. */
function edgesUntilJoin(flow: Flow, spawn: EdgeOf<'spawn'>): Edge[] {
  const endsIt = (edge: Edge): boolean => edge.kind === 'join' && edge.handle === spawn.handle;
  const next = (edge: Edge): readonly Edge[] => (endsIt(edge) || flow.position[edge.to] < 0 ? [] : flow.outgoing[edge.to]);
  return [...reach(flow.outgoing[spawn.to], next)];
}
