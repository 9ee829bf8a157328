import assert from 'node:assert/strict';

import { prologReader } from '../../server/src/languages/prolog/read';
import { testHost } from '../support/host';

const read = async (text: string) => (await prologReader(testHost()))(text);

/** The steps of the first clause, without skips. */
async function steps(text: string) {
  const { predicates } = await read(text);
  return [...predicates.values()][0].clauses[0].edges.flatMap((edge) => {
    if (edge.kind === 'skip') return [];
    if (edge.kind === 'unify') return `${edge.variable}=[${edge.term.join()}]`;
    return edge.kind === 'call' ? `${edge.predicate}(${edge.arguments.join()})` : `${edge.kind}(${edge.variables.join()})`;
  });
}

describe('reading Prolog', () => {
  for (const [text, expected] of [
    ['p([H|T], H, H).', '0=[1,3] 2=[1]'],
    ['p(X) :- q(X, X, _, _).', '3=[0] q/4(0,3,1,2)'],
    ['p(X, Y) :- X is - Y + 1.', 'ground(0,1)'],
    ['p(L, N) :- length(L, N).', 'ground(1) unknown(0)'],
    ['p(L, N) :- length(L, N). length(_, _).', 'length/2(0,1) ground(1) unknown(0)'],
    ['p(X) :- q(X) ; true. a ; b.', 'q/1(0)'],
    ['p(L) :- findall(X, call(q, X), L).', 'q/1(1) unknown(0)'],
    ['p --> [X], q(X).', '0=[2,3] q/3(2,3,1)'],
    [':- op(700, xfx, likes). X likes Y :- Y likes X.', 'likes/2(1,0)'],
  ]) {
    it(`normalises ${text}`, async () => {
      assert.equal((await steps(text)).join(' '), expected);
    });
  }

  for (const text of [
    ':- dynamic q/0, p/1.',
    ':- table p(max).',
    'q :- assertz(p(_)).',
    'q :- r p(_).',
    "q('a). p('b').",
    'm:p(_).',
  ]) {
    it(`does not trust p/1 beside ${text}`, async () => {
      const { predicates } = await read(`p(a). safe(a).\n${text}`);
      assert.ok(predicates.get('p/1')?.unknown);
      assert.equal(predicates.get('safe/1')?.unknown, undefined);
    });
  }

  it('reads a long list, and refuses deep nesting', async () => {
    const { problems } = await read(`p([${'a,'.repeat(5000)}a]). q :- ${'('.repeat(5000)}.`);
    assert.deepEqual(
      problems.map(({ message }) => message),
      ['This clause cannot be read: it is nested more than 500 deep.'],
    );
  });

  const isError = async (text) => (await read(text)).problems.map(({ error }) => error !== undefined);

  for (const text of ['a :- b(X) c(X).', 'a(X :- b.', 'a :- b, .', 'a :- b', 'p([a,b).', 'p(X Y).', "p('abc).", 'p(a,,b).']) {
    it(`takes ${text} for an error`, async () => assert.deepEqual(await isError(text), [true]));
  }

  for (const text of [
    'p(X) :- X #= 1.',
    'p(X) :- X in 1.',
    'p(_{a: 1}).',
    'p(D.key).',
    'p(f()).',
    'p(a*, b).',
    'p({|q||a b|}).',
  ]) {
    it(`cannot read ${text}, which may be right in some system`, async () => assert.deepEqual(await isError(text), [false]));
  }

  for (const escape of ['\\7\\', '\\77\\', '\\x4a\\', '\\7', '\\x4a', '\\7 ', '\\7\\\\\\', '\\78', '\\\\']) {
    it(`ends a quoted text after the escape ${escape}`, async () => {
      for (const quote of ['"', "'", '`']) {
        const { clauseCount, problems } = await read(`p(${quote}${escape}${quote}).\nq(${quote}a${quote}).\n`);
        assert.deepEqual([clauseCount, problems], [2, []]);
      }
    });
  }

  it('reads a file alike with any line end, a byte order mark or a final Ctrl-Z', async () => {
    const text = "#!/usr/bin/swipl\n% One.\np(a).% Two.\nq(0'\\7\\). % Three.\nr('a\\\nb').";
    for (const lineEnd of ['\n', '\r\n', '\r']) {
      for (const saved of [text, `\uFEFF${text}`, `${text}\x1A`, `${text}\n\x1A\n`]) {
        const { predicates, problems } = await read(saved.replaceAll('\n', lineEnd));
        assert.deepEqual([[...predicates.keys()], problems], [['p/1', 'q/1', 'r/1'], []], JSON.stringify([saved, lineEnd]));
      }
    }
  });

  it('takes a bar in an argument for an operator', async () => assert.deepEqual(await isError('p(A|B, [A|B]).'), []));
});
