import assert from 'node:assert/strict';

import { fixesAt } from '../../server/src/features/fixes';
import { applyEdits } from '../../server/src/features/text';
import { finish } from '../../server/src/base/work';
import { atCursor } from '../support/cursor';

async function check(kind, before, after, name = 'a.pfl') {
  const { snapshot, path, text, span } = await atCursor(name, before);
  const fix = finish(fixesAt(snapshot, path, span)).find((candidate) => candidate.kind === kind);
  assert.equal(fix && applyEdits(text, fix.edits).replace(/\s+/g, ' '), after);
  return fix;
}

describe('a quick fix', () => {
  it('removes what the value reaches, and leaves other useless code', async () => {
    const fix = await check(
      'remove',
      'var a, b, c; proc main() { ‸a := 1; b := 10 / a; c := 3; write 0; }',
      'var c; proc main() { c := 3; write 0; }',
    );
    assert.equal(fix.title, "Remove 2 assignments, this one to 'a' among them");
  });

  it('follows the value into a callee, and puts a zero in place of the argument', () =>
    check(
      'remove',
      'proc main() { var a; ‸a := 1; p(a); } proc p(x) { var y; y := 6 / x; skip; }',
      'proc main() { p(0); } proc p(x) { skip; }',
    ));

  it('follows the value out of a callee', () =>
    check(
      'remove',
      'proc main() { var r; r := p(); } proc p() { var y; ‸y := 1; return y; }',
      'proc main() { p(); } proc p() { return 0; }',
    ));

  it('follows the value into another thread', () =>
    check(
      'remove',
      'var a, b; proc main() { spawn p(); ‸a := 1; } proc p() { b := a; skip; }',
      'proc main() { spawn p(); } proc p() { skip; }',
    ));

  it('is not offered where a read stays for the sake of another call', () =>
    check('remove', 'proc main() { var a, r; ‸a := 1; p(a); r := p(3); write r; } proc p(n) { return 60 / n; }', undefined));

  it('is not held up by what another call of the same callee passes through', () =>
    check(
      'remove',
      'var g, h; proc main() { ‸g := 1; p(); h := g; g := 2; p(); write g; } proc p() { if (*) { g := 3; } }',
      'var g; proc main() { p(); g := 2; p(); write g; } proc p() { if (*) { g := 3; } }',
    ));

  it('replaces a read by its constant value', () =>
    check('replace', 'proc main() { var a := 4; write ‸a + 1; }', 'proc main() { var a := 4; write 4 + 1; }'));

  it('keeps the type of a constant in C', () =>
    check('replace', 'long f(void) { long a = 4; return ‸a << 40; }', 'long f(void) { long a = 4; return 4L << 40; }', 'a.c'));
});
