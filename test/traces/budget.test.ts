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

  it('leaves the fast answer when it is tiny, and the hover says so', async () => {
    const [tiny, fast] = [await answer({ exactBudget: 10 }), await answer({ precision: 'fast' })];
    assert.deepEqual([tiny.exact, fast.exact], [false, false]);
    assert.deepEqual([tiny.found, fast.found], [[], []]);
    assert.match(tiny.hover, /Not exact: .*`faint\.exactBudget`/);
  });
});
