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
