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
