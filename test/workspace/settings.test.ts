import assert from 'node:assert/strict';

import { toJsonSchema } from '@valibot/to-json-schema';

import manifest from '../../package.json';
import { readSettings, SETTINGS } from '../../server/src/workspace/settings';

const DEFAULTS = {
  includePaths: [],
  defines: [],
  compileCommands: '',
  precision: 'exact',
  exactBudget: 5_000_000,
  constantHints: true,
  liveVariableHints: false,
};

describe('the settings', () => {
  it('are those of package.json', () => {
    const defined = Object.entries(toJsonSchema(SETTINGS).properties).map(([name, schema]) => [
      `faint.${name}`,
      { ...schema, scope: 'resource' },
    ]);
    assert.deepEqual(manifest.contributes.configuration.properties, Object.fromEntries(defined));
  });

  it('have defaults', () => {
    assert.deepEqual(readSettings(null, '/w'), { settings: DEFAULTS, problems: [] });
  });

  it('name the one that is wrong, and keep the others', () => {
    const { settings, problems } = readSettings({ includePaths: ['include', '/opt'], defines: 'DEBUG' }, '/w');
    assert.deepEqual(settings, { ...DEFAULTS, includePaths: ['/w/include', '/opt'] });
    assert.match(problems.join(), /^The setting faint\.defines is ignored\. .*Expected Array/);
  });
});
