// Contracts skip edges, assignments to temporaries and runs of declarations, so that a picture has about one edge for each statement.

import { isNamed } from '../../analyses';
import { type Arm, type Edge, type EdgeOf, ENTRY, EXIT, type Node, type Procedure } from '../../graph/flow-graph';
import { RESULT } from '../../graph/variables';
import { reach } from '../../solver/search';
import { groupBy } from '../../base/collections';

/** An edge of the graph, between the nodes that stand for its ends. */
export interface FoldedEdge {
  readonly edge: Edge;
  readonly from: Node;
  readonly to: Node;
  /** The arm of a branch that it starts. */
  readonly arm?: Arm;
  /** Where it stands for a run of `x ← unset` edges: all of them. */
  readonly unsets?: readonly EdgeOf<'assign'>[];
}

/** Every node that is left is a node of the body, so the facts there are the analysis's own. */
export function fold(procedure: Procedure, body: number): FoldedEdge[] {
  const edges = edgesOfStatements(procedure, body).map((edge) => ({ edge, from: edge.from, to: edge.to }));

  const leaving = groupBy(edges, ({ from }) => from);
  const shortened = contract(edges, ({ edge, from, to }) =>
    edge.kind === 'skip' && from !== ENTRY && leaving.get(from)?.length === 1 ? { drop: from, keep: to } : undefined,
  );

  const arriving = groupBy(shortened, ({ to }) => to);
  const vanishes = ({ edge, to }: FoldedEdge): boolean =>
    isHidden(procedure, edge) && to !== EXIT && arriving.get(to)?.length === 1;
  const visible = contract(withArms(shortened, vanishes), (edge) =>
    vanishes(edge) ? { drop: edge.to, keep: edge.from } : undefined,
  );
  return withUnsetsJoined(procedure, visible);
}

/** An arm's own edge mostly vanishes, so the edges that then leave the fork take its name. */
function withArms(edges: readonly FoldedEdge[], vanishes: (edge: FoldedEdge) => boolean): FoldedEdge[] {
  const leaving = groupBy(edges, ({ from }) => from);
  const arms = new Map<FoldedEdge, Arm>();
  for (const first of edges) {
    if (!first.edge.arm) continue;
    for (const edge of reach([first], (each) => (vanishes(each) ? (leaving.get(each.to) ?? []) : [])))
      arms.set(edge, first.edge.arm);
  }
  return edges.map((edge) => ({ ...edge, arm: arms.get(edge) }));
}

function withUnsetsJoined(procedure: Procedure, edges: readonly FoldedEdge[]): FoldedEdge[] {
  const [leaving, arriving] = [groupBy(edges, ({ from }) => from), groupBy(edges, ({ to }) => to)];
  const isUnset = (edge: Edge): edge is EdgeOf<'assign'> =>
    edge.kind === 'assign' && edge.value.kind === 'unset' && isNamed(procedure, edge.target);
  const isPassage = (node: Node): boolean => leaving.get(node)?.length === 1 && arriving.get(node)?.length === 1;
  const joined: FoldedEdge[] = [];
  for (const next of edges) {
    const last = joined.at(-1);
    if (
      last?.to === next.from &&
      isPassage(next.from) &&
      isUnset(last.edge) &&
      isUnset(next.edge) &&
      last.edge.overwrites === next.edge.overwrites
    )
      joined[joined.length - 1] = { ...last, to: next.to, unsets: [...(last.unsets ?? [last.edge]), next.edge] };
    else joined.push(next);
  }
  return joined;
}

function isHidden(procedure: Procedure, edge: Edge): boolean {
  switch (edge.kind) {
    case 'skip':
      return true;
    case 'assign':
      return edge.target !== RESULT && !isNamed(procedure, edge.target);
    case 'use':
      return edge.reason === 'assumed' && edge.reads.length === 0;
    case 'call':
    case 'spawn':
    case 'join':
    case 'parallel':
      return false;
  }
}

/** Leaves out the edges that neither the entry nor a statement leads to. `BodyBuilder` adds one after each jump. */
function edgesOfStatements({ bodies, statements }: Procedure, body: number): Edge[] {
  const { edges } = bodies[body];
  const leaving = groupBy(edges, ({ from }) => from);
  const nodes = new Set([ENTRY, ...statements.filter((statement) => statement.body === body).map(({ node }) => node)]);
  for (const node of nodes) for (const { to } of leaving.get(node) ?? []) nodes.add(to);
  return edges.filter(({ from }) => nodes.has(from));
}

type Merge = (edge: FoldedEdge) => { readonly drop: Node; readonly keep: Node } | undefined;

/** Merges the ends of the chosen edges. The last edge of a cycle stays, so that an empty loop is still a loop. */
function contract(edges: readonly FoldedEdge[], mergeOf: Merge): FoldedEdge[] {
  const mergedInto = new Map<Node, Node>();
  const survivorOf = (node: Node): Node => {
    const path = [];
    for (let next = mergedInto.get(node); next !== undefined; next = mergedInto.get(node)) {
      path.push(node);
      node = next;
    }
    for (const dropped of path) mergedInto.set(dropped, node);
    return node;
  };

  const kept = [];
  for (const edge of edges) {
    const merge = mergeOf(edge);
    if (merge && survivorOf(merge.keep) !== merge.drop) mergedInto.set(merge.drop, merge.keep);
    else kept.push(edge);
  }
  return kept.map((edge) => ({ ...edge, from: survivorOf(edge.from), to: survivorOf(edge.to) }));
}
