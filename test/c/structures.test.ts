// A `$` marks where a finding of the rule starts. There is no other.

import assert from 'node:assert/strict';

import { finish } from '../../server/src/base/work';
import { findingsOf } from '../../server/src/features/findings';
import { fixesAt } from '../../server/src/features/fixes';
import { applyEdits } from '../../server/src/features/text';
import { analyse, fixedText } from '../support/analyse';

const PATH = '/project/a.c';
const PRELUDE = '#include <stddef.h>\nint get(void); long wide(void); void *find(void); void put(long); void keep(void *);\n';

async function check(rule: string, marked: string, files = {}) {
  const text = PRELUDE + marked.replaceAll('$', '');
  const snapshot = await analyse(PATH, text, files);
  const findings = findingsOf(snapshot, PATH).filter((finding) => finding.rule === rule);
  const marks = findings.map(({ span: { start } }) => ({ start, end: start, text: '$' }));
  assert.equal(applyEdits(text, marks).slice(PRELUDE.length), marked);
  return { snapshot, text, findings };
}

function cases(rule: string, table: Record<string, string>, wrap = (code: string) => code) {
  for (const [title, code] of Object.entries(table)) it(title, () => check(rule, wrap(code)));
}

describe('redundant-assignment', () => {
  cases(
    'redundant-assignment',
    {
      'a constant again': 'int a = 4; put(a); $a = 4; put(a);',
      'a copy again, either way round': 'int a = n; put(a); $a = n; put(a); $n = a; put(n);',
      'a null pointer, however it is written': 'char *p = 0; keep(p); $p = NULL; keep(p); $p = (char *)0; keep(p);',
      'a copy of a pointer': 'char *p = find(), *q = p; keep(q); $q = p; keep(q);',
      'zero after a test': 'if (n) return; $n = 0; put(n);',
      'zero after a test of an assignment': 'int a; if ((a = get()) != 0) return; $a = 0; put(a);',
      'a constant after a comparison': 'if (3 == n && get()) $n = 3; put(n);',
      'null after a comparison': 'void *p = find(); if (p == NULL) $p = NULL; keep(p);',
      'the same on both paths': 'if (n) { put(1); n = 0; } $n = 0; put(n);',
      'in a loop that leaves it alone': 'int a = 1; while (get()) { put(a); $a = 1; } put(a);',
      'not in the other arm': 'if (n != 3) n = 3; put(n); n = get(); if (n == 3 || get()) n = 3; put(n);',
      'not in a loop that changes it': 'int a = 1; put(a); while (get()) { a = 1; put(a++); put(a); }',
      'not after the source has changed': 'int a = n; put(a); n++; a = n; put(a);',
      'not after the test of a postfix increment': 'if (n++) return; n = 0; put(n);',
      'not after a narrowing copy': 'long a = wide(); n = a; put(n); a = n; put(a);',
      'not after a narrowing cast': 'long a = wide(), b = a; put(b); b = (int)a; put(b); if ((int)a) return; a = 0; put(a);',
      'not after a test of a narrowed assignment': 'long a; if ((n = a = wide())) return; a = 0; put(a + n);',
      'not after a narrowing cast of an assignment': 'long a; if ((int)(a = wide())) return; a = 0; put(a);',
      'not between types that differ on some target': 'ptrdiff_t a = wide(); long b = a; put(b); a = b; put(a);',
      'not after a comparison that converts': 'unsigned a = get(); long long b; if (a == -1) { b = a; put(b); b = -1; put(b); }',
      'not for a floating-point zero': 'double a = get(); if (a == 0) a = 0; put(a);',
      'not for a volatile': 'volatile int a = 1; a = 1; put(a);',
      'not for a static': 'static int a; a = 1; put(a); a = 1; put(a);',
      'not with an alias': 'int a = 1, *p = &a; put(a); *p = 2; put(a); a = 1; put(a);',
      'not for a copy of what has an alias': 'int a = n; put(a); keep(&n); a = n; put(a);',
      'not where one configuration changes it': 'int a = 1;\n#ifdef X\na = 2;\n#endif\nput(a); a = 1; put(a);',
      'not for a macro that a build may set': 'int a = 1;\n#ifndef X\n#define X 1\n#endif\nput(a); a = X; put(a);',
      'not in the body of a macro': 'int a = 1;\n#define RESET() a = 1\nput(a); RESET(); put(a);',
      'not after what may be a macro': 'int a = 1; put(a); UNKNOWN(a); a = 1; put(a);',
      'not after assembly': 'int a = 1; __asm__("" : "+r"(a)); a = 1; put(a);',
      'not in another thread': 'int a = 1; put(a);\n#pragma omp parallel\n{ a = 1; put(a); a = 2; }\n',
      'not in a scope that is entered again': '{ int a = 1; put(a); goto out; in: a = 1; put(a); return; } out: goto in;',
      'not for an assignment to itself': 'n = n; put(n); n = n; put(n);',
      'not at the start of a loop': 'int a = 0; put(a); for (a = 0; a < n; a++) put(a);',
      'not for one that is useless anyway': 'int a = 1; put(a); a = 1;',
    },
    (code) => `void f(int n) { ${code} }`,
  );

  it('is not reported where control may jump between calls', () =>
    check(
      'redundant-assignment',
      '#include <setjmp.h>\njmp_buf b; void f(void) { int a = 1; put(a); if (setjmp(b)) { a = 1; put(a); return; } a = 2; put(a); }',
    ));

  it('points at the test, and has an unsafe fix that removes nothing else', async () => {
    const code = 'int f(int n) { int a; if (n) return 1; $n = 0; a = n; return a; }';
    const { snapshot, text, findings } = await check('redundant-assignment', code);
    const [{ message, level, related, span }] = findings;
    assert.deepEqual([message, level, related?.[0].span.start], ["'n' already holds 0 here.", 'hint', text.indexOf('n) return')]);
    const [{ safety, edits }] = finish(fixesAt(snapshot, PATH, span));
    assert.deepEqual([safety, applyEdits(text, edits)], ['unsafe', text.replace('n = 0; ', '')]);
  });

  it('never goes together with the assignment that it repeats', async () => {
    const text = 'int f(void) { int a; a = 4; a = 4; return a; }';
    assert.equal(await fixedText(PATH, text, { unsafe: true }), 'int f(void) { int a; a = 4; return a; }');
  });
});

