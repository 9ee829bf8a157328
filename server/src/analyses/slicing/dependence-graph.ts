// The value graphs of all routines as one graph, with control dependence added. Slices and explanations walk it.

import { isAccess, isInvocation, targetOf, spanOfEdge } from '../../graph/edges';
import { memoize, memoizeWork } from '../../base/memo';
import { type Edge, ENTRY, type Node, type Span, type Statement } from '../../graph/flow-graph';
import type { VariableId } from '../../graph/variables';
import { groupBy, obtain } from '../../base/collections';
import type { Work } from '../../base/work';
import { pathsFrom } from '../../solver/search';
import type { Solution } from '../analyser';
import { type Direction, type Flow, isReached } from '../control/flow';
import { isShared } from '../control/routine';
import { isFlowSensitive } from '../dependence/assumptions';
import { weaklyUpdatedLocals } from '../dependence/phis';
import type { CallSite, Value } from '../dependence/value-graph';
import { type ParallelAccesses, parallelAccesses } from '../parallel-accesses';
import { controllersIn } from './control-dependence';

/** A value, an edge that uses values or starts routines, a statement, a branch, or the start of a routine. */
export interface Vertex {
  readonly routine: number;
  readonly value?: Value;
  readonly edge?: Edge;
  /** Of a vertex that stands for whatever a variable holds where some edges read it. */
  readonly variable?: VariableId;
  /** The span of the text that the vertex stands for, if there is any. */
  span?: Span;
  readonly forward: Link[];
  readonly backward: Link[];
}

export interface Link {
  readonly from: Vertex;
  readonly to: Vertex;
  /** `enter` and `leave` pass a call, which `callSite` names. `thread` is a write that a parallel read may take. */
  readonly kind: 'data' | 'control' | 'enter' | 'leave' | 'thread';
  readonly callSite?: CallSite;
}

export const dependenceGraph = memoizeWork(function* (solution: Solution): Work<DependenceGraph> {
  const graph = new DependenceGraph(solution, yield* parallelAccesses(solution));
  for (const routine of solution.graphs.keys()) {
    graph.addRoutine(routine);
    yield;
  }
  return graph;
});

export class DependenceGraph {
  private readonly vertices = new Map<object, Vertex>();
  /** The vertex that does an edge's reading and writing. */
  private readonly byEdge = new Map<Edge, Vertex>();
  /** For each flow-insensitive global, one vertex that all its writes lead to and all its reads come from. */
  private readonly globalVertices = new Map<VariableId, Vertex>();

  constructor(
    private readonly solution: Solution,
    private readonly accesses: ParallelAccesses,
  ) {}

  vertexOf(subject: Value | Edge | Statement): Vertex | undefined {
    return this.vertices.get(subject) ?? this.byEdge.get(subject as Edge);
  }

  /** Links between threads are found on demand, since each write may meet each read. */
  linksOf(vertex: Vertex, direction: Direction): Link[] {
    const { edge, routine } = vertex;
    if (!edge || !isAccess(edge)) return vertex[direction];
    if (direction === 'backward') {
      const writes = edge.reads.flatMap((variable) => this.parallelWrites(routine, edge.from, variable));
      const earlier = edge.reads.flatMap((variable) => this.weakWrites(routine, edge.from, variable));
      return [
        ...vertex.backward,
        ...earlier.map((from): Link => ({ from, to: vertex, kind: 'data' })),
        ...writes.map((from): Link => ({ from, to: vertex, kind: 'thread' })),
      ];
    }
    const target = targetOf(edge);
    const reads = target === undefined ? [] : this.parallel('read', routine, edge.from, target);
    const later = target === undefined ? [] : this.weakReads(routine, edge.to, target);
    return [
      ...vertex.forward,
      ...later.map((to): Link => ({ from: vertex, to, kind: 'data' })),
      ...reads.map((to): Link => ({ from: vertex, to, kind: 'thread' })),
    ];
  }

  /** The value graph joins the stores to a local that none overwrites, such as an array, whatever their order. Here it counts. */
  weakWrites(routine: number, node: Node, variable: VariableId): Vertex[] {
    const flow = this.solution.flows[routine];
    const writes = weakLocalsOf(flow).get(variable)?.writes ?? [];
    return writes.filter(({ to }) => pathsIn(flow)(to, node)).map((edge) => this.ofEdge(routine, edge));
  }

  private weakReads(routine: number, node: Node, variable: VariableId): Vertex[] {
    const flow = this.solution.flows[routine];
    const reads = weakLocalsOf(flow).get(variable)?.reads ?? [];
    return reads.filter(({ from }) => pathsIn(flow)(node, from)).map((edge) => this.ofEdge(routine, edge));
  }

  parallelWrites(routine: number, node: Node, variable: VariableId): Vertex[] {
    return this.parallel('write', routine, node, variable);
  }

  addRoutine(routine: number): void {
    this.addData(routine);
    this.addControl(routine);
  }

  private parallel(wanted: 'read' | 'write', routine: number, node: Node, variable: VariableId): Vertex[] {
    if (!isShared(this.solution.flows[routine].routine, variable) || this.solution.source.isOutParameter?.(variable)) return [];
    const accesses = this.accesses(routine, node, variable).filter(({ kind }) => kind === wanted);
    return accesses.map((access) => this.ofEdge(access.routine, access.edge));
  }

