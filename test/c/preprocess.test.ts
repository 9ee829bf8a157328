import assert from 'node:assert/strict';
import { MAX_INCLUDE_DEPTH } from '../../server/src/languages/c/limits';
import { definitionsOf, lastItem, parse, spelled } from './parse-support';

function expanded(text, files = {}, options = {}) {
  return parse(text, files, options)
    .items.flatMap(({ item }) => item.tokens.map((token) => token.text))
    .join(' ');
}

describe('C preprocessor: tokens', () => {
  const cases = {
    'nested macros': ['#define A B + 1\n#define B 2\nA', '2 + 1'],
    'self reference': ['#define a a + b\n#define b a\na b', 'a + a a + b'],
    'a name without arguments': ['#define f(x) x\nf + f(1)', 'f + 1'],
    'arguments after the expansion': ['#define f(x) [x]\n#define g f\ng(1)', '[ 1 ]'],
    'a painted name': ['#define f(x) x\n#define z z[0]\nf(f(z))', 'z [ 0 ]'],
    strings: ['#define s(x) #x\ns( a  +"b\\n" )', '"a +\\"b\\\\n\\""'],
    pastes: ['#define c(a, b) a ## b\n#define N 1\nc(x, N) c(, y) c(<, <=) c(,)', 'xN y <<='],
    'expanded pastes': ['#define c(a, b) a ## b\n#define e(a, b) c(a, b)\n#define N 1\ne(x, N)', 'x1'],
    variadics: ['#define p(f, ...) g(f, ## __VA_ARGS__)\np(a) p(a, b, c)', 'g ( a ) g ( a , b , c )'],
    'empty variable arguments': ['#define p(f, ...) g(f, ## __VA_ARGS__)\np(a,)', 'g ( a , )'],
    'named variadics': ['#define p(rest...) g(rest)\np(a, b)', 'g ( a , b )'],
    __VA_OPT__: ['#define p(f, ...) g(f __VA_OPT__(,) __VA_ARGS__)\np(a) p(a, b)', 'g ( a ) g ( a , b )'],
    conditions: ['#define V 3\n#if V > 2 && !defined(W) && -1 > 0u\na\n#elif 1\nb\n#else\nc\n#endif', 'a'],
    'defined from a macro': ['#define X\n#define HAS defined(X)\n#if HAS\na\n#endif', 'a'],
    'standard limits': ['#if UINT_MAX >> 30 >= 3 && defined LLONG_MAX\na\n#endif', 'a'],
    __has_include: ['#if __has_include(<stdio.h>) && !__has_include("no.h")\na\n#endif', 'a'],
    digraphs: ['%:define A <: :>\nA <% %>', '[ ] { }'],
    continuations: ['#def\\\nine A x\\\r\ny +\\\n+ "a\\\nb" /\\\n* c *\\\n/ // d\\\ne\nA', 'xy ++ "ab"'],
    'line ends and a byte order mark': ['\ufeff#define A 1\r\f#define B 2\r\nA B', '1 2'],
    numbers: ["1e+5 0x1p-2 1'000 .5f", "1e+5 0x1p-2 1'000 .5f"],
    'saved macros': ['#define A 1\n#pragma push_macro("A")\n#undef A\nA\n#pragma pop_macro("A")\nA', 'A 1'],
    'a pasted line number': ['#define c(a, b) a ## b\n#define e(a, b) c(a, b)\ne(x, __LINE__)', 'x3'],
    'an apostrophe in compiled-out prose': ["#if 0\ndon't\n#endif\na", 'a'],
  };
  for (const [name, [text, expected]] of Object.entries(cases))
    it(`handles ${name}`, () => assert.equal(expanded(text), expected));

  it('takes -D options', () => assert.equal(expanded('A B', {}, { macros: [{ define: 'A' }, { define: 'B=x=1' }] }), '1 x = 1'));

  it('maps tokens back to the text', () => {
    const item = lastItem('#define TWICE(x, y) x * 2\nint a = TWICE(b, c);');
    const described = item.tokens.slice(2, 5).map((token) => [token.origin, item.text.slice(token.start, token.end)]);
    assert.deepEqual(described, [
      ['source', '='],
      ['argument', 'b'],
      ['macro', 'TWICE(b, c)'],
    ]);
    assert.equal(item.tokens[3].invocation, item.tokens[4].invocation);
    assert.deepEqual([...item.droppedNames], ['c']);
  });

  it('makes one token of a pragma, with its macros expanded', () => {
    for (const pragma of ['\n#pragma omp parallel num_threads(N)\n', '_Pragma("omp parallel num_threads(N)")']) {
      const token = lastItem(`#define N 4\nvoid f(void) { ${pragma} ; }`).tokens.find(({ kind }) => kind === 'pragma');
      assert.equal(token.words.map((word) => word.text).join(' '), 'omp parallel num_threads ( 4 )');
    }
  });
});

