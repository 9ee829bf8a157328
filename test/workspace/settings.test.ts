import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';

import manifest from '../../package.json';
import { generatedFiles } from '../../scripts/settings';
import { chosenInEditor, readSettings } from '../../server/src/workspace/settings';

const DEFAULTS = {
  includePaths: [],
  defines: [],
  libraryHeaders: true,
  exclude: [],
  rules: {},
  baseline: '',
  compileCommands: '',
  encoding: '',
  precision: 'exact',
  strategy: 'functional-forward',
  disjunctive: false,
  subsumption: true,
  reachability: 'dependences',
  exactBudget: 5_000_000,
  constantHints: true,
  liveVariableHints: false,
  wholeProgram: false,
  publicHeaders: [],
};

describe('the settings', () => {
  for (const [file, text] of generatedFiles()) {
    it(`are those of ${path.basename(file)}, as scripts/settings.ts writes it`, () => {
      assert.equal(fs.readFileSync(file, 'utf8'), text);
    });
  }

  it('have a schema that is shipped', () => {
    const [{ url }] = manifest.contributes.jsonValidation;
    assert.ok(manifest.files.some((shipped) => url.startsWith(`./${shipped}`)));
  });

  it('have defaults', () => {
    assert.deepEqual(readSettings(null, '/w'), { settings: DEFAULTS, problems: [] });
  });

  it('name the one that is wrong, and keep the others', () => {
    const { settings, problems } = readSettings({ includePaths: ['include', '/opt'], defines: 'DEBUG' }, '/w');
    assert.deepEqual(settings, { ...DEFAULTS, includePaths: ['/w/include', '/opt'] });
    assert.deepEqual(
      problems.map(({ name }) => name),
      ['defines'],
    );
    assert.match(problems[0].cause, /Expected Array/);
  });

  it('take no inherited name for a setting', () => {
    const { settings, problems } = readSettings(JSON.parse('{"__proto__": [], "constructor": 1}'), '/w');
    assert.deepEqual([settings, problems.length], [DEFAULTS, 2]);
  });

  it('add to the lists below them, and override the other values', () => {
    const project = readSettings(
      { includePaths: ['a'], compileCommands: 'c.json', precision: 'fast', exactBudget: 1 },
      '/p',
    ).settings;
    const { settings } = readSettings({ includePaths: ['b'], precision: 'exact', exactBudget: undefined }, '/w', project);
    assert.deepEqual(settings, { ...DEFAULTS, includePaths: ['/p/a', '/w/b'], compileCommands: '/p/c.json', exactBudget: 1 });
  });

  it('of an editor override nothing while they have their defaults', () => {
    const project = readSettings({ defines: ['A'], precision: 'fast', constantHints: false }, '/p').settings;
    const read = readSettings(chosenInEditor({ ...DEFAULTS, exactBudget: 7, trace: {} }), '/w', project);
    assert.deepEqual(read, { settings: { ...project, exactBudget: 7 }, problems: [] });
  });
});
