import assert from 'node:assert/strict';

import { finish } from '../../server/src/base/work';
import { explainAt } from '../../server/src/features/explanations/explain';
import { factsOf } from '../../server/src/features/facts';
import { hoverAt } from '../../server/src/features/hover/hover';
import { withoutMarkup } from '../../server/src/features/markdown';
import { sliceAt } from '../../server/src/features/slices';
import { faint, folderWith } from '../cli/support';
import { fixedText } from '../support/analyse';
import { atCursor } from '../support/cursor';

const PRELUDE = '#include <stdio.h>\n#include <stdlib.h>\n#include <string.h>\nvoid keep(int *); struct S { char c; int a, b; };';
const at = (lines) => atCursor('a.c', ['#include "a.h"', ...lines].join('\n'), { '/a.h': PRELUDE });

// The given lines start at line 2.
async function hover(...lines) {
  const { snapshot, path, offset } = await at(lines);
  return withoutMarkup(finish(hoverAt(snapshot, path, offset, () => '')).markdown);
}

async function explanation(...lines) {
  const { snapshot, path, span } = await at(lines);
  const { summary, steps, caveat } = finish(explainAt(snapshot, path, span));
  return [summary, ...steps.slice(1).map(({ message, location }) => `${location.line}: ${message}`), ...(caveat ? [caveat] : [])];
}

/** The lines that end in `//+` are the slice. */
async function checkSlice(direction, lines, stops = []) {
  const { snapshot, path, span } = await at(lines);
  const slice = finish(sliceAt(snapshot, path, span, direction));
  const expected = lines.flatMap((line, index) => (line.endsWith('//+') ? [index + 2] : []));
  assert.deepEqual([slice.lines.get(path), slice.stops], [expected, stops]);
}

describe('a constant', () => {
  const CASES = [
    ['is stored through a pointer', 'int x = 1, *p = &x; *p = 5; return ‸x;', 'x = 5'],
    ['is loaded through one', 'int x = 5, *p = &x, y = *p; return ‸y;', 'y = 5'],
    ['is shown on the dereference', 'int x = 5, *p = &x; return ‸*p;', '*p = 5'],
    ['goes through a member', 'struct S s, *p = &s; p->a = 3; p->b = n; return p->‸a;', 'p->a = 3'],
    ['is computed through one', 'int x = 5, *p = &x; *p += 2; (*p)++; return ‸x;', 'x = 8'],
    ['ends at two targets', 'int x = 1, y = 1, *p = &x; if (n) p = &y; *p = 5; return ‸x + y;'],
    ['ends at a pointer that may be another', 'int x = 1, *p = &x; if (n) p = *q; return ‸*p;'],
    ['ends at a store of one byte', 'int x = 256; *(char *)&x = 1; return ‸x;'],
    ['ends at a load of one byte', 'int x = 256; char *p = (char *)&x; return ‸*p;'],
    ['ends where it does not fit', 'unsigned char x = 0, *p = &x; int v = 300; *p = v; return ‸x;'],
    ['ends at a bit-field that it does not fit', 'struct { unsigned f : 2; } s, *p = &s; p->f = 5; return s.‸f;'],
    ['ends at a `_Bool`', '_Bool x = 0, *p = &x; *p = 2; return ‸x;'],
    ['ends at an element', 'int a[2], *p = a; *p = 1; a[1] = 2; return ‸*p;'],
    ['ends at a union', 'union { int i; char c; } u, *p = &u; p->i = 1; p->c = 2; return p->‸i;'],
    ['ends at a call in an open order', 'int x = 1, *p = &x; return ‸*p + scanf("%d", p);'],
  ];
  for (const [title, body, value] of CASES) {
    it(title, async () => {
      const text = await hover(`int f(int n, int **q) { ${body} }`);
      assert.equal(/^'(.*)' on every run/m.exec(text)?.[1], value);
    });
  }

  it('keeps the pointer that leads to it', async () => {
    const text = 'int f(int n) { int x, *p; p = &x; *p = n; return x; }\nint g(void) { int x = 1, *p; p = &x; return *p; }\n';
    assert.equal(await fixedText('a.c', text), text);
  });

  it('is reported in a condition, where a literal can take its place', () => {
    const folder = folderWith({
      'a.c': 'int f(int n) {\n  int x = 1, *p = &x;\n  if (*p) n++;\n  if (*(n++, p)) n++;\n  return n;\n}\n',
    });
    const { findings } = JSON.parse(faint(folder, 'check', 'a.c', '--format', 'json').stdout).files[0];
    assert.deepEqual(
      findings.map(({ line, message }) => `${line}: ${message}`),
      ["3: '*p' is always 1 here."],
    );
  });
});

