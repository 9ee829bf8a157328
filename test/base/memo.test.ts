import assert from 'node:assert/strict';

import { memoize, memoizeWork } from '../../server/src/base/memo';
import { finish } from '../../server/src/base/work';

describe('memoize', () => {
  for (const storeOnKey of [false, true]) {
    it(`computes once for each key, with storeOnKey ${storeOnKey}`, () => {
      let calls = 0;
      const numberOf = memoize((_key: object) => calls++, { storeOnKey });
      const [a, b] = [{}, {}];
      assert.deepEqual([a, b, a, { ...a }].map(numberOf), [0, 1, 0, 2]);
    });
  }

  it('computes a function without arguments once, and only when asked', () => {
    let calls = 0;
    const value = memoize(() => calls++);
    assert.deepEqual([calls, value(), value(), calls], [0, 0, 0, 1]);
  });

  it('computes again when something that the result depends on changes', () => {
    let calls = 0;
    const numberOf = memoize((_key: object, _version: number) => calls++, { dependsOn: (_, version) => [version] });
    const key = {};
    assert.deepEqual([numberOf(key, 1), numberOf(key, 1), numberOf(key, 2), numberOf({}, 2)], [0, 0, 1, 2]);
  });

  it('remembers work only once it has ended', () => {
    let starts = 0;
    const work = memoizeWork(function* () {
      starts++;
      yield;
    });
    work().next();
    finish(work());
    finish(work());
    assert.equal(starts, 2);
  });
});
