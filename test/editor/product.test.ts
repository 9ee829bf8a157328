import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';

import { folderWith } from '../cli/support';
import { Editor } from './editor';

const PROGRAM = 'proc main() {\n  var size, copy;\n  size := 42;\n  copy := size;\n  write copy;\n}\n';

const FILES = {
  'a.pfl': PROGRAM,
  '.vscode/settings.json': '{}',
  '.faint.json': '{\n  "exclude": ["vendored.c"]\n}\n',
  'vendored.c': 'void f(int n) {\n  n = 1;\n}\n',
  'inline.h': 'static inline void g(int n) {\n  n = n + 1;\n}\n',
  'uses.c': '#include "far.h"\n\nint h(void) {\n  return FAR;\n}\n',
  'script.pl': 'print "hello";\n',
};

describe('the extension in VS Code', function () {
  this.timeout(180_000);
  const editor = new Editor();
  let folder: string;

  before(async () => {
    folder = folderWith(FILES);
    await editor.start(folder);
    await editor.open('a.pfl');
  });

  afterEach(async function () {
    if (this.currentTest.isFailed()) await editor.screenshot(`failed ${this.currentTest.title}`);
  });

  after(() => editor.stop());

  const line = (pattern: RegExp) => editor.find('.view-line').filter({ hasText: pattern });

  it('shows a constant as an inlay hint', async () => {
    assert.match(await line(/write.*42/).innerText(), /copy\W*\/\*\sis\s42\s\*\/\W*;/);
  });

  it('shows the live variables once the setting is on', async () => {
    fs.writeFileSync(path.join(folder, '.vscode/settings.json'), JSON.stringify({ 'faint.liveVariableHints': true }));
    assert.match(await line(/live:\scopy/).innerText(), /write/);
  });

  it('counts the hints in the status bar, says that the answer is exact, and goes to one', async () => {
    const item = editor.status('Faint: 2 hints');
    const tooltip = editor.page.locator('.monaco-hover', { hasText: 'procedure' });
    assert.match(await editor.insist(() => item.hover(), tooltip), /1 of 1 procedure, exact/);
    await item.click();
    await editor.choose('Line 5');
    await editor.reachesLine(5);
  });

  it('leads from an excluded file to its setting', async () => {
    await editor.open('vendored.c');
    await editor.status('Faint: excluded').click();
    await editor.choose('Change the Setting');
    await editor.page.locator('.tab.active', { hasText: '.faint.json' }).waitFor();
    await editor.reachesLine(2);
  });

  it('asks for the folder of a missing header, and then calls the file clean', async () => {
    const library = folderWith({ 'far.h': '#define FAR 1\n' });
    await editor.open('uses.c');
    await editor.status('Faint: missing header').click();
    await editor.screenshot('status');
    await editor.choose('Choose the Folder of far.h');
    await editor.page.locator('.quick-input-list .monaco-list-row', { hasText: '.vscode' }).waitFor();
    await editor.page.locator('.quick-input-box input').fill(`${library}/`);
    await editor.page.locator('.quick-input-list .monaco-list-row', { hasText: '.vscode' }).waitFor({ state: 'detached' });
    await editor.page.keyboard.press('Enter');
    await editor.status('Faint: clean').waitFor();
  });

  it('opens a header as C that was not analysed', async () => {
    await editor.open('inline.h');
    await editor.status('Faint: not analysed').click();
    await editor.choose('Open It as C');
    await editor.status('Faint: 1 finding').waitFor();
  });

  it("renders a rule's page", async () => {
    await editor.hover('n = n', /dead-assignment/);
    await editor.page.locator('.monaco-hover:visible a', { hasText: 'dead-assignment' }).click();
    assert.equal(await (await editor.inWebview('h1')).innerText(), 'dead-assignment');
    await editor.runCommand('View: Close All Editors');
  });

  it('leaves .pl to Perl', async () => {
    await editor.open('script.pl');
    assert.match(await editor.page.locator('#status\\.editor\\.mode').innerText(), /Perl/);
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
    // Beside the example there is no room for a step's media.
    assert.ok(await editor.page.locator('.getting-started-step.expanded').getByText('Hover a variable').isVisible());
    await editor.screenshot('walkthrough');
  });

  it('has hovers in the Prolog example of the walkthrough', async () => {
    await editor.page.locator('.getting-started-step', { hasText: 'See what Prolog' }).click();
    await editor.page.locator('.getting-started-step .monaco-button', { hasText: 'Open a Prolog Example' }).click();
    editor.lookAt('Untitled-2');
    assert.match(await editor.hover('append([]', /succeeds/), /third argument is ground exactly when the first two are/);
    assert.notEqual((await editor.appearanceOf('append([]')).colour, (await editor.appearanceOf('Ys)')).colour);
  });

  it('has a page in the Extensions view with no image or link that cannot work there', async () => {
    await editor.runCommand('View: Show Extensions');
    await editor.page.locator('.extension-list-item', { hasText: 'Faint' }).first().click();
    const overview = await editor.inWebview('body:has-text("fade as you type")');
    assert.equal(await overview.locator('img, a:not(#scroll-to-top)').count(), 0);
  });

  it('shows the log', async () => {
    await editor.runCommand('Faint: Show the Log');
    await editor.page.locator('.monaco-editor[data-uri^="output:"][data-uri*="Faint"]').waitFor();
  });
});
