import assert from 'node:assert/strict';

import { inlayHintsIn } from '../../server/src/features/inlay-hints';
import { finish } from '../../server/src/base/work';
import { analyse } from '../support/analyse';

const CONSTANTS = { constantHints: true, liveVariableHints: false };
const LIVE = { constantHints: false, liveVariableHints: true };

/** `marked` has each expected hint in «». Only the first place with the text `range` is asked about. */
async function check(path, marked, settings = CONSTANTS, range = undefined) {
  const text = marked.replace(/«.*?»/g, '');
  const start = text.indexOf(range ?? text);
  const span = { start, end: start + (range ?? text).length };
  const hints = finish(inlayHintsIn(await analyse(path, text), path, span, settings));
  const shown = hints.reduceRight((all, { offset, label }) => `${all.slice(0, offset)}«${label}»${all.slice(offset)}`, text);
  assert.equal(shown, marked);
}

describe('inlay hints', () => {
  it('show copy constants on reads', () =>
    check('/a.pfl', 'proc main() { var a, b; a := 3; b := a«/* is 3 */»; write b«/* is 3 */»; read b; write b; }'));

  it('show no constant that another thread may change', () =>
    check('/a.pfl', 'var a; proc main() { a := 1; { a := 2; } || { write a; } }'));

  it('keep to the range', () =>
    check(
      '/a.pfl',
      'var a := 1; proc f() { write a; } proc main() { f(); write a; write -a«/* is 1 */»; write a; }',
      CONSTANTS,
      '-a;',
    ));

  it('show constants in C', () =>
    check('/a.c', 'int f(int n) { int a; a = 3; if (a«/* is 3 */» > n) return a«/* is 3 */»; return n; }'));

  it('leave out const variables', () => check('/a.c', 'int f(int n) { const int a = 3; if (a > n) return a; return n; }'));

  it('leave out macros', () =>
    check('/a.c', '#define TWICE(x) (x + x)\n#define A a\nint f(void) { int a; a = 3; return TWICE(a) + A; }'));

  it('show the live variables before each statement that a run gets to', () =>
    check(
      '/a.pfl',
      'proc main() { «/* live: nothing */»var a, b; «/* live: nothing */»read a; «/* live: a */»b := 1; «/* live: a, b */»write a + b; «/* live: nothing */»return; write a; }',
      LIVE,
    ));

  it('cut a long list short', () =>
    check(
      '/a.c',
      'int z(int a, int b, int c, int d, int e, int f, int g, int h, int i) { «/* live: a, b, c, d, e, f, g, h, … */»return a+b+c+d+e+f+g+h+i; }',
      LIVE,
    ));
});
