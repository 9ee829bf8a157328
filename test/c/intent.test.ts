import assert from 'node:assert/strict';

import { findingsOf } from '../../server/src/features/findings';
import { analyse, fixedText } from '../support/analyse';

const PRELUDE = `#include <assert.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
struct box { int width, height; struct box *next; };
int step(int); void show(int); void shut(int); void draw(struct box); char *put(char *, int);
`;

/** The finding that starts at the `$`. */
async function findingIn(marked: string) {
  const text = PRELUDE + marked.replace('$', '');
  const findings = findingsOf(await analyse('a.c', text), 'a.c').filter(({ rule }) => /assignment$|constant$/.test(rule));
  const finding = findings.find(({ span }) => span.start === PRELUDE.length + marked.indexOf('$'));
  return { text, finding: finding ?? assert.fail('nothing is reported there') };
}

/** Each with the start of the code that its first related location marks. */
const SUSPECTS = {
  'lost-status': [
    ['int f(void) { int rc = step(1); if (rc) return 1; $rc = step(2); return 0; }', 'rc) return'],
    ['int f(void) { int $rc = step(1); rc = step(2); return rc; }', 'rc; }'],
    ['int f(int n) { int rc = 0; if (n) $rc = -EINVAL; rc = step(2); return rc; }', 'rc; }'],
    ['enum { OK, BAD }; int f(int n) { int rc; if (n) $rc = BAD; rc = step(2); return rc; }', 'rc; }'],
    ['void f(void) { int rc; $rc = step(1); if ((rc = step(2)) < 0) show(rc); }', 'rc = step(2)'],
    ['void f(void) { int rc; $rc = step(1); rc = step(2); assert(rc == 0); }', 'rc == 0'],
  ],
  'stored-twice': [
    ['void f(struct box *b, int n) { $b->width = n; b->width = n + 1; }', 'b->width = n + 1'],
    ['void f(int *a, int i, int n) { $a[i] = n; a[i] = n + 1; }', 'a[i] = n + 1'],
    ['void f(int n) { struct box b; $b.width = n; b.width = n + 1; }', 'b.width = n + 1'],
  ],
  'pointer-not-target': [
    ['void f(char *out, int n) { $out = malloc(n); }', 'out, int'],
    ['void f(char **out) { $out = NULL; }', 'out) {'],
    ['void f(int *n) { *$n++; }', 'n) {'],
    ['void f(int *out, int *a, int n) { if (n) { $out = a; return; } *out = 0; }', 'out, int'],
  ],
  'update-to-copy': [
    ['void f(struct box b) { $b.width = 3; }', 'b) {'],
    ['void f(struct box *all) { struct box b = all[1]; $b.width = 3; }', 'all[1]'],
    ['void f(struct box *one) { struct box b; b = *one; $b.width++; }', '*one;'],
  ],
  'never-changes': [
    ['void f(int n) { int on = 0; if (n) on = 0; if ($on) show(1); }', 'on = 0; if (n)'],
    ['static int on; void f(void) { on = 0; } void g(void) { on = 0; } void h(void) { if ($on) show(1); }', 'on = 0; } void g'],
  ],
};

const IDIOMS = [
  'int f(void) { int n; if (($n = step(1)) < 0) return 1; return 0; }',
  'int f(void) { int n; return ($n = step(1)) ? 1 : 2; }',
  'int f(int n) { while ($n &= 128) n = step(1); return 0; }',
  'void f(int n) { $n = n; }',
  'void f(int n) { int k = 0; for (int i = 0; i < n; i++) $k++; }',
  'void f(int n) { ($n += 0); }',
  'void f(char *p) { *p++ = 1; *p = 2; $p++; }',
  'void f(int left) { left -= 2; show(left); $left = left - 4; }',
  'void f(char *p) { p = put(p, 1); $p = put(p, 2); }',
  'void f(struct box *b) { b = b->next; show(b->width); $b = b->next; }',
  'void f(int fd) { if (fd < 0) return; shut(fd); $fd = -1; }',
  'void f(int n) { struct box b; b.height = n; $b.width = -1; b.width = step(n); draw(b); }',
  'void f(int argc, char **argv) { if (argc > 1) for (; *argv; $argc--, argv++) put(*argv, 1); }',
  'void f(char *p, int left, int n) { put(p, left); p += n; $left -= n; put(p, 1); }',
];

