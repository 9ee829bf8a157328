import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';

import { folderWith } from '../cli/support';
import { Editor } from './editor';

describe('in VS Code', function () {
  this.timeout(180_000);
  const editor = new Editor();

  before(async () => {
    const folder = path.join(folderWith({}), 'examples');
    fs.cpSync(path.resolve(__dirname, '../../examples'), folder, { recursive: true });
    await editor.start(folder);
  });

  afterEach(async function () {
    if (this.currentTest.isFailed()) await editor.screenshot(`failed ${this.currentTest.title}`);
  });

  after(() => editor.stop());

  describe('C', () => {
    before(() => editor.open('checksum.c'));

    it('fades a faint chain in C', async () => {
      await editor.faded('cost').first().waitFor();
      assert.ok((await editor.faded('rounds').count()) > 0);
      assert.equal(await editor.faded('sum').count(), 0);
    });

    it('shows the live variables in C', async () => {
      await editor.runCommand('View: Focus Problems');
      assert.match(await editor.hover('rounds + 1', /truly live/i), /sum/);
      await editor.screenshot('c');
      await editor.runCommand('View: Toggle Panel Visibility');
    });

    it('removes the chain by a quick fix in C', async () => {
      assert.match(await editor.quickFix('rounds = rounds'), /^Remove/);
      await editor.lines('rounds = rounds').waitFor({ state: 'detached' });
      assert.equal(await editor.lines('cost').count(), 0);
      assert.equal(await editor.lines('sum = sum').count(), 1);
    });
  });

  describe('PFL', () => {
    before(() => editor.open('faint-chain.pfl'));

    it('dims what lies outside a slice, until Escape is pressed or the file is edited', async () => {
      const dimmed = (text) => editor.lines(text).locator('[class*="TextEditorDecorationType"]', { hasText: /\w/ }).first();
      await editor.goToLine(14);
      await editor.runCommand('Faint: Show What Affects This');
      await dimmed('steps := 0').waitFor();
      assert.equal(await dimmed('steps := 0').evaluate((piece) => getComputedStyle(piece).opacity), '0.3');
      assert.equal(await dimmed('sum := sum + n').count(), 0);
      await editor.screenshot('slice');
      await editor.page.keyboard.press('Escape');
      await dimmed('steps := 0').waitFor({ state: 'detached' });

      await editor.goToLine(7);
      await editor.runCommand('Faint: Show What This Affects');
      await dimmed('sum := sum + n').waitFor();
      assert.equal(await dimmed('report := steps').count(), 0);
      await editor.page.keyboard.type(' ');
      await dimmed('sum := sum + n').waitFor({ state: 'detached' });
      await editor.page.keyboard.press('Backspace');
    });

    it('lists a slice, marks it in the scroll bar, and follows it by clicks and keys', async () => {
      const { page } = editor;
      const rows = page.locator('.sidebar .customview-tree .monaco-list-row');
      const hasMarks = () =>
        editor.find('.decorationsOverviewRuler').evaluate((ruler: HTMLCanvasElement) => {
          const { data } = ruler.getContext('2d').getImageData(3, 0, 1, ruler.height);
          return data.some((red, index) => index % 4 === 0 && data[index + 2] > red + 100);
        });
      await editor.goToLine(14);
      assert.equal(await hasMarks(), false);
      await editor.runCommand('Faint: Show What Affects This');
      await rows.and(page.locator('.selected')).filter({ hasText: '14: write sum;' }).waitFor();
      assert.deepEqual(await rows.allInnerTexts(), [
        '3: proc main() {',
        '5: read n;',
        '6: sum := 0;',
        '8: while (n > 0) {',
        '9: sum := sum + n;',
        '11: n := n - 1;',
        '14: write sum;',
      ]);
      assert.equal(await hasMarks(), true);

      await page.keyboard.press('F4');
      await editor.reachesLine(3);
      await page.keyboard.press('Shift+F4');
      await editor.reachesLine(14);
      await rows.filter({ hasText: 'sum := 0' }).click();
      await editor.reachesLine(6);
      await page.getByRole('button', { name: /^Go to the Next Line/ }).click();
      await rows.and(page.locator('.selected')).filter({ hasText: '8: while' }).waitFor();
      await editor.screenshot('slice-list');
      await page.keyboard.press('Escape');
      await page.locator('.explorer-folders-view').waitFor();
    });

    it('fades a faint chain in PFL', async () => {
      await editor.faded('report').first().waitFor();
      assert.equal(await editor.faded('sum').count(), 0);
    });

    it('shows the live variables in PFL', async () => {
      await editor.runCommand('View: Focus Problems');
      assert.match(await editor.hover('steps * 2', /truly live/i), /sum/);
      await editor.screenshot('pfl');
      await editor.runCommand('View: Toggle Panel Visibility');
    });

    it('removes the chain by a quick fix in PFL', async () => {
      assert.match(await editor.quickFix('steps := 0'), /^Remove/);
      await editor.lines('steps := 0').waitFor({ state: 'detached' });
      assert.equal(await editor.lines('report').count(), 0);
    });
  });

  describe('threads', () => {
    before(() => editor.open('threads.pfl'));

    it('links a read to the assignments that reach it, and marks other threads', async () => {
      const hover = await editor.hover('progress;', /Assigned on/);
      assert.match(hover, /line 3, line 13 in work \(another thread\)/);
      assert.match(hover, /written in parallel on line 13 in work, line 16 in work/);
      await editor.screenshot('threads');
      await editor.page.locator('.monaco-hover:visible a', { hasText: 'line 13' }).first().click();
      await editor.page.locator('#status\\.editor\\.selection', { hasText: 'Ln 13' }).waitFor();
    });

    it('explains why an assignment is needed, and goes to a step', async () => {
      await editor.goToLine(13);
      await editor.runCommand('Faint: Why Is This Needed?');
      const step = editor.page.locator('.quick-input-list .monaco-list-row', {
        hasText: "Another thread takes it from 'progress'",
      });
      await step.waitFor();
      await editor.screenshot('explanation');
      await step.click();
      await editor.page.locator('#status\\.editor\\.selection', { hasText: 'Ln 23' }).waitFor();
    });

    it('says what may read a shared variable in parallel', async () => {
      assert.match(await editor.hover('audit := step', /in parallel/), /read in parallel on line 22 in monitor/);
    });

    it('removes all useless assignments by a command', async () => {
      await editor.faded('seen').first().waitFor();
      await editor.runCommand('Faint: Remove All Useless Assignments in This File');
      await editor.lines('seen := audit').waitFor({ state: 'detached' });
      assert.equal(await editor.lines('audit').count(), 0);
      assert.equal(await editor.lines('progress := step').count(), 1);
    });
  });
});
