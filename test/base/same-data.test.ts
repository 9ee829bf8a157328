import assert from 'node:assert/strict';

import { sameData } from '../../server/src/base/same-data';

describe('sameData', () => {
  const samples = (): unknown[] => [
    ...[undefined, null, 0, 1, 1n, '1', NaN, [], [1], [1, 2], [[1]], {}, { a: 1 }, { a: 2 }, { a: 1, b: [1n] }],
    ...[new Set(), new Set([1, 2]), new Set([2, 1]), new Map(), new Map([[1, { a: 1 }]]), new Map([[1, { a: 2 }]])],
  ];

  it('equates each sample with its copy, and with no other', () => {
    samples().forEach((a, i) => samples().forEach((b, j) => assert.equal(sameData(a, b), i === j, `samples ${i} and ${j}`)));
  });

  it('takes an undefined property for an absent one', () => {
    assert.ok(sameData({ a: undefined }, {}) && sameData({}, { a: undefined }));
  });

  it('compares what is not plain data by identity', () => {
    const date = new Date(0);
    assert.deepEqual([sameData([date], [date]), sameData([date], [new Date(0)])], [true, false]);
  });

  it('compares data of any depth', () => {
    const nested = (): unknown => Array.from({ length: 100_000 }).reduce((inner) => ({ inner }), 0);
    assert.ok(sameData(nested(), nested()));
  });
});
