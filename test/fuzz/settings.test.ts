import assert from 'node:assert/strict';

import fc from 'fast-check';
import * as v from 'valibot';

import { DEFAULT_SETTINGS, readSettings, SETTINGS } from '../../server/src/workspace/settings';
import { runs } from './mutations';

describe('arbitrary settings', () => {
  it('give settings that are valid, whatever was written', () => {
    const name = fc.constantFrom(...Object.keys(DEFAULT_SETTINGS), '__proto__', 'constructor', 'toString', '');
    const value = fc.oneof(fc.jsonValue(), fc.array(fc.string({ unit: 'binary' })), fc.dictionary(name, fc.jsonValue()));
    fc.assert(
      fc.property(fc.oneof(fc.jsonValue(), fc.dictionary(name, value)), (written) => {
        const { settings } = readSettings(written, '/');
        assert.deepEqual(Object.keys(settings).sort(), Object.keys(DEFAULT_SETTINGS).sort());
        const [exclude, publicHeaders] = [settings.exclude, settings.publicHeaders].map((lists) =>
          lists.flatMap(({ patterns }) => patterns),
        );
        assert.ok(v.is(SETTINGS, { ...settings, exclude, publicHeaders }));
      }),
      runs(300),
    );
  });
});
