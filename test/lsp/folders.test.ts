import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';

import manifest from '../../package.json';
import { Client } from './client';

/** The store is needed only where the header's macro reads it. */
const USES_HEADER = '#include "log.h"\nvoid print(int);\nvoid f(int n) {\n  int x;\n  x = n + 1;\n  LOG();\n}\n';
const HEADERS = Object.fromEntries(
  ['one', 'two', 'one/inner'].flatMap((folder) => [
    [`${folder}/quiet/log.h`, '#define LOG()\n'],
    [`${folder}/chatty/log.h`, '#define LOG() print(x)\n'],
  ]),
);
const [QUIET, CHATTY] = [{ includePaths: ['quiet'] }, { includePaths: ['chatty'] }];

class ClientWithFolders extends Client {
  settingsByFolder = {};

  async startWith(settingsByFolder) {
    this.settingsByFolder = settingsByFolder;
    const workspace = { configuration: true, workspaceFolders: true, diagnostics: { refreshSupport: true } };
    const capabilities = { workspace, textDocument: { diagnostic: {} } };
    const workspaceFolders = this.foldersOf(Object.keys(settingsByFolder));
    await this.request('initialize', { processId: null, rootUri: null, workspaceFolders, capabilities });
    this.notify('initialized', {});
  }

  async changeFolders(added, removed) {
    const event = { added: this.foldersOf(added), removed: this.foldersOf(removed) };
    this.notify('workspace/didChangeWorkspaceFolders', { event });
    await this.next('workspace/diagnostic/refresh');
  }

  foldersOf(names) {
    return names.map((name) => ({ name, uri: this.uriOf(name) }));
  }

  async answer(method, parameters) {
    if (method !== 'workspace/configuration') return null;
    const folder = Object.keys(this.settingsByFolder).find((name) => this.uriOf(name) === parameters.items[0].scopeUri);
    return [this.settingsByFolder[folder] ?? {}];
  }
}

describe('workspace folders', () => {
  let client: ClientWithFolders;

  beforeEach(() => void (client = new ClientWithFolders(HEADERS)));
  afterEach(() => client.stop());

  it('give a file the settings of the innermost', async () => {
    await client.startWith({ one: QUIET, two: CHATTY, 'one/inner': CHATTY });
    assert.deepEqual(await client.open('one/a.c', USES_HEADER).rules(), ['dead-assignment']);
    assert.deepEqual(await client.open('two/a.c', USES_HEADER).rules(), []);
    assert.deepEqual(await client.open('one/inner/a.c', USES_HEADER).rules(), []);
  });

  it('may come and go', async () => {
    await client.startWith({ one: QUIET });
    const document = client.open('one/inner/a.c', USES_HEADER);
    assert.deepEqual(await document.rules(), ['dead-assignment']);
    client.settingsByFolder['one/inner'] = CHATTY;
    await client.changeFolders(['one/inner'], []);
    assert.deepEqual(await document.rules(), []);
    await client.changeFolders([], ['one/inner']);
    assert.deepEqual(await document.rules(), ['dead-assignment']);
  });

  it('are asked for their settings again when they come back', async () => {
    await client.startWith({ one: QUIET, 'one/inner': CHATTY });
    const document = client.open('one/inner/a.c', USES_HEADER);
    assert.deepEqual(await document.rules(), []);
    await client.changeFolders([], ['one/inner']);
    client.settingsByFolder['one/inner'] = QUIET;
    await client.changeFolders(['one/inner'], []);
    assert.deepEqual(await document.rules(), ['dead-assignment']);
  });

  it('lend the settings of the first to an untitled file', async () => {
    await client.startWith({ one: QUIET, two: CHATTY });
    assert.deepEqual(await client.open('untitled:Untitled-1', USES_HEADER, 'c').rules(), ['dead-assignment']);
  });

  it('are not needed for an untitled file', async () => {
    await client.startWith({});
    const document = client.open('untitled:Untitled-1', 'proc main() { var x; x := 1; }', 'pfl');
    assert.deepEqual(await document.rules(), ['dead-assignment']);
  });

  it('need no trust, since the compiler of a compilation database is never run', async () => {
    const directory = path.join(client.root, 'one');
    const [compiler, trace] = [path.join(directory, 'cc'), path.join(directory, 'ran')];
    fs.writeFileSync(compiler, `#!/bin/sh\ntouch '${trace}'\n`, { mode: 0o755 });
    const command = `${compiler} -Iquiet -DVERSION="$(${compiler})" -c a.c`;
    fs.writeFileSync(path.join(directory, 'commands.json'), JSON.stringify([{ directory, file: 'a.c', command }]));
    await client.startWith({ one: { compileCommands: 'commands.json' } });
    assert.deepEqual(await client.open('one/a.c', USES_HEADER).rules(), ['dead-assignment']);
    assert.equal(fs.existsSync(trace), false);
    assert.equal(manifest.capabilities.untrustedWorkspaces.supported, true);
  });
});
