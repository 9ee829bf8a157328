import assert from 'node:assert/strict';

import { translate } from '../pfl/translate';
import { type Analysis, Oracle } from './oracle';

/** Checks the facts before the statement that starts at `$`. */
function check(title: string, analysis: Analysis, marked: string, expected: string[]) {
  it(`${analysis}: ${title}`, async () => {
    const oracle = new Oracle(await translate(marked.replace('$', '')));
    assert.ok(oracle.complete);
    assert.deepEqual(oracle.facts(analysis).find(({ span }) => span.start === marked.indexOf('$'))?.facts, expected);
  });
}

describe('the oracle', () => {
  const main = (body: string) => `var a, b, c; proc main() { ${body} }`;

  check('sees a read in a sibling', 'live', main('{ $a := 1; } || { c := b; }'), ['b']);
  check('knows that while (true) never leaves', 'live', main('$skip; while (true) { b := c; } write a;'), ['c']);
  check('tells a local from the global it hides', 'live', main('{ var a; $skip; } write a, b;'), ['b']);
  check('follows arguments and results', 'truly-live', `${main('$c := f(a, b); write c;')} proc f(x, y) { return y; }`, ['b']);
  check('lets a thread run between read and write', 'truly-live', main('$skip; { b := a; } || { a := 0; b := 0; write b; }'), [
    'a',
  ]);
  check('keeps the order within a thread', 'truly-live', main('$skip; { c := b; b := a; } || { c := 0; } write c;'), ['b']);
  check('follows copies, not arithmetic', 'copy-constants', main('a := -3; b := a; c := a + 0; $skip;'), ['a=-3', 'b=-3']);
  check(
    'lets a thread outlive its creator',
    'copy-constants',
    `${main('spawn f(); a := 1; b := 1; $skip;')} proc f() { a := 2; }`,
    ['b=1'],
  );
  check('follows no copy', 'simple-constants', main('a := 3; b := a; $skip;'), ['a=3']);
  check('spreads through computations', 'uninitialized', main('read a; b := c + 1; $skip;'), ['b', 'c']);
  check('unsets a local on each round', 'uninitialized', 'proc main() { while (*) { var x; $x := 1; } }', ['x']);
  check('counts lines', 'reaching', 'var a := 1;\nproc f(p) {\nif (*) { read a; }\n$skip; }\nproc main() { f(1); }', [
    'a@1',
    'a@3',
    'p@2',
  ]);
  check('loses a term to a sibling', 'available', main('{ write (a + 1) * 2, b + 1; $skip; } || { b := 1; }'), [
    '(a + 1) * 2',
    'a + 1',
  ]);
  check('ends with main', 'very-busy', main('$write a + 1; if (*) { write b + 1; }'), ['a + 1']);

  it('gives each site a verdict', async () => {
    const oracle = new Oracle(await translate(main('a := 1; b := a; c := 1; write c; return; a := 2;')));
    assert.deepEqual(
      oracle.sites().map(({ verdict }) => verdict),
      ['faint', 'dead', 'needed', 'unreachable'],
    );
  });

  it('says when a bound cut it short', async () => {
    assert.equal(new Oracle(await translate('proc main() { f(); } proc f() { f(); }')).complete, false);
    assert.equal(new Oracle(await translate('proc main() { while (*) { spawn f(); } } proc f() { }')).complete, false);
    assert.equal(new Oracle(await translate(main('a := 1; b := 2;')), { states: 3 }).complete, false);
  });
});
