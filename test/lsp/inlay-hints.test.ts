import assert from 'node:assert/strict';

import { Client } from './client';

const TEXT = 'proc main() {\r\n  var a;\r\n  a := 3;\r\n  /* é😀 */ write a;\r\n}\r\n';

describe('the server’s inlay hints', () => {
  let client: Client;

  beforeEach(async () => {
    client = new Client();
    const capabilities = { workspace: { configuration: true, inlayHint: { refreshSupport: true } } };
    await client.request('initialize', { processId: null, rootUri: client.uriOf('.'), capabilities });
    client.notify('initialized', {});
  });

  afterEach(() => client.stop());

  async function hintsAt(document, text) {
    const hints = await document.request('inlayHint', { range: document.rangeOf(text) });
    return hints.map(({ label, position }) => [label, position]);
  }

  it('stand after the read, and follow an edit', async () => {
    const document = client.open('a.pfl', TEXT);
    const { end } = document.rangeOf('write a');
    assert.deepEqual(await hintsAt(document, TEXT), [['/* is 3 */', end]]);
    document.replace('3', '4');
    assert.deepEqual(await hintsAt(document, 'write a;'), [['/* is 4 */', end]]);
  });

  it('follow the settings without a restart', async () => {
    const document = client.open('a.pfl', TEXT);
    await hintsAt(document, TEXT);
    client.settings = { constantHints: false, liveVariableHints: true };
    client.notify('workspace/didChangeConfiguration', { settings: null });
    await client.next('workspace/inlayHint/refresh');
    assert.deepEqual(await hintsAt(document, 'write a;'), [['/* live: a */', document.rangeOf('write').start]]);
  });
});
