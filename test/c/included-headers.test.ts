import assert from 'node:assert/strict';

import { finish } from '../../server/src/base/work';
import { findingsOf } from '../../server/src/features/findings';
import { languageOfPath } from '../../server/src/languages';
import { Session } from '../../server/src/workspace/session';
import { analyse } from '../support/analyse';
import { testHost } from '../support/host';

const PATH = '/p/a.c';
const FILES = {
  '/p/quiet.h': '#ifndef QUIET_H\n#define QUIET_H\n#define QUIET(v) ((void)0)\n#endif\n',
  '/p/show.h': '#ifndef SHOW_H\n#define SHOW_H\n#include "level.h"\n#define SHOW() LEVEL\n#endif\n',
  '/p/level.h': '#pragma once\n#ifndef LEVEL\n#define LEVEL g(0)\n#endif\n',
  '/p/calm.h': '#ifndef CALM_H\n#define CALM_H\n#undef STEP\n#define STEP() 0\n#endif\n',
  '/p/once.h': '#pragma once\n#undef STEP\n#define STEP() 0\n',
  '/p/loud.h': '#ifndef LOUD_H\n#define LOUD_H\n#undef STEP\n#define STEP() g(x)\n#endif\n',
  '/p/outer.h': '#ifndef OUTER_H\n#define OUTER_H\n#include "loud.h"\n#endif\n',
  '/p/part.h': '#ifndef PART_H\n#define PART_H\n#undef STEP\n#define STEP() g(x)\n#endif\nint part;\n',
  '/usr/step.h': '#ifndef STEP_H\n#define STEP_H\n#undef STEP\n#define STEP() g(x)\n#endif\n',
  '/p/stub.h': '#ifdef OFF\n#define list(x) NULL\n#endif\n#ifdef ON\nint *list(int);\n#endif\n',
  '/usr/lib.h': '#ifndef LIB_H\n#define LIB_H\ntypedef int lib_t;\n#define lib_step() g(x)\n#define lib_drop(v)\n#endif\n',
};

const under = (flag: string, text: string) => `#ifdef ${flag}\n${text}\n#endif\n`;
const using = (statement: string) => `int g(int);\nvoid f(int n) { int x; x = n + 1; ${statement}; }\n`;

/** Checks texts one after the other, with one cache of headers. It gives each useless store, and marks an assumption. */
async function checker(): Promise<(text: string) => string[]> {
  const language = languageOfPath(PATH);
  const host = testHost(FILES);
  const find = (suffix: string) => host.find(suffix).filter((path) => path.startsWith('/p/'));
  const newFrontEnd = await language.load({ ...host, find, libraryFolders: () => ['/usr'] });
  return (text) =>
    findingsOf(finish(new Session(language, newFrontEnd()).analyse([{ path: PATH, text }], { wholeProgram: false })), PATH)
      .filter(({ rule }) => rule.endsWith('-assignment'))
      .map(({ span, assumes }) => text.slice(span.start, span.end) + (assumes ? ' (assumes)' : ''));
}

const assertUseless = async (text: string, expected: string[]) => assert.deepEqual((await checker())(text), expected);

describe('C: a header that is included under a condition', () => {
  const guarded = (guard: string) => `#ifndef ${guard}\n#include "show.h"\n#endif\n#undef LEVEL\n#define LEVEL 0\n`;

  it('is always there, if the condition is its own guard', async () => {
    await assertUseless(`#define SHOW() g(x)\n${guarded('SHOW_H')}${using('SHOW()')}`, ['x = n + 1']);
    await assertUseless(`#define SHOW() g(x)\n${guarded('OTHER_H')}${using('SHOW()')}`, []);
  });

  it("gives a library's types and macros to code under that condition", async () => {
    await assertUseless(under('A', '#include <lib.h>') + under('A', 'void f(int n) { lib_t x; x = n + 1; }'), ['x = n + 1']);
    await assertUseless(under('A', '#include <lib.h>') + under('A', using('lib_step()')), []);
  });

  it('may give them to code under another condition', () =>
    assertUseless(`void lib_step(void);\n${under('A', '#include <lib.h>')}${under('B', using('lib_step()'))}`, []));

  it('gives none to code under the opposite condition', async () => {
    const text = (test: string) => `${under('A', '#include <lib.h>')}#${test} A\n${using('lib_drop(x)')}#endif\n`;
    await assertUseless(text('ifdef'), ['x = n + 1 (assumes)']);
    await assertUseless(text('ifndef'), []);
  });
});

