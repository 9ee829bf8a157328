// Constants with arithmetic against real runs. SEED and RUNS in the environment choose other programs, and more.

import assert from 'node:assert/strict';

import fc from 'fast-check';

import { constantsBy, MOST_STEPS } from '../../server/src/analyses/strategies/constants/constants';
import { nameOfMethod } from '../../server/src/analyses/strategies/method';
import { routineAt } from '../../server/src/analyses/verdicts';
import { finish } from '../../server/src/base/work';
import { runAtRandom } from '../oracle/concrete';
import { FAMILIES } from '../oracle/programs';
import { analyse } from '../support/analyse';
import { METHODS } from '../support/methods';

const SETTINGS = { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 30) };
const RUNS_OF_EACH_PROGRAM = 8;

describe('constants with arithmetic on random PFL programs', () => {
  for (const [family, { programs }] of Object.entries(FAMILIES)) {
    it(`${family}: no run contradicts any strategy`, async () => {
      let checked = 0;
      const holds = fc.asyncProperty(programs, fc.infiniteStream(fc.noBias(fc.nat())), async (text, choices) => {
        const { solution } = await analyse('a.pfl', text);
        const answers = METHODS.map((method) => finish(constantsBy(solution, method, MOST_STEPS.listing)));
        const visit = ({ procedure, body, node, read }) => {
          const routine = routineAt(solution, procedure, { body, node });
          for (const [index, answer] of answers.entries()) {
            for (const [variable, value] of answer.at(routine, node)) {
              assert.equal(read(variable), value, `${nameOfMethod(METHODS[index])} at node ${node} of ${procedure.symbol}`);
              checked++;
            }
          }
        };
        for (let run = 0; run < RUNS_OF_EACH_PROGRAM; run++)
          runAtRandom(solution.program, (count) => choices.next().value % count, visit);
      });
      await fc.assert(holds, { ...SETTINGS, endOnFailure: true });
      assert.ok(checked > 0);
    });
  }
});
