import assert from 'node:assert/strict';

import { Client } from './client';

const JOINED = 'proc main() { var x, y, z; if (*) { x := 1; y := 2; } else { x := 2; y := 1; } z := x + y; write z; }\n';
const CONTEXTS = 'proc main() { p(1, 2); p(2, 1); }\nproc p(x, y) { var z := x + y; write z; }\n';

describe("the editor's settings for the strategy", () => {
  let client: Client;
  let count = 0;
  before(async () => {
    client = new Client();
    await client.start();
  });
  after(() => client.stop());

  /** Whether the hover, and the flow graph, show the sum. */
  async function showSum(text: string, settings: object) {
    client.settings = settings;
    client.notify('workspace/didChangeConfiguration', { settings: null });
    const document = client.open(`${count++}.pfl`, text);
    const position = document.rangeOf('z; }').start;
    const hover = await document.request('hover', { position });
    const { graph } = await client.request('faint/flowGraph', {
      textDocument: { uri: document.uri },
      position,
      analysis: 'constants',
    });
    return [hover.contents.value.includes('z = 3'), graph.dot.includes('z=3')];
  }

  it('choose the strategy and the disjunctive completion', async () => {
    assert.deepEqual(await showSum(JOINED, {}), [false, false]);
    assert.deepEqual(await showSum(JOINED, { disjunctive: true }), [true, true]);
    assert.deepEqual(await showSum(JOINED, { strategy: 'relational-forward' }), [true, true]);
  });

  it('choose reachability by inequations', async () => {
    assert.deepEqual(await showSum(CONTEXTS, {}), [true, true]);
    assert.deepEqual(await showSum(CONTEXTS, { reachability: 'inequations' }), [false, false]);
  });
});
