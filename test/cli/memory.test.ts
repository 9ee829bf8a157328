import assert from 'node:assert/strict';
import { setTimeout } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';

import { HeaderLoad } from '../../server/src/cli/header-load';
import { budgetFor, BudgetKeeper } from '../../server/src/cli/memory-budget';

describe('the budget of memory', () => {
  after(() => setFlagsFromString('--heap-growing-percent=0'));

  it('has room for more threads with more source, or on request', () => {
    const budgets = [budgetFor(0), budgetFor(10e6), budgetFor(40e6), budgetFor(0, 8)];
    assert.deepEqual(
      budgets.map(({ mostThreads }) => mostThreads),
      [2, 2, 3, 8],
    );
  });

  it('makes a thread drop its caches and wait, while another takes too much', async () => {
    const budget = budgetFor(0);
    const events: string[] = [];
    let size = budget.bytes;
    const keeperOf = (name: string) =>
      new BudgetKeeper(
        budget,
        () => events.push(`${name} drops`),
        () => size,
      );
    const [light, heavy] = [keeperOf('light'), keeperOf('heavy')];
    await light.makeRoom();
    assert.deepEqual(events, []);
    size *= 2;
    const waiting = light.makeRoom().then(() => events.push('light goes on'));
    await setTimeout(200);
    events.push('heavy ends');
    heavy.leave();
    await waiting;
    assert.deepEqual(events, ['light drops', 'heavy ends', 'light goes on']);
  });

  it('lets all go on where dropping does not help, and does not drop again', async () => {
    const budget = budgetFor(0);
    let drops = 0;
    const size = () => budget.bytes * 2;
    const keepers = [1, 2].map(() => new BudgetKeeper(budget, () => drops++, size));
    const work = async (keeper: BudgetKeeper) => {
      for (let program = 0; program < 3; program++) await keeper.makeRoom();
      keeper.leave();
    };
    await Promise.all(keepers.map(work));
    assert.equal(drops, 2);
  });
});

describe("a thread's headers", () => {
  it('are too many only beyond what one file needs', () => {
    const load = new HeaderLoad();
    const isTooGreatWith = (lengths: Record<string, number>) => (load.add(new Map(Object.entries(lengths))), load.isTooGreat);
    const huge = { 'huge.h': 9e6 };
    assert.deepEqual([huge, huge, { 'a.h': 1e6 }, { 'a.h': 1e6 }, { 'b.h': 1e6 }].map(isTooGreatWith), [
      false,
      false,
      false,
      false,
      true,
    ]);
  });
});
