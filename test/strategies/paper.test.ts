// The examples of Seidl and Fecht, Interprocedural Analyses: A Comparison.

import assert from 'node:assert/strict';

import { disjunctiveCompletion } from '../../server/src/analyses/strategies/disjunctive';
import { Analysis, STRATEGIES } from '../../server/src/analyses/strategies/strategy';
import { finish } from '../../server/src/base/work';
import { BITS, effectOf, joined, programOf, statesAt } from './support';

const same = (state) => state;

describe('the strategies', () => {
  it('example 8: reach a call from which no exit can be reached', () => {
    const { behaviour, point } = programOf(
      BITS,
      [
        ['main', 'p', '0'],
        ['p', (state) => state | 2, '2'],
      ],
      ['1', '2'],
    );
    for (const strategy of STRATEGIES) {
      assert.deepEqual(effectOf(behaviour, strategy, point('main'), 1), []);
      assert.deepEqual(statesAt(behaviour, strategy, point('main'), 1, point('p')), [1]);
      assert.deepEqual(statesAt(behaviour, strategy, point('main'), 1, point('0')), [3]);
    }
  });

  it('example 14: functional accumulation loses more forward than backward', () => {
    const [D1, D2, TOP] = [1, 2, 3];
    const b = (state) => (state === TOP ? TOP : D2);
    const edges = [
      ['p', same, '1'],
      ['p', same, '2'],
      ['1', same, '3'],
      ['2', 'p', '3'],
      ['3', b, '4'],
    ];
    const { behaviour, point } = programOf(BITS, edges, ['4']);
    assert.deepEqual(effectOf(behaviour, 'functional-forward', point('p'), D1), [TOP]);
    assert.deepEqual(effectOf(behaviour, 'functional-backward', point('p'), D1), [D2]);
  });

  it('example 16: nothing gets past a call that never returns', () => {
    const edges = [
      ['main', 'q', '1'],
      ['1', () => 1, '2'],
      ['q', 'q', '3'],
    ];
    const { behaviour, point } = programOf(BITS, edges, ['2', '3']);
    for (const strategy of STRATEGIES) assert.deepEqual(statesAt(behaviour, strategy, point('main'), 0, point('2')), []);
  });

  it('example 24: disjunctive completion loses what relational analysis keeps', () => {
    const [XY, XZ, YZ] = [1, 2, 4];
    // Sharing that the callee reports on top of what there was may link all three.
    const combine = (returned, before) =>
      returned && before && (returned | before) !== returned ? XY | XZ | YZ : returned | before;
    const edges = [
      ['main', { callees: () => ['a'], combine }, '2'],
      ['2', { callees: () => ['p'], combine }, '3'],
      ['a', (state) => state | XY, '4'],
      ['a', (state) => state | XZ, '5'],
    ];
    const { behaviour, point } = programOf(BITS, edges, ['3', '4', '5', 'p']);
    assert.deepEqual(effectOf(behaviour, 'relational-forward', point('main'), 0).sort(), [XY, XZ]);
    assert.deepEqual(effectOf(disjunctiveCompletion(behaviour), 'functional-forward', point('main'), [0]), [[XY | XZ | YZ]]);
  });

  it('theorem 11: added inequations can lose what dependences keep', () => {
    const edges = [
      ['main', () => 1, '1'],
      ['1', 'p', '2'],
      ['2', () => 2, '3'],
      ['3', 'p', '4'],
      ['p', (state) => (state === 3 ? 7 : 4), '5'],
    ];
    const { behaviour, point } = programOf(BITS, edges, ['4', '5']);
    const added = finish(new Analysis(behaviour, 'functional-forward').statesByInequations([{ entry: point('main'), state: 0 }]));
    assert.equal(joined(statesAt(behaviour, 'functional-forward', point('main'), 0, point('5'))), 4);
    assert.deepEqual(added.get(point('5')), [7]);
  });

  it('stop on infinitely many states and contexts, and say that they widened', () => {
    const flat = { keyOf: String, join: (first, second) => (first === second ? first : 'any') };
    const next = (state) => (state === 'any' ? state : state + 1);
    const edges = [
      ['p', next, '1'],
      ['1', next, '1'],
      ['1', 'p', '2'],
      ['1', same, '2'],
    ];
    const { behaviour, point } = programOf(flat, edges, ['2']);
    for (const strategy of STRATEGIES) {
      const analysis = new Analysis(behaviour, strategy);
      assert.deepEqual(finish(analysis.effectOf({ entry: point('p'), state: 0 })), ['any']);
      if (strategy !== 'functional-forward') assert.ok(analysis.cost.isWidened);
    }
  });
});
