import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';

import { finish } from '../../server/src/base/work';
import { findingsOf } from '../../server/src/features/findings';
import { fixesAt } from '../../server/src/features/fixes';
import { BlockBuilder } from '../../server/src/ir/builder';
import { diagnosticOf } from '../../server/src/lsp/findings';
import { analyse, sessionFor } from '../support/analyse';

const PATH = '/a.c';
const MISSING = '#include "config.h"\n';
const LIBRARY = '#include <library.h>\n';

/** Each finding on a store, as its text and what it assumes. */
const storesIn = (snapshot, text: string): [string, string | undefined][] =>
  findingsOf(snapshot, PATH)
    .filter(({ rule }) => rule.endsWith('-assignment'))
    .map(({ span, assumes }) => [text.slice(span.start, span.end), assumes]);

async function assertAssumed(text: string, expected: Record<string, RegExp>): Promise<void> {
  const found = storesIn(await analyse(PATH, text), text);
  assert.deepEqual(
    found.map(([store]) => store),
    Object.keys(expected),
  );
  for (const [store, assumes] of found) assert.match(assumes ?? 'nothing', expected[store]);
}

describe('doubted blocks', () => {
  it('are those that the code enters, and not those that it only jumps to', () => {
    const builder = new BlockBuilder(0);
    let [inside, target] = [-1, -1];
    builder.doubtfully('it is so', () => {
      builder.mayGoto((target = builder.newBlock()));
      inside = builder.point.block;
    });
    const after = builder.point.block;
    builder.enter(target);
    const blocks = builder.finish();
    assert.deepEqual(
      [inside, after, target].map((block) => blocks[block].doubt),
      ['it is so', undefined, undefined],
    );
  });
});

describe('assuming that doubts are unfounded', () => {
  it('names the macro that may read the value, and no other', () =>
    assertAssumed(`${MISSING}int f(int n) { int x; EARLY(); x = n + 1; REPORT(); x = n; LATE(); return x; }`, {
      'x = n + 1': /^(?!.*(EARLY|LATE)).*REPORT/,
    }));

  it('adds nothing to a finding that holds anyway', () =>
    assertAssumed(`${MISSING}int f(int n) { int x; REPORT(); x = n + 1; return n; }`, { 'x = n + 1': /^nothing$/ }));

  it('names the header that may read a static', () =>
    assertAssumed(`${MISSING}static int s;\nvoid f(int n) { s = n; }`, { 's = n': /config\.h.*'s'/ }));

  it('names the macro in a caller that may read a result', () =>
    assertAssumed(
      `static int g(int n) { int y; y = n * 2; return y; }\n${MISSING}void f(void) { int r = 0; r += g(1); REPORT(); }`,
      {
        'y = n * 2': /REPORT/,
        'r = 0': /REPORT/,
        'r += g(1)': /REPORT/,
      },
    ));

  it('reports a placeholder, as a hint without a fix', async () => {
    const text = `${MISSING}int f(int n) { int x = 0; REPORT(); x = n; return x; }`;
    await assertAssumed(text, { 'x = 0': /REPORT/ });
    const snapshot = await analyse(PATH, text);
    const { rule, level } = findingsOf(snapshot, PATH).find(({ assumes }) => assumes);
    assert.deepEqual([rule, level], ['defensive-assignment', 'hint']);
    assert.deepEqual(finish(fixesAt(snapshot, PATH, { start: 0, end: text.length })), []);
  });

  it("names the library's call that may read a pointer to a type of the library", () =>
    assertAssumed(
      `${LIBRARY}typedef struct own own;\nstruct own { int n; };\nint f(void *p) { struct lib *a; lib_t *b; own *c; a = p; b = p; c = p; return lib_next(); }`,
      {
        'a = p': /lib_next/,
        'b = p': /lib_next/,
        'c = p': /^nothing$/,
      },
    ));

  for (const [header, call] of [
    [LIBRARY, 'lib_start(LIB_CONTEXT_ &job->on)'],
    [LIBRARY, 'lib_run(LIB_CONTEXT_ 0)'],
    [LIBRARY, 'lib_poll()'],
    [MISSING, 'POLL()'],
  ]) {
    it(`takes a handle that is only initialised to be read by \`${call}\``, () =>
      assertAssumed(
        `${header}struct job { struct loop *loop; int on; };\nvoid f(struct job *job) { struct loop *loop = job->loop; ${call}; }`,
        {},
      ));
  }

  it('judges a handle that no macro follows, or that is named again', () =>
    assertAssumed(
      `${LIBRARY}void f(void *p, void *q) { struct lib *a = p; lib_poll(); a = q; lib_free(a); struct lib *b = q; }`,
      { 'a = p': /lib_poll/, 'b = q': /^nothing$/ },
    ));

  it('keeps the doubts of a function with a label that only a macro can reach', () =>
    assertAssumed(`${MISSING}int f(int n) { int e; e = n + 1; CHECK(n); return 0; fail: return e; }`, {}));

  it('takes a variable of an undeclared type for one cell', () =>
    assertAssumed(`${LIBRARY}long f(int n, T v) { T a, b, c; a.x = n; b.x = n; b.y = n; c.x = n; c = v; return b.x + c.x; }`, {
      'a.x = n': /type 'T'/,
      'c.x = n': /type 'T'/,
    }));

  it('judges the initialiser of a variable of an undeclared type, unless that may be an array', () =>
    assertAssumed(`${LIBRARY}int f(int n) { T a = n, b = n, c = { n }, d = "d"; return b; }`, { 'a = n': /type 'T'/ }));

  it('tracks a static of an undeclared type', () =>
    assertAssumed(`${LIBRARY}static T s, t;\nint f(int n) { s = n; t = n; return t; }`, { 's = n': /type 'T'/ }));

  for (const declaration of [
    'volatile T t',
    '_Atomic T t',
    '_Atomic(T) t',
    'typedef volatile T U; U t',
    'my_atomic_t t',
    'T t; keep(&t.a)',
  ]) {
    it(`does not track \`${declaration}\``, () =>
      assertAssumed(`${LIBRARY}int f(int n) { ${declaration}; t = n; return n; }`, {}));
  }

  it('gives the editor a note without a fix', async () => {
    const text = `${MISSING}int f(int n) { int x; x = n + 1; REPORT(); return n; }`;
    const snapshot = await analyse(PATH, text);
    assert.deepEqual(finish(fixesAt(snapshot, PATH, { start: 0, end: text.length })), []);
    const finding = findingsOf(snapshot, PATH).find(({ assumes }) => assumes);
    const { severity, message } = diagnosticOf({}, { rangeOf: (span) => span }, finding);
    assert.equal(severity, 3);
    assert.match(message, /'x'.* This assumes that .*REPORT/);
  });

  it('counts a comment that hides such a finding as used', async () => {
    const text = `${LIBRARY}static int s;\nint g(void) { return s; }\nint f(int n) {\n  T t;\n  int x;\n  x = n; // faint-ignore\n  t = x;\n  return n; // faint-ignore\n}`;
    const findings = findingsOf(await analyse(PATH, text), PATH);
    assert.deepEqual(
      findings.map(({ rule, span }) => [rule, span.start]),
      [
        ['dead-assignment', text.indexOf('t = x')],
        ['unused-suppression', text.lastIndexOf('//')],
      ],
    );
  });
});

