import assert from 'node:assert/strict';
import { MAX_INCLUDE_DEPTH } from '../../server/src/languages/c/limits';
import { undefinedUnder } from '../../server/src/languages/c/preprocess/presence';
import { ALWAYS } from '../../server/src/languages/c/syntax/conditions';
import { definitionsOf, lastItem, nodeIn, nodesOf, parse, spelled } from './parse-support';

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
    'an #if group': ['#if A\na\n#elif 1\nb\n#else\nc\n#endif', '#if a #else b #endif'],
    'a group without an #else': ['#ifdef A\na\n#endif', '#if a #else #endif'],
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

  it('takes -D options, which another build may lack', () => {
    const options = { macros: [{ define: 'A' }, { define: 'B=x=1' }] };
    assert.deepEqual(
      ['A', 'B'].map((name) => expanded(name, {}, options)),
      ['#if 1 #else A #endif', '#if x = 1 #else B #endif'],
    );
  });

  it('maps tokens back to the text', () => {
    const item = lastItem('int c;\n#define TWICE(x, y) x * 2\nint a = TWICE(b, c);');
    const described = item.tokens.slice(2, 5).map((token) => [token.origin, item.text.slice(token.start, token.end)]);
    assert.deepEqual(described, [
      ['source', '='],
      ['argument', 'b'],
      ['macro', 'TWICE(b, c)'],
    ]);
    assert.equal(item.tokens[3].invocation, item.tokens[4].invocation);
    assert.deepEqual(
      item.unusedWords.map(({ text }) => text),
      ['c'],
    );
  });

  it('makes one token of a pragma, with its macros expanded', () => {
    for (const pragma of ['\n#pragma omp parallel num_threads(N)\n', '_Pragma("omp parallel num_threads(N)")']) {
      const token = lastItem(`#define N 4\nvoid f(void) { ${pragma} ; }`).tokens.find(({ kind }) => kind === 'pragma');
      assert.equal(token.words.map((word) => word.text).join(' '), 'omp parallel num_threads ( 4 )');
    }
  });
});

describe('C preprocessor: the default configuration', () => {
  const conditions = {
    arithmetic: ['#define V 3', 'V > 2 && !defined(W) && -1 > 0u'],
    'defined from a macro': ['#define X\n#define HAS defined(X)', 'HAS'],
    'standard limits': ['', 'UINT_MAX >> 30 >= 3 && defined LLONG_MAX'],
    __has_include: ['', '__has_include(<stdio.h>) && !__has_include("no.h")'],
  };
  for (const [name, [prelude, condition]] of Object.entries(conditions)) {
    it(`evaluates ${name}, to tell which headers are missing`, () => {
      const { missingHeaders } = parse(`${prelude}\n#if ${condition}\n#include "a.h"\n#else\n#include "b.h"\n#endif`);
      assert.deepEqual(
        missingHeaders.map((header) => header.name),
        ['a.h'],
      );
    });
  }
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
    const undeclared = (name) => nodeIn(`#include ${name}\nint a = b;`, 'b', { 'x/stdio.h': '#include "no.h"' }).unread?.kind;
    assert.deepEqual(['<stdio.h>', '"stdio.h"', '<gtk.h>', '"no.h"'].map(undeclared), [
      undefined,
      undefined,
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
  });

  it('honours guards and #pragma once', () => {
    const files = { 'a.h': '#ifndef A_H\n#define A_H\n1,\n#endif', 'b.h': '#pragma once\n2,' };
    const includes = '#include "a.h"\n#include "b.h"\n';
    assert.equal(expanded(`int a[] = {\n${includes}${includes}};`, files), 'int a [ ] = { 1 , 2 , } ;');
  });

  it('does not count a guard as a condition', () => {
    const item = lastItem('#ifndef A_H\n#define A_H\n#ifdef X\n#else\nint a;\n#endif\n#endif');
    assert.deepEqual(item.conditions.map(undefinedUnder), [['X']]);
    assert.equal(item.conditions[0].size, 1);
  });
});