  private addData(routine: number): void {
    const { graphs, indexOf, assumptions, source } = this.solution;
    const graph = graphs[routine];
    const of = (value: Value, owner = routine): Vertex => this.ofValue(owner, value);
    for (const value of graph.values) {
      const vertex = of(value);
      const isWeak = value.kind === 'phi' && weakLocalsOf(graph.flow).has(value.variable);
      for (const input of value.inputs) if (!isWeak || input.kind !== 'assigned') link(of(input), vertex, 'data');
    }
    for (const { edge, inputs } of graph.uses) for (const input of inputs) link(of(input), this.ofEdge(routine, edge), 'data');
    for (const callSite of graph.callSites) {
      const callee = indexOf.get(callSite.callee) as number;
      const { entries, exits, flow } = graphs[callee];
      const call = this.ofEdge(routine, callSite.edge);
      link(call, this.create(flow, callee), 'enter', callSite);
      for (const [variable, input] of callSite.inputs) {
        const output = callSite.outputs.get(variable);
        // Each call starts its out-parameters afresh, and a recursive one leaves those of its caller alone.
        if (!source.isOutParameter?.(variable)) link(of(input), of(entries.get(variable) as Value, callee), 'enter', callSite);
        else if (output && graph.stores.some((store) => store.variable === variable)) link(of(input), of(output), 'data');
      }
      for (const [variable, output] of callSite.outputs) {
        link(of(exits.get(variable) as Value, callee), of(output), 'leave', callSite);
        link(call, of(output), 'control');
      }
    }
    for (const store of graph.stores.filter(({ kind }) => kind === 'joined')) {
      for (const write of this.parallelWrites(routine, store.edge.from, store.variable)) link(write, of(store), 'thread');
    }
    for (const edge of assumptions.globalsAreFlowSensitive ? [] : graph.flow.edges) {
      if (!isAccess(edge)) continue;
      const vertexOfGlobal = (global: VariableId): Vertex => obtain(this.globalVertices, global, () => this.create({}, routine));
      for (const read of edge.reads)
        if (!isFlowSensitive(assumptions, read)) link(vertexOfGlobal(read), this.ofEdge(routine, edge), 'thread');
      const target = targetOf(edge);
      if (target !== undefined && !isFlowSensitive(assumptions, target))
        link(this.ofEdge(routine, edge), vertexOfGlobal(target), 'thread');
    }
  }

  private addControl(routine: number): void {
    const flow = this.solution.flows[routine];
    const { procedure, body } = flow.routine;
    const start = this.create(flow, routine);
    const controllersOf = controllersIn(flow);
    const statements = procedure.statements.filter((each) => procedure.bodies[each.body] === body && isReached(flow, each.node));
    const statementsAt = groupBy(statements, ({ node }) => node);
    const branches = new Map<Node, Vertex>();
    const pending: [Vertex, Node][] = [];

    /** Makes the vertex of a branch, and links it to its condition, which it finds by going back along straight-line code. */
    const branchAt = (node: Node): Vertex => {
      const branch = this.create({}, routine);
      pending.push([branch, node]);
      let edges = flow.outgoing[node];
      for (
        let at = node;
        !edges.some(isCondition) && !statementsAt.has(at) && flow.incoming[at].length === 1;
        at = edges[0].from
      ) {
        edges = flow.incoming[at];
        branch.span = statementsAt.get(edges[0].from)?.[0].span;
      }
      for (const edge of edges.filter(isCondition)) link(this.ofEdge(routine, edge), branch, 'control');
      branch.span ??= statementsAt.get(node)?.[0].span;
      return branch;
    };

    for (const edge of flow.edges)
      if (isAccess(edge) || isInvocation(edge)) pending.push([this.ofEdge(routine, edge), edge.from]);
    for (const statement of statements)
      pending.push([Object.assign(this.create(statement, routine), { span: statement.span }), statement.node]);
    for (const [vertex, node] of pending) {
      link(start, vertex, 'control');
      for (const controller of controllersOf(node)) link(obtain(branches, controller, branchAt), vertex, 'control');
    }
  }

  private ofValue(routine: number, value: Value): Vertex {
    return value.kind === 'assigned' ? this.adopt(value, this.ofEdge(routine, value.edge)) : this.create(value, routine, value);
  }

  private adopt(value: Value, vertex: Vertex): Vertex {
    this.vertices.set(value, Object.assign(vertex, { value }));
    return vertex;
  }

  private ofEdge(routine: number, edge: Edge): Vertex {
    const span = spanOfEdge(edge);
    return obtain(this.byEdge, edge, () => ({ routine, edge, span, forward: [], backward: [] }));
  }

  private create(subject: object, routine: number, value?: Value): Vertex {
    return obtain(this.vertices, subject, () => ({ routine, value, forward: [], backward: [] }));
  }
}

const weakLocalsOf = memoize((flow: Flow) => {
  const locals = new Map(weaklyUpdatedLocals(flow).map((local) => [local, { reads: [] as Edge[], writes: [] as Edge[] }]));
  for (const edge of locals.size > 0 ? flow.edges.filter(isAccess) : []) {
    for (const variable of edge.reads) locals.get(variable)?.reads.push(edge);
    if (edge.kind === 'assign') locals.get(edge.target)?.writes.push(edge);
  }
  return locals;
});

const pathsIn = memoize((flow: Flow) =>
  pathsFrom(ENTRY, (node) => flow.outgoing[node].map(({ to }) => to).filter((to) => isReached(flow, to))),
);

const isCondition = (edge: Edge): boolean => edge.kind === 'use' && edge.reason === 'condition';

function link(from: Vertex, to: Vertex, kind: Link['kind'], callSite?: CallSite): void {
  const made = { from, to, kind, callSite };
  from.forward.push(made);
  to.backward.push(made);
}