describe('the second analysis', () => {
  const PLAIN = 'int plain(int n) { int x = n; return x; }\n';
  const textWith = (value: string) =>
    `${PLAIN}${MISSING}int f(int n) { int x; x = ${value}; REPORT(); return n; }\nint g(int n) { int y; y = n; LOG(); return n; }\n`;
  const graphOf = ({ solution }, name: string) => solution.graphs[solution.indexOf.get(name)];

  it('is not made for a file without doubts, or whose doubts change nothing', async () => {
    for (const text of [PLAIN, MISSING + PLAIN]) assert.equal((await analyse(PATH, text)).assuming, undefined);
  });

  it('shares what is the same in both, and keeps what an edit leaves alone', async () => {
    const session = await sessionFor(PATH);
    const [before, after] = ['n', 'n + 1'].map((value) =>
      finish(session.analyse([{ path: PATH, text: textWith(value) }], { wholeProgram: false })),
    );
    assert.equal(graphOf(before.assuming, 'plain'), graphOf(before, 'plain'));
    assert.notEqual(graphOf(before.assuming, 'g'), graphOf(before, 'g'));
    assert.equal(graphOf(after, 'g'), graphOf(before, 'g'));
    assert.equal(graphOf(after.assuming, 'g'), graphOf(before.assuming, 'g'));
    const text = textWith('n + 1');
    assert.deepEqual(storesIn(after, text), storesIn(await analyse(PATH, text), text));
  });
});

describe('an undeclared type', () => {
  const folder = path.resolve('test/fixtures/c');

  it('gives no finding in the fixtures that it does not give once it is declared', async () => {
    let compared = 0;
    for (const name of fs.readdirSync(folder).filter((each) => each.endsWith('.c'))) {
      const text = fs.readFileSync(path.join(folder, name), 'utf8').replace(/(?<!(?:signed|long|short) )\bint\b/g, 'Number');
      const storesAfter = async (head: string) => storesIn(await analyse(PATH, head + text), head + text).map(([store]) => store);
      const [declared, undeclared] = [await storesAfter('typedef int Number;\n'), await storesAfter(LIBRARY)];
      compared += undeclared.length;
      assert.deepEqual(
        undeclared.filter((store) => !declared.includes(store)),
        [],
        name,
      );
    }
    assert.ok(compared > 50);
  });
});
