// Graph searches that use no recursion, since a call chain or a procedure may be of any length.

/** What the roots reach, themselves included, nearest first. */
export function reach<Node>(roots: Iterable<Node>, successors: (node: Node) => Iterable<Node>): Set<Node> {
  const reached = new Set(roots);
  for (const node of reached) for (const successor of successors(node)) reached.add(successor);
  return reached;
}

/** What the root reaches, each after its successors except along a cycle. */
export function postorder<Node>(root: Node, successors: (node: Node) => readonly Node[]): Node[] {
  const order: Node[] = [];
  const seen = new Set([root]);
  const stack = [{ node: root, next: successors(root), done: 0 }];
  while (stack.length > 0) {
    const top = stack[stack.length - 1];
    if (top.done === top.next.length) {
      order.push(top.node);
      stack.pop();
      continue;
    }
    const node = top.next[top.done++];
    if (seen.has(node)) continue;
    seen.add(node);
    stack.push({ node, next: successors(node), done: 0 });
  }
  return order;
}

/**
 * Tells whether a path, which may be empty, leads from one node to another. Nodes are small numbers that the root reaches.
 * It searches once for each strongly connected component that is asked about (Kosaraju).
 */
export function pathsFrom(root: number, successors: (node: number) => readonly number[]): (from: number, to: number) => boolean {
  const order = postorder(root, successors).reverse();
  const predecessors: number[][] = [];
  for (const node of order) for (const next of successors(node)) (predecessors[next] ??= []).push(node);
  const leaders: number[] = [];
  for (const node of order) {
    if (leaders[node] !== undefined) continue;
    const members = reach([node], (at) => (predecessors[at] ?? []).filter((other) => leaders[other] === undefined));
    for (const member of members) leaders[member] = node;
  }
  const reached: Uint8Array[] = [];
  return (from, to) => {
    const leader = leaders[from];
    if (leader === undefined) return false;
    if (!reached[leader]) {
      reached[leader] = new Uint8Array(leaders.length);
      for (const node of reach([leader], successors)) reached[leader][node] = 1;
    }
    return reached[leader][to] === 1;
  };
}
