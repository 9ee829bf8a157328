// The abstraction of each operation on runs equals the operation on their abstractions. SEED and RUNS choose other cases.

import assert from 'node:assert/strict';

import fc from 'fast-check';

import {
  interleaving,
  type Move,
  prefixesOf,
  type Runs,
  runsOf,
  sequence,
  spawning,
} from '../../server/src/analyses/traces/operators';
import { intersect } from '../../server/src/solver/bit-set';
import { finish } from '../../server/src/base/work';
import {
  abstraction,
  canonical,
  concatenations,
  described,
  interleavings,
  prefixes,
  type Run,
  runsOfMove,
  SKIPS,
  spawns,
  VARIABLES,
} from './concrete';
import { antichain } from './support';

const SETTINGS = { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 25) };

const variable = fc.constantFrom(...VARIABLES);
const move = fc.record({
  target: variable,
  sources: fc.uniqueArray(variable, { maxLength: 2 }),
  overwrites: fc.nat(7).map((draw) => draw !== 4),
});

const runsOfLine = (line: Move[]) => line.map(runsOfMove).reduce(concatenations, SKIPS);

/** A choice between straight lines of assignments, in each of which one stretch may be spawned. */
function choices(maxLength: number) {
  const line = fc.tuple(fc.array(move, { maxLength, size: 'max' }), fc.nat(maxLength), fc.nat(2));
  return fc.array(line, { minLength: 1, maxLength: 2 });
}

const runsOfChoice = (lines: [Move[], number, number][]) =>
  lines.flatMap(([moves, start, length]) => {
    const [before, thread, after] = [moves.slice(0, start), moves.slice(start, start + length), moves.slice(start + length)].map(
      runsOfLine,
    );
    return [before, spawns(thread), after].reduce(concatenations);
  });

function assertAbstracts(actual: Runs, runs: Run[]) {
  assert.deepEqual(canonical(actual), canonical(described(runs)));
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
    forPairs([3, 2], (before, after) =>
      assertAbstracts(finish(sequence(abstraction(before), abstraction(after), antichain())), concatenations(before, after)),
    ));

  it('interleaving, in either order', () =>
    forPairs([2, 2], (one, other) => {
      const [left, right, runs] = [abstraction(one), abstraction(other), interleavings(one, other)];
      assertAbstracts(finish(interleaving(left, right, antichain())), runs);
      assertAbstracts(finish(interleaving(right, left, antichain())), runs);
    }));

  it('prefixes, of sequential and of parallel code', () =>
    forPairs([2, 1], (one, other) => {
      for (const runs of [one, interleavings(one, other)])
        assertAbstracts(prefixesOf(abstraction(runs), antichain()), prefixes(runs));
    }));

  it('spawn', () =>
    forPairs([2, 1], (one, other) => {
      const runs = concatenations(one, other);
      assertAbstracts(spawning(prefixesOf(abstraction(runs), antichain()), antichain()), spawns(runs));
    }));

  it('join, which also says whether anything was new', () =>
    forPairs([3, 3], (one, other) => {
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
