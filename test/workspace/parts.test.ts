import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';

import { finish } from '../../server/src/base/work';
import { findingsOf } from '../../server/src/features/findings';
import { sessionFor } from '../support/analyse';

const FIXTURES = path.join(__dirname, '../fixtures');

const uselessStoresIn = (snapshot): number[] =>
  findingsOf(snapshot, 'a.c').flatMap(({ site, span }) => (site ? [span.start] : []));

describe('the analysis of a part of a file', () => {
  it('comes before the rest is read, and takes the rest to read any static', async () => {
    const first = 'static int g;\nvoid f(int a) { int x; x = 1; x = a; g = x; }\n';
    const filler = Array.from({ length: 3000 }, (_, index) => `int other${index}(void) { int y; y = 1; return 0; }\n`);
    const source = { path: 'a.c', text: `${first}${filler.join('')}int last(void) { return g; }\n` };
    const session = await sessionFor('a.c');
    const partAt = (offset) => finish(session.analysePart(source, { start: offset, end: offset + first.length - 1 }));
    const whole = session.analyse([source], { wholeProgram: false });
    whole.next();
    assert.deepEqual(uselessStoresIn(partAt(0)), [first.indexOf('x = 1')]);
    assert.equal(partAt(source.text.indexOf('other2999')), undefined);
    assert.equal(uselessStoresIn(finish(whole)).length, 1 + filler.length);
  });

  it('finds no useless store in the fixtures that the whole does not confirm', async () => {
    const names = fs.readdirSync(FIXTURES, { recursive: true, encoding: 'utf8' }).filter((name) => /^[^.]*\.c$/.test(name));
    let confirmed = 0;
    for (const name of names) {
      const source = { path: 'a.c', text: fs.readFileSync(path.join(FIXTURES, name), 'utf8') };
      const session = await sessionFor('a.c');
      const whole = finish(session.analyse([source], { wholeProgram: false }));
      const useless = findingsOf(whole, 'a.c').filter(({ site, rule }) => site || rule === 'unreachable-code');
      for (const { offset } of whole.translation.files[0].procedures) {
        for (const start of uselessStoresIn(finish(session.analysePart(source, { start: offset, end: offset })))) {
          assert.ok(
            useless.some(({ span }) => span.start <= start && start < span.end),
            `${name}, at ${start}`,
          );
          confirmed++;
        }
      }
    }
    assert.ok(confirmed > 50);
  });
});
