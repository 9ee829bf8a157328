import assert from 'node:assert/strict';

import { folderWith } from '../cli/support';
import { Editor } from './editor';

const PROGRAM = `var count := 0;
var limit := 9;

proc main() {
  { count := count + limit; } || { write count; }
}
`;

describe('PFL names in VS Code', function () {
  this.timeout(180_000);
  const editor = new Editor();

  before(async () => {
    await editor.start(folderWith({ 'a.pfl': PROGRAM }));
    await editor.open('a.pfl');
    // The breadcrumbs show the outline, so the server is up once they name the variable.
    await editor.lines('var count').getByText('count').click();
    await editor.page.locator('.breadcrumbs-control .codicon-symbol-variable').waitFor();
  });

  after(() => editor.stop());

  async function renameCountTo(name) {
    const field = editor.page.locator('.rename-box input:focus');
    const ask = async () => {
      await editor.lines('var count').getByText('count').click();
      await editor.page.keyboard.press('F2');
    };
    await editor.insist(ask, field);
    await field.fill(name);
    await editor.page.keyboard.press('Enter');
  }

  it('gives a shared variable a colour of its own', async () => {
    const colourOf = async (name) => (await editor.appearanceOf(`${name} := `)).colour;
    while ((await colourOf('count')) === (await colourOf('limit'))) await editor.page.waitForTimeout(100);
    assert.notEqual(await colourOf('count'), await colourOf('limit'));
    await editor.screenshot('shared');
  });

  it('says why a name is refused', async () => {
    await renameCountTo('limit');
    assert.match(await editor.page.getByText('already declared').first().innerText(), /on line 2/);
  });

  it('renames every mention', async () => {
    await renameCountTo('total');
    await editor.lines('write total').waitFor();
    await editor.screenshot('rename');
    assert.equal(await editor.lines('count').count(), 0);
  });
});
