import assert from 'node:assert/strict';

import {
  CLOSE,
  hoist,
  joinChoice,
  liesInChoice,
  type Marked,
  NEXT,
  OPEN,
  splitChoice,
} from '../../server/src/languages/c/syntax/choices';
import {
  ALWAYS,
  commonPart,
  type Condition,
  conjoin,
  either,
  excludes,
  implies,
} from '../../server/src/languages/c/syntax/conditions';

/** `A !B` holds where A does and B does not. */
const when = (text: string): Condition => new Map(text.split(' ').map((word) => [word.replace('!', ''), !word.startsWith('!')]));

const marker = (text: string, condition?: Condition): Marked => ({ kind: 'marker', text, condition });
const plain = (text: string): Marked[] => (text.match(/\w+/g) ?? []).map((word) => ({ kind: 'identifier', text: word }));
const spell = (tokens: readonly Marked[]): string => tokens.map(({ text }) => text).join(' ');

const choice = (flag: string, taken: readonly Marked[], otherwise: readonly Marked[]) =>
  joinChoice(
    [
      { condition: when(flag), tokens: taken },
      { condition: when(`!${flag}`), tokens: otherwise },
    ],
    marker,
  );

describe('presence conditions', () => {
  it('exclude each other only where they answer one question differently', () => {
    assert.deepEqual(
      ['!A', 'B !A', 'A', '!B'].map((other) => excludes(when('A'), when(other))),
      [true, true, false, false],
    );
  });

  it('imply their parts, and nothing else', () => {
    const both = conjoin(when('A'), when('!B'));
    assert.deepEqual(
      ['A', '!B', 'A !B', 'B', 'C'].map((part) => implies(both, when(part))),
      [true, true, true, false, false],
    );
    assert.ok(implies(both, ALWAYS) && !implies(ALWAYS, both));
  });

  it('admit in a disjunction all that either side admits', () => {
    const some = either(when('A B'), when('A C'));
    assert.deepEqual(
      ['!B', '!C', '!A'].map((other) => excludes(some, when(other))),
      [false, false, true],
    );
    assert.ok(!implies(when('A'), some));
    assert.deepEqual(commonPart(when('A B'), when('A !B')), when('A'));
  });
});

describe('choices', () => {
  const nested = [...plain('a'), ...choice('A', choice('B', plain('b'), plain('c')), []), ...plain('d')];

  it('split at their own markers, and not at those of a choice inside', () => {
    const { alternatives, after } = splitChoice(nested, 1);
    assert.deepEqual(
      alternatives.map(({ tokens }) => spell(tokens)),
      [`${OPEN} b ${NEXT} c ${CLOSE}`, ''],
    );
    assert.deepEqual(
      alternatives.map(({ condition }) => condition),
      [when('A'), when('!A')],
    );
    assert.equal(nested[after].text, 'd');
  });

  it('need no markers for one alternative', () => {
    assert.equal(spell(joinChoice([{ condition: when('A'), tokens: plain('a') }], marker)), 'a');
  });

  it('tell which tokens lie in them', () => {
    const inside = nested.filter(({ kind }, index) => kind !== 'marker' && liesInChoice(nested, index));
    assert.equal(spell(inside), 'b c');
  });

  it('decide, when hoisted, the choices of the same flag and no others', () => {
    const tokens = [
      ...choice('A', plain('a'), plain('b')),
      ...choice('B', plain('c'), []),
      ...choice('A', plain('d'), plain('e')),
    ];
    const other = `${OPEN} c ${NEXT} ${CLOSE}`;
    assert.deepEqual(
      hoist(tokens, 0).map((variant) => spell(variant.tokens)),
      [`a ${other} d`, `b ${other} e`],
    );
  });
});
