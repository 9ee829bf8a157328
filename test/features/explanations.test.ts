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
        "This value of 'g' is not needed, because nothing reads it before it is overwritten on line 3 and elsewhere.",
        "3: 'g' is overwritten here.",
        "4: 'g' is overwritten inside this.",
      ],
    ));

  it('of a dead store points to the end of its scope', () =>
    check(
      ['void f(int n) { while (n--) {', 'int x;', '‸x = n;', '}', '}'],
      [
        "This value of 'x' is not needed, because nothing reads it before it goes out of scope on line 4.",
        "4: 'x' goes out of scope here.",
      ],
      'a.c',
    ));

  it('of a faint store points to its readers, in other threads too', () =>
    check(
      ['var g, h; proc main() { spawn p();', '‸g := 1;', 'var a := g + 1; }', 'proc p() { h := g; }'],
      [
        "This value of 'g' is not needed, because it is read on line 3 and elsewhere but never reaches an output or a branch.",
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
        "This value of 'a' is needed, because it reaches the condition on line 6.",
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
        "This value of 'a' is needed, because it reaches the output on line 4.",
        "3: Another thread takes it from 'a', and it is copied to 'b'.",
        "4: Another thread takes it from 'b', and it is written out.",
        'This chain is an approximation: some run needs the value, but it may take other hand-overs between threads.',
      ],
    ));

  it('says that a variable is pinned', () =>
    check(
      ['void g(int *); void f(void) { int a; g(&a); ‸a = 1; }'],
      ["This value of 'a' counts as needed: 'a' is not tracked, because its address is passed to g, which may keep it (line 1)."],
      'a.c',
    ));

  describe('in a file that outside code calls', () => {
    const REPORT = ['void show(int); static int total;', 'void report(void) {', 'show(total); }'];

    it('follows a call, and speaks of no thread', () =>
      check(
        [...REPORT, 'void set(int k) { ‸total = k;', 'report(); }'],
        [
          "This value of 'total' is needed, because it reaches the call of 'show' on line 3.",
          "5: 'report' is called while 'total' holds it.",
          "3: It goes into the call of 'show'.",
        ],
        'a.c',
      ));

    it('names outside code where nothing else leads to the read', () =>
      check(
        [...REPORT, 'void set(int k) { ‸total = k; }'],
        [
          "This value of 'total' is needed, because it reaches the call of 'show' on line 3.",
          "2: Outside code may call 'report' while 'total' holds it.",
          "3: It goes into the call of 'show'.",
        ],
        'a.c',
      ));

    it('names a thread that the file starts', () =>
      check(
        [
          '#include <pthread.h>',
          'void show(int); static int total; static void *run(void *p) { show(total); return p; }',
          'int main(int n, char **v) { pthread_t t; pthread_create(&t, 0, run, 0); ‸total = n; }',
        ],
        [
          "This value of 'total' is needed, because it reaches the call of 'show' on line 2.",
          "2: Another thread takes it from 'total'.",
          "2: It goes into the call of 'show'.",
        ],
        'a.c',
      ));
  });

  describe('starts with a verdict', () => {
    const RETURNED = "is needed, because it reaches what 'f' returns to outside code on line 2.";
    const CASES = [
      ['a read', 'int y = ‸n;\nreturn y;', `This read of 'n' ${RETURNED}`],
      [
        'a useless read of a needed variable',
        'int y = ‸n;\nreturn n;',
        "This read of 'n' is not needed, because it only goes into a value of 'y' that nothing needs.",
      ],
      [
        'a read that is an argument inside a useless store',
        'int y = n + g(‸n); return 0;',
        "This read of 'n' is needed, because it reaches the call of 'g' on line 1.",
      ],
      ['a read through a pointer', 'int y = p->‸a;\nreturn y;', `This read of 'p->a' ${RETURNED}`],
      ['a read of a whole struct', 'struct S t = ‸s;\nreturn t.a;', `This read of 's' ${RETURNED}`],
      ['a declaration', 'int ‸y; y = n;\nreturn y;', `'y' ${RETURNED}`],
      ['a useless declaration', 'int ‸y; y = n; return n;', "'y' is not needed, because nothing reads it."],
      ['the initialiser of a static local', 'static int ‸k = 4;\nreturn k;', `'k' ${RETURNED}`],
      ['an address', 'int y = n, *q = &‸y;\nreturn *q;', `'y' ${RETURNED}`],
      [
        'a pinned read',
        'volatile int v = n; return ‸v;',
        "'v' counts as needed: it is not tracked, because it is volatile or atomic.",
      ],
      ['a read that no run gets to', 'return 0; return ‸n;', "This read of 'n' is not needed, because no run gets here."],
      ['a keyword, by its line', '\n‸return n;', `This read of 'n' ${RETURNED}`],
      [
        'a store that is reported under an assumption',
        'word ‸w = n; w = 2; return w;',
        "The initial value of 'w' is not needed, if an assumption holds.",
      ],
    ];
    async function summaryOf(marked, name = 'a.c') {
      const { snapshot, path, span } = await atCursor(name, marked);
      return finish(explainAt(snapshot, path, span)).summary;
    }

    for (const [title, body, expected] of CASES) {
      it(`on ${title}`, async () =>
        assert.equal(
          await summaryOf(`struct S { int a, b; }; int g(int); int f(int n, struct S s, struct S *p) { ${body} }`),
          expected,
        ));
    }

    it('on a parameter', async () => {
      assert.equal(await summaryOf('int f(int ‸n) {\nreturn n; }'), `The value passed in 'n' ${RETURNED}`);
      assert.equal(await summaryOf('void f(int ‸n) {}'), "The value passed in 'n' is not needed, because nothing reads it.");
      assert.equal(
        await summaryOf('int f(int ‸n) { n = 2; return n; }'),
        "The value passed in 'n' is not needed, because it is overwritten before it can matter.",
      );
    });

    it('on an input', async () =>
      assert.equal(
        await summaryOf('proc main() { var a; read ‸a;\nwrite a; }', 'a.pfl'),
        "This value of 'a' is needed, because it reaches the output on line 2.",
      ));
  });

  it("is printed by the command, with each step's line", () => {
    const folder = folderWith({ 'a.c': 'int f(int n) {\n  int x = n;\n  return x;\n}\n' });
    assert.match(faint(folder, 'explain', 'a.c:2').stdout, /^2\. 'f' returns it to outside code\.\n {3}a\.c:3: {3}return x;$/m);
    assert.equal(faint(folder, 'explain', 'a.c:4').stderr, 'faint: a.c:4: has no store, read or parameter\n');
  });
});
