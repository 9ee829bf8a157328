import type { Budget } from './budget';
import { appended } from '../base/collections';

/**
 * A dominator tree. Nodes are numbered in reverse postorder, so the root is 0 and a dominator has a lower number than what
 * it dominates.
 */
export interface Dominance {
  /** Each node's immediate dominator. The root's is itself. */
  readonly parent: Int32Array;
  /** A more distant dominator of each node: Myers's skew-binary jump pointers, which climb the tree in logarithmic time. */
  readonly jump: Int32Array;
  /** Each node's dominance frontier. */
  readonly frontier: readonly (readonly number[] | undefined)[];
}

/** The iterative algorithm of Cooper, Harvey and Kennedy. No edge may lead to the root. The frontiers are charged to `budget`. */
export function dominance(predecessors: readonly (readonly number[])[], budget?: Budget): Dominance {
  const parent = new Int32Array(predecessors.length).fill(-1);
  parent[0] = 0;
  const jump = new Int32Array(parent.length);
  const depth = new Int32Array(parent.length);
  const tree = { parent, jump };
  let hasLoops = false;

  for (let changed = true; changed; changed &&= hasLoops) {
    changed = false;
    for (let node = 1; node < parent.length; node++) {
      const befores = predecessors[node];
      let common = -1;
      for (let i = 0; i < befores.length; i++) {
        const before = befores[i];
        if (parent[before] < 0) hasLoops = true;
        else common = common < 0 ? before : commonDominator(tree, common, before);
      }
      changed ||= parent[node] !== common;
      parent[node] = common;
      depth[node] = depth[common] + 1;
      const far = jump[common];
      jump[node] = depth[common] - depth[far] === depth[far] - depth[jump[far]] ? jump[far] : common;
    }
  }

  const frontier = new Array<number[] | undefined>(parent.length);
  predecessors.forEach((befores, node) => {
    if (befores.length < 2) return;
    for (const before of befores) {
      for (let runner = before; runner !== parent[node] && frontier[runner]?.at(-1) !== node; runner = parent[runner]) {
        budget?.spend(1);
        frontier[runner] = appended(frontier[runner], node);
      }
    }
  });
  return { parent, jump, frontier };
}

export function commonDominator({ parent, jump }: Omit<Dominance, 'frontier'>, a: number, b: number): number {
  while (a !== b) {
    while (a > b) a = jump[a] >= b ? jump[a] : parent[a];
    while (b > a) b = jump[b] >= a ? jump[b] : parent[b];
  }
  return a;
}