const OTHERS = {
  'a total that nothing reads': 'void f(int a, int b) { int sum = a; sum += a; $sum += b; }',
  'a status that goes straight into a call': 'void f(void) { int c; show($c = step(1)); c = step(2); if (c == -1) show(0); }',
  'a parameter that was meant for its member': 'void f(struct box *b, int width) { $width = width; }',
  'a constant in a condition': 'void f(int n) { if ($n = 3) show(1); }',
  'a default status': 'int f(void) { int rc; $rc = -1; rc = step(1); return rc; }',
  'a default status in a body that each configuration parses anew': `enum { OK, BAD };
int f(int n) {
  int $rc = BAD;
  if (n) {
    show(1);
#ifdef MORE
  } else {
    show(2);
#endif
  }
  rc = step(1);
  return rc;
}`,
  'an index that is reset': 'void f(int *a) { int at = step(1); if (at >= 0) show(a[at]); show(0); $at = -1; }',
  'two totals side by side': 'int f(int n) { int sum = 0, all = 0; $sum += n; all += n; return all; }',
  'steps of different sizes': 'void f(char *p, int left) { put(p, left); p += 2; $left--; put(p, 1); }',
  'a call that cannot fail': 'int f(char *s) { int n; $n = strlen(s); n = step(1); return n; }',
  'a count': 'int f(void) { int n; $n = step(1); n = step(2); n += 2; return n; }',
  'a result that is never tested': 'void f(void) { int n; $n = step(1); n = step(2); show(n); }',
  'a character that is skipped': "void f(void) { int c; $c = step(1); c = step(2); if (c == 'x') show(1); }",
  'a default for a member': 'void f(struct box *b, int n) { $b->width = 1; b->width = n; }',
  'a lone -1 for a member': 'void f(struct box *b, int n) { $b->width = -1; b->width = n; }',
  'one value twice': 'void f(struct box *b, int n) { $b->width = n; b->width = n; }',
  'a pointer that was freed': 'void f(char **p) { free(p); $p = NULL; }',
  'a pointer to what is const': 'void f(const char *s, char *t) { $s = t; }',
  'a parameter as a working variable': 'void f(char *s, char *t) { $s = t; s = t + 1; put(s, 1); }',
  'a copy that is handed on': 'void f(struct box b, int n) { $b.width = 1; b.width = n; draw(b); }',
  'a named constant': 'void f(void) { int on = 0; if ($on) show(1); }',
  'a flag that changes later': 'int f(void) { int on = 0; on = 0; if ($on) show(1); on = 1; return on; }',
  'a static that another function changes':
    'static int on = 0; static void set(void) { on = 1; } int main(void) { on = 0; if ($on) show(1); set(); return on; }',
};

describe('what the author of a useless store meant', () => {
  for (const [suspect, cases] of Object.entries(SUSPECTS)) {
    for (const [marked, other] of cases) {
      it(`${suspect}: ${marked}`, async () => {
        const { text, finding } = await findingIn(marked);
        assert.deepEqual([finding.suspect, finding.level], [suspect, 'warning']);
        assert.equal(text.slice(finding.related?.[0].span.start).slice(0, other.length), other);
        assert.equal(await fixedText('a.c', text), text);
      });
    }
  }

  for (const marked of IDIOMS) {
    it(`an idiom: ${marked}`, async () => {
      const { text, finding } = await findingIn(marked);
      assert.deepEqual([finding.suspect, finding.level], [undefined, 'hint']);
      assert.equal(await fixedText('a.c', text), text);
      assert.notEqual(await fixedText('a.c', text, { unsafe: true }), text);
    });
  }

  it('leaves a constant in a condition for a person to look at', async () => {
    const { text } = await findingIn(OTHERS['a constant in a condition']);
    assert.equal(await fixedText('a.c', text), text);
  });

  for (const [title, marked] of Object.entries(OTHERS)) {
    it(`neither: ${title}`, async () => {
      const { finding } = await findingIn(marked);
      assert.deepEqual([finding.suspect, Boolean(finding.isIdiom)], [undefined, false]);
    });
  }

  it('takes a constant at the end of a chain for a placeholder', async () => {
    const { finding } = await findingIn('int f(int *out) { int $rc = *out = 0; rc = step(1); return rc; }');
    assert.equal(finding.rule, 'defensive-assignment');
    assert.match(await fixedText('a.c', 'void f(int *out, int n) { int rc = *out = 0; rc = n; }'), /\{ .*\*out = 0;/);
  });

  it('keeps what feeds a suspect', async () => {
    const text = 'void f(int *out, int *all, int n) { int last = n - 1; out = all + last; }';
    assert.equal(await fixedText('a.c', text), text);
  });
});
