import { EXIT, type Node } from '../../graph/flow-graph';
import { dominance } from '../../solver/dominators';
import { postorder, reach } from '../../solver/search';
import { type Flow, isReached } from '../control/flow';

const END = -1;

/** For each node, the branch nodes that decide whether it runs: its frontier in the reversed graph (Cytron et al.). */
export function controllersIn(flow: Flow): (node: Node) => Node[] {
  const before = (node: Node): Node[] => flow.incoming[node].map(({ from }) => from);
  const after = (node: Node): Node[] => flow.outgoing[node].map(({ to }) => to).filter((to) => isReached(flow, to));

  // A run may also end in a call that never returns, or never leave a loop.
  const ends = new Set(flow.nodes.filter((node) => node === EXIT || after(node).length === 0));
  const ending = reach(ends, before);
  for (const node of flow.nodes.toReversed()) {
    if (ending.has(node)) continue;
    ends.add(node);
    for (const other of reach([node], (next) => before(next).filter((from) => !ending.has(from)))) ending.add(other);
  }

  const order = postorder(END, (node) => (node === END ? [...ends] : before(node))).reverse();
  const position = new Map(order.map((node, index) => [node, index]));
  const successorsOf = (node: Node): Node[] => (node === END ? [] : ends.has(node) ? [...after(node), END] : after(node));
  const { frontier } = dominance(order.map((node) => successorsOf(node).map((next) => position.get(next) as number)));
  return (node) => (frontier[position.get(node) as number] ?? []).map((index) => order[index]);
}
