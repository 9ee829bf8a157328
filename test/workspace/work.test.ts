import assert from 'node:assert/strict';
import { mock } from 'node:test';

import { KillGen } from '../../server/src/analyses/kill-gen/framework';
import { inlayHintsIn } from '../../server/src/features/inlay-hints';
import { ConstraintSystem } from '../../server/src/solver/constraint-system';
import { finish } from '../../server/src/base/work';
import { analyse, sessionFor } from '../support/analyse';
import { callChain, DIALECTS, ordinaryProgram, recursiveComponent } from '../support/large-programs';

const RESULT_LISTS = ['flows', 'liveTargets', 'graphs', 'needs', 'constants', 'uninitialized'];

const PROGRAMS = [
  { shape: 'a tree of calls', generate: (dialect) => ordinaryProgram(dialect, 1000), edited: 'p1_3' },
  { shape: 'a chain of calls', generate: (dialect) => callChain(dialect, 50), edited: 'p20' },
  { shape: 'a recursive component', generate: (dialect) => recursiveComponent(dialect, 50), edited: 'p20' },
];

/** The names of the procedures that were lowered, evaluated or given a new result when a statement was put into one. */
async function workAfterInserting(dialect, text, edited, statement) {
  const path = `/w/main${dialect.extension}`;
  const session = await sessionFor(path);
  const solve = (version) => finish(session.analyse([{ path, text: version }], { wholeProgram: false })).solution;
  const before = solve(text);
  const evaluate = mock.method(ConstraintSystem.prototype, 'evaluate');
  const after = solve(text.replace(dialect.head(edited), `$&\n${statement}`));

  const added = (old, now) => now.filter((entry) => !old.includes(entry));
  const solved = RESULT_LISTS.flatMap((list) => after.flows.filter((_, index) => !before[list].includes(after[list][index])));
  return {
    lowered: namesOf(added([...before.program.procedures.values()], [...after.program.procedures.values()])),
    evaluated: namesOf(evaluate.mock.calls.map((call) => procedureOf(call.arguments[0]))),
    solved: namesOf(solved.map(procedureOf)),
  };
}

/** Each stage's item wraps that of the stage before. */
const procedureOf = (item) => item.procedure ?? procedureOf(item.routine ?? item.flow ?? item.graph ?? item.footprints);
const namesOf = (procedures) => [...new Set(procedures.map(({ name, symbol }) => name?.text ?? symbol))];
const inModules = (names) => names.filter((name) => /^p\d/.test(name)).sort();

describe('the work after an edit', () => {
  afterEach(() => mock.restoreAll());

  for (const [language, dialect] of Object.entries(DIALECTS)) {
    for (const { shape, generate, edited } of PROGRAMS) {
      it(`stays in a procedure whose summary is the same, in ${shape} in ${language}`, async () => {
        const statement = `${dialect.local('added')} ${dialect.assign('added', 'x + 1')}`;
        const work = await workAfterInserting(dialect, generate(dialect), edited, statement);
        assert.deepEqual(work, { lowered: [edited], evaluated: [edited], solved: [edited] });
      });
    }

    it(`solves the callers again, but does not lower them, where a summary changes in ${language}`, async () => {
      const work = await workAfterInserting(dialect, callChain(dialect, 50), 'p20', dialect.assign('spare', 'x'));
      assert.deepEqual(work.lowered, ['p20']);
      assert.ok(work.evaluated.includes('p21') && work.solved.includes('p21'));
    });

    it(`leaves out the procedures that never touch a global, when it is read anew in ${language}`, async () => {
      const text = [dialect.global('fresh'), ordinaryProgram(dialect, 1000)].join('\n');
      const work = await workAfterInserting(dialect, text, 'p1_3', dialect.write('fresh'));
      assert.deepEqual(inModules(work.evaluated), ['p1_0', 'p1_1', 'p1_3']);
    });
  }

  it('leaves out the procedures that never touch a global, when a thread beside them writes it anew', async () => {
    const text = ['var fresh; proc worker(x) {\n}', ordinaryProgram(DIALECTS.PFL, 1000)]
      .join('\n')
      .replace('read x;', '$& spawn worker(x); write fresh;');
    const work = await workAfterInserting(DIALECTS.PFL, text, 'worker', 'fresh := 1;');
    assert.ok(work.evaluated.includes('main'));
    assert.deepEqual(inModules(work.evaluated), []);
  });

  it('solves liveness once for the hints of all procedures', async () => {
    const text = callChain(DIALECTS.PFL, 20);
    const snapshot = await analyse('a.pfl', text);
    const solve = mock.method(KillGen.prototype, 'solve');
    finish(inlayHintsIn(snapshot, 'a.pfl', { start: 0, end: text.length }, { liveVariableHints: true }));
    assert.equal(solve.mock.callCount(), 1);
  });
});
