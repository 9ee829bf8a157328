import assert from 'node:assert/strict';

import { ErrorCodes } from 'vscode-languageserver/node';

import { code, plain, withoutMarkup } from '../../server/src/features/markdown';
import { Client } from './client';

const PROGRAM = 'proc add(a, d) { return a + d; }\nproc main() {\n  var x;\n  x := 1;\n  x := add(2, 3);\n  write x;\n}\n';

describe('a client that declares few capabilities', () => {
  let client: Client;
  beforeEach(() => void (client = new Client()));
  afterEach(async () => assert.equal(await client.stop(), 0));

  async function open(capabilities = {}) {
    const { capabilities: offered } = await client.initialize(capabilities);
    const document = client.open('a.pfl', PROGRAM);
    return { offered, document, ask: (method, text) => document.request(method, { position: document.rangeOf(text).start }) };
  }

  it('gets hovers in plain text', async () => {
    const { contents } = await (await open()).ask('hover', 'x := add');
    assert.equal(contents.kind, 'plaintext');
    assert.match(contents.value, /^Live after this: 'x'$/m);
    assert.match(contents.value, /^This value of 'x' is needed, because it reaches the output on line 6\.$/m);
    assert.doesNotMatch(contents.value, /[*`\\]|file:/);
    const prolog = await client.open('a.pl', 'p(a).', 'prolog').request('hover', { position: { line: 0, character: 0 } });
    assert.match(prolog.contents.value, /^When 'p\/1' succeeds/);
  });

  it('gets parameters by name', async () => {
    const { signatures } = await (await open()).ask('signatureHelp', '3)');
    assert.deepEqual(signatures[0].parameters, [{ label: 'a' }, { label: 'd' }]);
  });

  it('gets diagnostics without tags, links and related places', async () => {
    const [diagnostic] = await (await open()).document.pushed();
    assert.deepEqual(Object.keys(diagnostic), ['range', 'severity', 'source', 'code', 'message']);
  });

  it('gets fixes as bare commands', async () => {
    const { offered, document } = await open({ workspace: { applyEdit: true, workspaceEdit: { documentChanges: true } } });
    assert.equal(offered.codeActionProvider, true);
    const commands = await document.actionsAt('x := 1');
    for (const command of commands) assert.deepEqual(Object.keys(command), ['title', 'command', 'arguments']);
    await document.perform({ command: commands[0] });
    assert.equal(document.text, PROGRAM.replace('  x := 1;\n', ''));
  });

  it('is offered no fix, and is sent no edit, where it could take neither', async () => {
    const { offered, document } = await open();
    assert.equal(offered.codeActionProvider, false);
    assert.deepEqual(await document.actionsAt('x := 1'), []);
    const command = { command: 'faint.server.removeAll', arguments: [document.uri] };
    const [{ message }] = await Promise.all([client.next('window/showMessage'), document.perform({ command })]);
    assert.match(message, /takes no edits/);
    assert.equal(document.text, PROGRAM);
  });
});

describe('a hover in plain text', () => {
  it('keeps the text of the file unchanged', () => {
    for (const text of ['**a**', '[a](<b>)', 'a\\b_c', '`', 'a``b`c']) {
      assert.equal(withoutMarkup(`**${plain(text)}** ${code(text)}`), `${text} '${text}'`);
    }
  });
});

describe('the lifecycle of the server', () => {
  it('has requests refused before initialize and after shutdown', async () => {
    const client = new Client();
    const status = () => client.request('faint/status', { textDocument: { uri: client.uriOf('a.pfl') } });
    try {
      await assert.rejects(status(), { code: ErrorCodes.ServerNotInitialized });
      await client.start();
      await assert.rejects(client.start(), { code: ErrorCodes.InvalidRequest });
      client.open('a.pfl', PROGRAM);
      assert.equal((await status()).total, 2);
      await client.request('shutdown', {});
      await assert.rejects(status(), { code: ErrorCodes.InvalidRequest });
    } finally {
      assert.equal(await client.exit(), 0);
    }
  });
});

describe('the log of the server', () => {
  it('has no warning where the client has each feature registered', async () => {
    const client = new Client();
    const methods =
      'completion definition documentHighlight documentSymbol foldingRange references rename semanticTokens signatureHelp';
    const textDocument = Object.fromEntries(methods.split(' ').map((method) => [method, { dynamicRegistration: true }]));
    const registered = client.next('client/registerCapability');
    await client.initialize({ textDocument });
    await registered;
    await client.stop();
    assert.equal(client.stderr, '');
  });
});