describe('the hover on memory', () => {
  it('names what a pointer leads to', async () => {
    assert.match(await hover('int f(int n) { int x = n, *p = &x; return ‸*p; }'), /'\*p' is 'x'\./);
    assert.match(
      await hover('int f(int n) { int *b = malloc(8);', 'b[0] = n; return b[0‸]; }'),
      /lies in the block from 'malloc' on line 2\./,
    );
    assert.match(
      await hover('int f(int n) { int x = 1, y = 2, *p = &x; if (n) p = &y; return ‸*p; }'),
      /^'\*p' lies in 'x' or in 'y'\.$/m,
    );
    assert.match(await hover('int f(int **q) { return ‸**q; }'), /may lead to memory that is not followed/);
  });

  const ESCAPES = [
    ['keep(p);', 'is passed to keep, which may keep it'],
    ['strtol("1", (char **)p, 0);', 'is passed to strtol, which may keep it'],
    ['g(p);', 'is passed to a function behind a pointer, which may keep it'],
    ['*q = p;', 'is stored in memory'],
    ['return p;', 'is returned'],
    ['if ((long)p & 1) puts("");', 'is used as a number'],
  ];
  for (const [statement, how] of ESCAPES) {
    it(`gives the line on which an address ${how}`, async () => {
      const text = await hover('int *f(int **q, void g(int *)) { int x = 1;', 'int *p = &‸x;', statement, 'return 0; }');
      assert.ok(text.startsWith(`'x' counts as needed: it is not tracked, because its address ${how} (line 4).`), text);
    });
  }

  it('gives it for a store before the escape too', async () => {
    const lines = ['void f(int n) { int ‸x = n;', 'int *p = &x;', 'keep(p); }'];
    const why = 'because its address is passed to keep, which may keep it (line 4).';
    assert.ok((await hover(...lines)).includes(`It is tracked only until its address is taken, ${why}`));
    assert.equal((await explanation(...lines))[1], `3: 'x' is mentioned here, which counts as a use, ${why}`);
  });

  it('finds the line on which a static escapes in another function', async () => {
    const text = await hover('static int s;', 'void f(void) { ‸s = 1; }', 'int *g(void) { return &s; }');
    assert.match(text, /^This value of 's' counts as needed: 's' is not tracked, because its address is returned \(line 4\)\./);
  });

  it('says what escaped behind a pointer', async () =>
    assert.match(
      await hover('void f(void) { int *b = malloc(4);', '‸*b = 1;', 'keep(b); }'),
      /the block from 'malloc' on line 2 is not tracked, because its address is passed to keep, which may keep it \(line 4\)\./,
    ));

  it('tells a declaration and a call from an assignment', async () =>
    assert.match(
      await hover('void f(void) { char b[4];', 'memset(b, 0, 4);', 'puts(‸b); }'),
      /Assigned on line 2 \(declared without a value\), line 3 \('memset' may write it\)/,
    ));

  it('lists no padding, and neither do the facts', async () => {
    const { snapshot, path } = await at(['void f(struct S t) { struct S s = t; fwrite(‸&s, 1, sizeof s, stdout); }']);
    assert.deepEqual(finish(factsOf(snapshot, path, 'live'))[1].facts, ['s.a', 's.b', 's.c']);
  });
});

