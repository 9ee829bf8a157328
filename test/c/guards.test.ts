import assert from 'node:assert/strict';

import { findingsOf } from '../../server/src/features/findings';
import { findGuard } from '../../server/src/languages/c/preprocess/guards';
import { analyse } from '../support/analyse';

const PATH = '/p/a.c';
const wrapped = (name: string, definition = '', body = 'int a;') =>
  `#ifndef ${name}\n#define ${name}${definition}\n${body}\n#endif\n`;

async function findingsIn(text: string, files: Record<string, string>) {
  return findingsOf(await analyse(PATH, text, files), PATH).map(({ rule }) => rule);
}

describe('an include guard', () => {
  const guardIn = (text: string) => findGuard('/p/net_io.h', text)?.name;

  it('speaks of a header or of its file, and has no value but 1', () => {
    for (const name of ['NET_IO_H', '_SOCKETS_H_', 'io_included', 'NETIO', 'LIB_NET_IO'])
      assert.equal(guardIn(wrapped(name)), name);
    assert.equal(guardIn(wrapped('NET_IO_H', ' 1')), 'NET_IO_H');
  });

  it('is not a default that a build may give', () => {
    const defaults = [
      ['LEVEL', ' 1'],
      ['NET_IO', ' 0'],
      ['NET_IO', '(x)'],
      ['HAVE_STRUCT_IOVEC'],
      ['HAVE_NET_IO_H'],
      ['USE_STACK_GUARD'],
      ['QUIET'],
    ];
    for (const [name, definition] of defaults) assert.equal(guardIn(wrapped(name, definition)), undefined, name);
  });

  it('may follow #pragma once', () => assert.equal(guardIn(`#pragma once\n${wrapped('NET_IO_H')}`), 'NET_IO_H'));

  it('stops its header from being read again and again, where other text comes before it', async () => {
    const names = Array.from({ length: 30 }, (_, index) => `h${index}`);
    const includesOf = (some: string[]) => some.map((name) => `#include "${name}.h"\n`).join('');
    const textOf = (name: string, index: number) =>
      `#include <stddef.h>\n${wrapped(`${name.toUpperCase()}_H`, '', `${includesOf(names.slice(0, index))}int ${name};`)}`;
    const files = Object.fromEntries(names.map((name, index) => [`/p/${name}.h`, textOf(name, index)]));
    assert.deepEqual(await findingsIn(`${includesOf(names)}void f(int n) { int x = n; }`, files), ['dead-assignment']);
  });

  it('may lie inside the wrapper for C++, but beside no C', () => {
    const cxx = (text: string) => `#ifdef __cplusplus\n${text}\n#endif\n`;
    assert.equal(guardIn(cxx('extern "C" {') + wrapped('NET_IO_H') + cxx('}')), 'NET_IO_H');
    assert.equal(guardIn(cxx('#else\nint b;') + wrapped('NET_IO_H')), undefined);
    assert.equal(guardIn(`${wrapped('NET_IO_H')}int b;`), undefined);
  });
});

describe("a guard's macro that is defined elsewhere", () => {
  const files = {
    '/p/log.h': wrapped('LOG_H', '', '#define LOG() 0'),
    '/p/mock/log.h': wrapped('LOG_H', '', '#define LOG() g(x)'),
  };
  const after = (prelude: string) =>
    findingsIn(`${prelude}\n#include "log.h"\nint g(int);\nvoid f(int n) { int x; x = n + 1; LOG(); }`, files);

  it('stops the header', async () => {
    assert.deepEqual(await after(''), ['dead-assignment']);
    assert.deepEqual(await after('#include "mock/log.h"'), []);
    assert.deepEqual(await after('#define LOG_H\n#define LOG() g(x)'), []);
    assert.deepEqual(await after('#define LOG_H\n#define LOG() 1'), ['dead-assignment']);
  });

  it('may stop it, if only some configurations define it', async () =>
    assert.deepEqual(await after('#ifdef TEST\n#include "mock/log.h"\n#endif'), []));
});

describe('a header that includes itself until its macros have settled', () => {
  it('is read to the end, and gives what its last round defines', async () => {
    const header = `#if !(defined(ONE) && defined(TWO))
#define AGAIN
#ifdef ONE
#define TWO
#define LOG() g(x)
#endif
#define ONE
#endif
#ifdef AGAIN
#undef AGAIN
#include "rounds.h"
#endif`;
    const code = 'int g(int);\nvoid f(int n) { int x, y; x = n + 1; y = n + 2; LOG(); }';
    for (const include of ['#include "rounds.h"', '#ifdef A\n#include "rounds.h"\n#endif'])
      assert.deepEqual(await findingsIn(`${include}\n${code}`, { '/p/rounds.h': header }), ['dead-assignment']);
  });
});

describe('headers that all include each other, and have no guard round all their text,', () => {
  const names = Array.from({ length: 9 }, (_, index) => `H${index}_H`);
  const forms = {
    'a line before the guard': (own: string) =>
      `#include <stddef.h>\n${wrapped(own, '', names.map((name) => `#include "${name}.h"`).join('\n'))}`,
    'guards round the includes': (own: string) =>
      `#define ${own}\n${names.map((name) => `#ifndef ${name}\n#include "${name}.h"\n#endif\n`).join('')}`,
  };
  for (const [title, textOf] of Object.entries(forms)) {
    it(`are not read in every order, with ${title}`, async () => {
      const files = Object.fromEntries(names.map((name) => [`/p/${name}.h`, textOf(name)]));
      assert.deepEqual(await findingsIn('#include "H0_H.h"\nvoid f(int n) { int x; x = n + 1; }', files), ['dead-assignment']);
    });
  }
});
