import assert from 'node:assert/strict';
import fc from 'fast-check';
import { FileParser } from '../../server/src/languages/c/file-parser';
import { NO_FLAGS } from '../../server/src/languages/compiler-flags';
import { finish } from '../../server/src/base/work';
import { MAIN, memoryHeaders, parse } from './parse-support';

const FILES = {
  'main.c': `#include "a.h"
#include "b.h"
static T count = LIMIT;
#ifdef FAST
static
#endif
int first(struct node *n) {
  NOTE(count); /* a comment */
  return n->next->value + RED;
}
#if LIMIT > 2
static int second(a) int a; {
#else
static int second(long a) {
#endif
  int CAT(v, __LINE__) = a;
  return first(0) + TWICE(a);
}
DECLARE(third)
int table[] = {
#include "list.h"
};
int main(void) {
  if (count) {
    count = second(1);
  }
  return third();
}
`,
  'a.h': `#ifndef A_H
#define A_H
typedef int T;
struct node { struct node *next; T value; };
enum color { RED, GREEN };
#define TWICE(x) ((x) * 2)
#define JOIN(a, b) a##b
#define CAT(a, b) JOIN(a, b)
#define DECLARE(name) int name(void);
#endif
`,
  'b.h': `#pragma once
#include "a.h"
#ifdef DEBUG
#include "list.h"
#define NOTE(x) log(&x)
typedef long T;
#else
#define NOTE(x)
#endif
#define LIMIT 3
`,
  'list.h': '1, TWICE(2),\n',
};

const INSERTIONS = [
  '',
  '',
  '{',
  '}',
  '(',
  ')',
  ';',
  ' ',
  '\n',
  '\r',
  'x',
  '"',
  '/*',
  '*/',
  '//',
  '\\\n',
  '#',
  '\n#if 0\n',
  '\n#if 1\n',
  '\n#else\n',
  '\n#endif\n',
  '\n#define FAST\n',
  '\n#define DEBUG\n',
  '\n#undef LIMIT\n',
  '\n#include "a.h"\n',
  '\n#include "no.h"\n',
  'volatile ',
  'TWICE(',
  'NOTE',
  '\ntypedef char count;\n',
  '\nint extra(void) {\n',
  '\n}\n',
  '\n  }\n',
  '\n#define A_H\n',
  '\n#pragma omp parallel\n',
];
const NAMES = [...new Set(Object.values(FILES).join(' ').match(/\w+/g))];

/** A copy without the properties that are undefined, in which equal types may differ. */
function plain(value, copies = new Map()) {
  if (typeof value !== 'object' || value === null || value instanceof Map || value instanceof Set) return value;
  if (copies.has(value)) return copies.get(value);
  const copy = Array.isArray(value) ? [] : {};
  copies.set(value, copy);
  for (const [key, part] of Object.entries(value)) if (part !== undefined) copy[key] = plain(part, copies);
  return copy;
}

function observed(parsed) {
  const { items, missingHeaders, refusals, dependencies } = parsed;
  return plain({
    items,
    missingHeaders,
    refusals,
    dependencies,
    names: NAMES.map((name) => [parsed.scope.entity(name), parsed.scope.isMentionedElsewhere(name)]),
  });
}

function documentOf(files, headers = memoryHeaders(files)) {
  const parser = new FileParser(headers);
  return () => parser.parse({ path: MAIN, text: files['main.c'] });
}

describe('C parser: parsing again', () => {
  it('equals a fresh parse after any edits, and leaves old results alone', () => {
    const edit = fc.record({
      file: fc.constantFrom('main.c', 'main.c', 'main.c', 'a.h', 'b.h', 'list.h'),
      at: fc.nat(),
      removed: fc.constantFrom(0, 0, 1, 2, 7, 40),
      inserted: fc.constantFrom(...INSERTIONS),
      isUndone: fc.boolean(),
    });
    fc.assert(
      fc.property(fc.array(edit, { minLength: 1, maxLength: 8 }), (edits) => {
        const files = { ...FILES };
        const reparse = documentOf(files);
        const oldest = finish(reparse());
        const check = () => assert.deepEqual(observed(finish(reparse())), observed(parse(files['main.c'], files)));
        for (const { file, at, removed, inserted, isUndone } of edits) {
          const before = files[file];
          const start = at % (before.length + 1);
          files[file] = before.slice(0, start) + inserted + before.slice(start + removed);
          check();
          if (!isUndone) continue;
          files[file] = before;
          check();
        }
        assert.deepEqual(observed(oldest), observed(parse(FILES['main.c'], FILES)));
      }),
      { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 100) },
    );
  });

  const changedBy = (files, edit) => {
    const reparse = documentOf(files);
    const before = new Set(finish(reparse()).items.map(({ item }) => item));
    edit();
    return finish(reparse())
      .items.filter(({ item }) => !before.has(item))
      .map(({ item }) => item.text);
  };

  it('keeps the items that an edit leaves alone, callers included', () => {
    const files = { 'main.c': 'int f(int *p) { return 1; }\nint g(void) { return f(0); }\nint h(void) { return 2; }\nint k;' };
    const edit = () => (files['main.c'] = `/* new */\n${files['main.c'].replace('1', '10').replace('2', '20')}`);
    assert.deepEqual(changedBy(files, edit), ['int f(int *p) { return 10; }', 'int h(void) { return 20; }']);
  });

  it('redoes only the users of what has changed in a header', () => {
    const files = {
      'main.c': '#include "a.h"\nint f = A;\nint g = B;\nstruct s v;',
      'a.h': '#define A 1\n#define B 2\nstruct s { int m; };',
    };
    assert.deepEqual(
      changedBy(files, () => (files['a.h'] = files['a.h'].replace('1', '100'))),
      ['int f = A;'],
    );
  });

  it('shares a header between files, as far as they agree', () => {
    const files = {
      'a.h': 'struct s { int m; }; extern struct s v;\nextern WIDTH w;',
    };
    const headers = memoryHeaders(files);
    const [one, other] = ['#define WIDTH char\n', '#define WIDTH long\n'].map((start) =>
      finish(documentOf({ 'main.c': `${start}#include "a.h"` }, headers)()),
    );
    assert.equal(one.scope.entity('v'), other.scope.entity('v'));
    assert.deepEqual(
      [one, other].map((parsed) => parsed.scope.entity('w').type.spelling),
      ['char', 'long'],
    );
  });

  it('notices other -D options', () => {
    const parser = new FileParser(memoryHeaders({}));
    const tokenWith = (define) =>
      finish(
        parser.parse({ path: MAIN, text: 'int a = N;', flags: { ...NO_FLAGS, macros: [{ define }] } }),
      ).items[0].item.tokens.find(({ kind }) => kind === 'number').text;
    assert.deepEqual(['N=1', 'N=2'].map(tokenWith), ['1', '2']);
  });

  it('survives being dropped half way', () => {
    const files = { 'main.c': Array.from({ length: 2000 }, (_, index) => `int f${index}(void) { return ${index}; }\n`).join('') };
    const reparse = documentOf(files);
    assert.equal(reparse().next().done, false);
    files['main.c'] = `#define f7 renamed\n${files['main.c']}`;
    assert.deepEqual(observed(finish(reparse())), observed(parse(files['main.c'])));
  });
});
