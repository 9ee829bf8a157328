import assert from 'node:assert/strict';

import { DIALECTS, ordinaryProgram } from '../support/large-programs';
import { Client } from './client';

describe('a huge file in the server', () => {
  let client: Client;

  beforeEach(() => (client = new Client()).start({ pull: false }));
  afterEach(() => client.stop());

  it('shows the useless stores on screen before the others', async () => {
    const document = client.open('a.c', ordinaryProgram(DIALECTS.C, 30_000));
    const view = document.rangeOf('static int p3_0(int x) {');
    const hints = document.request('inlayHint', { range: view });
    const linesOf = ({ diagnostics }) => diagnostics.map(({ range }) => range.start.line - view.start.line);
    const first = await client.next('textDocument/publishDiagnostics', (published) => linesOf(published).includes(8));
    assert.deepEqual(linesOf(first), [6, 8]);
    const whole = await client.next('textDocument/publishDiagnostics');
    assert.equal(whole.diagnostics[0].code, 'more-findings');
    await hints;
  });
});
