import assert from 'node:assert/strict';

import { Journal } from '../../server/src/languages/c/preprocess/journal';

describe("a large recording's writes, which replays share,", () => {
  const start = () => {
    const journal = new Journal(undefined);
    return { journal, table: journal.table<string>() };
  };

  function recordingOf(value: string) {
    const { journal, table } = start();
    return journal.record(() => {
      table.get('guard');
      for (let key = 0; key < 5000; key++) table.set(`${key}`, value);
    }).recording;
  }

  it('hide earlier values, and give way to later ones', () => {
    const { journal, table } = start();
    const values = () => journal.record(() => ['1', '2', '3', 'other'].map((key) => table.get(key))).result;
    for (const key of ['1', 'other']) table.set(key, 'own');
    assert.deepEqual(values(), ['own', undefined, undefined, 'own']);
    assert.ok(journal.replay(recordingOf('first')));
    table.set('3', 'own');
    assert.deepEqual(values(), ['first', 'first', 'own', 'own']);
    assert.ok(journal.replay(recordingOf('second')));
    assert.deepEqual([...values(), table.peek('4')], ['second', 'second', 'second', 'own', 'second']);
  });

  it('are not changed by the file that replays them', () => {
    const [recording, one, other] = [recordingOf('shared'), start(), start()];
    for (const { journal } of [one, other]) assert.ok(journal.replay(recording));
    one.table.set('1', 'own');
    assert.equal(other.table.get('1'), 'shared');
  });

  it('are not applied where a look-up has changed', () => {
    const { journal, table } = start();
    table.set('guard', 'defined');
    assert.ok(!journal.replay(recordingOf('shared')));
    assert.equal(table.get('1'), undefined);
  });
});
