import assert from 'node:assert/strict';

import { Journal } from '../../server/src/languages/c/preprocess/journal';

const start = () => {
  const journal = new Journal(undefined);
  return { journal, table: journal.table<string>() };
};

describe("a large recording's writes, which replays share,", () => {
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

describe("a large recording's look-ups, which are checked in bulk,", () => {
  const KEYS = Array.from({ length: 2000 }, (_, key) => `missed ${key}`);
  const reader = start();
  reader.table.set('found', 'old');
  const { recording } = reader.journal.record(() => ['found', ...KEYS].map((key) => reader.table.get(key)));

  /** After the file has set one key among many, by itself or through a recording that it shares. */
  function fitsAfter(key: string, others: number, isShared: boolean) {
    const { journal, table } = start();
    const writer = isShared ? start() : { journal, table };
    table.set('found', 'old');
    const written = writer.journal.record(() => {
      for (let other = 0; other < others; other++) writer.table.set(`other ${other}`, 'new');
      writer.table.set(key, 'new');
    });
    if (isShared) assert.ok(journal.replay(written.recording));
    return journal.replay(recording);
  }

  for (const others of [0, 1500, 5000]) {
    for (const isShared of [false, true]) {
      it(`notice one change among ${others} ${isShared ? 'shared' : 'own'} writes`, () => {
        const fits = ['unrelated', 'missed 1999', 'found'].map((key) => fitsAfter(key, others, isShared));
        assert.deepEqual(fits, [true, false, false]);
      });
    }
  }
});