describe('faint-parameter', () => {
  const caller = 'void f(int n) { g(n, n); }';
  cases('faint-parameter', {
    'one that only useless code reads': `static void g(int a, int $b) { int c = b; put(a); } ${caller}`,
    'one that is only handed down': `static void g(int a, int $b) { if (a) g(a - 1, b + 1); } ${caller}`,
    'not one that is never read': `static void g(int a, int b) { if (a) b = 1; } ${caller}`,
    'not one that is cast to void': `static void g(int a, int b) { int c = b; (void)b; put(a); } ${caller}`,
    'not one that a later call needs': `static void g(int a, int b) { if (a) g(b, 0); } ${caller}`,
    'not one that some caller gets back': 'static int g(int a) { return a; } int f(int n) { g(n); return g(n); }',
    'not an out-parameter':
      'static void h(int *p) { *p = 1; } static void g(int *p) { h(p); } int f(void) { int a; g(&a); return a; }',
    'not that of an exported function': `void g(int a, int b) { int c = b; put(a); } ${caller}`,
    'not that of a callback': `static void g(int a, int b) { int c = b; put(a); } void *p = g; ${caller}`,
    'not that of a thread':
      '#include <pthread.h>\nstatic void *g(void *a) { void *b = a; return 0; } void f(void) { pthread_t t; pthread_create(&t, 0, g, 0); }',
    'not one that a macro declares': `#define HEAD(name) static void name(int a, int b)\nHEAD(g) { int c = b; put(a); } ${caller}`,
  });

  it('leaves a signature that a header declares', () =>
    check('faint-parameter', `#include "a.h"\nstatic void g(int a, int b) { int c = b; put(a); } ${caller}`, {
      '/project/a.h': 'static void g(int, int);',
    }));
});

describe('ignored-result', () => {
  const body = '(void) { put(1); return get(); }';
  cases('ignored-result', {
    'one that every caller drops': `static int $g${body} void f(void) { g(); (void)g(); }`,
    'one that is only passed up': `static int $g${body} static int $h(void) { return g(); } void f(void) { h(); }`,
    'not one that a caller tests': `static int g${body} void f(void) { g(); if (g()) put(2); }`,
    'not one that is asserted': `#include <assert.h>\nstatic int g${body} void f(void) { int a = g(); assert(a); }`,
    'not one that text which is not analysed may use': `static int g${body} void f(void) { g();\n#if 0\nput(g());\n#endif\n}`,
    'not that of a function which nothing calls': `static int g${body}`,
    'not that of a function which never returns': 'static int g(void) { for (;;) put(1); } int f(void) { return g(); }',
    'not for a void function': 'static void g(void) { put(1); } void f(void) { g(); }',
    'not that of main': `int main${body}`,
  });

  it('makes hints of the stores that feed it, and of no others', async () => {
    const code = 'static int g(int n) { int a, b, c; a = n; b = n; c = b; return a; } void f(int n) { g(n); }';
    const findings = findingsOf(await analyse(PATH, code), PATH).filter(({ rule }) => rule === 'faint-assignment');
    assert.deepEqual(
      findings.map(({ variable, level }) => `${variable} ${level}`),
      ['a hint', 'b warning'],
    );
  });
});