describe('C: a guarded header that is included twice, with one of its macros changed in between', () => {
  const step = (body: string) => `#undef STEP\n#define STEP() ${body}\n`;
  const twice = (header: string, first: string, between: string, second: string) =>
    `${first}\n#include ${header}\n#endif\n${between}${second}\n#include ${header}\n${using('STEP()')}#endif\n`;

  for (const header of ['"calm.h"', '"once.h"']) {
    for (const second of ['#if 1', '#ifdef B', '#ifndef B'])
      it(`may be stopped by its guard: ${header} under ${second}`, () =>
        assertUseless(twice(header, '#ifdef A', step('g(x)'), second), []));
  }

  for (const header of ['"loud.h"', '"outer.h"', '"part.h"', '<step.h>']) {
    for (const second of ['#if 1', '#ifdef B', '#ifndef B'])
      it(`may run for the first time: ${header} under ${second}`, () =>
        assertUseless(twice(header, '#ifdef A', step('0'), second), []));
  }

  it('runs again once its guard is undefined', () =>
    assertUseless(twice('"loud.h"', '#if 1', `${step('0')}#undef LOUD_H\n`, '#ifdef B'), []));

  it('surely runs under the opposite condition', () =>
    assertUseless(twice('"calm.h"', '#ifdef A', step('g(x)'), '#ifndef A'), ['x = n + 1']));

  it('is surely stopped under the same condition', () =>
    assertUseless(twice('"loud.h"', '#ifdef A', step('0'), '#ifdef A'), ['x = n + 1']));
});

describe('C: the body of a function in a header', () => {
  const uselessWith = async (header: string) => {
    const text = 'static int seen_a, other;\n#include "h.h"\nvoid f(int n) { seen_a = n; other = n; }';
    return findingsOf(await analyse(PATH, text, { '/p/h.h': header }), PATH)
      .filter(({ rule }) => rule.endsWith('-assignment'))
      .map(({ span }) => text.slice(span.start, span.end));
  };
  const headers = {
    'its own text': 'int peek(struct s *p) { if (p) { p->other = "}"; }\n  return seen_a; }',
    'macros in macros': '#define IN seen_a\n#define OUT(p) (IN + p->other)\nint peek(struct s *p) { return OUT(p); }',
    'a member that is a macro': '#define m a + seen_a\n#define OUT(p) p->m\nint peek(struct s *p) { return OUT(p); }',
    'a paste': '#define CAT(a, b) a##b\n#define CALL(f, a, b) f(a, b)\nint peek(void) { return CALL(CAT, seen_, a); }',
    'a definition inside it': 'int peek(void) {\n#define IN seen_a\nreturn IN; }',
    'a macro that ends it': '#define NEXT } int more(void) {\n#define IN seen_a\nint peek(void) { NEXT return IN; }',
  };
  for (const [name, header] of Object.entries(headers))
    it(`uses a static through ${name}`, async () => assert.deepEqual(await uselessWith(header), ['other = n']));
});

describe('C: what a header has only in all configurations together', () => {
  const rulesIn = async (text: string, files: Record<string, string>) =>
    findingsOf(await analyse(PATH, text, files), PATH).map(({ rule }) => rule);

  it('does not make NULL a variable', async () => {
    const text = '#include "stub.h"\nint *f(int *q) { int *p = NULL; p = q; return p; }';
    assert.deepEqual(await rulesIn(text, FILES), ['defensive-assignment']);
  });

  it('may pass the limit on expansion, and the file is still analysed', async () => {
    const level = (index: number) => `#define M${index + 1} (M${index} + M${index})\n`;
    const levels = Array.from({ length: 20 }, (_, index) => level(index)).join('');
    const withStart = (start: string) => ({ '/p/size.h': `${start}${levels}struct bits { char all[M20]; };\n` });
    const text = `#include "size.h"\n${using('g(n)')}`;
    const varying = '#ifdef A\n#define M0 1\n#else\n#define M0 2\n#endif\n';
    assert.deepEqual(await rulesIn(text, withStart(varying)), ['dead-assignment']);
    assert.deepEqual(await rulesIn(text, withStart('#define M0 1\n')), ['limit']);
  });
});

describe('C: the cache of headers', () => {
  const texts = [
    `#include "show.h"\n${using('SHOW()')}`,
    `#define LEVEL g(x)\n#include "show.h"\n${using('SHOW()')}`,
    `#include "level.h"\n#undef LEVEL\n#define LEVEL 0\n#include "show.h"\n${using('SHOW()')}`,
    `#define SHOW_H\n#define SHOW() g(x)\n#include "show.h"\n${using('SHOW()')}`,
    under('A', `#include "show.h"\n#include "quiet.h"\n${using('SHOW(); QUIET(x)')}`),
    `#define SHOW() g(x)\n${under('B', '#include "show.h"')}${using('SHOW()')}`,
    `#include "absent.h"\n#include "show.h"\n${using('SHOW(); TRACE()')}`,
    `#include <lib.h>\n${using('lib_step()')}`,
    `#ifdef A\n#include <lib.h>\n#else\nvoid lib_step(void);\n${using('lib_step()')}#endif\n`,
  ];

  it('gives a file the same findings, whichever files have filled it', async () => {
    const alone: string[][] = [];
    for (const text of texts) alone.push((await checker())(text));
    assert.deepEqual(new Set(alone.map(String)), new Set(['', 'x = n + 1', 'x = n + 1 (assumes)']));
    for (const first of texts.keys()) {
      const check = await checker();
      check(texts[first]);
      assert.deepEqual(texts.map(check), alone, `after ${texts[first]}`);
    }
  });
});
