import assert from 'node:assert/strict';

import { literalFor } from '../../server/src/languages/c/fix/literal';
import { INT, LONG, LONG_LONG, SIZE, UNSIGNED_CHAR, UNSIGNED_INT } from '../../server/src/languages/c/integers';
import { fixed, verdictOn } from './fix-support';

/** Its variables are external, so that they never go themselves. */
const PRELUDE = `int a, b, x, y, *p, *q, table[4], f(void), g(void), h(int); char c; long l; volatile int v;
struct { int bits : 3, whole; } s; volatile struct { int port; } device;
__attribute__((warn_unused_result)) int must(void); __attribute__((pure)) int peek(void);
#define NOTHING(e)
#define ID(e) (e)
#define NEXT() (f() + 1)
#define SHARE(n) (f() / (n))
#define SET(e) (x = (e))
`;
const inFunction = (body: string) => `${PRELUDE}void run(void) { ${body} }\n`;

function checkBodies(pairs: [string, string][]) {
  for (const [before, after] of pairs) it(before, () => assert.equal(fixed(inFunction(before)), inFunction(after)));
}

function checkFiles(cases: Record<string, [string, string]>) {
  for (const [name, [before, after]] of Object.entries(cases)) it(name, () => assert.equal(fixed(before), after));
}

