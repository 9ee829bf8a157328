import assert from 'node:assert/strict';

import fc from 'fast-check';

import { ConstraintSystem, tableOf } from '../../server/src/solver/constraint-system';
import { FLAGS } from '../../server/src/solver/lattice';
import { finish } from '../../server/src/base/work';

const VALUE = tableOf(FLAGS);

/** Each item makes its unknown hold its own flags and those of its sources, less a mask. */
function systemThatCounts(options?) {
  const evaluated = [];
  const system = new ConstraintSystem((item, unknowns) => {
    evaluated.push(item.key);
    const value = item.sources.reduce((all, source) => all | (unknowns.get(VALUE, source) & ~item.mask), item.flags);
    unknowns.add(VALUE, item.key, value);
    return { value };
  }, options);
  return { evaluated, solve: (items) => finish(system.solve(items)) };
}

const item = (key, flags, sources = [], mask = 0) => ({ key, flags, sources, mask });

describe('the constraint system', () => {
  it('forgets a fact that only a cycle still supports', () => {
    const { solve } = systemThatCounts();
    const b = item('b', 0, ['a']);
    assert.deepEqual(solve([item('a', 1, ['b']), b]), [{ value: 1 }, { value: 1 }]);
    assert.deepEqual(solve([item('a', 0, ['b']), b]), [{ value: 0 }, { value: 0 }]);
  });

  it('evaluates only the changed item where its writes are the same', () => {
    const { solve, evaluated } = systemThatCounts();
    const [a, c] = [item('a', 1), item('c', 0, ['b'])];
    const before = solve([a, item('b', 2, ['a']), c]);
    evaluated.length = 0;
    const after = solve([a, item('b', 3, ['a']), c]);
    assert.deepEqual(evaluated, ['b']);
    assert.equal(after[2], before[2]);
  });

  it('evaluates a changed item once, and otherwise only those whose reads change', () => {
    const { solve, evaluated } = systemThatCounts();
    const [a, c, d] = [item('a', 1), item('c', 0, ['b']), item('d', 0, ['a'])];
    solve([a, item('b', 2, ['a']), c, d]);
    evaluated.length = 0;
    assert.deepEqual(solve([a, item('b', 4, ['a']), c, d])[2], { value: 5 });
    assert.deepEqual(evaluated, ['b', 'c']);
  });

  it('does not evaluate a hub again for each step of a chain', () => {
    const { solve, evaluated } = systemThatCounts();
    // Each link lies on the other side of the list, so a sweep gets only one step further.
    const links = Array.from({ length: 200 }, (_, index) => item(`link${index}`, Number(index === 0), [`link${index - 1}`]));
    const zigzag = [...links.filter((_, index) => index % 2 === 1).reverse(), ...links.filter((_, index) => index % 2 === 0)];
    const hub = item('hub', 0, [...links.map(({ key }) => key), ...Array(1000).fill('idle')], 0);
    const results = solve([...zigzag, item('last', 2, ['hub']), hub]);
    assert.deepEqual(results.slice(-3), [{ value: 1 }, { value: 3 }, { value: 1 }]);
    assert.ok(evaluated.filter((key) => key === 'hub').length < 10);
  });

  it('evaluates a giant item once the others are stable', () => {
    const { solve, evaluated } = systemThatCounts({ sizeOf: ({ key }) => (key === 'giant' ? 1000 : 1) });
    const items = [item('giant', 0, ['a']), item('a', 1, ['b']), item('b', 2, ['c']), item('c', 4), item('user', 0, ['giant'])];
    assert.deepEqual(solve(items).at(-1), { value: 7 });
    assert.equal(evaluated.filter((key) => key === 'giant').length, 1);
  });

  it('starts afresh, with the same answer, once most of its unknowns are left over from deleted items', () => {
    const { solve, evaluated } = systemThatCounts();
    const [a, b] = [item('a', 1), item('b', 2, ['a'])];
    solve([a, b]);
    solve([a, b, ...Array.from({ length: 20_000 }, (_, index) => item(`gone${index}`, 1))]);
    evaluated.length = 0;
    assert.deepEqual(solve([a, b]), [{ value: 1 }, { value: 3 }]);
    solve([a, b]);
    assert.deepEqual(evaluated, ['a', 'b']);
  });

  it('gives what a fresh system gives, after any edits', () => {
    const keys = ['a', 'b', 'c', 'd', 'e'];
    const edit = fc.tuple(fc.nat(4), fc.nat(7), fc.subarray(keys), fc.nat(7), fc.nat(15));
    const property = fc.property(fc.array(edit, { maxLength: 25 }), (edits) => {
      const { solve } = systemThatCounts({ sizeOf: ({ mask }) => (mask > 5 ? 1000 : 1) });
      let items = keys.map((key) => item(key, 0));
      for (const [index, flags, sources, mask, absent] of edits) {
        items = items.with(index, item(keys[index], flags & (flags >> 1), sources, mask));
        const present = items.filter((_, position) => position !== absent);
        assert.deepEqual(solve(present), systemThatCounts().solve(present));
      }
    });
    fc.assert(property, { seed: 2, numRuns: 300 });
  });
});
