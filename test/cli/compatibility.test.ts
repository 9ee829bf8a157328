// What users of an earlier release have on disk keeps its meaning. Rules and fields may be added, and messages reworded.

import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';

import { Client } from '../lsp/client';
import { faint, folderWith } from './support';

const RELEASE = path.join(__dirname, 'fixtures/release-5868faf');

const RELEASED_RULES = [
  'dead-assignment',
  'faint-assignment',
  'defensive-assignment',
  'unreachable-code',
  'copy-constant',
  'uninitialized-read',
  'unused-suppression',
  'syntax',
  'name',
  'missing-header',
  'limit',
];

/** The command that wrote each file of `output/`, and its exit status. */
const OUTPUTS = [
  ['check.json', 'check', 1],
  ['check-baseline.json', 'check --baseline baseline.json', 0],
  ['constants.json', 'facts src/strategy.pfl --analysis constants', 0],
  ['live.json', 'facts src/old.c --analysis live', 0],
  ['groundness.json', 'facts src/lists.pl --analysis groundness', 0],
] as const;

const read = (...segments: string[]) => fs.readFileSync(path.join(...segments), 'utf8');

function copyOfProject(folder = folderWith({})) {
  fs.cpSync(path.join(RELEASE, 'project'), folder, { recursive: true });
  return folder;
}

/** Today's JSON without the rules and fields that the release lacked, and with its wording. */
function asReleased(today, released, key = '') {
  if (Array.isArray(today)) {
    const known = today.filter((item) => item?.rule === undefined || RELEASED_RULES.includes(item.rule));
    return known.map((item, index) => asReleased(item, released?.[index]));
  }
  if (today instanceof Object && released instanceof Object)
    return Object.fromEntries(Object.keys(released).map((name) => [name, asReleased(today[name], released[name], name)]));
  return ['message', 'summary'].includes(key) && typeof today === 'string' ? released : today;
}

describe('a project of release 5868faf', () => {
  for (const [name, command, expectedStatus] of OUTPUTS) {
    it(`gives the same JSON for faint ${command}`, () => {
      const { status, stdout, stderr } = faint(copyOfProject(), ...command.split(' '), '--format', 'json');
      const released = JSON.parse(read(RELEASE, 'output', name));
      assert.deepEqual([status, stderr], [expectedStatus, '']);
      assert.deepEqual(asReleased(JSON.parse(stdout), released), released);
    });
  }

  it('keeps every entry of its baseline when that is written again', () => {
    const folder = copyOfProject();
    const released = JSON.parse(read(folder, 'baseline.json'));
    fs.rmSync(path.join(folder, 'baseline.json'));
    assert.equal(faint(folder, 'check', '--write-baseline', 'baseline.json').status, 0);
    assert.deepEqual(asReleased(JSON.parse(read(folder, 'baseline.json')), released), released);
  });

  it('has its baseline heeded where a finding now has another level or message', async () => {
    const client = new Client({ '.faint.json': '{ "baseline": "baseline.json" }' });
    fs.cpSync(path.join(RELEASE, 'levels'), client.root, { recursive: true });
    await client.start();
    try {
      const findingsIn = (json) => JSON.parse(json).files[0].findings;
      const today = (...flags) =>
        findingsIn(faint(client.root, 'check', '--format', 'json', ...flags).stdout).filter(({ rule }) =>
          RELEASED_RULES.includes(rule),
        );
      const [released, all] = [findingsIn(read(client.root, 'check.json')), today('--no-baseline')];
      assert.equal(all.length, released.length);
      for (const [index, { severity, message }] of all.entries())
        assert.notDeepEqual([severity, message], [released[index].severity, released[index].message]);
      const inEditor = await client.openSaved('levels.c').rules();
      assert.deepEqual([today(), inEditor.filter((rule) => RELEASED_RULES.includes(rule))], [[], []]);
    } finally {
      await client.stop();
    }
  });

  it('loses no suppressed or excluded assignment to a fix', () => {
    const folder = copyOfProject();
    faint(folder, 'check', '--fix', '--unsafe-fixes');
    const firstFunction = (root, name) => read(root, name).split('\n}\n')[0];
    for (const name of ['src/suppressed.c', 'src/suppressed-file.c', 'src/table.gen.c', 'vendor/library.c'])
      assert.equal(firstFunction(folder, name), firstFunction(path.join(RELEASE, 'project'), name));
    assert.doesNotMatch(read(folder, 'src/old.c'), /waste =/);
  });

  it('has its settings heeded in an editor', async () => {
    const client = new Client();
    copyOfProject(client.root);
    await client.start();
    try {
      const open = (name) => client.open(name, read(client.root, name));
      assert.deepEqual(await open('src/configured.c').rules(), Array(3).fill('dead-assignment'));
      assert.deepEqual(await open('vendor/library.c').rules(), []);
      const threads = open('src/threads.pfl');
      const hints = await threads.request('inlayHint', { range: threads.rangeOf('b := a;') });
      assert.deepEqual(
        hints.map(({ label }) => label.split(':')[0]),
        ['/* live'],
      );
    } finally {
      await client.stop();
    }
  });
});
