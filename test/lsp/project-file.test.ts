import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';

import { DiagnosticSeverity, FileChangeType } from 'vscode-languageserver';

import { Client } from './client';

/** The store is needed only where USE is x. */
const SOURCE = 'int f(int n) {\n  int x;\n  x = n;\n  return USE;\n}\n';

describe('the project file, for the server', () => {
  let client: Client;

  function change(name: string, text: string | undefined, type: FileChangeType) {
    if (text === undefined) fs.rmSync(path.join(client.root, name));
    else fs.writeFileSync(path.join(client.root, name), text);
    client.notify('workspace/didChangeWatchedFiles', { changes: [{ uri: client.uriOf(name), type }] });
  }

  beforeEach(() => void (client = new Client({ '.faint.json': '{ "defines": ["USE=0"] }', 'src/a.c': SOURCE })));
  afterEach(() => client.stop());

  it('is read again when it changes, appears or goes', async () => {
    await client.start();
    const document = client.open('src/a.c', SOURCE);
    const rulesAfter = async (...what: Parameters<typeof change>) => {
      change(...what);
      await client.next('workspace/diagnostic/refresh');
      return document.rules();
    };
    assert.deepEqual(await document.rules(), ['dead-assignment']);
    assert.deepEqual(await rulesAfter('.faint.json', '{ "defines": ["USE=x"] }', FileChangeType.Changed), []);
    assert.deepEqual(await rulesAfter('src/.faint.json', '{ "defines": ["USE=1"] }', FileChangeType.Created), [
      'dead-assignment',
    ]);
    assert.deepEqual(await rulesAfter('src/.faint.json', undefined, FileChangeType.Deleted), []);
  });

  it('gives way to the editor', async () => {
    client.settings = { defines: ['USE=x'] };
    await client.start();
    assert.deepEqual(await client.open('src/a.c', SOURCE).rules(), []);
  });

  it('gives the levels of rules, which the editor overrides one by one', async () => {
    const text = 'int f(int n) {\n  int x, y;\n  x = n;\n  y = x;\n  return n;\n}\n';
    fs.writeFileSync(
      path.join(client.root, '.faint.json'),
      '{ "rules": { "dead-assignment": "off", "faint-assignment": "off" } }',
    );
    client.settings = { rules: { 'faint-assignment': 'error' } };
    await client.start();
    const diagnostics = await client.open('src/a.c', text).diagnostics();
    assert.deepEqual(
      diagnostics.map(({ code, severity }) => [code, severity]),
      [['faint-assignment', DiagnosticSeverity.Error]],
    );
  });

  it('gets one warning for its mistakes, and the rest applies', async () => {
    await client.start();
    change('.faint.json', '{ "defines": ["USE=0"], "colour": 1, "precision": 2 }', FileChangeType.Changed);
    const warning = client.next('window/showMessage');
    assert.deepEqual(await client.open('src/a.c', SOURCE).rules(), ['dead-assignment']);
    assert.match((await warning).message, /\.faint\.json, "colour" is wrong.*"precision" is wrong/);
  });

  it('takes back the findings of a file that it excludes', async () => {
    await client.start({ pull: false });
    const document = client.open('src/a.c', SOURCE);
    assert.equal((await document.pushed()).length, 1);
    change('.faint.json', '{ "defines": ["USE=0"], "exclude": ["src/"] }', FileChangeType.Changed);
    assert.deepEqual(await document.pushed(), []);
    assert.equal(await document.actionsAt('x = n'), null);
    change('.faint.json', '{ "defines": ["USE=0"] }', FileChangeType.Changed);
    assert.equal((await document.pushed()).length, 1);
  });

  it('is not needed to exclude a file', async () => {
    client.settings = { exclude: ['/src/a.c'] };
    await client.start();
    assert.deepEqual(await client.open('src/a.c', SOURCE).rules(), []);
    assert.deepEqual(await client.open('src/b.c', SOURCE).rules(), ['dead-assignment']);
  });
});