describe('C preprocessor: headers', () => {
  it('looks in the folder, then the include paths, then the workspace', () => {
    const files = {
      'a.h': '#define A 1',
      'inc/a.h': '#define A 2',
      'inc/b.h': '#define B 3',
      'x/b.h': '',
      'y/c.h': '#define C 4',
    };
    assert.equal(
      expanded('#include "a.h"\n#include <b.h>\n#include "c.h"\nA B C', files, { includePaths: ['/project/inc'] }),
      '1 3 4',
    );
  });

  it('tells what undeclared names may be', () => {
    const undeclared = (name) => lastItem(`#include ${name}\nint a;`, { 'x/stdio.h': '#include "no.h"' }).undeclared;
    assert.deepEqual(['<stdio.h>', '"stdio.h"', '<gtk.h>', '"no.h"'].map(undeclared), [
      'standard',
      'standard',
      'system',
      'missing',
    ]);
  });

  it('names a missing header once, where the document leads to it', () => {
    const parsed = parse('int a;\n#include "a.h"\n#include "no.h"\n', { 'a.h': '#include "no.h"' });
    assert.deepEqual(parsed.missingHeaders, [{ name: 'no.h', span: { start: 7, end: 21 } }]);
    assert.deepEqual([...parsed.dependencies], ['/project/a.h', '/project/no.h']);
  });

  it('reads a header inside an item', () => {
    const item = lastItem('int a[] = {\n#define X(n) n,\n#include "list.h"\n#undef X\n};', { 'list.h': 'X(1) X(2)' });
    assert.equal(spelled(item, item.definitions[0]), 'int a [ ] = { 1 , 2 , } ;');
    assert.equal(item.text.slice(item.tokens[6].start, item.tokens[6].end), '#include "list.h"');
    assert.deepEqual(item.variations, []);
  });

  it('honours guards and #pragma once', () => {
    const files = { 'a.h': '#ifndef A_H\n#define A_H\n1,\n#endif', 'b.h': '#pragma once\n2,' };
    const includes = '#include "a.h"\n#include "b.h"\n';
    assert.equal(expanded(`int a[] = {\n${includes}${includes}};`, files), 'int a [ ] = { 1 , 2 , } ;');
  });

  it('does not count a guard as a condition', () => {
    const item = lastItem('#ifndef A_H\n#define A_H\n#ifdef X\n#else\nint a;\n#endif\n#endif');
    assert.deepEqual(item.conditions, ['#ifdef X #else']);
  });
});

