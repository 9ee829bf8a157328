import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';

import { analyse, fixedText } from './support/analyse';
import { brokenExpectations } from './support/markers';

const FIXTURES = path.join(__dirname, 'fixtures');

for (const folder of ['pfl', 'c']) {
  describe(`fixtures/${folder}`, () => {
    const directory = path.join(FIXTURES, folder);
    const names = fs.readdirSync(directory);
    const read = (name) => fs.readFileSync(path.join(directory, name), 'utf8');
    const headers = Object.fromEntries(names.filter((name) => name.endsWith('.h')).map((name) => [`/${name}`, read(name)]));

    for (const name of names.filter((name) => /\.(pfl|c)$/.test(name))) {
      it(name, async () => {
        const [file, text] = [`/${name}`, read(name)];
        assert.deepEqual(brokenExpectations(await analyse(file, text, headers), file, text), []);

        const fixed = await fixedText(file, text, { files: headers });
        const golden = path.join(directory, `${name}.fixed`);
        if (process.env.UPDATE_GOLDEN && fixed !== text) fs.writeFileSync(golden, fixed);
        if (process.env.UPDATE_GOLDEN && fixed === text) fs.rmSync(golden, { force: true });
        assert.equal(fixed, fs.existsSync(golden) ? fs.readFileSync(golden, 'utf8') : text);
      });
    }
  });
}

describe('the marks of a fixture', () => {
  async function brokenWith(comment: string) {
    const text = `proc main() {\n  var x, y;\n  x := 1; y := 2; ${comment}\n}\n`;
    return brokenExpectations(await analyse('/a.pfl', text), '/a.pfl', text);
  }

  it('hold only where they expect each finding, and no other', async () => {
    assert.deepEqual(await brokenWith('// expect: faint x, faint y'), []);
    assert.deepEqual(await brokenWith('// expect: faint'), ['line 3: unexpected dead-assignment y']);
    assert.deepEqual(await brokenWith('// expect: faint x, faint y, unreachable'), ['line 3: expected unreachable']);
    assert.equal((await brokenWith('')).length, 2);
  });
});
