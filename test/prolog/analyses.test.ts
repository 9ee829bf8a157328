import assert from 'node:assert/strict';

import fc from 'fast-check';

import { modelsOf } from '../../server/src/analyses/strategies/logic/formulas';
import { Groundness } from '../../server/src/analyses/strategies/logic/groundness';
import { Sharing } from '../../server/src/analyses/strategies/logic/sharing';
import { prologReader } from '../../server/src/languages/prolog/read';
import { finish } from '../../server/src/base/work';
import { faint, folderWith } from '../cli/support';
import { Client } from '../lsp/client';
import { testHost } from '../support/host';
import { METHODS } from '../support/methods';

const APPEND = 'app([], L, L).\napp([H|T], L, [H|R]) :- app(T, L, R).\n';

describe('the analyses of Prolog', () => {
  let read;
  before(async () => (read = await prologReader(testHost())));

  function patterns(text, key, method = undefined) {
    const program = read(text);
    const predicate = program.predicates.get(key);
    return modelsOf(finish(new Groundness(program, method).successOf(predicate)), predicate.arity, 100);
  }

  function pairs(text, key) {
    const program = read(text);
    return finish(new Sharing(program).successOf(program.predicates.get(key))).pairs.map((pair) => pair.join(''));
  }

  it('relate the groundness of lists', () => {
    assert.deepEqual(patterns(APPEND, 'app/3'), ['000', '010', '100', '111']);
    assert.deepEqual(patterns(`${APPEND} twice(A, B) :- app(A, A, B).`, 'twice/2'), ['00', '11']);
  });

  it('reach the calls of a predicate that never succeeds (example 1)', () => {
    const program = read('main :- X = a, p(X), main.\np(X) :- X = b.\np(X).');
    const main = program.predicates.get('main/0');
    const [clause] = main.clauses;
    for (const method of METHODS) {
      const groundness = new Groundness(program, method);
      assert.deepEqual(modelsOf(finish(groundness.successOf(main)), 0, 1), []);
      const { variable, node } = clause.occurrences.at(-1);
      const models = modelsOf(finish(groundness.stateAt(main, clause, node)), clause.variableCount, 100);
      assert.deepEqual([...new Set(models.map((model) => model[variable]))], ['1']);
    }
  });

  it('assume nothing of an undefined or dynamic predicate', () => {
    assert.deepEqual(patterns('p(X) :- elsewhere(X).', 'p/1'), ['0', '1']);
    assert.deepEqual(patterns(':- dynamic p/1.\np(a).', 'p/1'), ['0', '1']);
    assert.deepEqual(pairs('p(X, Y, a) :- elsewhere(X, Y).', 'p/3'), ['00', '01', '11']);
  });

  it('keep what is certainly ground where a formula grows too large', () => {
    const names = (letter) => Array.from({ length: 40 }, (_, index) => letter + index);
    const links = names('').map((index) => `A${index} = f(B${index})`);
    const [as, bs] = [names('A'), names('B')];
    assert.deepEqual(patterns(`p(X) :- X = a, q(${as}), q(${bs}), ${links}, q(${as}, ${bs}).`, 'p/1'), ['1']);
  });

  it('give the same groundness by every strategy', () => {
    const term = fc.constantFrom('X', 'Y', 'Z', 'W', 'a', 'f(X, Y)', 'f(Z, W)', 'g(Z)');
    const atom = fc.tuple(fc.constantFrom('p', 'q'), term, term, term).map(([name, ...terms]) => `${name}(${terms})`);
    const clause = fc.tuple(atom, fc.array(atom, { maxLength: 2 })).map(([head, body]) => `${head} :- ${['true', ...body]}.`);
    const property = fc.property(fc.array(clause, { maxLength: 6 }), (clauses) => {
      const text = ['p(X, a, Y) :- q(Y, X, X).', 'q(a, X, X).', ...clauses].join('\n');
      const [first, ...others] = METHODS.map((method) => patterns(text, 'p/3', method));
      for (const other of others) assert.deepEqual(other, first);
    });
    fc.assert(property, { seed: 1, numRuns: 60 });
  });

  it('find sharing, also through a repeated variable and through a call', () => {
    assert.deepEqual(pairs('p(f(X, Y), X, Y).', 'p/3'), ['01', '02']);
    assert.ok(pairs('p(X, Y) :- Z = f(W, W), Z = f(X, Y).', 'p/2').includes('01'));
    assert.ok(pairs('p(X, Y) :- q(f(X, Y)).\nq(f(W, W)).', 'p/2').includes('01'));
  });

  it('know library(lists)', () => {
    assert.deepEqual(patterns('p(X, Y) :- sort(X, Y).', 'p/2'), ['00', '11']);
    assert.deepEqual(patterns('p(X, Y) :- max_list([X], Y).', 'p/2'), ['00', '11']);
    assert.deepEqual(patterns('p(X, Y) :- memberchk(X, Y).', 'p/2'), ['00', '10', '11']);
    assert.deepEqual(patterns('p(X, Y, Z) :- lists:append(X, Y, Z).', 'p/3'), patterns(APPEND, 'app/3'));
    assert.deepEqual(pairs('p(X, Y, Z) :- append(X, Y, Z).', 'p/3'), ['02', '12']);
  });

  it("do not take the library's predicate where the name may mean another", () => {
    for (const other of ['last(_, _).', ':- use_module(mine, [last/2]).', 'last(] .', ':- dynamic last/2.'])
      assert.equal(patterns(`p(X, Y) :- last(X, Y).\n${other}`, 'p/2').length, 4, other);
    assert.equal(patterns(':- use_module(library(lists), [last/2]).\np(X, Y) :- last(X, Y).', 'p/2').length, 3);
  });

  it('follow sharing through global variables', () => {
    const text = 'put(X) :- b_setval(k, X).\nget(X) :- b_getval(k, X).\np(X, Y, Z) :- put(X), get(Y).';
    assert.deepEqual(pairs(text, 'p/3'), ['00', '01', '11']);
    assert.deepEqual(pairs('p(X, Y) :- nb_setval(k, X), nb_getval(k, Y).', 'p/2'), ['11']);
  });

  it('prove nothing where a term may be changed in place', () => {
    const caller = 'p(X) :- X = f(a), q(X).\nr(a).\n';
    for (const changer of [
      'q(X) :- setarg(1, X, _).',
      'q(X) :- nb_setarg(1, X, _), fail.\nq(_).',
      'q(X) :- G = setarg(1, X), call(G, _).',
      ':- assertz((q(X) :- setarg(1, X, _))).',
      'q(a).\nq(X) :- setarg(1, X, _), ] .',
    ]) {
      assert.deepEqual(patterns(caller + changer, 'p/1'), ['0', '1'], changer);
      assert.deepEqual(patterns(caller + changer, 'r/1'), ['1']);
    }
  });

  it('are printed by the command, which refuses the wrong language', () => {
    const folder = folderWith({ 'a.pl': APPEND, 'bad.pl': 'p(a).\nq(] .\n', 'a.c': '' });
    assert.match(faint(folder, 'facts', 'a.pl', '--analysis', 'sharing').stdout, /app\/3: may share: 1 and 3, 2 and 3/);
    assert.match(faint(folder, 'facts', 'bad.pl', '--analysis', 'groundness').stderr, /bad\.pl:2:\d+: /);
    assert.match(faint(folder, 'facts', 'a.c', '--analysis', 'groundness').stderr, /is for Prolog files/);
    assert.match(faint(folder, 'facts', 'a.pl', '--analysis', 'live').stderr, /a\.pl is Prolog/);
  });

  it('show in hovers, beside syntax errors', async () => {
    const client = new Client();
    await client.start();
    try {
      const document = client.open('a.pl', `${APPEND}p(N) :- N = 1, app(N , _, _).`, 'prolog');
      const hover = async (text) => (await document.request('hover', { position: document.rangeOf(text).start })).contents.value;
      assert.match(await hover('app'), /the third argument is ground exactly when the first two are/);
      assert.match(await hover('N ,'), /`N` is ground here/);
      document.replace('N = 1', 'true');
      assert.match(await hover('N ,'), /not known to be ground/);
      assert.deepEqual(await document.diagnostics(), []);
      document.replace('true,', 'true(N)');
      const [{ code, range }, ...others] = await document.diagnostics();
      assert.deepEqual(
        [code, range, others],
        ['syntax', { start: { line: 2, character: 16 }, end: { line: 2, character: 19 } }, []],
      );
    } finally {
      await client.stop();
    }
  });
});
