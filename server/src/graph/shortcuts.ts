import { type Arm, type Body, type Edge, ENTRY, EXIT, type Node } from './flow-graph';

/**
 * A body with the same runs and fewer skip edges. Lowering leaves many nodes that only pass control on, and every
 * analysis would pay for each. The nodes in `kept` are never removed.
 */
export function withShortcuts({ nodeCount, edges }: Body, kept: readonly Node[]): Body {
  const from = new Int32Array(edges.length);
  const to = new Int32Array(edges.length);
  const isSkip = new Uint8Array(edges.length);
  const isFixed = new Uint8Array(nodeCount);
  for (const node of kept) isFixed[node] = 1;
  isFixed[ENTRY] = isFixed[EXIT] = 1;
  edges.forEach((edge, index) => {
    from[index] = edge.from;
    to[index] = edge.to;
    if (edge.kind === 'skip') isSkip[index] = 1;
    else isFixed[to[index]] = 1;
  });

  const arms = edges.map(({ arm }) => arm);
  bypass(from, to, isSkip, isFixed);
  dropDuplicates(from, to, arms, nodeCount);
  bypass(from, to, isSkip, isFixed);
  const armTargets = to.slice();
  bypass(to, from, isSkip, isFixed);

  // Where an arm's own edge is gone, the edges that followed it start the arm.
  const armsAt = new Map<Node, Arm>();
  arms.forEach((arm, index) => arm && from[index] === NONE && armsAt.set(armTargets[index], arm));

  const remaining: Edge[] = [];
  edges.forEach((edge, index) => {
    if (from[index] === NONE) return;
    const arm = arms[index] ?? armsAt.get(edge.from);
    if (isSkip[index]) remaining.push({ kind: 'skip', from: from[index], to: to[index], arm });
    else remaining.push(from[index] === edge.from ? edge : { ...edge, from: from[index], arm });
  });
  return { nodeCount, edges: remaining };
}

/** One end of each edge. */
type Ends = Int32Array;

/** Marks both ends of an edge that was dropped. */
const NONE = -1;

/** Drops one of two equal skip edges, which is what a branch with two empty arms has become. */
function dropDuplicates(from: Ends, to: Ends, arms: (Arm | undefined)[], nodeCount: number): void {
  const lastEdge = new Int32Array(nodeCount).fill(NONE);
  for (let edge = 0; edge < from.length; edge++) {
    if (from[edge] === NONE) continue;
    const twin = lastEdge[from[edge]];
    if (twin === NONE || to[twin] !== to[edge]) {
      lastEdge[from[edge]] = edge;
      continue;
    }
    arms[twin] &&= arms[twin].concat(arms[edge] ?? []);
    from[edge] = to[edge] = NONE;
  }
}

/** Removes each node that is the `near` end of exactly one edge, where that is a skip. The skip's `far` end replaces the node. */
function bypass(near: Ends, far: Ends, isSkip: Uint8Array, isFixed: Uint8Array): void {
  const degrees = new Int32Array(isFixed.length);
  for (let edge = 0; edge < near.length; edge++) if (near[edge] !== NONE) degrees[near[edge]]++;
  const replacements = new Int32Array(isFixed.length).fill(NONE);

  function resolve(node: Node): Node {
    let last = node;
    while (replacements[last] !== NONE) last = replacements[last];
    if (last !== node) replacements[node] = last;
    return last;
  }

  for (let edge = 0; edge < near.length; edge++) {
    const node = near[edge];
    if (node === NONE || !isSkip[edge] || isFixed[node] || degrees[node] !== 1) continue;
    const replacement = resolve(far[edge]);
    if (replacement === node) continue;
    replacements[node] = replacement;
    near[edge] = far[edge] = NONE;
  }
  for (let edge = 0; edge < far.length; edge++) {
    if (far[edge] !== NONE && replacements[far[edge]] !== NONE) far[edge] = resolve(far[edge]);
  }
}
