import assert from 'node:assert/strict';

import { findingsOf, isExact } from '../../server/src/features/findings';
import { hoverAt } from '../../server/src/features/hover/hover';
import { finish } from '../../server/src/base/work';
import { analyse } from '../support/analyse';

const WRONG_ORDER = 'var a, b := 0, c := 0, d; proc main() { a := 1; { d := c; b := a; } || { c := b; } write d; }';

async function answer(settings) {
  const snapshot = await analyse('a.pfl', WRONG_ORDER, {}, settings);
  return {
    exact: isExact(snapshot),
    found: findingsOf(snapshot, 'a.pfl')
      .filter(({ rule }) => rule.endsWith('-assignment'))
      .map(({ span }) => WRONG_ORDER.slice(span.start, span.end).replace(';', '')),
    hover: finish(hoverAt(snapshot, 'a.pfl', WRONG_ORDER.indexOf('b := a'), ({ line }) => `${line}`))?.markdown ?? '',
  };
}

describe("the exact tier's budget", () => {
  it('suffices by default for a chain in the wrong order', async () => {
    const { exact, found, hover } = await answer({});
    assert.equal(exact, true);
    assert.deepEqual(found, ['a := 1', 'b := a']);
    assert.match(hover, /no single run takes all the steps .* in the right order/);
  });

  it('is not spent on a group of variables that is far too large, and still decides a small one', async () => {
    const names = Array.from({ length: 200 }, (_, index) => `v${index}`);
    const copies = names.slice(1).map((name, index) => `${name} := v${index};`);
    const chain = `{ v0 := 1; } || { ${copies.join(' ')} } write v199;`;
    const text = `var ${names.join(', ')}; ${WRONG_ORDER.replace('write d;', `write d; ${chain}`)}`;
    const snapshot = await analyse('a.pfl', text, {}, { exactBudget: 30_000 });
    const found = findingsOf(snapshot, 'a.pfl').filter(({ rule }) => rule === 'faint-assignment');
    assert.deepEqual([isExact(snapshot), found.map(({ variable }) => variable)], [false, ['a', 'b']]);
    assert.ok(snapshot.solution.refinement.spent < 3_000);
  });

  it('leaves the fast answer when it is tiny, and the hover says so', async () => {
    const [tiny, fast] = [await answer({ exactBudget: 10 }), await answer({ precision: 'fast' })];
    assert.deepEqual([tiny.exact, fast.exact], [false, false]);
    assert.deepEqual([tiny.found, fast.found], [[], []]);
    assert.match(tiny.hover, /Not exact: .*`faint\.exactBudget`/);
  });
});
