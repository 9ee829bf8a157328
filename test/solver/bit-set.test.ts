import assert from 'node:assert/strict';

import fc from 'fast-check';

import * as bits from '../../server/src/solver/bit-set';

const members = fc.array(fc.oneof(fc.nat(70), fc.nat(3000), fc.integer({ min: 2 ** 24, max: 2 ** 24 + 70 })), { maxLength: 40 });
const sorted = (numbers) => [...new Set(numbers)].sort((a, b) => a - b);
const check = (property) => fc.assert(fc.property(members, members, property), { seed: 1, numRuns: 500 });

describe('bit sets', () => {
  it('agree with plain lists', () =>
    check((a, b) => {
      const [x, y] = [bits.setOf(a), bits.setOf(b)];
      assert.deepEqual(bits.membersOf(x), sorted(a));
      assert.equal(bits.sizeOf(x), sorted(a).length);
      assert.deepEqual(bits.union(x, y), bits.setOf([...a, ...b]));
      assert.deepEqual(bits.intersect(x, y), bits.setOf(a.filter((n) => b.includes(n))));
      assert.deepEqual(bits.subtract(x, y), bits.setOf(a.filter((n) => !b.includes(n))));
      assert.deepEqual(bits.atLeast(x, 64), bits.setOf(a.filter((n) => n >= 64)));
      assert.equal(
        bits.isSubset(x, y),
        a.every((n) => b.includes(n)),
      );
      assert.deepEqual(
        b.map((n) => bits.has(x, n)),
        b.map((n) => a.includes(n)),
      );
    }));

  it('give back the first operand where nothing changes', () =>
    check((a, b) => {
      const all = bits.setOf([...a, ...b]);
      assert.equal(bits.union(all, bits.setOf(b)), all);
      assert.equal(bits.intersect(all, bits.setOf([...b, ...a])), all);
    }));
});
