import assert from 'node:assert/strict';

import { findingsOf } from '../../server/src/features/findings';
import { analyse } from '../support/analyse';
import { definitionsOf, lastItem, parse } from './parse-support';

const PATH = '/a.c';

async function assertUseless(text: string, expected: string[]): Promise<void> {
  assert.ok(definitionsOf(parse(text)).every(({ kind }) => kind !== 'unparsed'));
  const stores = findingsOf(await analyse(PATH, text), PATH).filter(({ rule }) => rule.endsWith('-assignment'));
  assert.deepEqual(
    stores.map(({ span }) => text.slice(span.start, span.end)),
    expected,
  );
}

describe('C: assembly', () => {
  for (const keyword of ['asm', '__asm']) {
    it(`in ${keyword} { } reads the locals that it names`, () =>
      assertUseless(`int f(int n) { int x, y; x = n + 1; ${keyword} { mov eax, x }\n y = n + 2; return 0; }`, ['y = n + 2']));
  }

  it('in braces may jump to any label', () =>
    assertUseless('int f(int n) { int x; x = n + 1; __asm { jmp out }\n x = n + 2; out: return x; }', []));

  it("in braces may use the file's statics", () =>
    assertUseless('static int s, t;\nvoid f(int n) { s = n; t = n; }\nvoid g(void) { __asm { mov eax, s } }', ['t = n']));

  it('may be the whole body of a function, which then returns', () =>
    assertUseless(
      '__asm int mask(int level) {\n msr basepri, r0\n bx lr\n}\n' +
        'int f(int n) { int x, y; x = n + 1; mask(x); y = n + 2; return 0; }',
      ['y = n + 2'],
    ));

  it('in a string without operands may name a local', () =>
    assertUseless('int f(int n) { int x, y; x = n + 1; y = n + 2; __asm("ldd x"); return 0; }', ['y = n + 2']));
});

describe('C: __pragma', () => {
  it('may switch a warning off inside a statement', () =>
    assertUseless('int f(int n) { int x; do { x = n + 1; } __pragma(warning(disable : 4127)) while (0); return 0; }', [
      'x = n + 1',
    ]));

  it('pins the variables where it is not understood', () =>
    assertUseless('int f(int n) { int x; x = n + 1; __pragma(unheard_of) return 0; }', []));

  it('may be empty', () => assert.equal(lastItem('int f(void) { __pragma() return 0; }').definitions[0].kind, 'function'));
});

describe('a header with a function that is not parsed', () => {
  const isChecked = async (broken: string) => {
    const text = `${broken}\nstatic inline int last(int n) { int spare = n; return n; }\n`;
    return findingsOf(await analyse('/a.h', text), '/a.h').some(({ variable }) => variable === 'spare');
  };

  it('is C++ where that has a reference or a scope', async () => {
    assert.equal(await isChecked('inline void clear(int &n) { n = 0; }'), false);
    assert.equal(await isChecked('inline int small(int n) { return std::min(n, 1); }'), false);
  });

  it('is C where that only has an operator or assembly', async () => {
    assert.equal(await isChecked('static inline int low(int n) { return n & @1; }'), true);
    assert.equal(await isChecked('static inline void sync(void) { __ASM volatile ("isb":::"memory"); }'), true);
  });
});
