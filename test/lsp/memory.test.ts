import assert from 'node:assert/strict';

import { Client } from './client';

const TEXT = 'void keep(int *);\nint f(int n) {\n  int x = n, *p = &x;\n  keep(p);\n  return *p;\n}\n';

describe('the server, on memory that escapes', () => {
  let client: Client;

  beforeEach(async () => {
    client = new Client();
    await client.start();
  });

  afterEach(() => client.stop());

  it('links the hover to the escape, also after an edit moves it', async () => {
    const document = client.open('a.c', TEXT);
    const hover = async () => (await document.request('hover', { position: document.rangeOf('*p;').start })).contents.value;
    assert.match(await hover(), /`x` is not tracked, because its address is passed to keep, .*\[line 4\]/);
    document.replace('  keep(p);', '\n  keep(p);');
    assert.match(await hover(), /\[line 5\]/);
  });

  it('says where a slice stops', async () => {
    const document = client.open('a.c', TEXT);
    const place = { textDocument: { uri: document.uri }, position: document.rangeOf('return').start };
    const { lines, stops } = await client.request('faint/slice', { ...place, direction: 'backward' });
    assert.deepEqual(lines, [1, 2, 3, 4]);
    assert.match(stops.join('\n'), /^'x' is not followed outside 'f', because .* \(line 4\)\.$/);
  });
});
