import assert from 'node:assert/strict';

import { DocumentHighlightKind } from 'vscode-languageserver/node';

import { Client } from './client';

const PROGRAM =
  'var sum;\r\nproc add(a, d) {\r\n  /* 😀 */ sum := a + d;\r\n}\r\nproc main() { add(1, 2) || add(3, 4); write sum; }\r\n';
const METHODS = [
  'definition',
  'references',
  'documentHighlight',
  'rename',
  'documentSymbol',
  'foldingRange',
  'completion',
  'signatureHelp',
  'semanticTokens',
];

describe('navigation in the server', () => {
  let client: Client;
  beforeEach(() => void (client = new Client()));
  afterEach(async () => assert.equal(await client.stop(), 0));

  async function open() {
    await client.start();
    const document = client.open('a.pfl', PROGRAM);
    const ask = (method, text, more = {}) => document.request(method, { position: document.rangeOf(text).start, ...more });
    return { document, ask };
  }

  it('finds definitions, references, highlights, symbols and folds', async () => {
    const { document, ask } = await open();
    assert.deepEqual(await ask('definition', 'sum :='), { uri: document.uri, range: document.rangeOf('sum') });
    assert.equal((await ask('references', 'add', { context: { includeDeclaration: false } })).length, 2);
    const { Text, Write, Read } = DocumentHighlightKind;
    assert.deepEqual(
      (await ask('documentHighlight', 'sum')).map(({ kind }) => kind),
      [Text, Write, Read],
    );
    assert.deepEqual(
      (await document.request('documentSymbol')).map(({ name }) => name),
      ['sum', 'add', 'main'],
    );
    assert.deepEqual(await document.request('foldingRange'), [{ startLine: 1, endLine: 2 }]);
  });

  it('renames, or gives the reason why not', async () => {
    const { document, ask } = await open();
    await assert.rejects(ask('prepareRename', 'main'), /program starts there/);
    await assert.rejects(ask('rename', 'sum', { newName: 'a' }), /would then mean/);
    document.apply((await ask('rename', 'sum', { newName: 'total' })).documentChanges[0].edits);
    assert.equal(document.text, PROGRAM.replaceAll('sum', 'total'));
  });

  it('helps in a half-typed call, and keeps the marks of shared variables meanwhile', async () => {
    const { document, ask } = await open();
    const firstToken = async () => (await document.request('semanticTokens/full')).data.slice(0, 5);
    assert.deepEqual(await firstToken(), [0, 4, 3, 2, 0b11]);
    document.replace('4); write sum; }', ' @');
    assert.deepEqual(await firstToken(), [0, 4, 3, 2, 0b11]);
    assert.equal((await ask('completion', '@'))[0].label, 'sum');
    assert.deepEqual(await ask('signatureHelp', '@'), {
      signatures: [{ label: 'add(a, d)', parameters: [{ label: [4, 5] }, { label: [7, 8] }] }],
      activeSignature: 0,
      activeParameter: 1,
    });
  });

  it('answers null in C', async () => {
    const { capabilities } = await client.start();
    const document = client.open('a.c', 'int f(int x) {\n  return x;\n}\n');
    for (const method of METHODS) {
      assert.ok(capabilities[`${method}Provider`], method);
      const parameters = { position: document.rangeOf('x;').start, newName: 'y', context: {} };
      assert.equal(await document.request(method === 'semanticTokens' ? `${method}/full` : method, parameters), null);
    }
  });

  it('registers for PFL alone where the client allows that', async () => {
    const textDocument = Object.fromEntries(METHODS.map((method) => [method, { dynamicRegistration: true }]));
    const { capabilities } = await client.request('initialize', {
      processId: null,
      rootUri: null,
      capabilities: { textDocument },
    });
    const registered = METHODS.map((method) =>
      client.next('client/registerCapability', ({ registrations }) => registrations[0].method === `textDocument/${method}`),
    );
    client.notify('initialized', {});
    for (const { registrations } of await Promise.all(registered)) {
      assert.deepEqual(registrations[0].registerOptions.documentSelector, [{ language: 'pfl' }]);
    }
    assert.deepEqual(
      METHODS.filter((method) => capabilities[`${method}Provider`]),
      [],
    );
  });
});
