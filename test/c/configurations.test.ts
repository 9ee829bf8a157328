import assert from 'node:assert/strict';

import { findingsOf } from '../../server/src/features/findings';
import { MAX_VARIANTS } from '../../server/src/languages/c/limits';
import { analyse, fixedText } from '../support/analyse';
import { lastItem, nodesOf, spelled } from './parse-support';

const PATH = '/a.c';
const PRELUDE = 'int g(int, ...);\nint h(int, ...);\n';

const inFunction = (body: string, prelude = '') => `${PRELUDE}${prelude}\nint f(int n) {\n${body}\n}\n`;
const under = (flag: string, text: string, otherwise?: string) =>
  `\n#ifdef ${flag}\n${text}\n${otherwise === undefined ? '' : `#else\n${otherwise}\n`}#endif\n`;
const times = (count: number, each: (index: number) => string) =>
  Array.from({ length: count }, (_, index) => each(index)).join('');

const spellingsOf = (kind: string, body: string, prelude = ''): string[] => {
  const item = lastItem(inFunction(body, prelude));
  return nodesOf(item).flatMap((node) => (node.kind === kind ? [spelled(item, node)] : []));
};

/** The text of each useless store, with what sets it apart from a warning. */
async function uselessIn(text: string): Promise<string[]> {
  return findingsOf(await analyse(PATH, text), PATH)
    .filter(({ rule }) => rule.endsWith('-assignment'))
    .map(
      ({ span, level, assumes }) =>
        text.slice(span.start, span.end) + (assumes ? ' (assumes)' : level === 'hint' ? ' (hint)' : ''),
    );
}

const assertUseless = async (body: string, expected: string[], prelude = '') =>
  assert.deepEqual(await uselessIn(inFunction(body, prelude)), expected);

describe('C configurations: hoisting', () => {
  it('copies nothing where the arms are statements or operands', () => {
    assert.deepEqual(spellingsOf('return', `${under('A', 'g(1);', 'g(2);')}return n;`), ['return n ;']);
    assert.deepEqual(spellingsOf('choice', `return g(n + ${under('A', '1', '2')});`), ['#if 1 #else 2 #endif']);
  });

  it('keeps the precedence that each configuration has', () => {
    const binaries = spellingsOf('binary', `return 2 * ${under('A', 'n + 1', 'n')};`);
    assert.deepEqual(binaries.sort(), ['2 * n', '2 * n', '2 * n + 1']);
  });

  it('widens a choice over the smallest construct that can hold it', () => {
    const calls = spellingsOf('call', `h(0, g(n ${under('A', ', 1')}));`);
    assert.deepEqual(calls.slice(1), ['g ( n , 1 )', 'g ( n )']);
  });

  it('decides the choices of one flag together', () => {
    const calls = spellingsOf('call', `g(n ${under('A', ', 1')} ${under('A', ', 2', ', 3')});`);
    assert.deepEqual(calls, ['g ( n , 1 , 2 )', 'g ( n , 3 )']);
  });

  it('decides a definition together with the one that replaces it', () => {
    const prelude = `#define ONE , 1\n#define TWO , 2${under('A', '#undef ONE\n#undef TWO\n#define ONE , 3\n#define TWO , 4')}`;
    assert.deepEqual(spellingsOf('call', 'g(n ONE TWO);', prelude).sort(), ['g ( n , 1 , 2 )', 'g ( n , 3 , 4 )']);
  });

  it('pairs the braces that one flag opens and closes', async () => {
    const body = `int x; x = n + 1; ${under('A', 'if (n) {')} x = 2 * n; ${under('A', '}')}`;
    await assertUseless(`${body} return x;`, []);
    await assertUseless(`${body} return n;`, ['x = n + 1', 'x = 2 * n']);
  });

  it('leaves a hole for the body of an optional head', async () => {
    const body = `int x; x = n + 1; ${under('A', 'if (n) g(0); else')} x = 2 * n; return x;`;
    assert.equal(spellingsOf('hole', body).length, 1);
    await assertUseless(body, []);
  });

  it('leaves a hole for the body of several switches', async () => {
    const heads = under('A', 'switch (n)', 'switch (g(0))');
    const body = (label: string) => `int x; x = n + 1; ${heads} { case 0: x = g(1); break; ${label}: x = g(2); } return x;`;
    assert.equal(spellingsOf('case', body('default')).length, 1);
    await assertUseless(body('default'), ['x = n + 1']);
    await assertUseless(body('case 1'), []);
  });

  it('gives the breaks and cases of an optional switch to the statement round it too', async () => {
    const head = under('A', 'switch (g(0))');
    await assertUseless(`int x; for (;;) { ${head} { x = n + 1; break; } x = g(1); if (x) break; } return x;`, []);
    await assertUseless(`int x; x = n + 1; switch (n) { default: x = g(1); ${head} { case 1: g(x); } } return n;`, []);
  });

  it('finds the cases of a switch whose body follows the group round its own', () => {
    const heads = under('A', under('B', 'switch (n)', 'switch (g(0))'), 'if (n)');
    return assertUseless(`int x; x = n + 1; ${heads} { x = g(1); ${under('A', 'case 1:')} g(x); } return n;`, []);
  });

  it('reports copied text once, and only where all copies agree', async () => {
    await assertUseless(`int x; x = n ${under('A', '+ 1')}; return n;`, [`x = n ${under('A', '+ 1')}`.trimEnd()]);
    await assertUseless('int x, y = 0; V = n; return y;', [], under('A', '#define V x', '#define V y'));
  });

  it('takes an arm that is not C for a use of what it names, and of nothing else', () =>
    assertUseless(`int x, y; x = n; y = n; ${under('A', 'x @ 1;')} return n;`, ['y = n']));
});

