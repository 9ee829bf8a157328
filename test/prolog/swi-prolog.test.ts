// Groundness and sharing against the answers that SWI-Prolog gives. SEED and RUNS in the environment choose other goals, and more.

import assert from 'node:assert/strict';
import { execFileSync, spawnSync } from 'node:child_process';
import path from 'node:path';

import { Groundness, modelsOf, Sharing } from '../../server/src/analyses';
import { finish } from '../../server/src/base/work';
import { BUILT_INS, LIBRARY } from '../../server/src/languages/prolog/built-ins';
import { prologReader } from '../../server/src/languages/prolog/read';
import { folderWith } from '../cli/support';
import { testHost } from '../support/host';
import { METHODS } from '../support/methods';
import { Random } from '../support/random';

const SEED = process.env.SEED ?? '1';
const RUNS = Number(process.env.RUNS ?? 40);
const VARIABLES = ['A', 'B', 'C', 'D'];
/** Newer than SWI-Prolog 9.0. */
const MAY_BE_MISSING = ['subseq/3'];
const BUILT_IN_LIST_PREDICATES = ['sort/2', 'sort/4', 'keysort/2', 'length/2', 'numlist/3'];
/** Random terms would hardly ever suit these. */
const FIRST_ARGUMENTS = {
  'sort/4': ['0, @<', '0, @>=', '1, @<'],
  'max_member/3': ['@=<', '='],
  'min_member/3': ['@=<', '='],
};

const swipl = (...args: string[]) =>
  execFileSync('swipl', ['-q', '-f', 'none', '-t', 'halt', ...args], { encoding: 'utf8', maxBuffer: 2 ** 28, stdio: 'pipe' });

class Goals {
  private readonly random = new Random(SEED);

  pick = <Item>(items: readonly Item[]): Item => items[this.random.below(items.length)];
  variable = () => this.pick(VARIABLES);
  some = (most: number, make: () => string) => Array.from({ length: 1 + this.random.below(most) }, make).join(', ');
  item = () => this.pick([this.variable, this.variable, () => '_', () => '1', () => `${this.variable()}-${this.variable()}`])();
  list = (item = this.item) => `[${this.some(3, item)}${this.pick(['', '', '', `|${this.variable()}`])}]`;

  term = (): string =>
    this.pick([
      this.variable,
      this.variable,
      this.variable,
      this.list,
      this.list,
      () => this.list(() => this.pick(['1', '2'])),
      () => this.list(() => `${this.item()}-${this.variable()}`),
      () => this.list(() => this.list()),
      () => '1',
    ])();

  call(key: string): string {
    const [name, arity] = key.split('/');
    const first = FIRST_ARGUMENTS[key] ? this.pick<string>(FIRST_ARGUMENTS[key]).split(', ') : [];
    return `${name}(${[...first.map((each) => `(${each})`), ...Array.from({ length: Number(arity) - first.length }, this.term)].join(', ')})`;
  }

  /** Bodies may call the few cases before them, so that effects pass through calls. */
  bodies(special: readonly (() => string)[]): string[] {
    return Array.from({ length: 10 * RUNS }, (_, index) => {
      const earlier = () => `case_${index - 1 - this.random.below(index % 4)}(${VARIABLES.map(this.item).join(', ')})`;
      const simple = () =>
        this.pick([...special, () => `${this.variable()} = f(${this.item()})`, ...(index % 4 > 0 ? [earlier] : [])])();
      return this.some(4, () =>
        this.pick([simple, simple, simple, () => `(${simple()} ; ${simple()})`, () => `\\+ \\+ ${simple()}`])(),
      );
    });
  }
}

