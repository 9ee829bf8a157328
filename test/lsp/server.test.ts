import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';

import { CancellationTokenSource, DiagnosticTag, FileChangeType, LSPErrorCodes } from 'vscode-languageserver/node';

import { COMMAND, folderWith } from '../cli/support';
import { Client } from './client';

const SAMPLES = {
  'a.pfl': 'proc main() {\r\n  var kept, waste;\r\n  kept := 42;\r\n  /* é😀 */ waste := kept + 1;\r\n  write kept;\r\n}\r\n',
  'a.c': 'int answer(void) {\n  int kept, waste;\n  kept = 42;\n  /* é😀 */ waste = kept + 1;\n  return kept;\n}\n',
};

/** The store is needed only where the header's macro reads it. */
const USES_HEADER = '#include "log.h"\nvoid print(int);\nvoid f(int n) {\n  int x;\n  x = n + 1;\n  LOG();\n}\n';
const [QUIET, CHATTY] = ['#define LOG()\n', '#define LOG() print(x)\n'];

const manyStores = (count) => `proc main() {\n  var x;\n${Array.from({ length: count }, (_, i) => `  x := ${i};\n`).join('')}}\n`;

describe('the server', () => {
  let client: Client;

  async function start(files = {}, options = {}, command = COMMAND) {
    client = new Client(files, command);
    return client.start(options);
  }

  afterEach(async () => assert.equal(await client.stop(), 0));

  for (const [name, text] of Object.entries(SAMPLES)) {
    it(`reports, explains and removes a dead store in ${name}`, async () => {
      await start();
      const document = client.open(name, text);
      const dead = (await document.diagnostics()).find((diagnostic) => diagnostic.code === 'dead-assignment');
      assert.deepEqual([dead.range.start, dead.tags], [{ line: 3, character: 12 }, [DiagnosticTag.Unnecessary]]);
      assert.match(fs.readFileSync(new URL(dead.codeDescription.href), 'utf8'), /^# dead-assignment/);

      const hover = await document.request('hover', { position: document.rangeOf('kept + 1').start });
      assert.match(hover.contents.value, /42/);

      const preferred = (await document.actionsAt('+', ['quickfix'])).filter((action) => action.isPreferred);
      assert.equal(preferred.length, 1);
      const [, second] = await document.actionsAt('+', ['quickfix']);
      assert.deepEqual([second.title, second.isPreferred], ['Suppress dead-assignment on this line', false]);
      await document.perform(preferred[0]);
      assert.doesNotMatch(document.text, /waste/);
      assert.ok(!(await document.rules()).includes('dead-assignment'));
    });
  }

  it('does not fade a suspect, and prefers no fix for it', async () => {
    await start();
    const document = client.open('a.c', 'void pick(int *out, int *all) {\n  out = all + 1;\n}\n');
    const [{ code, tags, message }] = await document.diagnostics();
    assert.deepEqual([code, tags], ['dead-assignment', undefined]);
    assert.match(message, /'\*out' may be meant/);
    const [{ title, isPreferred }] = await document.actionsAt('+', ['quickfix']);
    assert.deepEqual([title, isPreferred], ["Remove 1 assignment to 'out' (may hide a bug)", false]);
  });

  it('answers a hover and shows progress while an analysis is held up', async () => {
    await start();
    const begun = client.next('$/progress', ({ value }) => value.kind === 'begin');
    const ended = client.next('$/progress', ({ value }) => value.kind === 'end');
    const { hover, rules } = await client.whileServerWaits(
      () => {
        const document = client.open('a.pfl', SAMPLES['a.pfl']);
        const position = { line: 4, character: 9 };
        return {
          rules: document.rules(),
          hover: client.request('textDocument/hover', { textDocument: { uri: document.uri }, position }),
        };
      },
      (requests) => Promise.all([requests.hover, begun]),
    );
    assert.match((await hover).contents.value, /still analysing/);
    assert.equal((await begun).value.title, 'Faint is analysing a.pfl');
    assert.ok((await rules).includes('dead-assignment'));
    await ended;
  });

  it('gives up a request whose position an edit has moved', async () => {
    await start();
    const hover = client.whileServerWaits(() => {
      const document = client.open('a.pfl', manyStores(1));
      const request = document.request('hover', { position: document.rangeOf('x :=').start });
      document.replace('proc', '\nproc');
      return request;
    });
    await assert.rejects(hover, { code: LSPErrorCodes.ContentModified });
  });

  describe('diagnostics', () => {
    it('are pushed with the version, and cleared on closing, where the client cannot pull', async () => {
      const { capabilities } = await start({}, { pull: false });
      assert.equal(capabilities.diagnosticProvider, undefined);
      const document = client.open('a.pfl', manyStores(1));
      assert.equal((await document.pushed()).length, 1);
      document.replace('x := 0;', 'x := 0; x := 1;');
      assert.equal((await document.pushed()).length, 2);
      document.close();
      assert.deepEqual(await client.next('textDocument/publishDiagnostics'), { uri: document.uri, diagnostics: [] });
    });

    it('are not pushed for a Prolog file that was closed while it was read', async () => {
      await start({}, { pull: false });
      const closed = client.open('closed.pl', 'p(X Y).', 'prolog');
      closed.close();
      const first = await client.next('textDocument/publishDiagnostics', ({ diagnostics }) => {
        if (diagnostics.length === 0) client.open('open.pl', 'p(X Y).', 'prolog');
        return diagnostics.length > 0;
      });
      assert.equal(first.uri, client.uriOf('open.pl'));
    });

    it('take the language from its id', async () => {
      await start();
      assert.deepEqual(await client.open('untitled:Untitled-1', manyStores(1), 'pfl').rules(), ['dead-assignment']);
      assert.deepEqual(await client.open('a.h', SAMPLES['a.c'], 'cpp').rules(), []);
    });

    it('are those nearest the last edit, where there are too many', async () => {
      await start();
      const document = client.open('a.pfl', manyStores(1500));
      document.replace('1499', '7');
      const [note, ...shown] = await document.diagnostics();
      assert.match(note.message, /1500 findings/);
      assert.equal(shown.length, 999);
      assert.ok(shown.every((diagnostic) => diagnostic.range.start.line > 500));
    });

    it('are those of the newest text, where an edit overtakes a pull', async () => {
      await start();
      const diagnostics = await client.whileServerWaits(() => {
        const document = client.open('a.pfl', manyStores(3));
        const pull = document.diagnostics();
        document.replace('x := 0;', '');
        return pull;
      });
      assert.equal(diagnostics.length, 2);
    });

    it('can be cancelled, without harm to another pull', async () => {
      await start();
      const [cancelled, kept] = await client.whileServerWaits(() => {
        const document = client.open('a.pfl', manyStores(3));
        const cancellation = new CancellationTokenSource();
        const cancelled = document.request('diagnostic', {}, cancellation.token);
        cancellation.cancel();
        return Promise.allSettled([cancelled, document.diagnostics()]);
      });
      assert.equal(cancelled.reason.code, LSPErrorCodes.RequestCancelled);
      assert.equal(kept.value.length, 3);
    });

    it('show a failure, which leaves the other documents alone', async () => {
      const installation = folderWith({});
      fs.cpSync(path.dirname(COMMAND), installation, { recursive: true, filter: (file) => !file.endsWith('.wasm') });
      await start({}, {}, path.join(installation, 'faint.js'));
      const shown = client.next('window/showMessage', ({ message }) => message.includes('could not analyse a.pfl'));
      assert.deepEqual(await client.open('a.pfl', manyStores(1)).rules(), ['failure']);
      assert.match((await shown).message, /wasm/);
      assert.ok((await client.open('a.c', SAMPLES['a.c']).rules()).includes('dead-assignment'));
    });
  });

  describe('a header', () => {
    it('counts as it is in the editor, until it is closed', async () => {
      await start({ 'log.h': CHATTY }, { pull: false });
      const document = client.open('a.c', USES_HEADER);
      assert.deepEqual(await document.pushed(), []);
      const header = client.open('log.h', CHATTY, 'cpp');
      header.replace(CHATTY, QUIET);
      assert.equal((await document.pushed()).length, 1);
      header.close();
      assert.deepEqual(await document.pushed(), []);
    });

    it('is found when it appears on disk, and the client is told to pull again', async () => {
      await start({ 'include/other.h': '' });
      const document = client.open('a.c', USES_HEADER);
      assert.deepEqual(await document.rules(), ['missing-header', 'dead-assignment']);
      fs.writeFileSync(path.join(client.root, 'include/log.h'), QUIET);
      const created = { uri: client.uriOf('include/log.h'), type: FileChangeType.Created };
      client.notify('workspace/didChangeWatchedFiles', { changes: [created] });
      await client.next('workspace/diagnostic/refresh');
      assert.deepEqual(await document.rules(), ['dead-assignment']);
    });

    it('is read again on saving, where no watcher has reported its change', async () => {
      await start({ 'log.h': QUIET });
      const document = client.open('a.c', USES_HEADER);
      assert.deepEqual(await document.rules(), ['dead-assignment']);
      fs.writeFileSync(path.join(client.root, 'log.h'), CHATTY);
      client.notify('textDocument/didSave', { textDocument: { uri: document.uri } });
      assert.deepEqual(await document.rules(), []);
    });

    it('is read again before each answer, where the client watches no files', async () => {
      await start({ 'log.h': QUIET }, { watches: false });
      const document = client.open('a.c', USES_HEADER);
      assert.deepEqual(await document.rules(), ['dead-assignment']);
      fs.writeFileSync(path.join(client.root, 'log.h'), CHATTY);
      assert.deepEqual(await document.rules(), []);
      fs.writeFileSync(path.join(client.root, 'log.h'), QUIET);
      assert.match((await document.actionsAt('x = n'))[0].title, /^Remove/);
    });

    it('is read again unasked, where the client watches no files', async () => {
      await start({ 'log.h': QUIET }, { watches: false, pull: false });
      const document = client.open('a.c', USES_HEADER);
      assert.equal((await document.pushed()).length, 1);
      fs.writeFileSync(path.join(client.root, 'log.h'), CHATTY);
      assert.deepEqual(await document.pushed(), []);
    });

    it('is found once it is saved, where the client watches no files', async () => {
      await start({ 'include/other.h': '' }, { watches: false });
      const document = client.open('a.c', USES_HEADER);
      assert.deepEqual(await document.rules(), ['missing-header', 'dead-assignment']);
      const header = client.open('include/log.h', QUIET, 'cpp');
      fs.writeFileSync(path.join(client.root, 'include/log.h'), QUIET);
      client.notify('textDocument/didSave', { textDocument: { uri: header.uri } });
      assert.deepEqual(await document.rules(), ['dead-assignment']);
    });

    it('is searched for where the settings say, without a restart', async () => {
      await start({ 'quiet/log.h': QUIET, 'chatty/log.h': CHATTY }, { pull: false });
      client.settings = { includePaths: ['chatty'] };
      const document = client.open('a.c', USES_HEADER);
      assert.deepEqual(await document.pushed(), []);
      client.settings = { includePaths: ['quiet'], defines: 7 };
      client.notify('workspace/didChangeConfiguration', { settings: null });
      const [warning, diagnostics] = await Promise.all([client.next('window/showMessage'), document.pushed()]);
      assert.match(warning.message, /faint\.defines/);
      assert.equal(diagnostics.length, 1);
    });
  });

  describe('a fix', () => {
    it('is refused once the text has changed', async () => {
      await start();
      const document = client.open('a.pfl', manyStores(1));
      const [action] = await document.actionsAt('x := 0');
      document.replace('}', 'write x; }');
      const [refusal] = await Promise.all([client.next('window/showMessage'), document.perform(action)]);
      assert.match(refusal.message, /changed nothing/);
      assert.match(document.text, /x := 0/);
    });

    it('is refused once a header has changed', async () => {
      await start({ 'log.h': QUIET });
      const document = client.open('a.c', USES_HEADER);
      const [action] = await document.actionsAt('x = n');
      client.open('log.h', CHATTY, 'cpp');
      await document.perform(action);
      assert.equal(document.text, USES_HEADER);
    });

    it('is refused once a header has changed on disk, though no watcher has said so', async () => {
      await start({ 'log.h': QUIET });
      const document = client.open('a.c', USES_HEADER);
      const [action] = await document.actionsAt('x = n');
      fs.writeFileSync(path.join(client.root, 'log.h'), CHATTY);
      await document.perform(action);
      assert.equal(document.text, USES_HEADER);
    });

    it('is an edit with a version, for a client that cannot be asked to apply one', async () => {
      await start({}, { applyEdit: false });
      const document = client.open('a.pfl', manyStores(1));
      const [action] = await document.actionsAt('x := 0');
      assert.deepEqual(action.edit.documentChanges[0].textDocument, { uri: document.uri, version: 1 });
    });

    it('replaces a read by its constant value', async () => {
      await start();
      const document = client.open('a.pfl', 'proc main() { var n := 3; write 1 + n; }');
      await document.perform((await document.actionsAt('n;')).find((action) => action.title.includes('3')));
      assert.match(document.text, /write 1 \+ 3;/);
    });

    it('removes everything as source.removeUnused, never as source.fixAll', async () => {
      await start();
      const document = client.open('a.pfl', manyStores(3));
      assert.deepEqual(await document.actionsAt('proc', ['source.fixAll']), []);
      const [action] = await document.actionsAt('proc', ['source.removeUnused']);
      assert.equal(action.kind, 'source.removeUnused.faint');
      await document.perform(action);
      assert.equal(document.text, 'proc main() {\n}\n');
    });
  });
});
