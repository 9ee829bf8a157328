import assert from 'node:assert/strict';
import { definitionsOf, lastItem, localIn, nodeIn, parse } from './parse-support';

const inFunction = (body, prelude = '') => `${prelude}\nint f(int a, int b, int *p) {\n${body}\n}`;
const outline = (text) =>
  definitionsOf(parse(text))
    .map(({ kind }) => kind)
    .join(' ');

describe('C parser: syntax', () => {
  const programs = {
    'K&R definitions': 'f(a, b, c) register a; char *b, c[]; { return a; }\nint (*g(n))() int n; { return 0; }\nmain() {}',
    attributes:
      '__attribute__((cold)) static int __attribute__((a)) * __attribute__((b)) f(int x [[maybe_unused]]) { [[likely]] return 0; }',
    'Microsoft keywords': '__declspec(dllexport) int __stdcall f(void (__cdecl *g)(unsigned __int64)) { return 0; }',
    'undeclared macros in declarations':
      'API foo_t *WINAPI f(IN bar_t, char *x UNUSED) NOTHROW { ALIGNED(8) int y; LIST(t) *z = 0; }',
    'a run of undeclared words': 'local const crc_t FAR table[] = { 0 };\nlocal crc_t FAR *f(void) { }',
    'a struct as the result': 'struct s { int a : 3, : 0; union { int b; }; } f(void) { }\nstruct s g(void) { }',
    assembler: 'asm("nop");\nint f(int x) { asm goto ("" : "=r"(x) : [n] "r"(x + 1) : "cc" : out); out: ; }',
    'GNU expressions':
      'int f(int x) { typeof(x) y = ({ x ?: 1; }); __auto_type z = __extension__ 1; void *t = &&l; l: goto *t; }',
    'GNU statements':
      'int f(int x) { __label__ l; int g(int y) { return y; } switch (x) { case 1 ... 3: __attribute__((fallthrough)); default: } }',
    C11: '_Static_assert(1, "");\nint f(_Atomic(int) *p) { _Alignas(8) int x = _Generic(*p, int: 1, default: _Alignof(int)); }',
    C23: 'enum e : unsigned char { A };\nint f(int) { constexpr int n = 1; static thread_local bool b = true; l: auto x = nullptr; }',
    initialisers: 'int f(void) { struct s v = { .a[1].b = 1, [2 ... 3] = { 0 }, c: 2, }; return (int[]){ 1 }[0]; }',
    'standard macros': 'int f(va_list l) { printf("%" PRIu64 "\\n", va_arg(l, foo_t *), offsetof(struct s, a.b[1])); }',
    'wrapped strings': 'void f(void) { g(TEXT("a") TEXT("b"), _("c") "d"); }',
    'a macro that closes the body':
      '#define BEGIN(f) void f(void) { {\n#define END } }\nBEGIN(f) {\n  g();\n}\nEND\nBEGIN(h) {\n}\nEND',
    'a parenthesised name': 'typedef int T;\nT (f)(T (g)(T), T[static 1]) { }',
    'C++ linkage': '#ifdef __cplusplus\nextern "C" {\n#endif\nint f(void) { }\n#ifdef __cplusplus\n}\n#endif',
  };
  for (const [name, text] of Object.entries(programs)) {
    it(`parses ${name}`, () => {
      assert.deepEqual(
        definitionsOf(parse(text)).flatMap(({ reason }) => reason ?? []),
        [],
      );
      assert.match(outline(text), /function$/);
    });
  }

  it('reads ambiguous text by what the names are', () => {
    const kinds = {
      '( T ) & a': 'cast',
      '( T ) * p': 'cast',
      '( T ) ( b )': 'cast',
      '( a ) + 1': 'binary',
      '( p ) && b': 'binary',
      '( a ) & b': 'binary',
      '( U ) & a': 'cast',
      '( U ) a': 'cast',
      '( U * ) p': 'cast',
      '( U ) * a': 'binary',
      '( U ) - 1': 'binary',
      '( U ) & 1': 'binary',
    };
    for (const [code, kind] of Object.entries(kinds))
      assert.equal(nodeIn(inFunction(`${code};`, 'typedef int T;'), code).kind, kind, code);
  });

  it('tells declarations from statements', () => {
    const kinds = {
      'T (*g)(int);': 'declaration',
      'T * x;': 'declaration',
      'a * b;': 'expression',
      'U x;': 'declaration',
      'U *x = p;': 'declaration',
      'U (*x)(int);': 'declaration',
      'U(*p);': 'expression',
      'U a;': 'declaration',
      'U\na = 1;': 'block-macro',
      'U g(struct s *p);': 'declaration',
      'U g(a);': 'block-macro',
      'EACH(a, b) { }': 'block-macro',
      'EACH(a) b = 1;': 'block-macro',
    };
    for (const [code, kind] of Object.entries(kinds)) {
      assert.equal(lastItem(inFunction(code, 'typedef int T;')).definitions[0].body.statements[0].kind, kind, code);
    }
  });

  it('keeps the names in an argument that is no expression', () => {
    assert.deepEqual(
      nodeIn(inFunction('CHECK(a, < b);'), '< b').names.map(({ name }) => name),
      ['b'],
    );
    assert.equal(outline(inFunction('CHECK(a, return 1);')), 'unparsed');
  });

  it('gives each local label a name of its own', () => {
    const [one, other] = lastItem(inFunction('{ __label__ l; l: ; } { __label__ l; l: ; }')).definitions[0].body.statements;
    assert.notEqual(one.statements[1].label, other.statements[1].label);
  });

  it('gives an OpenMP construct its statement', () => {
    const { statements } = lastItem(inFunction('#pragma omp barrier\n#pragma omp parallel private(a)\nb = 1;')).definitions[0]
      .body;
    assert.deepEqual(
      statements.map(({ names, body }) => [names.length, body?.kind]),
      [
        [0, undefined],
        [1, 'expression'],
      ],
    );
  });
});