/** Checks that the analyses allow every answer, and gives the bodies that had one. */
async function answeredOf(bodies: readonly string[], methods = [undefined]): Promise<string[]> {
  const text = bodies.map((body, index) => `case_${index}(${VARIABLES}) :- ${body}.\n`).join('');
  // The compiler would otherwise move unifications into the head, and leave out goals that it can decide.
  const flags = ':- style_check(-singleton), style_check(-no_effect), set_prolog_flag(optimise_unify, false).\n';
  const cases = path.join(folderWith({ 'cases.pl': flags + text }), 'cases.pl');
  const lines = swipl('-g', 'observe', path.join(__dirname, 'observe.pl'), cases).split('\n').filter(Boolean);
  const answers = [...new Set(lines)].map((line) => JSON.parse(line));
  const bodyOf = ({ name }) => bodies[Number(name.slice('case_'.length))];
  const program = (await prologReader(testHost()))(text);
  assert.deepEqual(program.problems, []);
  for (const method of methods) {
    const [groundness, sharing] = [new Groundness(program, method), new Sharing(program, method)];
    for (const answer of answers) {
      const predicate = program.predicates.get(`${answer.name}/${VARIABLES.length}`);
      const patterns = modelsOf(finish(groundness.successOf(predicate)), predicate.arity, Infinity);
      const { pairs, ground } = finish(sharing.successOf(predicate));
      const what = `${answer.name} :- ${bodyOf(answer)}`;
      for (const pattern of answer.patterns) {
        assert.ok(patterns.includes(pattern.join('')), `${what} has the pattern ${pattern}`);
        for (const argument of ground) assert.equal(pattern[argument], 1, `${what} leaves argument ${argument} open`);
      }
      for (const pair of answer.pairs) assert.ok(pairs.map(String).includes(String(pair)), `${what} shares ${pair}`);
    }
  }
  return [...new Set(answers.map(bodyOf))];
}

describe('against SWI-Prolog', () => {
  before(function () {
    if (spawnSync('swipl', ['--version']).status !== 0 && !process.env.CI) this.skip();
  });

  it('every predicate of library(lists) is known', () => {
    const listing = 'use_module(library(lists)), module_property(lists, exports(All)), forall(member(P, All), writeln(P))';
    const exported = swipl('-g', listing).trim().split('\n');
    assert.ok(exported.includes('append/3'));
    assert.deepEqual(
      exported.filter((key) => !LIBRARY.has(key) && !BUILT_INS.has(key)),
      [],
    );
  });

  it('each list predicate gives only the answers that are predicted', async () => {
    const goals = new Goals();
    const keys = [...LIBRARY.keys(), ...BUILT_IN_LIST_PREDICATES];
    // Most random goals fail, so they are drawn until each predicate has had its share of answers.
    const answered = new Map(keys.filter((key) => !MAY_BE_MISSING.includes(key)).map((key) => [key, 0]));
    let wanting = keys;
    for (let round = 0; round < 8 && wanting.length > 0; round++) {
      const calls = wanting.flatMap((key) => Array.from({ length: RUNS * (round + 1) }, () => [goals.call(key), key] as const));
      const keyOf = new Map(calls);
      for (const body of await answeredOf([...keyOf.keys()]))
        answered.set(keyOf.get(body), (answered.get(keyOf.get(body)) ?? 0) + 1);
      wanting = [...answered].filter(([, count]) => count < 5).map(([key]) => key);
    }
    assert.deepEqual(wanting, []);
  });

  it('list predicates in a row do, by every strategy', async () => {
    const goals = new Goals();
    const call = () => goals.call(goals.pick([...LIBRARY.keys()]));
    const methods = METHODS.filter(({ reachability }) => reachability === 'dependences');
    assert.ok((await answeredOf(goals.bodies([call]), methods)).length > RUNS);
  });

  it('global variables do', async () => {
    const goals = new Goals();
    const uses = [
      'b_setval(key, ',
      'nb_setval(key, ',
      'b_getval(key, ',
      'nb_getval(key, ',
      'nb_current(key, ',
      'call(b_setval(key), ',
    ];
    const special = uses.map((start) => () => `${start}${goals.item()})`);
    assert.ok((await answeredOf(goals.bodies([...special, () => `maplist(b_getval, [key], [${goals.item()}])`]))).length > RUNS);
  });

  it('changes in place do', async () => {
    const goals = new Goals();
    const change = () => `${goals.pick(['setarg', 'nb_setarg', 'nb_linkarg'])}(1, ${goals.variable()}, g(${goals.item()}))`;
    const build = () => `${goals.variable()} = f(${goals.pick(['1', goals.variable()])})`;
    const indirect = () => `maplist(setarg(1), [${goals.variable()}], [g(${goals.item()})])`;
    assert.ok((await answeredOf(goals.bodies([change, indirect, build, build, build]))).length > RUNS);
  });
});