describe('C preprocessor: variations', () => {
  const variationsIn = (prelude, body, files = {}) => lastItem(`${prelude}\nvoid f(void) {\n${body}\n}`, files).variations;
  const twoWays = (name, other, own = '0') => `#ifdef OTHER\n#define ${name} ${other}\n#else\n#define ${name} ${own}\n#endif`;
  const only = (prelude, body, files = {}) => {
    const variations = variationsIn(prelude, body, files);
    assert.equal(variations.length, 1);
    return variations[0];
  };

  it('finds none where every configuration agrees', () => {
    assert.deepEqual(variationsIn('#define A 1\n#undef A\n#define A 2', 'g(A);'), []);
    assert.deepEqual(variationsIn(twoWays('A', '0'), 'g(A);'), []);
    assert.deepEqual(variationsIn('#ifdef X\n#define A 1\n#else\n#define A 2', 'g(A);'), []);
    assert.deepEqual(variationsIn('#include "a.h"', 'g(A);', { 'a.h': '#ifndef H\n#define H\n#define A 1\n#endif' }), []);
    assert.deepEqual(variationsIn('#ifdef X\n#define min(a, b) a\n#endif', 'g(min);'), []);
  });

  it('finds a macro that some configuration lacks', () => {
    for (const prelude of ['#ifndef A\n#define A 1\n#endif', '#define A 1\n#ifdef X\n#undef A\n#endif', '#define A __GNUC__']) {
      assert.equal(only(prelude, 'g(A);').kind, 'macro');
    }
    assert.ok(only('#include "a.h"', 'g(A);', { 'a.h': '#ifndef A\n#define A 1\n#endif' }));
  });

  it('follows every definition of every macro', () => {
    const { names, hasEffects } = only(`#define SHOW(v) print(v, depth)\n${twoWays('NOTE(v)', 'SHOW(v)')}`, 'NOTE(count);');
    assert.ok(['print', 'depth', 'count'].every((name) => names.has(name)) && hasEffects);
  });

  it('follows macros that are defined through each other', () => {
    const variation = only(`#define B(x) (A)(x, hidden)\n${twoWays('A(x)', 'B(x)')}`, 'A(1);');
    assert.ok(variation.names.has('hidden') && !variation.namesAnything);
  });

  it('sees definitions in compiled-out headers, and those that compiled-out code removes again', () => {
    assert.ok(only('#ifdef X\n#include "a.h"\n#endif', 'trace(1);', { 'a.h': '#define trace(x) g(level)' }).names.has('level'));
    assert.ok(only('', '#if 0\n#define T g(level)\nT;\n#undef T\n#endif').names.has('level'));
  });

  it('follows pastes, or says that it could not', () => {
    const followed = only(twoWays('SLOT(n)', 'slot_##n'), 'g(SLOT(a));');
    assert.ok(followed.names.has('slot_a') && !followed.namesAnything);
    const prelude = `${twoWays('N', 'b', 'a')}\n#define CAT(a, b) a##b\n#define SLOT(n) CAT(slot_, n)`;
    assert.ok(variationsIn(prelude, 'g(SLOT(N));').some((variation) => variation.namesAnything));
  });

  it('knows which names may be captured', () => {
    const captured = (prelude, body) => ['a', 'b'].filter((name) => only(prelude, body).captured.has(name)).join('');
    const compiledOut = (code) => captured('', `#if 0\n${code}\n#endif`);
    assert.deepEqual(
      ['g(&a, b);', 'g(&(a.x), &b->y);', 'g(1 & a, (T)&b);', 'T *a = b;', 'int x, a[2], *b;', 'x = a * b;'].map(compiledOut),
      ['a', 'a', 'b', 'a', 'ab', ''],
    );
    assert.equal(captured(`#define AT(v) &(v)\n${twoWays('KEEP(v)', 'g(AT(v))')}`, 'KEEP(a);'), 'a');
    assert.equal(captured(`#define AT(v) &v\n${twoWays('V', 'b', 'a')}`, 'g(AT(V));'), 'b');
  });

  it('tells the shape of any configuration', () => {
    const shapes = {
      '': 'operand',
      'a + g(b, c)': 'operand',
      'a && b': 'fragment',
      '| 1': 'fragment',
      'a = 1; if (a) g(); else { }': 'statements',
      'do { g(); } while (0)': 'statements',
      'if (a) {': 'unstructured',
      'else g();': 'unstructured',
      'for (;;)': 'unstructured',
    };
    for (const [code, shape] of Object.entries(shapes)) assert.equal(only('', `#if 0\n${code}\n#endif`).shape, shape, code);
    assert.equal(only('', '#if 1\nif (a) {\n#endif\n}').shape, 'unstructured');
  });

  it('covers a group inside a macro argument, even a dropped one', () => {
    assert.ok(variationsIn('#define DROP(x) 0', 'DROP(\n#ifdef X\nlevel\n#endif\n);').some(({ names }) => names.has('level')));
  });

  it('joins the heads that a group gives one function', () => {
    for (const condition of ['0', '1']) {
      const [one, other] = condition === '1' ? ['int a', 'volatile int a'] : ['volatile int a', 'int a'];
      const item = lastItem(`#if ${condition}\nint f(${one}) {\n#else\nint f(${other}) {\n#endif\nreturn a; }`);
      assert.deepEqual(item.conditions, []);
      assert.ok(item.definitions[0].parameters[0].entity.type.volatile);
    }
  });
});

describe('C preprocessor: limits', () => {
  const bomb = Array.from({ length: 30 }, (_, level) => `#define M${level + 1} M${level} + M${level}\n`).join('');

  it('refuses the function whose macros make too many tokens, and no other', () => {
    const parsed = parse(`${bomb}int f(void) { return M30; }\nint g(void) { return M2; }`);
    assert.deepEqual(
      definitionsOf(parsed).map(({ kind, pastLimit }) => [kind, pastLimit]),
      [
        ['unparsed', true],
        ['function', undefined],
      ],
    );
    assert.deepEqual(parsed.refusals, []);
  });

  it('refuses the file where that happens outside a function', () => {
    assert.match(parse(`${bomb}#if M30\n#endif`).refusals[0].message, /limit/);
  });

  it('refuses headers that include themselves', () => {
    for (const text of ['#include "a.h"', 'int a[] = {\n#include "a.h"\n};']) {
      assert.match(
        parse(text, { 'a.h': '#include "a.h"\n#include "a.h"\n' }).refusals[0].message,
        new RegExp(`${MAX_INCLUDE_DEPTH}`),
      );
    }
  });

  it('refuses deep arguments and deep groups', () => {
    assert.ok(
      definitionsOf(parse(`#define F(x) x\nint f(void) { return ${'F('.repeat(500)}1${')'.repeat(500)}; }`))[0].pastLimit,
    );
    assert.match(parse('#if 1\n'.repeat(500)).refusals[0].message, /#if groups/);
  });
});
