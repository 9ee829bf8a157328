import assert from 'node:assert/strict';

import { replaceRange } from '../../server/src/base/collections';

describe('replaceRange', () => {
  for (const count of [0, 1, 10_000, 10_001, 250_000]) {
    it(`puts ${count} elements in place of two`, () => {
      const [list, elements] = [[-1, -2, -3, -4], Array.from({ length: count }, (_, index) => index)];
      assert.equal(replaceRange(list, 1, 3, elements), list);
      assert.deepEqual(list, [-1, ...elements, -4]);
    });
  }
});