describe('C parser: types', () => {
  it('knows what integers hold on every target', () => {
    const prelude = 'struct s { unsigned u : 3; int i : 3; } s; char c; long l; unsigned u; size_t z; uint8_t y;';
    const ranges = {
      c: [0n, 127n],
      l: [-(2n ** 31n), 2n ** 31n - 1n],
      's . u': [0n, 7n],
      's . i': [0n, 3n],
      'y + y': [-(2n ** 31n), 2n ** 31n - 1n],
      'u + 1': [0n, 2n ** 32n - 1n],
      'z * a': [0n, 2n ** 32n - 1n],
      '0x80000000': [0n, 2n ** 32n - 1n],
    };
    for (const [code, [min, max]] of Object.entries(ranges))
      assert.deepEqual(nodeIn(inFunction(`${code};`, prelude), code).type.holds, { min, max });
  });

  it('passes volatile on, also through a struct that is defined later', () => {
    const prelude = 'typedef struct s S; S *q; struct s { volatile int v; int n[2]; }; volatile S w; atomic_int t; foo_t *u;';
    const isVolatile = (code) => nodeIn(inFunction(`${code};`, prelude), code).type.volatile === true;
    assert.deepEqual(['q -> v', 'w . n [ 0 ]', 't', '* u', 'q -> n [ 0 ]', 'u'].map(isVolatile), [
      true,
      true,
      true,
      true,
      false,
      false,
    ]);
  });

  it('trusts undeclared values only where all headers are standard', () => {
    const isVolatile = (header) => nodeIn(inFunction('REG;', `#include <${header}>`), 'REG').type.volatile === true;
    assert.deepEqual(['stdio.h', 'board.h'].map(isVolatile), [false, true]);
  });

  it('evaluates enumerators that no configuration changes', () => {
    const parsed = parse('enum { A = 1 << 3, B, C = sizeof(int), D, E = 2,\n#ifdef X\nF,\n#endif\nG };');
    assert.deepEqual(
      [...'ABCDG'].map((name) => parsed.scope.entity(name).value),
      [8n, 9n, undefined, undefined, undefined],
    );
  });

  it('merges the declarations of a name', () => {
    const parsed = parse('#include "a.h"\nint f(void) { extern int hidden; }', {
      'a.h': 'static int f(void) __attribute__((__used__));',
    });
    const { storage, attributes, inHeader } = parsed.scope.entity('f');
    assert.deepEqual([storage, [...attributes], inHeader], ['internal', ['used'], true]);
    assert.equal(parsed.scope.entity('hidden').storage, 'external');
  });
});

