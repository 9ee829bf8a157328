import assert from 'node:assert/strict';

import fc from 'fast-check';

import { copyConstants } from '../../server/src/analyses/dependence/constants';
import { apply, compose, effectOf, EFFECTS, IDENTITY, interleave } from '../../server/src/analyses/kill-gen/effect';
import { setOf, union } from '../../server/src/solver/bit-set';
import { intMapLattice, intMapOf } from '../../server/src/solver/int-map';
import { BIT_SETS, FLAGS } from '../../server/src/solver/lattice';

const sets = fc.subarray([0, 1, 2, 40, 2 ** 24]).map(setOf);
const effects = fc.tuple(sets, sets).map(([kill, gen]) => effectOf(kill, gen));
const effectsOrNoRun = fc.oneof(
  effects,
  sets.map((gen) => effectOf('all', gen)),
);
const constants = fc.constantFrom('none', 0n, 1n, 'varies');
const states = fc.uniqueArray(fc.tuple(fc.nat(5), fc.constantFrom(0n, 1n, 'varies')), { selector: ([key]) => key }).map(intMapOf);

const LATTICES = {
  flags: [FLAGS, fc.nat(7)],
  'bit sets': [BIT_SETS, sets],
  effects: [EFFECTS, effectsOrNoRun],
  constants: [copyConstants, constants],
  states: [intMapLattice(copyConstants), states],
};

const forAll = (...parts) => fc.assert(fc.property(...parts), { seed: 5, numRuns: 300 });

describe('the lattice of', () => {
  for (const [name, [{ bottom, join, equal }, values]] of Object.entries(LATTICES)) {
    it(`${name} has a join that is associative, commutative and idempotent, with bottom as its unit`, () =>
      forAll(values, values, values, (a, b, c) => {
        assert.ok(equal(join(join(a, b), c), join(a, join(b, c))));
        assert.ok(equal(join(a, b), join(b, a)));
        assert.ok(equal(join(bottom, a), a));
        const both = join(a, b);
        assert.equal(join(both, a), both);
        assert.equal(join(a, bottom), a);
      }));
  }
});

describe('kill/gen effects', () => {
  it('compose and join as their functions do', () =>
    forAll(effectsOrNoRun, effectsOrNoRun, sets, (f, g, facts) => {
      assert.deepEqual(apply(compose(f, g), facts), apply(g, apply(f, facts)));
      assert.deepEqual(apply(EFFECTS.join(f, g), facts), union(apply(f, facts), apply(g, facts)));
    }));

  it('interleave associatively and commutatively, and distribute over joins', () =>
    forAll(effects, effects, effects, (f, g, h) => {
      assert.deepEqual(interleave(interleave(f, g), h), interleave(f, interleave(g, h)));
      assert.deepEqual(interleave(f, g), interleave(g, f));
      assert.deepEqual(interleave(f, IDENTITY), f);
      assert.deepEqual(interleave(EFFECTS.join(f, g), h), EFFECTS.join(interleave(f, h), interleave(g, h)));
    }));

  it('interleave to the join of all interleavings of their steps', () => {
    const shuffles = (a, b) =>
      a.length === 0 || b.length === 0
        ? [[...a, ...b]]
        : [...shuffles(a.slice(1), b).map((rest) => [a[0], ...rest]), ...shuffles(a, b.slice(1)).map((rest) => [b[0], ...rest])];
    const along = (steps) => steps.reduce(compose, IDENTITY);
    const runs = fc.array(effects, { maxLength: 4 });
    forAll(runs, runs, (a, b) =>
      assert.deepEqual(interleave(along(a), along(b)), shuffles(a, b).map(along).reduce(EFFECTS.join)),
    );
  });
});
