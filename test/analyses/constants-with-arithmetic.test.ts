import assert from 'node:assert/strict';

import { factsOf } from '../../server/src/features/facts';
import { hoverAt } from '../../server/src/features/hover/hover';
import { finish } from '../../server/src/base/work';
import { atCursor } from '../support/cursor';
import { PLAIN_METHODS } from '../support/methods';

/** The value of `z` before the marked statement, by each strategy. */
async function valuesOfZ(marked, name) {
  const { snapshot, path, offset } = await atCursor(name, marked);
  return PLAIN_METHODS.map((method) => {
    const { facts } = finish(factsOf(snapshot, path, 'constants', method)).find(({ span }) => span.start === offset);
    return facts.find((fact) => fact.startsWith('z='))?.slice(2);
  });
}

const finds = (title, marked, value, name = 'a.pfl') =>
  it(title, async () =>
    assert.deepEqual(await valuesOfZ(marked, name), Array.isArray(value) ? value : PLAIN_METHODS.map(() => value)),
  );

describe('constants with arithmetic', () => {
  const either = 'if (*) { x := 1; y := 2; } else { x := 2; y := 1; }';
  finds(
    'keeps contexts apart',
    'proc main() { var a, z; a := f(2); z := f(5); z := z + a; ‸write z; } proc f(x) { return x + x; }',
    '14',
  );
  finds('joins before a sum only going forward', `proc main() { var x, y, z; ${either} z := x + y; ‸write z; }`, [
    '3',
    '3',
    undefined,
    '3',
  ]);
  finds('joins at a return if functional', `var x, y; proc main() { var z; p(); z := x + y; ‸write z; } proc p() { ${either} }`, [
    '3',
    '3',
    undefined,
    undefined,
  ]);
  finds('stops on endless contexts', 'proc main() { var z := 1 + 1; f(0); ‸write z; } proc f(k) { if (*) { f(k + 1); } }', '2');
  finds('stops on endless squaring', 'proc main() { var z := 2; while (*) { z := z * z; } ‸write z; }', undefined);
  finds('gives each call its own locals', 'proc main() { var z := 1 + 1; f(); ‸write z; } proc f() { var y := 7; }', '2');
  finds('truncates a quotient', 'proc main() { var z := -7 / 2; ‸write z; }', '-3');
  finds('knows no quotient by zero', 'proc main() { var z := 1 / 0; ‸write z; }', undefined);

  describe('with threads', () => {
    finds(
      'forgets what a thread writes',
      'var z; proc main() { spawn p(); z := 1 + 1; ‸write z; } proc p() { z := 5; }',
      undefined,
    );
    finds(
      'forgets it at a spawn in a callee',
      'var z; proc main() { z := 1 + 1; q(); ‸write z; } proc q() { spawn p(); } proc p() { z := 5; }',
      undefined,
    );
    finds('sees the creator write', 'var z; proc main() { spawn p(); z := 5; } proc p() { z := 1 + 1; ‸write z; }', undefined);
    finds(
      'passes no global to a thread',
      'var z; proc main() { z := 1 + 1; spawn p(); z := 5; } proc p() { ‸write z; }',
      undefined,
    );
    finds('passes arguments to a thread', 'proc main() { spawn p(1 + 1); } proc p(z) { ‸write z; }', '2');
    finds('sees a sibling write', 'proc main() { var z := 1 + 1; { ‸write z; } || { z := 5; } }', undefined);
    finds('forgets what a branch wrote', 'proc main() { var z := 1 + 1; { write z; } || { z := z + 1; } ‸write z; }', undefined);
    finds('computes in a branch', 'proc main() { var z := 1 + 1; { z := z + 1; ‸write z; } || { write 1; } }', '3');
    finds(
      'falls back on copy constants',
      'var g := 4; proc main() { var z; spawn p(); z := g + 1; ‸write z; } proc p() { g := 4; }',
      '5',
    );
  });

  describe('in C', () => {
    const inC = (body, value) => finds(body, `int main(void) { ${body} ‸return z; }`, value, 'a.c');
    inC('int a = 6; int z = a * 7;', '42');
    inC('int a = 2147483647; int z = a + 1;', undefined);
    inC('int a = 0; int z = 1 / a;', undefined);
    inC('int a = -2147483647, b = -1; a--; int z = a % b;', undefined);
    inC('unsigned a = 0; unsigned z = a - 1;', undefined);
    inC('int a = 100; char z = a + a;', undefined);
    inC('int a = -8; int z = a >> 1;', undefined);
  });

  describe('in the hover', () => {
    async function valueLine(marked) {
      const { snapshot, path, offset } = await atCursor('a.pfl', marked);
      return finish(hoverAt(snapshot, path, offset, () => '')).markdown.split('\n\n')[1];
    }

    it('gives a computed value', async () =>
      assert.equal(await valueLine('proc main() { var a := 6 * 7; write ‸a; }'), '`a = 42` on every run'));

    it('gives values by caller, and leaves out a line whose calls differ', async () =>
      assert.equal(
        await valueLine('proc f(x) { var y := x + x; write ‸y; }\nproc main() {\nf(2);\nf(5);\nf(6); f(7);\n}'),
        '`y` is 4 when called from [line 3](<>), 10 from [line 4](<>)',
      ));
  });
});
