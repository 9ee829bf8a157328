import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';

import { DiagnosticSeverity, FileChangeType } from 'vscode-languageserver';

import { faint } from '../cli/support';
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

  it('names a baseline, which hides what it hides in the command, and is read again when it changes', async () => {
    const write = (name, text) => fs.writeFileSync(path.join(client.root, name), text);
    write('src/closed.c', SOURCE.replace('f(', 'g('));
    write('.faint.json', '{ "defines": ["USE=0"], "baseline": "accepted.json" }');
    assert.equal(faint(client.root, 'check', '--write-baseline', 'accepted.json').status, 0);
    await client.start();
    const document = client.open('src/a.c', SOURCE);
    assert.deepEqual([await document.rules(), await client.projectDiagnostics()], [[], {}]);
    document.replace('  x = n;', '\n  x = n + 1;\n  x = n;');
    assert.deepEqual(
      (await document.diagnostics()).map(({ range }) => range.start.line),
      [3],
    );
    change('accepted.json', '{ "version": 1, "findings": [] }', FileChangeType.Changed);
    await client.next('workspace/diagnostic/refresh');
    assert.equal((await document.rules()).length, 2);
    assert.deepEqual(Object.keys(await client.projectDiagnostics()), [path.join('src', 'closed.c')]);
  });

  it('names a baseline that hides a member in a header which is open as C++', async () => {
    const write = (name, text) => fs.writeFileSync(path.join(client.root, name), text);
    write('src/s.h', 'struct s { int old; };\n');
    write(
      'src/a.c',
      '#include "s.h"\nstatic struct s one;\nvoid set(struct s *p) { p->old = 1; }\nint main(void) { set(&one); }\n',
    );
    write('.faint.json', '{ "wholeProgram": true, "baseline": "accepted.json" }');
    faint(client.root, 'check', '--write-baseline', 'accepted.json');
    await client.start();
    const header = client.openSaved('src/s.h', 'cpp');
    await client.projectDiagnostics();
    assert.deepEqual(await header.rules(), []);
    change('accepted.json', '{ "version": 1, "findings": [] }', FileChangeType.Changed);
    await client.projectDiagnostics();
    assert.deepEqual(await header.rules(), ['unread-member']);
  });

  it('names a baseline that is missing, which gets a warning and hides nothing', async () => {
    client.settings = { baseline: 'gone.json' };
    await client.start();
    const warning = client.next('window/showMessage');
    assert.deepEqual(await client.open('src/a.c', SOURCE).rules(), ['dead-assignment']);
    assert.match((await warning).message, /gone\.json cannot be used: there is no such file/);
  });

  it('gives each finding the level that it has in the command, in open files and in others', async () => {
    const text =
      'int g(void);\nint f(int n) {\n  int x, y, z = 0, k = 1;\n  x = n;\n  y = x;\n  z = g();\n  if (k) n++;\n  return n + z;\n}\n';
    const rules = {
      'dead-assignment': 'off',
      'faint-assignment': 'error',
      'defensive-assignment': 'warning',
      'copy-constant': 'information',
    };
    const inCommand = (...flags) =>
      JSON.parse(faint(client.root, 'check', '--format', 'json', ...flags).stdout).files[0].findings.map(({ rule, severity }) => [
        rule,
        severity,
      ]);
    const inEditor = (diagnostics) =>
      diagnostics.map(({ code, severity }) => [code, ['error', 'warning', 'information', 'hint'][severity - 1]]);
    const expected = ['defensive-assignment', 'faint-assignment', 'copy-constant'].map((rule) => [rule, rules[rule]]);
    fs.writeFileSync(path.join(client.root, 'src/a.c'), text);
    assert.deepEqual(inCommand(...Object.entries(rules).flatMap((rule) => ['--rule', rule.join('=')])), expected);
    fs.writeFileSync(path.join(client.root, '.faint.json'), JSON.stringify({ rules }));
    assert.deepEqual(inCommand(), expected);
    await client.start();
    assert.deepEqual(inEditor(Object.values(await client.projectDiagnostics())[0]), expected);
    assert.deepEqual(inEditor(await client.openSaved('src/a.c').diagnostics()), expected);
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
