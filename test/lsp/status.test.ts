import assert from 'node:assert/strict';

import { Client } from './client';

describe('the status of a file', () => {
  let client: Client;

  beforeEach(() => (client = new Client()).start());
  afterEach(() => client.stop());

  const statusOf = ({ uri }) => client.request('faint/status', { textDocument: { uri } });

  it('is exact for a sound PFL program', async () => {
    assert.deepEqual(await statusOf(client.open('a.pfl', 'proc main() { write 1; }')), {
      total: 1,
      analysed: 1,
      exact: true,
      summary: '1 of 1 procedure, exact',
      detail: 'No faint assignment is missed.',
    });
  });

  it('names a skipped function, until it is mended', async () => {
    const document = client.open('a.c', 'int good(void) { return 1; }\nint bad(void) { return 1 +; }\n');
    const { summary, detail } = await statusOf(document);
    assert.equal(summary, '1 of 2 procedures, not exact');
    assert.match(detail, /^'bad' is skipped, because /);
    document.replace('+', '');
    assert.equal((await statusOf(document)).analysed, 2);
  });

  it('is null for a file that is not analysed', async () => {
    assert.equal(await statusOf(client.open('a.h', 'int x;', 'cpp')), null);
    assert.equal(await statusOf({ uri: client.uriOf('closed.c') }), null);
  });
});
