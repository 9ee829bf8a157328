import assert from 'node:assert/strict';

import fc from 'fast-check';

import { atLeast, has, intersect, setOf, subtract, union } from '../../server/src/solver/bit-set';
import { paged, PAGED_SETS, pagedHas, pagedIntersect, pagedSubtract, unpaged } from '../../server/src/solver/paged-set';

const FAR = 1 << 24;
const member = fc.oneof(
  fc.nat(40).map((n) => n * 128),
  fc.nat(20).map((n) => FAR + n * 100),
);
const set = fc.array(member, { maxLength: 40 }).map(setOf);

describe('paged sets', () => {
  it('agree with bit sets, and have one form for each set', () => {
    const agree = fc.property(set, set, member, (a, b, probe) => {
      assert.deepEqual(PAGED_SETS.join(paged(a), paged(b)), paged(union(a, b)));
      assert.deepEqual(pagedIntersect(paged(a), paged(b)), paged(intersect(a, b)));
      assert.deepEqual(pagedSubtract(paged(a), paged(b)), paged(subtract(a, b)));
      assert.equal(pagedHas(paged(a), probe), has(a, probe));
      for (const least of [0, 1024, FAR]) assert.deepEqual(unpaged(paged(a), least), atLeast(a, least));
    });
    fc.assert(agree, { seed: 1, numRuns: 1000 });
  });
});
