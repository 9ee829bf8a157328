import assert from 'node:assert/strict';
import path from 'node:path';

import { faint } from '../cli/support';
import { Client } from './client';

const USELESS = 'void f(int n) {\n  n = n + 1;\n}\n';

describe('why a file shows nothing', () => {
  let client: Client;

  afterEach(() => client.stop());

  async function start(files = {}, settings = {}) {
    client = new Client(files);
    client.settings = settings;
    await client.start();
  }

  const obstaclesOf = ({ uri }) => client.request('faint/obstacles', { textDocument: { uri } });
  const curesOf = async (document) => (await obstaclesOf(document)).map(({ label, cure }) => [label, cure]);

  it('tells the project file from the settings of the editor', async () => {
    await start({ '.faint.json': '{ "exclude": ["a.c"] }' }, { exclude: ['b.c'] });
    const cure = { kind: 'change a setting', name: 'exclude' };
    const projectFile = path.join(client.root, '.faint.json');
    assert.deepEqual(await curesOf(client.open('a.c', USELESS)), [['excluded', { ...cure, path: projectFile }]]);
    assert.deepEqual(await curesOf(client.open('b.c', USELESS)), [['excluded', cure]]);
  });

  it('offers to open as C only what may be C', async () => {
    await start();
    assert.deepEqual(await curesOf(client.open('a.h', USELESS, 'cpp')), [['not analysed', { kind: 'open as C' }]]);
    assert.deepEqual(await curesOf(client.open('a.cpp', USELESS, 'cpp')), [
      ['not analysed', { kind: 'read the manual', page: 'c' }],
    ]);
    assert.equal((await obstaclesOf(client.open('a.prolog', 'p.', 'prolog')))[0].label, 'hovers only');
  });

  it('names missing and unreadable headers, and skipped functions', async () => {
    await start({ 'binary.h': Buffer.alloc(64) });
    const document = client.open('a.c', '#include "far.h"\n#include "binary.h"\nint bad(void) { return 1 +; }\n');
    assert.deepEqual(
      (await curesOf(document)).map(([label, { name, range }]) => [label, name ?? range.start.line]),
      [
        ['missing header', 'far.h'],
        ['missing header', 1],
        ['1 skipped', 2],
      ],
    );
  });

  it('counts what a rule that is off hides', async () => {
    await start({}, { rules: { 'dead-assignment': 'off', 'faint-branch': 'off' } });
    const obstacles = await obstaclesOf(client.open('a.c', USELESS));
    assert.deepEqual(
      obstacles.map(({ label, detail }) => [label, detail]),
      [['1 hidden', '1 finding is hidden by turning dead-assignment off.']],
    );
  });

  it('counts what the baseline hides', async () => {
    await start({ 'a.pfl': 'proc main() { var x; x := 1; }' }, { baseline: 'base.json' });
    faint(client.root, 'check', 'a.pfl', '--write-baseline', 'base.json');
    assert.deepEqual(await curesOf(client.open('a.pfl', 'proc main() { var x; x := 1; }')), [
      ['1 hidden', { kind: 'edit the baseline', path: path.join(client.root, 'base.json') }],
    ]);
  });

  it('is said where a check of the project finds only hints', async () => {
    await start({ 'a.c': 'int f(int n) {\n  int a = 0;\n  a = n;\n  return a;\n}\n' });
    const shown = client.next('window/showMessage');
    await client.request('workspace/executeCommand', { command: 'faint.server.checkProject' });
    assert.match((await shown).message, /^Faint found only hints/);
  });

  it('is the index, until the project is linked', async () => {
    await start({ 'a.c': USELESS });
    const document = client.open('a.c', USELESS);
    assert.deepEqual(await curesOf(document), [['indexing', { kind: 'wait' }]]);
    await client.request('workspace/executeCommand', { command: 'faint.server.checkProject' });
    assert.deepEqual(await curesOf(document), []);
  });
});
