import assert from 'node:assert/strict';

import fc from 'fast-check';

import { dominance } from '../../server/src/solver/dominators';

const COUNT = 60;
const node = fc.integer({ min: 1, max: COUNT - 1 });

/** By the definition: the last other node without which the root does not reach this one. */
function immediateDominator(predecessors: number[][], target: number): number {
  for (let removed = target - 1; removed > 0; removed--) {
    const reaching = new Set([target]);
    for (const each of reaching) for (const before of predecessors[each]) if (before !== removed) reaching.add(before);
    if (!reaching.has(0)) return removed;
  }
  return 0;
}

describe('dominators', () => {
  it('follow their definition on a long path with jumps in both directions', () => {
    const follows = fc.property(fc.array(fc.tuple(node, node), { maxLength: 8 }), (jumps) => {
      const predecessors = Array.from({ length: COUNT }, (_, index) => (index > 0 ? [index - 1] : []));
      for (const [from, to] of jumps) predecessors[to].push(from);
      const expected = predecessors.map((_, index) => immediateDominator(predecessors, index));
      assert.deepEqual([...dominance(predecessors).parent], expected);
    });
    fc.assert(follows, { seed: 1, numRuns: 300 });
  });
});
