import assert from 'node:assert/strict';

import { findingsOf } from '../../server/src/features/findings';
import { analyse, fixedText } from '../support/analyse';

/** `d` never gets the value of `b`, but the second section does. */
const program = (reader: string) => `int in(void);
static const int table[4] = {1, 2, 3, 4};
static int same(int n) { return n; }
static int share(int n) { return 100 / n; }
int main(void) {
  int a = in(), b = 0, c = 0, d, t;
#pragma omp parallel sections
  {
#pragma omp section
    { d = c; b = a + 1; }
#pragma omp section
    { ${reader} }
  }
  return d + 1;
}
`;

describe('a store in C that only the exact tier finds faint', () => {
  for (const reader of ['c = b;', 't = b; c = t;', 'c = same(b);']) {
    it(`goes with an unsafe fix where it is only copied, as in ${reader}`, async () => {
      assert.match(await fixedText('/a.c', program(reader)), /b = a/);
      assert.doesNotMatch(await fixedText('/a.c', program(reader), { unsafe: true }), /\ba\b/);
    });
  }

  for (const reader of ['c = 100 / b;', 'c = table[b];', 't = b; c = 100 % t;', 'c = share(b);']) {
    it(`is reported and stays where another value may crash, as in ${reader}`, async () => {
      const findings = findingsOf(await analyse('/a.c', program(reader)), '/a.c');
      assert.ok(findings.some(({ rule, variable }) => rule === 'faint-assignment' && variable === 'b'));
      assert.match(await fixedText('/a.c', program(reader), { unsafe: true }), /a = in\(\)[^]*b = a \+ 1/);
    });
  }

  it('stays where one that stays computes with it', async () => {
    const text = program('c = 100 / b; t = e;').replace('d, t;', 'd, e = 0, t = 0;').replace('b = a + 1;', 'e = a; b = 100 / t;');
    assert.match(await fixedText('/a.c', text, { unsafe: true }), /e = a/);
  });
});
