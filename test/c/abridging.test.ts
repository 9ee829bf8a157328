import assert from 'node:assert/strict';

import { findingsOf } from '../../server/src/features/findings';
import { analyse } from '../support/analyse';
import { lastItem } from './parse-support';

const TESTS = Array.from({ length: 20 }, (_, index) => `if ((option) == ${index} && !IS(value, long)) wrong();`).join(' ');

/** The macro's block ends in `last`. */
const program = (last: string, prelude = '') => `${prelude}
struct box { int size; };
void wrong(void); void set(int); void show(struct box *);
#define IS(value, type) (__builtin_types_compatible_p(__typeof__(value), type *) || sizeof(value) == sizeof(type))
#define SET(option, value) do { if (__builtin_constant_p(option)) { ${TESTS} ${last} } set(option); } while (0)
int f(int n, struct box *box) {
  int limit = n, result = 0, spare;
  spare = 3;
  SET(4, n);
  return result;
}`;

const isAbridged = (text: string) => lastItem(text).tokens.length < 150;

async function uselessIn(text: string) {
  const findings = findingsOf(await analyse('/a.c', text), '/a.c');
  return findings.filter(({ rule }) => rule.endsWith('-assignment')).map(({ variable }) => variable);
}

describe("a macro's long block", () => {
  it('is abridged if it only tests, and the stores round it are still judged', async () => {
    assert.ok(isAbridged(program('')));
    assert.deepEqual(await uselessIn(program('')), ['limit', 'spare']);
  });

  for (const [title, prelude] of Object.entries({
    'a macro': '#define BOUND limit',
    'a macro that names itself': '#define BOUND limit\n#define limit limit',
    'one of two definitions': '#ifdef A\n#define BOUND 1\n#else\n#define BOUND limit\n#endif',
  })) {
    it(`still reads a variable through ${title}`, async () => {
      const text = program('if (BOUND > 1) wrong();', prelude);
      assert.ok(isAbridged(text));
      assert.deepEqual(await uselessIn(text), ['spare']);
    });
  }

  it('is looked at again once a macro in it has changed', async () => {
    const before = program('if (BOUND > 1) wrong();', '#define BOUND 1');
    const after = before.slice(before.indexOf('int f(')).replace('int f(', '\n#undef BOUND\n#define BOUND limit\nint g(');
    assert.deepEqual(await uselessIn(before + after), ['limit', 'spare', 'spare']);
  });

  for (const [title, last, prelude] of [
    ['stores', 'result = 1;'],
    ['stores through a macro', 'NEXT;', '#define NEXT result++'],
    ['jumps', 'return limit;'],
    ['reads a member', 'if (box->size) wrong();'],
    ['reads through a pointer', 'if (*(char *) box) wrong();'],
    ['passes a pointer', 'show(box);'],
    ['passes a pointer through a macro of the same name', 'show(box);', '#define show(box) show(box)'],
    ['passes a pointer to an alias', 'SHOW(box);', '#define SHOW show'],
    ['passes a pointer in a list from a macro', 'show LIST;', '#define LIST (box)'],
    ['joins a function and its arguments', 'APPLY(show, (box));', '#define APPLY(f, list) f list'],
    ['joins a function in parentheses and its arguments', 'APPLY(show, (box));', '#define APPLY(f, list) (f) list'],
    ['calls a parameter, which may be a macro', 'value();'],
    ['pastes', 'if (lim ## it) wrong();'],
    ['has a macro that may be undefined', 'if (MAYBE(value)) wrong();', '#ifdef A\n#define MAYBE(x) x\n#endif'],
  ]) {
    it(`is expanded if it ${title}`, () => assert.ok(!isAbridged(program(last, prelude))));
  }
});