describe('an explanation through memory', () => {
  const GET = 'static void get(int *out, int v) { *out = v; }';

  it('passes the store to an out-parameter, and no thread', async () =>
    assert.deepEqual(await explanation(GET, 'int f(int n) { int r, ‸k = n;', 'get(&r, k);', 'return r; }'), [
      "The initial value of 'k' is needed, because it reaches what 'f' returns to outside code on line 5.",
      "4: It goes into the call of 'get', in 'v'.",
      "2: It is used to compute '*out'.",
      "4: It is still in '*out' when 'get' returns to 'f'.",
      "4: The call leaves it in 'r'.",
      "5: 'f' returns it to outside code.",
    ]));

  it('does not lead from one call to the next', async () => {
    const told = await explanation(GET, 'int f(int n) { int a, b, ‸k = n;', 'get(&a, k); get(&b, n);', 'return b; }');
    assert.equal(told.length, 1);
    assert.match(told[0], /counts as needed: it reaches no output and no branch, but .* the calls that fill one out-parameter/);
  });

  it('does not lead to an earlier read of an array', async () =>
    assert.deepEqual(
      await explanation('int f(int n) { int a[2]; a[0] = n; if (a[0]) return 0;', '‸a[1] = n;', 'int y = a[1];', 'return y; }'),
      [
        "This value of 'a[1]' is needed, because it reaches what 'f' returns to outside code on line 5.",
        "4: It is used to compute 'y'.",
        "5: 'f' returns it to outside code.",
      ],
    ));

  it('follows a constant that is stored through a pointer', async () =>
    assert.deepEqual(await explanation('int f(void) { int x, *p = &x;', '‸*p = 5;', 'return x; }'), [
      "This value of '*p' is needed, because it reaches what 'f' returns to outside code on line 4.",
      "4: 'f' returns it to outside code.",
    ]));

  it('shows where a callee reads', async () =>
    assert.deepEqual(
      await explanation('static int peek(int *in) { return *in; }', 'int f(int n) { int ‸x = n;', 'return peek(&x); }'),
      [
        "The initial value of 'x' is needed, because it reaches the call of 'peek' on line 4.",
        "4: 'peek' may read it through a pointer.",
        "2: This is the first line that may read through 'in'.",
      ],
    ));

  it('says why a store has no verdict', async () => {
    assert.deepEqual(await explanation('void f(void) { char a[2]; ‸a[0] = 1; }'), [
      "This value of 'a[0]' counts as needed: it may be there to wipe a secret.",
    ]);
    assert.deepEqual(await explanation('void f(struct S *s, int n) { ‸s->a = n; }'), [
      "This value of 's->a' counts as needed: 's' points to the caller's memory, which the caller may use.",
    ]);
    assert.deepEqual(await explanation('void f(int *p) { return; ‸*p = 1; }'), [
      "This value of '*p' is not needed, because no run gets here.",
    ]);
  });

  it('ends with what escaped, and tells the pointer from the value', async () => {
    const why =
      "3: That store counts as needed: 'x' is not tracked, because its address is passed to keep, which may keep it (line 4).";
    const rest = ['*p = v;', 'keep(&x); }'];
    assert.deepEqual((await explanation('void f(int n) { int x, *p = &x, ‸v = n;', ...rest)).slice(1), [
      "3: It is used for the store to '*p'.",
      why,
    ]);
    assert.deepEqual((await explanation('void f(int n) { int x, *‸p = &x, v = n;', ...rest)).slice(1), [
      "3: It decides where the store to '*p' goes.",
      why,
    ]);
  });
});

describe('a slice through memory', () => {
  it('passes the functions of the library, in order', () =>
    checkSlice('forward', [
      'void f(int n) { //+',
      'char a[9] = "", b[9];',
      'puts(a);',
      '‸int m = n + 1; //+',
      'snprintf(a, 9, "%d", m); //+',
      'memcpy(b, a, 9); //+',
      'puts(b); //+',
      '}',
    ]));

  it('goes into a callee by its pointer, and back to that call alone', () =>
    checkSlice('backward', [
      'static void bump(int *p) { //+',
      '*p += 2; //+',
      '}',
      'static void twice(int *q) { //+',
      'bump(q); //+',
      '}',
      'int f(int n) { //+',
      'int a = n; //+',
      'int b = n;',
      'twice(&a); //+',
      'twice(&b);',
      'printf("%d", b);',
      'return ‸a; //+',
      '}',
    ]));

  it('keeps the members behind a parameter apart', () =>
    checkSlice('backward', [
      'int f(struct S *s, int n) { //+',
      's->a = n; //+',
      's->b = n;',
      '‸int r = s->a; //+',
      's->a = 0;',
      'return r; }',
    ]));

  it('takes the pointer along with a cursor on `*p`', () =>
    checkSlice('backward', ['int f(int n) { //+', 'int x = n; //+', 'int *p = &x; //+', 'return ‸*p; //+', '}']));

  it('follows what escapes within its function, and says so', () =>
    checkSlice(
      'backward',
      ['int f(int n) { //+', 'int x = n; //+', 'int y = n;', 'keep(&x); //+', 'return ‸x; //+', '}'],
      ["'x' is not followed outside 'f', because its address is passed to keep, which may keep it (line 5)."],
    ));

  it('is printed with where it stops', () => {
    const folder = folderWith({ 'a.c': 'int f(int **q) {\n  return **q;\n}\n' });
    assert.match(faint(folder, 'slice', 'a.c:2').stdout, /;\nA pointer on line 2 may lead to memory that is not followed\.\n$/);
  });
});
