import { accessesGlobal, isAccess, isInvocation, isAwaited, type InvocationEdge } from '../../graph/edges';
import { type Body, type Edge, ENTRY, EXIT, type Node } from '../../graph/flow-graph';
import { appended } from '../../base/collections';
import { tableOf, type Unknowns } from '../../solver/constraint-system';
import { FLAGS, joinAll, type Lattice } from '../../solver/lattice';
import { iterate, type Waiting } from '../../base/worklist';
import { calleesOf, type Routine } from './routine';

/** A routine's control flow graph, cut down to what is reachable from its entry. All later analyses see only this part. */
export interface Flow {
  readonly routine: Routine;
  /** In reverse postorder. */
  readonly nodes: readonly Node[];
  /** Each node's position in `nodes`, or -1 where it is unreachable. */
  readonly position: Int32Array;
  /** The edges that leave reachable nodes. A call that never returns is among them, although its `to` is unreachable. */
  readonly edges: readonly Edge[];
  readonly outgoing: readonly (readonly Edge[])[];
  readonly incoming: readonly (readonly Edge[])[];
  /** The edges that start routines, and the keys of those routines, each once. */
  readonly invocations: readonly InvocationEdge[];
  readonly callees: readonly string[];
  /** One of the invocations for each callee. */
  readonly distinctInvocations: readonly InvocationEdge[];
  /** Whether it creates a thread, itself or through its callees. */
  readonly spawns: boolean;
  readonly spawningCallees: ReadonlySet<string>;
  /** Whether it reads or writes a global, itself or through what it starts. */
  readonly touchesGlobals: boolean;
  /** It shares no variable with another routine, so only arguments and results pass in and out, and nothing interferes. */
  readonly isSealed: boolean;
}

const RETURNS = 1;
const SPAWNS = 2;
const TOUCHES_GLOBALS = 4;
const OUTCOME = tableOf(FLAGS);
const NO_EDGES: Edge[] = [];

export const isReached = (flow: Flow, node: Node): boolean => flow.position[node] >= 0;

/** A run passes a call, or a parallel edge, only if every routine that it waits for can return. */
export function flowConstraints(routine: Routine, unknowns: Unknowns): Flow {
  const flow = flowOf(routine, (callee) => unknowns.get(OUTCOME, callee));
  const outcome =
    (isReached(flow, EXIT) ? RETURNS : 0) | (flow.spawns ? SPAWNS : 0) | (flow.touchesGlobals ? TOUCHES_GLOBALS : 0);
  unknowns.add(OUTCOME, routine.key, outcome);
  return flow;
}

function flowOf(routine: Routine, outcomeOf: (callee: string) => number): Flow {
  const { nodeCount } = routine.body;
  const outgoing = outgoingIn(routine.body);
  const spawningCallees = new Set<string>();
  let touchesGlobals = false;

  function completes(edge: Edge): boolean {
    if (!isInvocation(edge)) return true;
    let returns = true;
    for (const callee of calleesOf(routine, edge)) {
      const outcome = outcomeOf(callee);
      if (outcome & SPAWNS) spawningCallees.add(callee);
      if (outcome & TOUCHES_GLOBALS) touchesGlobals = true;
      returns &&= (outcome & RETURNS) !== 0;
    }
    return returns || !isAwaited(edge);
  }

  const nodes = reversePostorder(outgoing, completes);
  const position = new Int32Array(nodeCount).fill(-1);
  const edges = new Array<Edge>(routine.body.edges.length);
  let edgeCount = 0;
  const invocations: InvocationEdge[] = [];
  const incoming = new Array<Edge[]>(nodeCount).fill(NO_EDGES);
  for (let index = 0; index < nodes.length; index++) {
    position[nodes[index]] = index;
    const leaving = outgoing[nodes[index]];
    for (let i = 0; i < leaving.length; i++) {
      const edge = leaving[i];
      edges[edgeCount++] = edge;
      // Most edges are alone at both ends, and one list serves for both.
      incoming[edge.to] = leaving.length === 1 && incoming[edge.to] === NO_EDGES ? leaving : appended(incoming[edge.to], edge);
      if (isAccess(edge)) touchesGlobals ||= accessesGlobal(edge);
      else if (isInvocation(edge)) invocations.push(edge);
    }
  }
  edges.length = edgeCount;
  const spawns = spawningCallees.size > 0 || invocations.some((edge) => edge.kind === 'spawn');

  const byCallee = new Map<Edge | string, InvocationEdge>();
  for (const edge of invocations) byCallee.set(edge.kind === 'parallel' ? edge : edge.callee, edge);
  const distinctInvocations = [...byCallee.values()];
  const callees: string[] = [];
  for (const edge of distinctInvocations) for (const callee of calleesOf(routine, edge)) callees.push(callee);
  return {
    routine,
    nodes,
    position,
    edges,
    outgoing,
    incoming,
    invocations,
    callees,
    distinctInvocations,
    spawns,
    spawningCallees,
    touchesGlobals,
    isSealed: !touchesGlobals && routine.procedure.bodies.length === 1,
  };
}

