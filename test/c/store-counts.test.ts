import assert from 'node:assert/strict';

import { findingsOf } from '../../server/src/features/findings';
import { storeCountsOf } from '../../server/src/features/store-counts';
import { analyse } from '../support/analyse';

const PATH = '/project/a.c';

/** The declarations, a body whose every store is useless or not tracked, how many are tracked, and the reason for each other. */
const CASES: Record<string, readonly [string, string, number, ...RegExp[]]> = {
  'assignments, increments and initialisers': ['', 'int a = n, b; b = a; b += n; b++;', 4],
  'no arguments or results': ['static int g(int a) { return a; }', 'g(n);', 0],
  'a struct copy once': ['', 'struct s a = *s;', 1],
  'text that configurations share once': ['', 'int a;\n#if A\nif (n) {\n#else\n{\n#endif\na = n; }', 1],
  'each arm of an #if, but not #if 0': ['', 'int a;\n#if A\na = n;\n#elif 0\nn = 1;\n#else\na = -n;\n#endif\n', 2],
  "a macro's argument once": ['#define TWICE(x) x; x', 'int a; TWICE(a = n);', 1],
  'each use of a macro': ['#define SET(x) x = n', 'int a, b[2]; SET(a); SET(a); SET(b[0]);', 3],
  'a store through a pointer that is followed': ['', 'int a, *q = &a; *q = n;', 2],
  'a store whose target has an effect': ['int g(void);', 'int a[9]; a[g()] = n;', 1],
  'a store to an element whose value is used': ['', 'int a[9]; if ((a[0] = n)) return;', 1],
  'only the first of two stores through one path': ['', 's->x = n; s->x = -n;', 1, /a member behind a pointer/],
  'members behind a pointer': ['#define SET(s) s->x = n', 's->in[1] = n; SET(s);', 0, /a member/, /a member/],
  'other memory': ['', '*p = n; s->out[1] = n;', 0, /other memory/, /other memory/],
  'pinned variables': ['int e; void g(int *);', 'int a; g(&a); a = n; e = n;', 0, /address/, /other files/],
  'a store before the address escapes': ['void g(int *);', 'int a; if (n) { a = n; return; } g(&a);', 1],
  'members of a pinned struct': ['struct s e;', 'e.x = n; e.in[0] = n;', 0, /pinned struct/, /pinned struct/],
  'a wipe': ['', 'char key[9]; key[0] = 1;', 0, /wipe/],
  'updates whose value is used': ['', 'int a[1]; if (n++) return; if (a[0] -= 2) return;', 0, /value is used/, /value is used/],
  'initialisers that stay': ['', 'int a[] = { n, n }; static int b = 1;', 0, /initialise/, /initialise/],
  "a macro's own variable": ['#define M() { int t = n, u[1]; u[0] = t; }', 'M();', 0, /macro's own/, /macro's own/],
  "a macro's own variable once": [
    '#if A\n#define M() { int t = n; }\n#else\n#define M() { long t = n; }\n#endif',
    'M();',
    0,
    /macro's own/,
  ],
  'text that is not parsed': ['void g(int a) { @ a = 1; a++; }', '', 0, /not analysed/, /not analysed/],
};

describe('the count of tracked stores', () => {
  for (const [what, [declarations, body, tracked, ...reasons]] of Object.entries(CASES)) {
    it(`has ${what}`, async () => {
      const text = `struct s { int x, in[2], *out; };\n${declarations}\nvoid f(int n, int *p, struct s *s) {\n${body}\n}\n`;
      const snapshot = await analyse(PATH, text);
      const counts = storeCountsOf(snapshot, 0);
      assert.deepEqual([counts.tracked, counts.total], [tracked, tracked + reasons.length]);
      const given = Object.entries(counts.untracked).flatMap(([reason, count]) => Array<string>(count).fill(reason));
      reasons.forEach((reason, index) => assert.match(given[index], reason));
      const useless = findingsOf(snapshot, PATH).filter(({ rule }) => rule.endsWith('-assignment'));
      assert.equal(useless.length, tracked);
    });
  }

  it('tells the stores whose finding would assume something', async () => {
    const snapshot = await analyse(PATH, '#include "absent.h"\nstatic int a;\nvoid f(int n) { int b = n; a = n; }\n');
    assert.deepEqual(storeCountsOf(snapshot, 0), { total: 2, tracked: 2, assumed: 1, untracked: {}, shared: [] });
  });

  it('has every store of PFL', async () => {
    const snapshot = await analyse('/project/a.pfl', 'var x;\nproc main() { x := 1; x := 2; }\n');
    assert.deepEqual(storeCountsOf(snapshot, 0), { total: 2, tracked: 2, assumed: 0, untracked: {}, shared: [] });
  });
});