describe('C parser: other configurations', () => {
  const twoWays = (other, own) => `#ifdef OTHER\n${other}\n#else\n${own}\n#endif`;
  const verdict = ({ type }) => (type.volatile ? 'volatile' : type.varies ? 'varies' : 'plain');

  it('marks a type that a macro or a typedef makes vary', () => {
    const verdicts = { long: 'varies', 'volatile int': 'volatile', DWORD: 'volatile', atomic_int: 'volatile', size_t: 'varies' };
    for (const [type, expected] of Object.entries(verdicts)) {
      assert.equal(verdict(localIn(inFunction('T x;', twoWays(`#define T ${type}`, '#define T int')), 'x')), expected, type);
      assert.equal(verdict(localIn(inFunction('T x;', twoWays(`typedef ${type} T;`, 'typedef int T;')), 'x')), expected, type);
    }
  });

  it('marks a variable that may be static, an array or cleaned up', () => {
    const prelude = (text) => twoWays(`#define M ${text}`, '#define M');
    const used = (declaration, text = '') =>
      nodeIn(inFunction(`${declaration}\nreturn x;`, prelude(text)), 'return x ;').value.entity;
    assert.equal(verdict(used('M int x;', 'static')), 'volatile');
    assert.equal(used('int x M;', '[2]').type.kind, 'unknown');
    assert.equal(verdict(used('#ifdef X\nstatic\n#endif\nint x;')), 'volatile');
    assert.ok(used('int x M;', '__attribute__((cleanup(g)))').attributes.has('cleanup'));
  });

  it('leaves a variable alone whose neighbours vary', () => {
    for (const body of ['#ifdef X\ng();\n#endif\nint x;', 'int x = __GNUC__;', '#if 1\nint x;\n#endif', 'int y = __GNUC__, x;']) {
      assert.equal(verdict(localIn(inFunction(body), 'x')), 'plain', body);
    }
  });

  it('marks the members that another configuration declares differently', () => {
    const isVolatile = (prelude) => nodeIn(inFunction('s.m;', prelude), 's . m').type.volatile;
    assert.ok(isVolatile(`struct t {\n${twoWays('volatile int m;', 'int m;')}\n} s;`));
    assert.ok(isVolatile(`${twoWays('struct t { volatile int m; };', 'struct t { int m; };')}\nstruct t s;`));
  });

  it('keeps the attributes that restrict, and drops noreturn', () => {
    const prelude = twoWays('#define M __attribute__((weak))', '#define M __attribute__((noreturn))');
    assert.deepEqual([...parse(`${prelude}\nM void g(void);`).scope.entity('g').attributes], ['weak']);
  });

  it('applies a compiled-out specifier to the next item only', () => {
    const parsed = parse('#ifdef X\nvolatile\n#endif\nint x;\nint y;');
    assert.deepEqual(
      ['x', 'y'].map((name) => verdict(parsed.scope.entity(name))),
      ['volatile', 'plain'],
    );
  });

  it('tells uses from declarations in code that is not parsed', () => {
    const header = '#define USE viaMacro\nstatic int h(void) { return inBody + USE; }\nint *q = &inInitializer;';
    const parsed = parse('#include "a.h"\nstatic int g(void), x;\n#if 0\nint g(void);\nint k(void) { return x; }\n#endif', {
      'a.h': header,
    });
    assert.ok(['inBody', 'viaMacro', 'inInitializer'].every((name) => parsed.scope.isMentionedElsewhere(name)));
    assert.deepEqual(['h', 'q', 'x'].map(parsed.scope.isMentionedElsewhere), [false, false, false]);
    assert.deepEqual([parsed.scope.isMentionedInDeadText('x'), parsed.scope.entity('x').varies], [true, false]);
  });

  it('does not take the type of a compiled-out parameter for a declared name', () => {
    const prelude = '#ifdef X\n#define hash other_hash\nint hash(void *p, size_t n, T t);\n#endif';
    for (const type of ['size_t', 'T'])
      assert.equal(localIn(inFunction(`${type} x;`, `typedef int T;\n${prelude}`), 'x').type.varies, undefined);
  });

  it('finds each name in a compiled-out list of macros', () => {
    const list = Array.from({ length: 5000 }, (_, index) => `ITEM(n${index})`).join('\n');
    const parsed = parse(`#define ITEM(name) long name;\n#ifdef X\n${list};\n#else\nint n0, n4999, other;\n#endif`);
    assert.deepEqual(
      ['n0', 'n4999', 'other'].map((name) => parsed.scope.entity(name).varies),
      [true, true, false],
    );
  });

  it('does not take a second reading of a header for another configuration', () => {
    const headers = [
      '#ifndef H\n#define H\nint n;\n#endif\n#undef LATER',
      '#if !defined(AGAIN)\nint n;\n#define AGAIN\n#include "a.h"\n#else\nint m;\n#endif',
    ];
    for (const header of headers) assert.equal(parse('#include "a.h"\n', { 'a.h': header }).scope.entity('n').varies, false);
    const twice = parse('#include "a.h"\n#include "a.h"\nint last;', { 'a.h': headers[0] });
    assert.deepEqual([twice.scope.entity('n').varies, twice.scope.entity('last').varies], [false, false]);
  });

  it('reads a later group that has the condition of one round a self-inclusion', () => {
    const text = '#ifdef X\n#include "main.c"\n#ifdef X\nint *p = &n;\n#endif\n#endif\n#ifdef X\nint *q = &m;\n#endif';
    assert.ok(['n', 'm'].every(parse(text, { 'main.c': text }).scope.isMentionedElsewhere));
  });

  it('lets a compiled-out piece of code that is not found use any name', () => {
    const isMentioned = (file) => parse(`static int n;\n#ifdef X\n#include "${file}"\n#endif`).scope.isMentionedElsewhere('n');
    assert.deepEqual(['tests.inc', 'config.h'].map(isMentioned), [true, false]);
  });

  it('is not misled by a header that is first compiled out and then included', () => {
    const files = { 'a.h': '#ifndef H\n#define H\ntypedef int T;\n#endif' };
    assert.equal(verdict(localIn(inFunction('T x;', '#ifdef X\n#include "a.h"\n#endif\n#include "a.h"'), 'x', files)), 'plain');
  });
});