describe('C configurations: twelve flags', () => {
  const shapes: Record<string, (each: (arm: (name: string) => string) => string) => string> = {
    statements: (each) => each((name) => `g(${name});`),
    'the terms of one expression': (each) => `g(n ${each((name) => `+ ${name}`)});`,
    'the tests of one condition': (each) => `if (n ${each((name) => `&& ${name}`)}) g(0);`,
    'the arguments of one call': (each) => `g(n ${each((name) => `, ${name}`)});`,
    'else-if links before the chain': (each) => `${each((name) => `if (${name}) g(1); else`)} g(0);`,
    'else-if links after it': (each) => `if (n) g(0); ${each((name) => `else if (${name}) g(1);`)}`,
  };
  for (const [name, shape] of Object.entries(shapes)) {
    const bodyWith = (count: number) =>
      `int unread; unread = n; ${times(count, (index) => `int v${index} = g(${index});`)}
      ${shape((arm) => times(count, (index) => under(`F${index}`, arm(`v${index}`))))} return n;`;

    it(`sees every read, and the useless store beside them, in ${name}`, () => assertUseless(bodyWith(12), ['unread = n']));

    it(`does not grow exponentially with ${name}`, () => {
      const [twelve, twice] = [12, 24].map((count) => lastItem(inFunction(bodyWith(count))).tokens.length);
      assert.ok(twelve < 2 ** 12 * 2 && twice < 4 * twelve, `${twelve} tokens, then ${twice}`);
    });
  }
});

describe('C configurations: the bound on variants', () => {
  const within = Math.log2(MAX_VARIANTS);
  const callWith = (count: number) => `g(n ${times(count, (index) => under(`F${index}`, `, ${index}`))})`;

  it('parses every variant up to it', () => {
    assert.equal(new Set(spellingsOf('call', `${callWith(within)};`)).size, MAX_VARIANTS);
    assert.deepEqual(spellingsOf('opaque', `${callWith(within)};`), []);
  });

  it('makes the construct opaque past it', () => {
    const body = `${callWith(within + 1)};`;
    assert.deepEqual(spellingsOf('call', body), []);
    assert.notDeepEqual([...spellingsOf('opaque', body), ...spellingsOf('unparsed-statement', body)], []);
  });

  it('lets opaque text read a static through the function that it calls', () =>
    assertUseless(
      `s = n; ${callWith(within + 1).replace('g', 'get')}; s = 0; return s;`,
      [],
      'static int s;\nstatic int get(int n, ...) { return h(n, s); }',
    ));

  it('keeps the effects of opaque text in a fix', async () => {
    const call = callWith(within + 1);
    assert.ok((await fixedText(PATH, inFunction(`int x; x = ${call}; return n;`), { unsafe: true })).includes(call));
  });

  it('skips a function with too many ways to match its braces', () => {
    const kindWith = (count: number) =>
      lastItem(inFunction(['if (n) {', '}'].map((text) => times(count, (index) => under(`F${index}`, text))).join('g(n);')))
        .definitions[0].kind;
    assert.deepEqual([2, 12].map(kindWith), ['function', 'unparsed']);
  });
});

