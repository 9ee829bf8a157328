import assert from 'node:assert/strict';

import { folderWith } from '../cli/support';
import { Editor } from './editor';

const PROGRAM = `var total := 0;
var trace := 0;

proc main() {
  var n;
  read n;
  spawn monitor();
  { trace := n * 2; } || { add(n); }
  write total;
}

proc add(n) {
  while (n > 0) {
    total := total + n;
    trace := trace + 1;
    n := n - 1;
  }
}

proc monitor() {
  write total;
}
`;

describe('the flow graph panel', function () {
  this.timeout(180_000);
  const editor = new Editor();
  const panel = () => editor.page.frameLocator('iframe.webview.ready').frameLocator('#active-frame');
  const shape = (selector, hasText) => panel().locator(`svg ${selector}`).filter({ hasText });

  before(async () => {
    await editor.start(folderWith({ 'sum.pfl': PROGRAM }));
    await editor.open('sum.pfl');
    await editor.faded('trace').first().waitFor();
    await editor.page.keyboard.press('Control+b');
    await editor.runCommand('Faint: Show Flow Graph');
  });

  afterEach(async function () {
    if (this.currentTest.isFailed()) await editor.screenshot(`failed ${this.currentTest.title}`);
  });

  after(() => editor.stop());

  it('draws branches, a spawn and a faded edge, and marks the step at the cursor', async () => {
    await shape('.faded', 'trace := n * 2 (faint)').waitFor();
    assert.equal(await panel().locator('.branch').count(), 2);
    assert.equal(await shape('.thread', 'thread monitor').count(), 1);
    await editor.goToLine(6);
    await shape('.current', 'read n').waitFor();
    await editor.screenshot('flow-graph-dark');
  });

  it('goes into a callee on a click, and follows an edit', async () => {
    await shape('.call', 'add(n)').locator('text').click();
    await shape('.faded', 'trace := trace + 1').waitFor();
    await editor.lines('n := n - 1').click();
    await editor.page.keyboard.press('End');
    await editor.page.keyboard.insertText(' write n');
    await panel().getByText('add is not analysed').waitFor();
    await editor.page.keyboard.insertText(';');
    await shape('.step', 'write n').waitFor();
  });

  it('zooms and goes to the source from the keyboard', async () => {
    const transform = () => panel().locator('#canvas').getAttribute('style');
    const before = await transform();
    await panel().locator('#viewport').press('+');
    assert.notEqual(await transform(), before);
    await editor.page.keyboard.press('0');
    await editor.page.keyboard.press('Tab');
    await editor.page.keyboard.press('Enter');
    await shape('.current', 'n > 0').waitFor();
  });

  it('follows the theme', async () => {
    const ink = () =>
      panel()
        .locator('#canvas')
        .evaluate((canvas) => getComputedStyle(canvas.querySelector('svg text')).fill);
    const dark = await ink();
    await editor.runCommand('Preferences: Toggle between Light/Dark Themes');
    await panel().locator('body.vscode-light').waitFor();
    assert.notEqual(await ink(), dark);
    await editor.page.mouse.move(300, 650);
    await editor.page.locator('.monaco-hover:visible').waitFor({ state: 'hidden' });
    await editor.screenshot('flow-graph-light');
  });

  it('lists the constraints of the chosen analysis', async () => {
    await panel().getByRole('tab', { name: 'Constraints' }).click();
    await panel().getByLabel('Analysis').selectOption('live');
    await panel().getByText('L[3] ⊇ (L[4] ∖ {total}) ∪ {total, n}').waitFor();
    await editor.screenshot('flow-graph-constraints');
  });
});