describe('C parser: recovery', () => {
  const between = (body) =>
    `int e(void) {\n  return 0;\n}\nint f(int a) {\n${body}\n}\nstatic int n;\nint g(void) {\n  return n;\n}\n`;
  const broken = {
    'a missing semicolon': '  a = 1\n  return a;',
    'a missing closing brace': '  if (a) {\n  return a;',
    'an open call': '  h(a,',
    'a missing opening brace': '  if (a)\n    a = 1;\n  }\n  return a;',
    'an open string': '  h("a);',
    'open macro arguments': '  _Pragma(a',
  };
  for (const [name, body] of Object.entries(broken)) {
    it(`confines ${name} to its function`, () => {
      const parsed = parse(between(body));
      const {
        tokens,
        definitions: [definition],
      } = parsed.items[1].item;
      assert.match(outline(between(body)), /^function unparsed (declaration )?function$/);
      assert.equal(tokens[definition.functionName].text, 'f');
    });
  }

  it('refuses syntax that nests too deeply, without overflowing the stack', () => {
    const count = 20_000;
    const bodies = [
      `${'('.repeat(count)}a${')'.repeat(count)};`,
      `a${' + a'.repeat(count)};`,
      `${'if (a) ; else '.repeat(count)};`,
      `${'!'.repeat(count)}a;`,
      '{'.repeat(count) + '}'.repeat(count),
      `int ${'('.repeat(count)}x${')'.repeat(count)};`,
      `${'g('.repeat(count)}${')'.repeat(count)};`,
      `${'struct { '.repeat(count)}${'} x;'.repeat(count)}`,
      `${'({ '.repeat(count)}${'});'.repeat(count)}`,
      `${'l: '.repeat(count)};`,
      `${'typeof('.repeat(count)}int${')'.repeat(count)} x;`,
      `${'int g('.repeat(count)}${')'.repeat(count)};`,
      `p${'[0]'.repeat(count)};`,
    ];
    for (const body of bodies) assert.equal(definitionsOf(parse(inFunction(body)))[0].pastLimit, true, body.slice(0, 20));
    assert.equal(outline(inFunction(`${'if (a) ; else '.repeat(900)};`)), 'function');
  });
});
