import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';

import { folderWith } from '../cli/support';
import { Editor } from './editor';

const PROGRAM = 'proc main() {\n  var size, copy;\n  size := 42;\n  copy := size;\n  write copy;\n}\n';

describe('the extension in VS Code', function () {
  this.timeout(180_000);
  const editor = new Editor();
  let folder: string;

  before(async () => {
    folder = folderWith({ 'a.pfl': PROGRAM, '.vscode/settings.json': '{}' });
    await editor.start(folder);
    await editor.open('a.pfl');
  });

  afterEach(async function () {
    if (this.currentTest.isFailed()) await editor.screenshot(`failed ${this.currentTest.title}`);
  });

  after(() => editor.stop());

  const line = (pattern: RegExp) => editor.find('.view-line').filter({ hasText: pattern });

  it('shows a constant as an inlay hint', async () => {
    assert.match(await line(/write.*42/).innerText(), /copy\W*=\s42/);
  });

  it('shows the live variables once the setting is on', async () => {
    fs.writeFileSync(path.join(folder, '.vscode/settings.json'), JSON.stringify({ 'faint.liveVariableHints': true }));
    assert.match(await line(/\{copy\}/).innerText(), /write/);
  });

  it('says in the language status that the answer is exact', async () => {
    const click = () => editor.page.locator('#status\\.languageStatus').click();
    const item = editor.page.locator('.hover-language-status', { hasText: 'procedure' });
    assert.match(await editor.insist(click, item), /Faint: 1 of 1 procedure, exact/);
    await editor.screenshot('status');
    await editor.page.keyboard.press('Escape');
  });

  it('restarts, and then analyses an untitled copy that the walkthrough opens', async () => {
    await editor.runCommand('Faint: Restart the Server');
    await editor.runCommand('Welcome: Open Walkthrough...');
    await editor.page.locator('.quick-input-list .monaco-list-row', { hasText: 'Get Started with Faint' }).click();
    await editor.page.locator('.getting-started-step .monaco-button', { hasText: 'Open a PFL Example' }).click();
    const faded = editor.page.locator('.monaco-editor[data-uri^="untitled:"] .squiggly-inline-unnecessary');
    assert.match(await faded.first().innerText(), /steps/);
    const ticks = editor.page.locator('.getting-started-step .codicon.complete');
    await ticks.first().waitFor();
    assert.equal(await ticks.count(), 1);
    await editor.screenshot('walkthrough');
  });

  it('shows the log', async () => {
    await editor.runCommand('Faint: Show the Log');
    await editor.page.locator('.monaco-editor[data-uri^="output:"][data-uri*="Faint"]').waitFor();
  });
});
