// The abstraction of each operation on runs equals the operation on their abstractions. SEED and RUNS choose other cases.

import assert from 'node:assert/strict';

import fc from 'fast-check';

import { interleaving, type Move, prefixesOf, type Runs, runsOf, sequence } from '../../server/src/analyses/traces/operators';
import { intersect, membersOf } from '../../server/src/solver/bit-set';
import { finish } from '../../server/src/base/work';
import { abstraction, concatenations, interleavings, prefixes, type Run, runsOfMove, show } from './concrete';
import { antichain } from './support';

const SETTINGS = { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 60) };

const variable = fc.nat(3);
const move = fc.record({
  target: variable,
  sources: fc.uniqueArray(variable, { maxLength: 2 }),
  overwrites: fc.nat(7).map((draw) => draw !== 4),
});

/** A choice between straight lines of assignments. */
const choices = (maxLength: number) => fc.array(fc.array(move, { maxLength }), { minLength: 1, maxLength: 2 });
const runsOfChoice = (lines: Move[][]) => lines.flatMap((line) => line.map(runsOfMove).reduce(concatenations, [[]]));

function assertAbstracts(actual: Runs, runs: Run[]) {
  const shown = ({ killed, traces }: Runs) => ({ killed: [...membersOf(killed)], traces: traces.map(show).sort() });
  assert.deepEqual(shown(actual), shown(abstraction(runs)));
}

function forPairs(lengths: [number, number], check: (one: Run[], other: Run[]) => void) {
  fc.assert(
    fc.property(choices(lengths[0]), choices(lengths[1]), (one, other) => check(runsOfChoice(one), runsOfChoice(other))),
    SETTINGS,
  );
}

describe('the operators on dependence traces are precise:', () => {
  it('an assignment', () =>
    fc.assert(
      fc.property(move, (one) => assertAbstracts(runsOf(one, antichain()), runsOfMove(one))),
      SETTINGS,
    ));

  it('sequence', () =>
    forPairs([3, 3], (before, after) =>
      assertAbstracts(finish(sequence(abstraction(before), abstraction(after), antichain())), concatenations(before, after)),
    ));

  it('interleaving, in either order', () =>
    forPairs([3, 2], (one, other) => {
      const [left, right, runs] = [abstraction(one), abstraction(other), interleavings(one, other)];
      assertAbstracts(finish(interleaving(left, right, antichain())), runs);
      assertAbstracts(finish(interleaving(right, left, antichain())), runs);
    }));

  it('prefixes, of sequential and of parallel code', () =>
    forPairs([3, 1], (one, other) => {
      for (const runs of [one, interleavings(one, other)])
        assertAbstracts(prefixesOf(abstraction(runs), antichain()), prefixes(runs));
    }));

  it('join, which also says whether anything was new', () =>
    forPairs([4, 4], (one, other) => {
      const [left, right, joined] = [abstraction(one), abstraction(other), antichain()];
      joined.addAll(left.traces);
      const grew = joined.addAll(right.traces);
      assertAbstracts({ killed: intersect(left.killed, right.killed), traces: joined.traces() }, [...one, ...other]);
      assert.equal(
        grew,
        joined.traces().some((trace) => !left.traces.includes(trace)),
      );
    }));
});
