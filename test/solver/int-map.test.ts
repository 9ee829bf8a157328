import assert from 'node:assert/strict';

import fc from 'fast-check';

import { filterKeys, intMapLattice, intMapOf, lookUp, onlyKeys } from '../../server/src/solver/int-map';
import { FLAGS } from '../../server/src/solver/lattice';

const key = fc.oneof(fc.nat(20), fc.integer({ min: 2 ** 24, max: 2 ** 24 + 20 }));
const entries = fc.uniqueArray(fc.tuple(key, fc.integer({ min: 1, max: 3 })), { selector: ([first]) => first });
const { join, equal } = intMapLattice(FLAGS);
const check = (property) => fc.assert(fc.property(entries, entries, property), { seed: 4, numRuns: 500 });

describe('maps from numbers', () => {
  it('join key by key, into the one tree that has those entries', () =>
    check((a, b) => {
      const expected = new Map(a);
      for (const [at, value] of b) expected.set(at, value | (expected.get(at) ?? 0));
      const joined = join(intMapOf(a), intMapOf(b));
      assert.deepEqual(joined, intMapOf([...expected]));
      assert.deepEqual(
        [...expected.keys(), 99].map((at) => lookUp(joined, at)),
        [...expected.values(), undefined],
      );
      assert.equal(
        equal(intMapOf(a), joined),
        [...expected].every(([at, value]) => new Map(a).get(at) === value),
      );
    }));

  it('give back the first operand where the second adds nothing', () =>
    check((a, b) => {
      const all = join(intMapOf(a), intMapOf(b));
      assert.equal(join(all, intMapOf(b)), all);
    }));

  it('are built with the same entries whichever map they share with, and are that map if they can be', () =>
    check((a, b) => {
      const like = join(intMapOf(a), intMapOf(b));
      assert.deepEqual(intMapOf(a, like), intMapOf(a));
      const same = intMapOf(a);
      assert.equal(intMapOf(a, same), same);
    }));

  it('filter by key', () =>
    check((a) => {
      const isLarge = (at) => at >= 2 ** 24;
      assert.deepEqual(filterKeys(intMapOf(a), isLarge, isLarge), intMapOf(a.filter(([at]) => isLarge(at))));
    }));

  it('keep given keys, and are the same object where they have no others', () =>
    check((a, b) => {
      const keysOf = (list) => list.map(([at]) => at).sort((left, right) => left - right);
      const map = intMapOf(a);
      assert.deepEqual(onlyKeys(map, keysOf(b)), intMapOf(a.filter(([at]) => keysOf(b).includes(at))));
      assert.equal(onlyKeys(map, keysOf(a)), map);
    }));
});
