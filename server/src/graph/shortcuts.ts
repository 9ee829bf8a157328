import { type Body, type Edge, ENTRY, EXIT, type Node } from './flow-graph';

/**
 * The same runs over fewer skip edges. Lowering leaves many nodes that only pass control on, and every analysis would
 * pay for each. Those in `kept` stay as they are.
 */
export function withShortcuts({ nodeCount, edges }: Body, kept: readonly Node[]): Body {
  const isFixed = new Uint8Array(nodeCount);
  for (const node of kept) isFixed[node] = 1;
  isFixed[ENTRY] = isFixed[EXIT] = 1;
  for (const edge of edges) if (edge.kind !== 'skip') isFixed[edge.to] = 1;
  const shortened = withoutTwins(bypass(edges, isFixed, sourceOf, targetOf), nodeCount);
  return { nodeCount, edges: bypass(bypass(shortened, isFixed, sourceOf, targetOf), isFixed, targetOf, sourceOf) };
}

type End = (edge: Edge) => Node;

const sourceOf: End = (edge) => edge.from;
const targetOf: End = (edge) => edge.to;

/** A branch with nothing in either arm has become two equal skips. */
function withoutTwins(edges: readonly Edge[], nodeCount: number): Edge[] {
  const lastTarget = new Int32Array(nodeCount).fill(-1);
  return edges.filter(({ from, to }) => {
    const isNew = lastTarget[from] !== to;
    lastTarget[from] = to;
    return isNew;
  });
}

/** Drops each node that is the `near` end of one edge only, a skip. The `far` end of that takes its place. */
function bypass(edges: readonly Edge[], isFixed: Uint8Array, near: End, far: End): Edge[] {
  const degrees = new Int32Array(isFixed.length);
  for (const edge of edges) degrees[near(edge)]++;
  const standIns = new Int32Array(isFixed.length).fill(-1);

  function resolve(node: Node): Node {
    let last = node;
    while (standIns[last] >= 0) last = standIns[last];
    if (last !== node) standIns[node] = last;
    return last;
  }

  const remaining = edges.filter((edge) => {
    const node = near(edge);
    if (edge.kind !== 'skip' || isFixed[node] || degrees[node] !== 1 || resolve(far(edge)) === node) return true;
    standIns[node] = resolve(far(edge));
    return false;
  });
  return remaining.map((edge) => {
    if (standIns[far(edge)] < 0) return edge;
    const from = resolve(edge.from);
    return edge.kind === 'skip' ? { kind: 'skip', from, to: resolve(edge.to) } : { ...edge, from };
  });
}
