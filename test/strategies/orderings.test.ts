// The paper's orderings of precision, on random recursive programs with dynamic calls and monotonic functions on three bits.

import assert from 'node:assert/strict';

import fc from 'fast-check';

import { disjunctiveCompletion } from '../../server/src/analyses/strategies/disjunctive';
import { Analysis, STRATEGIES } from '../../server/src/analyses/strategies/strategy';
import { finish } from '../../server/src/base/work';
import { BITS, effectOf, joined, programOf, statesAt } from './support';

const SETTINGS = { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 200) };
const PROCEDURES = ['p', 'q', 'r'];
const POINTS = 5;

const bits = fc.integer({ min: 0, max: 7 });
/** A rule sets some bits where all of some others are set, which is monotonic and not distributive. */
const monotonic = fc.tuple(bits, fc.array(fc.tuple(bits, bits), { maxLength: 3 })).map(
  ([kept, rules]) =>
    (state) =>
      rules.reduce((all, [when, set]) => ((state & when) === when ? all | set : all), state & kept),
);
const name = fc.constantFrom(...PROCEDURES);
const call = fc.tuple(name, name, monotonic, monotonic, bits).map(([always, sometimes, entry, mix, kept]) => ({
  callees: (state) => (state & 1 ? [always, sometimes] : [always]),
  entry,
  combine: (returned, before) => mix(returned | (before & kept)),
}));
const action = fc.oneof({ arbitrary: monotonic, weight: 3 }, { arbitrary: call, weight: 1 });
const index = fc.nat(POINTS - 1);

/** Each procedure is a tree from its point 0, with `extra` further edges. */
function programs(extra) {
  const tree = fc.array(fc.tuple(index, action), { minLength: POINTS - 1, maxLength: POINTS - 1 });
  const body = fc.tuple(tree, fc.array(fc.tuple(index, action, index), { maxLength: extra }));
  return fc.tuple(body, body, body).map((bodies) => {
    const at = (procedure, point) => `${PROCEDURES[procedure]}${point || ''}`;
    const edges = bodies.flatMap(([branches, others], procedure) =>
      [...branches.map(([from, what], to) => [from % (to + 1), what, to + 1]), ...others].map(([from, what, to]) => [
        at(procedure, from),
        what,
        at(procedure, to || 1),
      ]),
    );
    return programOf(
      BITS,
      edges,
      PROCEDURES.flatMap((each) => [`${each}3`, `${each}4`]),
    );
  });
}

const isBelow = (lower, upper) => lower === undefined || (upper !== undefined && (lower | upper) === upper);

function holdsFor(title, extra, check) {
  it(title, () => {
    const property = fc.property(programs(extra), bits, (program, state) => {
      const effect = (strategy, options?) => effectOf(program.behaviour, strategy, program.point('p'), state, options);
      check({ ...program, state, effect });
    });
    fc.assert(property, SETTINGS);
  });
}

describe('on random behaviours', () => {
  holdsFor('theorems 4, 6 and 13: relational ⊑ functional backward ⊑ functional forward', 4, ({ effect }) => {
    assert.ok(isBelow(joined(effect('relational-backward')), joined(effect('functional-backward'))));
    assert.ok(isBelow(joined(effect('relational-forward')), joined(effect('functional-forward'))));
    assert.ok(isBelow(joined(effect('functional-backward')), joined(effect('functional-forward'))));
  });

  holdsFor('theorem 11: reachability from dependences ⊑ that by added inequations', 4, ({ behaviour, point, points, state }) => {
    for (const strategy of STRATEGIES) {
      const added = finish(new Analysis(behaviour, strategy).statesByInequations([{ entry: point('p'), state }]));
      for (const each of points.values()) {
        assert.ok(isBelow(joined(statesAt(behaviour, strategy, point('p'), state, each)), joined(added.get(each) ?? [])));
      }
    }
  });

  holdsFor('theorem 12: the relational systems agree', 4, ({ effect }) => {
    assert.deepEqual(
      effect('relational-forward', { subsumes: false }).sort(),
      effect('relational-backward', { subsumes: false }).sort(),
    );
  });

  holdsFor('theorem 15: the functional systems agree on trees', 0, ({ effect }) => {
    assert.deepEqual(effect('functional-forward'), effect('functional-backward'));
  });

  holdsFor('theorem 21: output subsumption keeps the maximal states', 4, ({ effect }) => {
    const all = effect('relational-forward', { subsumes: false });
    const maximal = all.filter((state) => !all.some((other) => other !== state && isBelow(state, other)));
    assert.deepEqual(effect('relational-forward').sort(), maximal.sort());
  });

  holdsFor('theorems 22 and 23: relational ⊑ disjunctive completion ⊑ functional', 4, ({ behaviour, point, state, effect }) => {
    const completed = effectOf(disjunctiveCompletion(behaviour), 'functional-forward', point('p'), [state]).flat();
    assert.ok(effect('relational-forward').every((lower) => completed.some((upper) => isBelow(lower, upper))));
    assert.ok(isBelow(joined(completed), joined(effect('functional-forward'))));
  });

  holdsFor('widening errs only upwards', 4, ({ effect }) => {
    for (const strategy of STRATEGIES)
      assert.ok(isBelow(joined(effect('relational-forward')), joined(effect(strategy, { bound: 1 }))));
  });
});
