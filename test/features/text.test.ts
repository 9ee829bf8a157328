import assert from 'node:assert/strict';

import fc from 'fast-check';

import { applyEdits, composeEdits, Lines } from '../../server/src/features/text';

const steps = fc.array(fc.tuple(fc.nat(3), fc.nat(3), fc.constantFrom('', 'X', 'YZ')), { maxLength: 6 });

function editsOf(text, plan) {
  let at = 0;
  return plan
    .map(([gap, length, replacement]) => ({ start: (at += gap), end: (at += length), text: replacement }))
    .filter(({ end }) => end <= text.length);
}

describe('text', () => {
  it('composes two rounds of edits into one', () => {
    const original = 'abcdefghijklmnopqrst';
    const property = fc.property(steps, steps, (firstPlan, secondPlan) => {
      const first = editsOf(original, firstPlan);
      const between = applyEdits(original, first);
      const second = editsOf(between, secondPlan);
      assert.equal(applyEdits(original, composeEdits(original, first, second)), applyEdits(between, second));
    });
    fc.assert(property, { seed: 3, numRuns: 2000 });
  });

  it('ends a line at LF, CRLF and a lone CR', () => {
    const lines = new Lines('a\nb\r\nc\rd');
    assert.deepEqual(
      [0, 2, 5, 7, 8].map((offset) => Object.values(lines.positionAt(offset))),
      [
        [1, 1],
        [2, 1],
        [3, 1],
        [4, 1],
        [4, 2],
      ],
    );
  });
});