/** Taking later edges first puts the nodes of a structured procedure in source order. */
function reversePostorder(outgoing: Flow['outgoing'], completes: (edge: Edge) => boolean): Node[] {
  const order: Node[] = [];
  const path = [ENTRY];
  /** How many of each node's edges are still to try, or -1 before the search comes to it. */
  const untried = new Int32Array(outgoing.length).fill(-1);
  untried[ENTRY] = outgoing[ENTRY].length;
  while (path.length > 0) {
    const node = path[path.length - 1];
    if (untried[node] === 0) {
      order.push(node);
      path.pop();
      continue;
    }
    const edge = outgoing[node][--untried[node]];
    if (!completes(edge) || untried[edge.to] >= 0) continue;
    untried[edge.to] = outgoing[edge.to].length;
    path.push(edge.to);
  }
  return order.toReversed();
}

/** The flow that a routine would have if every callee returned. */
export const flowIfAllReturn = (routine: Routine): Flow => flowOf(routine, () => RETURNS);

export type Direction = 'forward' | 'backward';

/** Solves a dataflow problem within one routine. `boundary` is the value at its entry or, backward, at its exit. */
export function solveFlow<T>(
  flow: Flow,
  direction: Direction,
  lattice: Lattice<T>,
  boundary: T,
  step: (edge: Edge, value: T) => T,
  afterVisit?: (node: Node, value: T, waiting: Waiting) => void,
): readonly T[] {
  const { nodes, position } = flow;
  const forward = direction === 'forward';
  const [sources, sinks] = forward ? [flow.incoming, flow.outgoing] : [flow.outgoing, flow.incoming];
  const origin = forward ? ENTRY : EXIT;
  const turnOf = (index: number): number => (forward ? index : nodes.length - 1 - index);
  const values = new Array<T>(position.length).fill(lattice.bottom);
  const across = (edge: Edge): T => step(edge, values[forward ? edge.from : edge.to]);
  const nodeAt = (turn: number): Node => nodes[turnOf(turn)];

  const visit = (turn: number, schedule: (turn: number) => void): void => {
    const node = nodeAt(turn);
    const from = sources[node];
    const value = node === origin ? boundary : from.length === 1 ? across(from[0]) : joinAll(lattice, from.map(across));
    if (lattice.equal(value, values[node])) return;
    values[node] = value;
    const onward = sinks[node];
    for (let i = 0; i < onward.length; i++) {
      const next = position[forward ? onward[i].to : onward[i].from];
      if (next >= 0) schedule(turnOf(next));
    }
  };
  iterate(
    nodes.length,
    visit,
    afterVisit && ((turn, waiting) => afterVisit(nodeAt(turn), values[nodeAt(turn)], () => waiting().map(nodeAt))),
  );
  return values;
}

function outgoingIn({ nodeCount, edges }: Body): Edge[][] {
  const lists = new Array<Edge[]>(nodeCount).fill(NO_EDGES);
  for (let i = 0; i < edges.length; i++) lists[edges[i].from] = appended(lists[edges[i].from], edges[i]);
  return lists;
}