describe('C preprocessor: choices', () => {
  const itemWith = (prelude, body, files = {}) => lastItem(`${prelude}\nvoid f(void) {\n${body}\n}`, files);
  const bodyOf = (prelude, body, files = {}) => {
    const item = itemWith(prelude, body, files);
    return spelled(item, { first: 'void f ( void ) {'.split(' ').length, after: -1 });
  };
  const twoWays = (name, other, own = '0') => `#ifdef OTHER\n#define ${name} ${other}\n#else\n#define ${name} ${own}\n#endif`;

  it('makes none where every configuration agrees', () => {
    assert.equal(bodyOf('#define A 1\n#undef A\n#define A 2', 'g(A);'), 'g ( 2 ) ;');
    assert.equal(bodyOf(twoWays('A', '0'), 'g(A);'), 'g ( 0 ) ;');
    assert.equal(bodyOf('#ifdef X\n#define A 1\n#else\n#define A 2', 'g(A);'), 'g ( 2 ) ;');
    assert.equal(bodyOf('#include "a.h"', 'g(A);', { 'a.h': '#ifndef H\n#define H\n#define A 1\n#endif' }), 'g ( 1 ) ;');
    assert.equal(bodyOf('#ifdef X\n#define min(a, b) a\n#endif', 'g(min);'), 'g ( min ) ;');
  });

  it('makes one for a macro that some configuration lacks', () => {
    const files = { 'a.h': '#ifndef A\n#define A 12\n#endif' };
    for (const prelude of [files['a.h'], '#include "a.h"', '#define A 12\n#ifdef X\n#undef A\n#endif'])
      assert.equal(bodyOf(prelude, 'g(A);', files), 'g ( #if 12 #else A #endif ) ;', prelude);
    assert.equal(bodyOf('#define A __GNUC__', 'g(A);'), 'g ( #if 12 #else __GNUC__ #endif ) ;');
  });

  it('takes in an arm only the definitions that go with it', () => {
    assert.equal(bodyOf(twoWays('A', '1'), '#ifdef OTHER\ng(A);\n#endif'), '#if g ( 1 ) ; #else #endif');
  });

  it('keeps a definition that only some configurations of an arm replace', () => {
    const prelude = '#define A 1\n#ifdef X\n#ifdef Y\n#undef A\n#define A 2\n#endif\n#endif\n#define B(x) x';
    assert.equal(
      bodyOf(prelude + '\n#ifdef Y\n#define C B(A)\n#else\n#define C 0\n#endif', 'g(C);'),
      'g ( #if 0 #else #if 1 #else 2 #endif #endif ) ;',
    );
  });

  it('follows every definition of every macro', () => {
    const prelude = `#define SHOW(v) print(v, depth)\n${twoWays('NOTE(v)', 'SHOW(v)')}`;
    assert.equal(bodyOf(prelude, 'NOTE(count);'), '#if 0 ; #else print ( count , depth ) ; #endif');
  });

  it('follows macros that are defined through each other', () => {
    const prelude = `#define B(x) (A)(x, hidden)\n${twoWays('A(x)', 'B(x)')}`;
    assert.equal(bodyOf(prelude, 'A(1);'), '#if 0 ; #else ( A ) ( 1 , hidden ) ; #endif');
  });

  it('sees definitions in the headers of other configurations, and those that an arm removes again', () => {
    const files = { 'a.h': '#define trace(x) g(level)' };
    assert.equal(bodyOf('#ifdef X\n#include "a.h"\n#endif', 'trace(1);', files), '#if g ( level ) ; #else trace ( 1 ) ; #endif');
    assert.equal(bodyOf('', '#if X\n#define T g(level)\nT;\n#undef T\n#endif\nT;'), '#if g ( level ) ; #else #endif T ;');
  });

  it('gives no tokens for text under #if 0, but keeps its words', () => {
    const { tokens, unusedWords } = itemWith('int level;', '#if 0\n#define T g(level)\nT;\n#undef T\n#endif');
    assert.ok(tokens.every(({ text }) => text !== 'level'));
    assert.deepEqual(
      unusedWords.map(({ text, isDead }) => [text, isDead]),
      [['level', true]],
    );
  });

  it('pastes in each alternative', () => {
    assert.equal(bodyOf(twoWays('SLOT(n)', 'slot_##n'), 'g(SLOT(a));'), 'g ( #if 0 #else slot_a #endif ) ;');
    const prelude = `${twoWays('N', 'b', 'a')}\n#define CAT(a, b) a##b\n#define SLOT(n) CAT(slot_, n)`;
    assert.equal(bodyOf(prelude, 'g(SLOT(N));'), 'g ( #if slot_a #else slot_b #endif ) ;');
  });

  it('takes the address of what each configuration names', () => {
    const item = itemWith(`#define AT(v) &v\n${twoWays('V', 'b', 'a')}`, 'g(AT(V));');
    const addresses = nodesOf(item).filter(({ operator }) => operator === '&');
    assert.deepEqual(
      addresses.map((node) => spelled(item, node)),
      ['& a', '& b'],
    );
  });

  it('moves out of a choice the brackets that all its alternatives leave open', () => {
    const body = '#ifdef X\nif (a) {\n#else\nif (b) {\n#endif\ng(); }';
    assert.equal(bodyOf('', body), '#if if ( a ) #else if ( b ) #endif { g ( ) ; }');
  });

  it('keeps a group inside a macro argument, and the words of one that is dropped', () => {
    const call = 'M(\n#ifdef X\nlevel\n#else\n0\n#endif\n);';
    assert.equal(bodyOf('#define M(x) g(x)', call), 'g ( #if level #else 0 #endif ) ;');
    assert.deepEqual(
      itemWith('int level;\n#define M(x) 0', call).unusedWords.map(({ text }) => text),
      ['level'],
    );
  });

  it('joins the heads that a group gives one function', () => {
    for (const [one, other] of [
      ['int a', 'volatile int a'],
      ['volatile int a', 'int a'],
    ]) {
      const item = lastItem(`#ifdef X\nint f(${one}) {\n#else\nint f(${other}) {\n#endif\nreturn a; }`);
      assert.deepEqual(item.conditions, [ALWAYS]);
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

describe('a header whose guard covers only a part of it', () => {
  it('has that part read once', () => {
    const files = { 'part.h': '#ifndef PART_H\n#define PART_H\n#define LIMIT 1\n#endif\n#undef OTHER\n' };
    const item = lastItem('#include "part.h"\n#undef LIMIT\n#define LIMIT 2\n#include "part.h"\nint limit = LIMIT;\n', files);
    assert.equal(item.tokens.map(({ text }) => text).join(' '), 'int limit = 2 ;');
  });
});