describe('C fixes', () => {
  describe('keep effects', () =>
    checkBodies([
      ['f(); $x = a + 1; g();', 'f(); g();'],
      ['$x = f();', 'f();'],
      ['$x += 2 * f() - (long)g();', 'f(); g();'],
      ['$x = table[a++];', 'a++;'],
      ['$x = *p++;', 'p++;'],
      ['a ? ($x--, p++) : q;', 'a ? p++ : q;'],
      ['$x = a && f();', 'if (a) f();'],
      ['$x = a > 1 || f();', 'if (!(a > 1)) f();'],
      ['$x = (a > 1) ? f() : g() + h(1);', 'if (a > 1) f(); else { g(); h(1); }'],
      ['$x = a ? b && f() : g();', 'if (a) { if (b) f(); } else g();'],
      ['$x = f() ?: g();', 'if (!f()) g();'],
      ['$x = f() && a;', 'f();'],
      ['$x = v + 1;', '(void)v;'],
      ['$x = *(int *)(0x4000 + 4);', '(void)*(int *)(0x4000 + 4);'],
      ['$x = device.port;', '(void)device.port;'],
      ['f(); $x = sizeof v + (&v != 0) + sizeof g();', 'f();'],
      ['f(); $x = peek() + strlen("a") + abs(a);', 'f();'],
      ['$x = abs(f());', 'f();'],
      ['errno = 0; $x = atoi("1"); h(errno);', 'errno = 0; atoi("1"); h(errno);'],
      ['$x = puts("a");', 'puts("a");'],
      ['$x = ({ f(); a; });', '(void)({ f(); a; });'],
      ['$x = ID(a) + NEXT();', '(void)NEXT();'],
      ['f(); $x = ID(a);', 'f();'],
      ['f() && ($x = 1);', 'f();'],
      ['a ? ($x = 1) : g();', 'if (!a) g();'],
    ]));

  describe('drop a call that only asks', () =>
    checkFiles({
      'for the time or an id': [
        '#include <time.h>\n#include <unistd.h>\nlong x;\nvoid run(void) { sleep(1); $x = clock() + getpid(); }\n',
        '#include <time.h>\n#include <unistd.h>\nlong x;\nvoid run(void) { sleep(1); }\n',
      ],
    }));

  describe('indent what they add', () =>
    checkFiles({
      'like the statement of a pragma': [
        'int x, f(void);\nvoid run(int n) {\n#pragma omp parallel\n  f();\n  $x = n;\n}\n',
        'int x, f(void);\nvoid run(int n) {\n  (void)n;\n#pragma omp parallel\n  f();\n}\n',
      ],
    }));

  describe('keep values', () =>
    checkBodies([
      ['$x = y = f();', 'y = f();'],
      ['x = $y = f();', 'x = f();'],
      ['$x = $y = f();', 'f();'],
      ['x = $c = f();', 'x = (char)f();'],
      ['if (($p = malloc(1)) == NULL) g();', 'if (malloc(1) == NULL) g();'],
      ['if (($p = malloc(1)) == q) g();', 'if ((int *)malloc(1) == q) g();'],
      ['while (($x = getchar()) != 1) g();', 'while (getchar() != 1) g();'],
      ['while (($c = getchar()) != 1) g();', 'while ((char)getchar() != 1) g();'],
      ['if (($l = f())) g();', 'if (f()) g();'],
      ['h($l = a + b);', 'h((long)(a + b));'],
      ['while (($x = f()) > 0) g();', 'while (f() > 0) g();'],
      ['if (($x = a == b)) g();', 'if (a == b) g();'],
      ['if (($x = y = f())) g();', 'if ((y = f())) g();'],
      ['if (($x = a * b)) g();', 'if ((a * b) != 0) g();'],
      ['if ($x >>= a) g();', 'if ((x >> a) != 0) g();'],
      ['if (($x &= a)) g();', 'if ((x & a) != 0) g();'],
      ['if (!($x &= a)) g();', 'if (!((x & a) != 0)) g();'],
      ['if (!--$x) g();', 'if (!((x - 1) != 0)) g();'],
      ['h(($x = a + b) * 2);', 'h((a + b) * 2);'],
      ['h(($x = ($y = a + b)) * 2);', 'h((a + b) * 2);'],
      ['h(-($x = -a));', 'h(- -a);'],
      ['h($x++);', 'h(x);'],
      ['h(2 * ++$x);', 'h(2 * (x + 1));'],
      ['h($x -= a - b);', 'h(x - (a - b));'],
      ['h($c += 1);', 'h((char)(c + 1));'],
      ['h(({ $y = 2; $x = f(); }));', 'h(({ f(); }));'],
      ['$x = h(@a + b);', 'h(0);'],
      ['h(($x = 1, a));', 'h(a);'],
    ]));

  describe('keep statements whole', () =>
    checkBodies([
      ['$x = 1, f(), $y = 2, g(), $a++;', 'f(), g();'],
      ['f(); $x = 1, $y = 2;', 'f();'],
      ['$x = a && f(), g();', 'a ? (void)f() : (void)0, g();'],
      ['for ($x = 0; f(); $x++) g();', 'while (f()) g();'],
      ['for($x = 0; ; $x++) g();', 'for(;;) g();'],
      ['for ($x = 0; f() /* more */; $x++) g();', 'for (; f() /* more */;) g();'],
      ['for (a = 0; f(); $x++) g();', 'for (a = 0; f();) g();'],
      ['for ($x = 0, a = 0; a < 3; a++, $x += f()) g();', 'for (a = 0; a < 3; a++, f()) g();'],
      ['for (int $i = 0; f(); $i++) g();', 'while (f()) g();'],
      ['if (a) $x = b && f(); else g();', 'if (a) { if (b) f(); } else g();'],
      ['while (a) $x = f() + g();', 'while (a) { f(); g(); }'],
      ['do $x = f(); while (a);', 'do f(); while (a);'],
      ['goto on; on: $x = 1; f();', 'goto on; on: f();'],
      ['goto on; on: $x = 1; $y = 1;', 'goto on; on: ;'],
      ['goto on; on: $x = 1; int z = f(); h(z);', 'goto on; on: ; int z = f(); h(z);'],
      ['if (a) on: $x = 1; goto on;', 'if (a) on: {} goto on;'],
    ]));

  describe('leave no husk', () =>
    checkBodies([
      ['f(); if (a) $x = 1; else if (b) { $x = 2; }', 'f();'],
      ['f(); if (a) { $x = 1; } ; g();', 'f(); g();'],
      ['f(); next: $y = 1; if (a) { $x = 1; };', 'f(); next:;'],
      ['f(); next: if (a) { $x = 1; } ;', 'f(); next:;'],
      ['if (a) { f(); } else { $x = 1; }', 'if (a) { f(); }'],
      ['if (a) $x = 1; else g();', 'if (!a) g();'],
      ['if (a < b) { $x = 1; } else { g(); }', 'if (a >= b) { g(); }'],
      ['if (a < 0.5) $x = 1; else g();', 'if (!(a < 0.5)) g();'],
      ['if (!(a && b)) $x = 1; else g();', 'if (a && b) g();'],
      ['if (a == 1) { $x = 1; } else if (b < 2) { g(); }', 'if (a != 1 && b < 2) { g(); }'],
      ['if (!(a || b)) $x = 1; else if (a || y) g();', 'if ((a || b) && (a || y)) g();'],
      ['switch (a) { case 1: f(); break; default: $x = 1; }', 'switch (a) { case 1: f(); break; default: break; }'],
      ['if (f() < 0) $x = 1;', 'f();'],
      ['if (a && (y = f())) $x = 1;', 'if (a) y = f();'],
      ['f(); switch (a) { case 1: $x = 1; break; default: { $x = 2; break; } }', 'f();'],
      ['f(); if (a) $SET(1);', 'f();'],
      ['f(); do { $x = 1; } while (0);', 'f();'],
      ['int i; f(); for (i = 0; i < a; i++) if (i) $x += i;', 'f();'],
      ['int i; for (i = 0; i < a; i++) $x++; for (i = 0; i < b; i++) f();', 'int i; for (i = 0; i < b; i++) f();'],
      ['int z = a; f(); if (z) $x = 1;', 'f();'],
      ['while (f()) if (a) $x = 1;', 'while (f()) {}'],
    ]));

  describe('keep a branch that still matters', () =>
    checkBodies([
      ['if (must()) $x = 1;', 'if (must()) {}'],
      ['if (a) if (b) f(); else $x = 1; else g();', 'if (a) if (b) f(); else {} else g();'],
      ['if (a) { $x = 1; if (b) {} }', 'if (a) { if (b) {} }'],
      ['switch (a) { default:\n#ifdef A\n$x = 1; f();\n#endif\n}', 'switch (a) { default:\n#ifdef A\n; f();\n#endif\n}'],
      ['while (a) $x++;', 'while (a) {}'],
      ['do $x++; while (a);', 'do {} while (a);'],
      ['for (unsigned i = 0; i <= a; i++) $x++;', 'for (unsigned i = 0; i <= a; i++) {}'],
      ['for (char i = 0; i < a; i++) $x++;', 'for (char i = 0; i < a; i++) {}'],
      ['for (int i = 0; i < a; i--) $x++;', 'for (int i = 0; i < a; i--) {}'],
      ['for (int i = 0; i < v; i++) $x++;', 'for (int i = 0; i < v; i++) {}'],
      ['int i; for (i = 0; i < a; i++) $x++; h(i);', 'int i; for (i = 0; i < a; i++) {} h(i);'],
      ['for (y = 0; y < a; y++) $x++;', 'for (y = 0; y < a; y++) {}'],
      ['for (;;) switch (a) { case 1: $x = 1; continue; }', 'for (;;) switch (a) { case 1: continue; }'],
      ['if (a) { $x = 1; NOTHING(b); }', 'if (a) { NOTHING(b); }'],
    ]));

  describe('leave nothing unused', () =>
    checkBodies([
      ['int $z = a; f();', 'f();'],
      ['int $z = a; z = f(); h(z);', 'int z; z = f(); h(z);'],
      ['int *$z = p, w = 1; h(w);', 'int w = 1; h(w);'],
      ['int u = 1, $z = a, *w = p; h(u + *w);', 'int u = 1, *w = p; h(u + *w);'],
      ['int u = 1, $z = f(); h(u);', 'int u = 1; f(); h(u);'],
      ['int $z = f(), u = g(); h(u);', 'f(); int u = g(); h(u);'],
      ['int z = 0, w = 0; z = f(); w = z; $x = w;', 'f();'],
      ['int z; z = 1; $z = 2; f();', 'f();'],
      ['int z; z = 1; h($z = a);', 'h(a);'],
      ['int z = 0; f(); $x = z++;', 'f();'],
      ['int z[] = { 1, 2 }; f(); $x = z[1];', 'f();'],
      ['static enum { ON, OFF } $z = ON; h(OFF);', 'enum { ON, OFF }; h(OFF);'],
      ['struct { int m; } z; $z.m = 1; f();', 'f();'],
      ['typedef int T; T $z = 1; f();', 'f();'],
      ['int z = must(); $x = z;', 'int z = must(); (void)z;'],
      ['int z[f()]; $x = z[0];', 'int z[f()]; (void)sizeof z;'],
      ['int z = 1; { int z = 2; $x = z; } h(z);', 'int z = 1; h(z);'],
    ]));

  describe('respect the file', () =>
    checkFiles({
      'an emptied line goes': ['void f(void) {\n  int x;\n\n  $x = 1;\n\n  f();\n}\n', 'void f(void) {\n  f();\n}\n'],
      'CRLF and tabs stay': [
        'int x, g(void);\r\nvoid f(void) {\r\n\t$x = 1;\r\n\t$x = g() +\r\n\t\tg();\r\n}\r\n',
        'int x, g(void);\r\nvoid f(void) {\r\n\tg();\r\n\tg();\r\n}\r\n',
      ],
      'comments go with their statement': [
        "int x, g(void);\nvoid f(void) {\n  $x = 1; // one\n  $x = 2 /* two */ + // three\n    3;\n  $x = /* four */ g() + '\"';\n}\n",
        'int x, g(void);\nvoid f(void) {\n  /* four */ g();\n}\n',
      ],
      'a parameter keeps a use, after the declarations': [
        'int f(int n) {\n  int $x = n;\n  int y = 1;\n  return y;\n}\n',
        'int f(int n) {\n  int y = 1;\n  (void)n;\n  return y;\n}\n',
      ],
      'a parameter keeps a use in the arm that loses it': [
        'int f(int n) {\n#ifdef A\n  return n;\n#else\n  int $x = n;\n  return 0;\n#endif\n}\n',
        'int f(int n) {\n#ifdef A\n  return n;\n#else\n  (void)n;\n  return 0;\n#endif\n}\n',
      ],
      'a new use does not part a comment from its statement': [
        'void f(int n) {\n  int y = 1; // y\n  int $x = n;\n  // one\n  /* two */\n  g(y);\n}\n',
        'void f(int n) {\n  int y = 1; // y\n  (void)n;\n  // one\n  /* two */\n  g(y);\n}\n',
      ],
      'a parameter keeps a use in an emptied body': ['void f(int n) {\n  int $x = n;\n}\n', 'void f(int n) {\n  (void)n;\n}\n'],
      'a result becomes zero': [
        'static int f(int n) {\n  return @n * 2;\n}\n',
        'static int f(int n) {\n  (void)n;\n  return 0;\n}\n',
      ],
      'a static goes with its stores elsewhere': [
        'static int seen = 0;\n\nvoid g(void) { seen = 0; g(); }\nvoid f(void) { int $x = seen; g(); }\n',
        'void g(void) { g(); }\nvoid f(void) { g(); }\n',
      ],
      'a static function goes with its last use, and so does what only it uses': [
        'static int n;\nstatic void g(void);\n\n/* Counts. */\nstatic void g(void) { n++; }\n\nvoid f(void) { void (*$x)(void) = g; f(); }\n',
        'void f(void) { f(); }\n',
      ],
      'a heading goes only with all that it is about': [
        'int x;\nvoid f(void) {\n  /* a */\n  $x = 1;\n  f();\n\n  /* b */\n  $x = 2;\n\n  f(); /* c */\n  $x = 3; /* FALLTHROUGH */\n}\n',
        'int x;\nvoid f(void) {\n  /* a */\n  f();\n\n  f(); /* c */\n  /* FALLTHROUGH */\n}\n',
      ],
      'a heading stays with code that does the same again': [
        'int x;\nvoid f(void) {\n  /* a */\n  $x = 1;\n\n  for (x = 1; x < 3; x++) f();\n}\n',
        'int x;\nvoid f(void) {\n  /* a */\n  for (x = 1; x < 3; x++) f();\n}\n',
      ],
      'the first comment of an else stays': [
        'int x;\nvoid f(int n) {\n  if (n) {\n    f(0);\n  } else {\n    /* a */\n    $x = 1;\n\n    f(1);\n  }\n}\n',
        'int x;\nvoid f(int n) {\n  if (n) {\n    f(0);\n  } else {\n    /* a */\n\n    f(1);\n  }\n}\n',
      ],
      'arguments stay under their parenthesis': [
        'int x;\nint f(int a, int b) {\n  $x = f(1,\n        f(2,\n\t  3));\n  $x = f(1,\n    2);\n  return 0;\n}\n',
        'int x;\nint f(int a, int b) {\n  f(1,\n    f(2,\n      3));\n  f(1,\n    2);\n  return 0;\n}\n',
      ],
      'an unknown pragma keeps only a branch that may raise a floating-point flag': [
        '#pragma interface\nint x;\nvoid f(int n, double d) { if (n) $x = 1; if (d < 1) $x = 2; f(n, d); }\n',
        '#pragma interface\nint x;\nvoid f(int n, double d) { if (d < 1) {} f(n, d); }\n',
      ],
      'a helper that may not end, or that stores, is still called': [
        'int x;\nstatic int g(int n) { while (n) n -= 2; return n; }\nstatic int h(int *p) { return ++*p; }\nvoid f(void) { $x = g(1) + h(&x); }\n',
        'int x;\nstatic int g(int n) { while (n) n -= 2; return n; }\nstatic int h(int *p) { return ++*p; }\nvoid f(void) { g(1); h(&x); }\n',
      ],
      'a pointer becomes NULL': [
        '#include <stdio.h>\nvoid f(int *p) { f(@p + *p); }\n',
        '#include <stdio.h>\nvoid f(int *p) { (void)p; f(NULL); }\n',
      ],
      'NULL is not used where some configuration may lack it': [
        '#ifdef A\n#include <stdio.h>\n#endif\nint *p;\nvoid f(int *q) { f(q); f(@p); }\n',
        '#ifdef A\n#include <stdio.h>\n#endif\nint *p;\nvoid f(int *q) { f(q); f(0); }\n',
      ],
      'a static function that another configuration may need keeps a use': [
        'static void g(void) {}\nvoid f(void) { void (*$x)(void) = g; f(); }\n#ifdef A\nvoid h(void) { g(); }\n#endif\n',
        'static void g(void) {}\nvoid f(void) { (void)g; f(); }\n#ifdef A\nvoid h(void) { g(); }\n#endif\n',
      ],
      'a variable that compiled-out code mentions stays': [
        'void f(void) {\n  int x;\n  $x = 1;\n  f();\n#ifdef MORE\n  x = 2;\n  g(x);\n#endif\n}\n',
        'void f(void) {\n  int x;\n  (void)sizeof x;\n  f();\n#ifdef MORE\n  x = 2;\n  g(x);\n#endif\n}\n',
      ],
      'a read in an assertion is not enough': [
        '#include <assert.h>\nvoid f(int n) { int $x = n; assert(n); }\n',
        '#include <assert.h>\nvoid f(int n) { (void)n; assert(n); }\n',
      ],
      'what may be a body in another configuration stays one': [
        'int x;\nvoid f(int n) {\n#ifdef MORE\n  if (n)\n#endif\n  $x = 1;\n  f(n);\n}\n',
        'int x;\nvoid f(int n) {\n#ifdef MORE\n  if (n)\n#endif\n  {}\n  f(n);\n}\n',
      ],
      'an undeclared name may be a macro with effects': [
        '#include "gone.h"\nvoid f(void) { int $x = NEXT + 1; }\n',
        '#include "gone.h"\nvoid f(void) { (void)(NEXT); }\n',
      ],
      'a pragma keeps its statement': [
        'int x;\nvoid f(void) {\n#pragma omp critical\n  $x = 1;\n  f();\n}\n',
        'int x;\nvoid f(void) {\n#pragma omp critical\n  {}\n  f();\n}\n',
      ],
    }));

  describe('are unsafe for', () => {
    it('a result', () => assert.equal(verdictOn('static int f(int n) { return @n; }'), 'unsafe'));
    it('the work of a benchmark', () => {
      const loop = 'for (a = 0; a < b; a++) $x += table[a];';
      assert.equal(verdictOn(inFunction(`l = clock(); ${loop} h(clock() - l);`)), 'unsafe');
      assert.equal(verdictOn(inFunction(`l = clock(); h(clock() - l); ${loop}`)), 'safe');
    });
    it('a struct that a function forgets to return', () => {
      const ending = (last: string) =>
        `struct a { int n; } *get(void); struct a *f(int n) { struct a *p = get(); $p->n = n; ${last} }`;
      assert.equal(verdictOn(ending('')), 'unsafe');
      assert.equal(verdictOn(ending('return 0;')), 'safe');
    });
    for (const body of [
      'p = (int *)(void *)0x4000; $x = *(p + 1);',
      'if (table[a] = 3) $x--;',
      '$x = must();',
      '$x = y = must();',
      '$x = a && read(0, p, 1);',
      'int $z = f(); int w = 1; h(w);',
    ]) {
      it(body, () => assert.equal(verdictOn(inFunction(body)), 'unsafe'));
    }
  });

  describe('look at the comments after a store', () => {
    const verdicts = {
      '// if (x == -1)\n//   g();': 'unsafe',
      '/* h(x); */': 'unsafe',
      'y = g();\n// h(x);': 'unsafe',
      'x = g();\n// h(x);': 'safe',
      '// x = g();': 'safe',
      '// puts("x");': 'safe',
      '// x is the count (of bytes)': 'safe',
    };
    for (const [comment, verdict] of Object.entries(verdicts))
      it(comment, () => assert.equal(verdictOn(inFunction(`$x = f();\n${comment}\n`)), verdict));
  });

  describe('are impossible for', () => {
    const bodies = [
      '$SET(f());',
      'h($SET(1));',
      'ID($x = 1);',
      'UNKNOWN($x = 1);',
      'assert($x = 1);',
      '$x = SHARE(a);',
      'h($s.bits = a);',
      'if (($p = table)) f();',
      'h(@f());',
      'int $z[] = { 1 }; h(sizeof z);',
      'for (int $i = f(), j = 0; j < 1; j++) g();',
      'on: $p = &&on;',
      '$x = 1\n#ifdef MORE\n+ f()\n#endif\n;',
      '\n#pragma omp atomic\n$x += 1;',
      '\n#pragma omp parallel for\nfor ($x = 0; x < 2; x++) f();',
    ];
    for (const body of bodies) it(body, () => assert.equal(verdictOn(inFunction(body)), 'impossible'));

    it('an argument that must not be null', () => {
      assert.equal(verdictOn('__attribute__((nonnull)) void g(int *);\nvoid f(int *p) { g(@p); }'), 'impossible');
    });
  });

  it('follow a long chain of variables that lose their last read', () => {
    const chain = Array.from({ length: 2000 }, (_, index) => `int z${index + 1} = z${index};`).join(' ');
    assert.equal(fixed(inFunction(`int z0 = a; ${chain} $x = z2000; f();`)), inFunction('f();'));
  });

  it('write literals that mean what the read meant', () => {
    assert.equal(literalFor(INT, -3n), '(-3)');
    assert.equal(literalFor(INT, -(2n ** 31n)), '(-2147483647 - 1)');
    assert.equal(literalFor(UNSIGNED_CHAR, 200n), '200');
    assert.equal(literalFor(UNSIGNED_INT, 3n), '3U');
    assert.equal(literalFor(LONG, 3n), '3L');
    assert.equal(literalFor(LONG_LONG, -3n), '(-3LL)');
    assert.equal(literalFor(SIZE, 3n), '(size_t)3');
    assert.equal(literalFor(UNSIGNED_CHAR, 256n), undefined);
  });
});
