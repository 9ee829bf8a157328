import { type Arm, type Body, type Edge, ENTRY, EXIT, type Node } from './flow-graph';

/**
 * A body with the same runs and fewer skip edges. Lowering leaves many nodes that only pass control on, and every
 * analysis would pay for each. The nodes in `kept` are never removed. It uses up the edges of the given body.
 */
export function withShortcuts({ nodeCount, edges }: Body, kept: readonly Node[]): Body {
  const from = new Array<Node>(edges.length);
  const to = new Array<Node>(edges.length);
  const arms = new Array<Arm | undefined>(edges.length);
  const isSkip = new Array<boolean>(edges.length);
  const isFixed = new Array<boolean>(nodeCount).fill(false);
  for (let i = 0; i < kept.length; i++) isFixed[kept[i]] = true;
  isFixed[ENTRY] = isFixed[EXIT] = true;
  for (let index = 0; index < edges.length; index++) {
    const edge = edges[index];
    from[index] = edge.from;
    to[index] = edge.to;
    arms[index] = edge.arm;
    isSkip[index] = edge.kind === 'skip';
    if (!isSkip[index]) isFixed[to[index]] = true;
  }

  bypass(from, to, isSkip, isFixed);
  if (dropDuplicates(from, to, arms, nodeCount)) bypass(from, to, isSkip, isFixed);
  const armTargets = to.slice();
  bypass(to, from, isSkip, isFixed);

  // Where an arm's own edge is gone, the edges that followed it start the arm.
  const armsAt = new Array<Arm | undefined>(nodeCount);
  for (let index = 0; index < edges.length; index++)
    if (arms[index] && from[index] === NONE && armTargets[index] !== NONE) armsAt[armTargets[index]] = arms[index];

  const remaining: Edge[] = [];
  for (let index = 0; index < edges.length; index++) {
    if (from[index] === NONE) continue;
    const edge = edges[index];
    const arm = arms[index] ?? armsAt[edge.from];
    if (isSkip[index]) remaining.push({ kind: 'skip', from: from[index], to: to[index], arm });
    else remaining.push(from[index] === edge.from ? edge : Object.assign(edge, { from: from[index], arm }));
  }
  return { nodeCount, edges: remaining };
}

/** One end of each edge. */
type Ends = Node[];

/** Marks both ends of an edge that was dropped. */
const NONE = -1;

/** Drops one of two equal skip edges, which is what a branch with two empty arms has become. Returns whether it did. */
function dropDuplicates(from: Ends, to: Ends, arms: (Arm | undefined)[], nodeCount: number): boolean {
  const lastEdge = new Array<number>(nodeCount).fill(NONE);
  let hasDropped = false;
  for (let edge = 0; edge < from.length; edge++) {
    if (from[edge] === NONE) continue;
    const twin = lastEdge[from[edge]];
    if (twin === NONE || to[twin] !== to[edge]) {
      lastEdge[from[edge]] = edge;
      continue;
    }
    arms[twin] &&= arms[twin].concat(arms[edge] ?? []);
    from[edge] = to[edge] = NONE;
    hasDropped = true;
  }
  return hasDropped;
}

/** Removes each node that is the `near` end of exactly one edge, where that is a skip. The skip's `far` end replaces the node. */
function bypass(near: Ends, far: Ends, isSkip: readonly boolean[], isFixed: readonly boolean[]): void {
  const degrees = new Array<number>(isFixed.length).fill(0);
  for (let edge = 0; edge < near.length; edge++) if (near[edge] !== NONE) degrees[near[edge]]++;
  const replacements = new Array<Node>(isFixed.length).fill(NONE);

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
