import assert from 'node:assert/strict';

import { hoverAt } from '../../server/src/features/hover/hover';
import { finish } from '../../server/src/base/work';
import { atCursor } from '../support/cursor';

async function check(marked, expected, name = 'a.pfl') {
  const { snapshot, path, offset } = await atCursor(name, marked);
  const markdown = finish(hoverAt(snapshot, path, offset, ({ line, column }) => `${line}:${column}`))?.markdown ?? '';
  for (const part of expected) assert.ok(markdown.includes(part), `${JSON.stringify(part)} is not in:\n${markdown}`);
}

describe('the hover', () => {
  it('gives the constant, both kinds of liveness, and the live variables', () =>
    check('var g := 1; proc main() { var a := 42, b := 2; write ‸a; write g; }', [
      '`a = 42`',
      '**Live** and **truly live**',
      'Live here: `a`, `g`',
    ]));

  it('leads with the verdict, and links to its line', () =>
    check('proc main() { var ‸a := 1;\nwrite a; }', [
      'The initial value of `a` is **needed**, because it reaches the output on [line 2](<2:1>).\n\n`a = 1`',
    ]));

  it('says on a declaration that the variable is needed, though it has no value yet', () =>
    check(
      'int f(int n) { int ‸a; a = n;\nif (a) return 1; return 0; }',
      ['`a` is **needed**, because it reaches the condition on [line 2]', 'It has no value yet'],
      'a.c',
    ));

  it('gives a verdict on a global that is declared without a value', async () => {
    const reader = '\nint get(void) { return total; }';
    await check(`static int ‸total;${reader}`, ['`total` is **needed**, because', '[line 2]'], 'a.c');
    await check(`static int total, ‸spare;${reader}`, ['`spare` is **not needed**, because nothing reads it'], 'a.c');
    await check(
      `static volatile int ‸total;${reader}`,
      ['counts as **needed**: it is not tracked, because it is volatile'],
      'a.c',
    );
    await check(`extern int ‸total;${reader}`, ['`total` counts as **needed**'], 'a.c');
    await check('static struct { int a, b; } ‸s;\nint get(void) { return s.b; }', ['`s` is **needed**'], 'a.c');
    await check('static int ‸n;\nint get(void) { static int n; return n++; }', ['`n` is **not needed**'], 'a.c');
    await check('var ‸g;\nproc main() { g := 1; write g; }', ['`g` is **needed**, because it reaches the output on [line 2]']);
  });

  it('does not call a store truly live that the exact tier finds faint', () =>
    check('var a := 1, b := 0, c := 0, d; proc main() { { d := c; ‸b := a; } || { c := b; } write d; }', [
      'is **not needed**',
      '**Live** but **not truly live** after this',
    ]));

  it('does not take outside code for a thread', async () => {
    const text = 'static int total; int get(void) { return ‸total; }\nvoid set(int k) { total = k; }';
    const { snapshot, path, offset } = await atCursor('a.c', text);
    const { markdown } = finish(hoverAt(snapshot, path, offset, () => ''));
    assert.match(markdown, /Assigned on \[line 2\]\(<>\) in `set`$/);
    assert.doesNotMatch(markdown, /thread|parallel/);
  });

  it('says that a parameter is passed in', () => check('proc main() { p(1); } proc p(a) { write ‸a; }', ['(passed in)']));

  it('says where configurations share a text', () =>
    check(
      '#ifdef A\n#define SHOW(v) g(v)\n#else\n#define SHOW(v) h(v)\n#endif\nvoid f(int a) { SHOW(‸a); }',
      ['compiled in 2 ways'],
      'a.c',
    ));

  it('tells a faint variable from a dead one', async () => {
    await check('proc main() { var a, b; ‸a := 1; b := a; }', ['**Live** but **not truly live** after this']);
    await check('proc main() { var a, b; a := 1; ‸b := a; }', ['**Not live** after this']);
  });

  it('leaves out a variable that another hides', () =>
    check('var a := 1, b; proc main() { { var a := 2; b := ‸a; } write a; }', ['Live here: `a`']));

  it('links to the assignments that reach a read, and marks those of other threads', () =>
    check('var g;\nproc main() {\n g := 1;\n g := 2;\n spawn p();\n write ‸g;\n}\nproc p() { g := 3; }', [
      'Assigned on [line 4](<4:2>), [line 8](<8:12>) in `p` (another thread)',
    ]));

  it('says what may write and read a shared variable in parallel', () =>
    check('proc main() {\n var x;\n { ‸x := 1; }\n || { x := 2; }\n || { write x; }\n write x;\n}', [
      'May be **written in parallel** on [line 4](<4:7>)\n',
      'May be **read in parallel** on [line 5]',
    ]));

  it('says why a variable is pinned', () =>
    check('void g(int *); void f(void) { int a; g(&a); ‸a = 1; }', ['its address is passed to g, which may keep it'], 'a.c'));

  it('says that no run gets to a place', () => check('proc main() { var a; return; write ‸a; }', ['no run gets here']));
});
