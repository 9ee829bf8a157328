import assert from 'node:assert/strict';

import { DROPPED, Scheduler } from '../../server/src/lsp/scheduler';

describe('the scheduler', () => {
  const always = () => true;
  let log;
  beforeEach(() => (log = []));

  function* steps(name, count) {
    try {
      for (let step = 0; step < count; step++) yield void log.push(name);
      return name;
    } finally {
      log.push(`${name} ends`);
    }
  }

  it('lets short work overtake long work', async () => {
    const scheduler = new Scheduler(0);
    const runs = [scheduler.run(steps('long', 3), always), scheduler.run(steps('short', 1), always)];
    assert.deepEqual(await Promise.all(runs), ['long', 'short']);
    assert.deepEqual(log, ['long', 'short', 'long', 'short ends', 'long', 'long ends']);
  });

  it('drops endless work once an event has made it unwanted', async () => {
    let isWanted = true;
    setImmediate(() => (isWanted = false));
    assert.equal(await new Scheduler(0).run(steps('endless', Infinity), () => isWanted), DROPPED);
    assert.equal(log.at(-1), 'endless ends');
  });

  it('goes on after a failure', async () => {
    const scheduler = new Scheduler(0);
    const failing = scheduler.run(
      (function* () {
        yield;
        throw new Error('broken');
      })(),
      always,
    );
    const other = scheduler.run(steps('other', 3), always);
    await assert.rejects(failing, /broken/);
    assert.equal(await other, 'other');
  });
});