describe('C configurations: #error', () => {
  const arms = (last: string) => `int x; x = n + 1;\n#if A\nx = 1;\n#elif B\nx = 2;\n#else\n${last}\n#endif\nreturn x;`;

  it('is no configuration', () => assertUseless(arms('#error unsupported'), ['x = n + 1']));
  it('differs from #warning', () => assertUseless(arms('#warning unsupported'), []));
  it('rules out only its own arm of a nested group', () => assertUseless(arms(under('C', '#error unsupported')), []));
});

describe('C: stores that have no text of their own', () => {
  const SKIP = '#define SKIP(v) ((v) += 2)';

  it('are reported at the uses of a macro that make them useless', () =>
    assertUseless('g(n); SKIP( n ); return 0;', ['SKIP( n )'], SKIP));

  it('are a hint as the last step of a cursor, whose earlier steps are needed', () =>
    assertUseless('SKIP(n); g(n); SKIP( n ); return 0;', ['SKIP( n ) (hint)'], SKIP));

  it('have to be useless under every definition', () =>
    assertUseless('SKIP(n); return 0;', [], under('A', '#define SKIP(v) ((v) += 2, g(v))', SKIP)));

  it('are a hint where the macro does more', () =>
    assertUseless('PUT(n); return 0;', ['PUT(n) (hint)'], '#define PUT(v) do { g(v); v += 1; } while (0)'));

  it('are a hint where the macro does something else in another configuration', () =>
    assertUseless('PUT(n); return 0;', ['PUT(n) (hint)'], under('A', '#define PUT(v) v += 1', '#define PUT(v) g(v)')));

  it('are not reported where they are a placeholder, or go to a variable of the macro', async () => {
    await assertUseless('CLEAR(n); return 0;', [], '#define CLEAR(v) ((v) = 0)');
    await assertUseless('RUN(n); return 0;', [], '#define RUN(v) do { int t; t = g(v); } while (0)');
  });

  it('include the increment of `*p++;`, but not one whose value is used', async () => {
    const uselessWith = (body: string, type = 'char') => uselessIn(`int f(${type} *p) { ${body} }`);
    assert.deepEqual(await uselessWith('*p++; return 0;'), ['p++']);
    assert.deepEqual(await uselessWith('*p++; return *p;'), []);
    assert.deepEqual(await uselessWith('return *p++;'), []);
    assert.deepEqual(await uselessWith('*p++; return 0;', 'volatile char'), []);
  });

  it('go with a use of a macro that does nothing else', async () => {
    const text = inFunction('int x; x = n; SKIP(x); return n;', SKIP);
    assert.equal(await fixedText(PATH, text), inFunction('return n;', SKIP));
  });

  it('otherwise stay in a fix, with what they read', async () => {
    const put = inFunction('int x; x = n; PUT(x); return 0;', '#define PUT(v) (g(0), (v) += 2)');
    for (const text of [put, 'void f(char *q) { char *p; p = q; *p++; }'])
      assert.equal(await fixedText(PATH, text, { unsafe: true }), text);
  });
});

describe('C configurations: what a macro may be', () => {
  it('is not undefined after an #undef that every arm makes up for', () => {
    const arms = under('B', '#define SIZE 2', '#define SIZE 3');
    const meanings = (text: string) => spellingsOf('return', 'return SIZE;', `#define SIZE 1${under('A', text)}`).join();
    assert.doesNotMatch(meanings(`#undef SIZE${arms}`), /SIZE/);
    assert.match(meanings(`#undef SIZE${under('B', '#define SIZE 2')}`), /SIZE/);
  });
});
