// Findings and fixes have to hold in every configuration of a random C program.
// `CONFIGURATIONS_FIRST` and `CONFIGURATIONS_COUNT` choose the seeds.

import assert from 'node:assert/strict';

import { findingsOf } from '../../server/src/features/findings';
import { applyEdits, type Edit } from '../../server/src/features/text';
import { analyse, fixedText } from '../support/analyse';
import { assertUnharmed, hasGcc } from '../support/gcc';
import { withListings } from '../support/listings';
import { behavioursOf, DID_NOT_END } from './configurations/build';
import { generateProgram } from './configurations/generator';

const FIRST = Number(process.env.CONFIGURATIONS_FIRST ?? 1);
const COUNT = Number(process.env.CONFIGURATIONS_COUNT ?? 20);
const PATH = '/project/program.c';

/** A store or an initialised declaration that fills its line. The groups are what precedes the target, and the value within any braces. */
const PLAIN_STORE = /^( *(?:\w+ )*)[\w.[\]]+ [+^]?= (?:\{ )?([^;={}\n]+?)(?: \})?;$/dgm;

/** Edits that change the value of each plain store that is reported as useless. Many of those have no safe fix. */
async function perturbationsOf(text: string): Promise<Edit[]> {
  const reported = findingsOf(await analyse(PATH, text), PATH)
    .filter(({ rule, level }) => level === 'warning' && (rule === 'dead-assignment' || rule === 'faint-assignment'))
    .map(({ span }) => span.start);
  return [...text.matchAll(PLAIN_STORE)].flatMap(({ index, indices, 1: beforeTarget, 2: value }) => {
    if (!indices || !reported.includes(index + beforeTarget.length)) return [];
    return { start: indices[2][0], end: indices[2][1], text: `(${value}) + 77u` };
  });
}

describe('random programs in every configuration', () => {
  const counts = { programs: 0, fixed: 0, perturbed: 0 };

  before(function () {
    if (!hasGcc && !process.env.CI) this.skip();
  });

  for (let seed = FIRST; seed < FIRST + COUNT; seed++) {
    it(`has no false report and no harmful fix for seed ${seed}`, async () => {
      const { text, flags } = generateProgram(seed);
      const original = { [`seed ${seed}`]: text };
      const perturbed = applyEdits(text, await perturbationsOf(text));
      const fixed = await fixedText(PATH, text);
      counts.programs++;
      counts.fixed += Number(fixed !== text);
      counts.perturbed += Number(perturbed !== text);

      const expected = withListings(original, () => behavioursOf({ text, flags }));
      withListings(original, () => {
        for (const { configuration, output } of expected)
          assert.ok(!output.includes(DID_NOT_END), `The generated program does not end with ${configuration}.`);
      });
      if (perturbed !== text) {
        withListings({ ...original, 'with 77 added to the reported stores': perturbed }, () =>
          behavioursOf({ text: perturbed, flags }).forEach(({ configuration, output }, index) =>
            assert.deepEqual(output, expected[index].output, `A reported store matters with ${configuration}.`),
          ),
        );
      }
      if (fixed !== text) {
        withListings({ ...original, 'after --fix': fixed }, () =>
          behavioursOf({ text: fixed, flags }).forEach((after, index) => {
            const added = [...after.warnings].filter((warning) => !expected[index].warnings.has(warning));
            const harm = added.length > 0 ? `adds ${added.join(' ')}` : 'changes the output';
            assertUnharmed(expected[index], after, `The fix ${harm} with ${after.configuration}.`);
          }),
        );
      }
    });
  }

  it('fixes and perturbs more than a third of the programs', function () {
    // A few seeds say nothing about a share.
    if (counts.programs < 20) this.skip();
    assert.ok(Math.min(counts.fixed, counts.perturbed) > counts.programs / 3, JSON.stringify(counts));
  });
});
