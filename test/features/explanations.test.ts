import assert from 'node:assert/strict';

import { explainAt } from '../../server/src/features/explanations/explain';
import { finish } from '../../server/src/base/work';
import { faint, folderWith } from '../cli/support';
import { atCursor } from '../support/cursor';

async function check(lines, expected, name = 'a.pfl') {
  const { snapshot, path, span } = await atCursor(name, lines.join('\n'));
  const { summary, steps, caveat } = finish(explainAt(snapshot, path, span));
  const told = steps.slice(1).map(({ message, location }) => `${location.line}: ${message}`);
  assert.deepEqual([summary, ...told, ...(caveat ? [caveat] : [])], expected);
}

describe('the explanation', () => {
  it('of a dead store points to what overwrites it', () =>
    check(
      ['var g; proc main() {', '‸g := 1;', 'if (*) { g := 2; }', 'else { p(); } write g; }', 'proc p() { g := 3; }'],
      [
        "The value assigned to 'g' is overwritten before it is read.",
        "3: 'g' is overwritten here.",
        "4: 'g' is overwritten inside this.",
      ],
    ));

  it('of a dead store points to the end of its scope', () =>
    check(
      ['void f(int n) { while (n--) {', 'int x;', '‸x = n;', '}', '}'],
      ["The value assigned to 'x' is never read before 'x' goes out of scope.", "4: 'x' goes out of scope here."],
      'a.c',
    ));

  it('of a faint store points to its readers, in other threads too', () =>
    check(
      ['var g, h; proc main() { spawn p();', '‸g := 1;', 'var a := g + 1; }', 'proc p() { h := g; }'],
      [
        "The value assigned to 'g' is read, but never reaches an output or a branch.",
        "3: It is read here, only to set 'a'.",
        "4: It is read here, only to set 'h'.",
      ],
    ));

  it('of a needed store is a shortest chain, whose returns match its calls', () =>
    check(
      [
        'proc main() { var a, b, c;',
        '‸a := 1;',
        'c := same(2); write c;',
        'b := same(a);',
        'c := b + 1;',
        'if (c) { skip; } }',
        'proc same(x) { return x; }',
      ],
      [
        "This value of 'a' is needed.",
        "4: It goes into the call of 'same', in 'x'.",
        "7: 'same' returns it.",
        "4: It comes back from 'same' to 'main'.",
        "4: It is copied to 'b'.",
        "5: It is used to compute 'c'.",
        '6: It decides a branch.',
      ],
    ));

  it('names hand-overs, and says where they are only estimated', () =>
    check(
      ['var a, b; proc main() { spawn p(); spawn q();', '‸a := 1; }', 'proc p() { b := a; }', 'proc q() { write b; }'],
      [
        "This value of 'a' is needed.",
        "3: Another thread takes it from 'a', and it is copied to 'b'.",
        "4: Another thread takes it from 'b', and it is written out.",
        'This chain is an approximation: each hand-over between threads can happen, but perhaps not all in one run.',
      ],
    ));

  it('says that a variable is pinned', () =>
    check(
      ['void g(int *); void f(void) { int a; g(&a); ‸a = 1; }'],
      [
        "'a' is not tracked, because its address is passed to g, which may keep it (line 1). A store to it here counts as needed.",
      ],
      'a.c',
    ));

  it("is printed by the command, with each step's line", () => {
    const folder = folderWith({ 'a.c': 'int f(int n) {\n  int x = n;\n  return x;\n}\n' });
    assert.match(faint(folder, 'explain', 'a.c:2').stdout, /^2\. 'f' returns it\.\n {3}a\.c:3: {3}return x;$/m);
    assert.equal(faint(folder, 'explain', 'a.c:4').stderr, 'faint: a.c:4: has no assignment to a variable\n');
  });
});
