import assert from 'node:assert/strict';
import { setImmediate } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

import { finish } from '../../server/src/base/work';
import { FileIndexer } from '../../server/src/languages/c/index/index-file';
import { lowerFile } from '../../server/src/languages/c/lower/lower-file';
import { parse } from './fix-support';

function summarised(text: string) {
  const parsed = parse(text);
  const summary = new FileIndexer().summarise(finish(lowerFile({ path: '/project/a.c', text }, parsed)));
  return { summary, syntax: [new WeakRef(parsed), new WeakRef(parsed.items[0].item)] };
}

describe("a file's summary", () => {
  it('keeps none of its syntax alive', async () => {
    const { summary, syntax } = summarised('int total;\nvoid add(int n) { total += n; }\n');
    setFlagsFromString('--expose-gc');
    await setImmediate();
    runInNewContext('gc')();
    assert.deepEqual(
      syntax.map((reference) => reference.deref() === undefined),
      [true, true],
    );
    assert.deepEqual(
      summary.mentions.map(({ role }) => role),
      ['definition', 'write'],
    );
  });
});
