import assert from 'node:assert/strict';

import { factsOf } from '../../server/src/features/facts';
import { findingsOf } from '../../server/src/features/findings';
import { finish } from '../../server/src/base/work';
import { atCursor } from '../support/cursor';

const PRELUDE = '#include <stdio.h>\n#include <pthread.h>\n';

async function check(analysis, marked, expected) {
  const { snapshot, path, offset } = await atCursor('a.c', PRELUDE + marked);
  assert.deepEqual(finish(factsOf(snapshot, path, analysis)).find(({ span }) => span.start === offset).facts, expected);
}

async function unsetReads(body) {
  const { snapshot, path } = await atCursor('a.c', `${PRELUDE}int f(int c) { ${body} return 0; }`);
  return findingsOf(snapshot, path)
    .filter(({ rule }) => rule === 'uninitialized-read')
    .map(({ variable }) => variable);
}

describe('in C', () => {
  it('what an exported function returns has to be set', async () => {
    assert.deepEqual(await unsetReads('int x; if (c) return x + 1;'), ['x']);
    assert.deepEqual(await unsetReads('int x; if (c) x = 1; return x;'), []);
  });

  it('a store is dead or faint however far off its next use is', async () => {
    for (const gap of ['', 'puts(s);'.repeat(300)]) {
      const body = `int x, y, z; x = c; y = c; ${gap} x = 1; z = y; return x;`;
      const { snapshot, path } = await atCursor('a.c', `${PRELUDE}int f(int c, char *s) { ${body} }`);
      assert.deepEqual(
        findingsOf(snapshot, path).map(({ rule, variable }) => `${rule} ${variable}`),
        ['dead-assignment x', 'faint-assignment y', 'dead-assignment z'],
      );
    }
  });

  it('definitions reach past a store that only some configurations have', () =>
    check('reaching', 'int f(void) {\nint x = 1;\n#ifndef A\nx = 2;\n#endif\n‸return x; }', ['x@4', 'x@6']));

  it("a joined thread's definitions reach the joiner until it overwrites them", async () => {
    const program = (after) =>
      `static int g;\nstatic void *t(void *p) { g = 1; return p; }\nint main(void) { pthread_t h; pthread_create(&h, 0, t, 0); pthread_join(h, 0);\n${after} ‸return g; }`;
    await check('reaching', program(''), ['g@4']);
    await check('reaching', program('g = 2;'), ['g@6']);
  });

  it('a term is available only if it is surely computed', () =>
    check('available', 'int f(int a, int b) { int x = a + b, y = a ? a - b : 0; ‸return x + y; }', ['a + b']));

  it('a callee that writes a static spoils a term with a local', () =>
    check(
      'available',
      'static int g; static void set(void) { g = 1; } int main(int a) { int x = a + g, y = a * 2; set(); ‸return x + y; }',
      ['a * 2'],
    ));

  it('a term is very busy only if every branch computes it first', () =>
    check('very-busy', 'int f(int a, int b) { ‸if (a) return (a + b) * 2; b = a + b; return a - b; }', ['a + b']));

  it('a simple constant fits its type', () =>
    check('simple-constants', 'int f(void) { int a = 3, b = a; unsigned char c = 300; ‸return a + b + c; }', ['a=3']));

  it('a read is reported as unset only where it is so on every run', async () => {
    assert.deepEqual(await unsetReads('int x, y; y = x + 1; printf("%d", y);'), ['y']);
    assert.deepEqual(await unsetReads('int x; if (c) x = 1; printf("%d", x);'), []);
    assert.deepEqual(await unsetReads('int x; (void)x; scanf("%d", &x); printf("%d", x);'), []);
    assert.deepEqual(await unsetReads('int x;\n#ifdef A\nx = 1;\n#endif\nprintf("%d", x);'), []);
  });
});
