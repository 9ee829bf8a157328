// Programs on which only the exact tier is right.

import assert from 'node:assert/strict';

import { factsOf } from '../../server/src/features/facts';
import { findingsOf, isExact } from '../../server/src/features/findings';
import { finish } from '../../server/src/base/work';
import { analyse, fixedText } from '../support/analyse';

async function found(text: string, rule: string, settings = {}) {
  const snapshot = await analyse('a.pfl', text, {}, settings);
  const findings = findingsOf(snapshot, 'a.pfl').filter((finding) => finding.rule === rule);
  return findings.map(({ span }) => text.slice(span.start, span.end).replace(';', ''));
}

describe('with spawn, the first assignment is', () => {
  const program = (main: string, others: string) => `var a, b, c, d; proc main() { a := 1; ${main} } ${others}`;
  const cases = {
    'faint where the links are in the wrong order': program('spawn t(); d := c; b := a; write d;', 'proc t() { c := b; }'),
    'needed where a thread outlives its creator': program(
      'p(); b := a; write c;',
      'proc p() { spawn t(); } proc t() { c := b; }',
    ),
    'needed where a thread takes the value over from a result': program(
      'var r := p(); c := r; write d;',
      'proc p() { spawn t(); return b; } proc t() { b := a; d := c; }',
    ),
    'faint where each run that starts the thread overwrites the value before': program(
      'if (*) { a := 0; spawn t(); } b := a; write c;',
      'proc t() { c := b; }',
    ),
    'faint where each call that starts the thread overwrites the value before': program(
      'p(); b := a; write c;',
      'proc p() { if (*) { a := 0; spawn t(); } } proc t() { c := b; }',
    ),
  };
  for (const [title, text] of Object.entries(cases)) {
    it(title, async () => {
      assert.ok(isExact(await analyse('a.pfl', text)));
      assert.equal((await found(text, 'faint-assignment')).includes('a := 1'), title.startsWith('faint'));
      assert.deepEqual((await found(text, 'faint-assignment', { precision: 'fast' })).includes('a := 1'), false);
    });
  }
});

describe('a fix for what only the exact tier finds', () => {
  const fixed = async (text: string) => (await fixedText('a.pfl', text)).replace(/\s+/g, ' ');

  it('leaves the reader that is needed', async () => {
    assert.equal(
      await fixed('var a, b := 0, c := 0, d; proc main() { a := 1; { d := c; b := a; } || { c := b; } write d; }'),
      'var b := 0, c := 0, d; proc main() { { d := c; } || { c := b; } write d; }',
    );
  });

  it('follows the value through an argument', async () => {
    const text = await fixed(
      'var a, b := 0, c := 0; proc main() { a := 1; spawn t(); write c; p(a); } proc p(x) { b := x; } proc t() { c := b; }',
    );
    assert.doesNotMatch(text, /a := 1|p\(a\)|b := x/);
    assert.match(text, /c := b/);
  });
});

describe('a variable that no run carries an unset value into', () => {
  const text = 'var a, b := 0, c := 0, d; proc main() { { d := c; b := a; } || { c := b; } write d; }';
  const atTheWrite = async (analysis) => finish(factsOf(await analyse('a.pfl', text), 'a.pfl', analysis)).at(-1)!.facts;

  it('gets no warning, which the fast tier gives', async () => {
    assert.deepEqual(await found(text, 'uninitialized-read'), []);
    assert.deepEqual(await found(text, 'uninitialized-read', { precision: 'fast' }), ['d']);
  });

  it('is never both a constant and unset, whatever the budget', async () => {
    for (let exactBudget = 1; exactBudget < 1000; exactBudget += 15) {
      const [constant, unset] = await Promise.all(
        ['copy-constant', 'uninitialized-read'].map((rule) => found(text, rule, { exactBudget })),
      );
      assert.ok(!(constant.includes('d') && unset.includes('d')), `${exactBudget}`);
    }
  });

  it('is not listed as uninitialized, and a copy of an unset value is not unassigned', async () => {
    assert.deepEqual(await atTheWrite('uninitialized'), ['a', 'b', 'c']);
    assert.deepEqual(await atTheWrite('unassigned'), ['a']);
  });
});

it('a call that may leave a variable alone does not undo the constant of a parallel branch', async () => {
  const text = 'var b; proc main() { { b := 0; } || { maybe(); } skip; } proc maybe() { if (*) { b := 0; } }';
  const points = finish(factsOf(await analyse('a.pfl', text), 'a.pfl', 'copy-constants'));
  assert.deepEqual(points.find(({ span }) => span.start === text.indexOf('skip'))?.facts, ['b=0']);
});
