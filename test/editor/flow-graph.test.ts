import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';

import { folderWith } from '../cli/support';
import { contrastsIn } from './contrast';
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

const WORKERS = fs.readFileSync('examples/workers.c', 'utf8');

/** Its picture is a staircase, whose entry lies far from the middle. */
const STAIRS = `int pick(int wanted_position) {
${[...Array(24).keys()].map((step) => `  if (wanted_position == ${step}) return wanted_position * wanted_position + ${step};`).join('\n')}
  return 0;
}
`;

const THEMES = {
  'Default High Contrast': 'vscode-high-contrast',
  'Default High Contrast Light': 'vscode-high-contrast-light',
  'Default Light Modern': 'vscode-light',
  'Default Dark Modern': 'vscode-dark',
};

describe('the flow graph panel', function () {
  this.timeout(180_000);
  const editor = new Editor();
  const folder = folderWith({
    'sum.pfl': PROGRAM,
    'chain.pfl': fs.readFileSync('examples/faint-chain.pfl', 'utf8'),
    'workers.c': WORKERS,
    'stairs.c': STAIRS,
    '.vscode/settings.json': '{}',
  });
  const panel = () => editor.page.frameLocator('iframe.webview.ready').frameLocator('#active-frame');
  const shape = (selector, hasText) => panel().locator(`svg ${selector}`).filter({ hasText });
  const label = (text) => shape('text', text);
  const button = (name) => panel().getByRole('button', { name, exact: true });
  const story = (hasText) => panel().locator('#stepper').filter({ hasText }).waitFor();
  const cursorOn = (line) => editor.page.locator('.active-line-number:visible', { hasText: new RegExp(`^${line}$`) }).waitFor();
  const tab = (name) => editor.page.locator('.tabs-container .tab', { hasText: name });
  const press = (key) => editor.page.keyboard.press(key);

  /** With the bare mouse, so that whatever lies on top gets the click. */
  async function clickOn(target) {
    await panel().locator('body[data-state=drawn]').waitFor();
    const { x, y, width, height } = await target.boundingBox();
    await editor.page.mouse.click(x + width / 2, y + height / 2);
  }

  async function useTheme(name) {
    fs.writeFileSync(path.join(folder, '.vscode/settings.json'), JSON.stringify({ 'workbench.colorTheme': name }));
    await panel().locator(`body[data-vscode-theme-kind=${THEMES[name]}]`).waitFor();
  }

  async function screenshot(name) {
    await editor.page.mouse.move(300, 700);
    await editor.page.waitForFunction('document.querySelector(".part.statusbar").getAnimations().length === 0');
    await editor.screenshot(`flow-graph-${name}`);
  }

  async function assertSamePlace(target, before) {
    const after = await target.boundingBox();
    for (const side of ['x', 'y', 'width'])
      assert.ok(Math.abs(after[side] - before[side]) < 2, `${side}: ${before[side]}, and then ${after[side]}`);
  }

  async function stepTo(text, key) {
    for (let left = 60; !(await panel().locator('#step-title').innerText()).includes(text); left--) {
      assert.ok(left > 0, `no step is about ${text}`);
      await press(key);
    }
  }

  async function save(format) {
    const file = path.join(folder, `main-truly-live.${format}`);
    await button(`Save as ${format.toUpperCase()}`).click();
    const dialog = editor.page.locator('.quick-input-widget');
    await dialog.getByText('.vscode').waitFor();
    await dialog.getByRole('button', { name: 'OK' }).click();
    await editor.page.getByText(`Saved ${path.basename(file)}`).waitFor();
    return fs.readFileSync(file);
  }

  before(async () => {
    await editor.start(folder);
    await editor.open('sum.pfl');
    await editor.open('chain.pfl');
    await editor.faded('steps').first().waitFor();
    await press('Control+b');
    await editor.runCommand('Faint: Show Flow Graph');
  });

  afterEach(async function () {
    if (this.currentTest.isFailed()) await editor.screenshot(`failed ${this.currentTest.title}`);
  });

  after(() => editor.stop());

  it('goes to the statement or the point that is clicked, also inside a loop', async () => {
    await label('n, sum, steps, report ← unset').waitFor();
    const lines = { 'sum := sum + n': 9, 'steps := steps + 1': 10, 'n := n - 1': 11, '[false]': 13 };
    for (const [text, line] of Object.entries(lines)) {
      await clickOn(label(text));
      await cursorOn(line);
      await shape('.current', text).waitFor();
    }
    await clickOn(label('exit'));
    await cursorOn(15);
    await clickOn(label(/^7 /));
    await cursorOn(10);
    await useTheme('Default Light Modern');
    await screenshot('light');
    await useTheme('Default Dark Modern');
  });

  it('saves a picture that stands alone, in the colours for paper', async () => {
    const svg = (await save('svg')).toString();
    assert.match(svg, /^<svg [^>]*xmlns=.*<polygon fill="white".*steps := steps \+ 1 \(faint\)/s);
    assert.doesNotMatch(svg, /var\(|href|class="reach"/);
    const png = await save('png');
    assert.equal(png.toString('latin1', 1, 4), 'PNG');
    assert.ok(png.readUInt32BE(20) > 1500, 'tall enough for a slide');
  });

  it('keeps its place and zoom through edits, and through a broken statement', async () => {
    const fitted = await label('steps := steps + 1').boundingBox();
    await button('Zoom in').click();
    await editor.page.mouse.move(660, 500);
    await editor.page.mouse.down();
    await editor.page.mouse.move(660, 300, { steps: 3 });
    await editor.page.mouse.up();
    const chosen = await label('steps := steps + 1').boundingBox();
    assert.ok(chosen.width > 1.2 * fitted.width && chosen.y < fitted.y - 150);

    await editor.lines('read n').click();
    await panel().locator('#viewport').hover();
    await shape('.current', 'read n').waitFor({ state: 'attached' });
    await editor.page.mouse.wheel(0, 300);
    while ((await label('read n').boundingBox()).y > 200) await editor.page.waitForTimeout(50);
    await panel().locator('#viewport').press('ArrowDown');
    const before = await label('write sum').boundingBox();
    // The panel reports its focus late, and may take it back from the text.
    await editor.insist(async () => {
      await tab('chain.pfl').click();
      await press('End');
      await editor.page.keyboard.insertText(' write n');
    }, editor.lines('read n; write n'));
    await panel().getByText('main is not analysed').waitFor();
    await editor.page.keyboard.insertText(';');
    await label('write n').waitFor({ state: 'attached' });
    await assertSamePlace(label('write sum'), before);
    await press('Control+s');
  });

  it('comes back after a reload, in the same place', async () => {
    await panel().getByLabel('Analysis').selectOption('live');
    await label('{n, steps, sum}').first().waitFor({ state: 'attached' });
    const before = await label('write sum').boundingBox();
    await editor.runCommand('Developer: Reload Window');
    await editor.page.waitForEvent('load');
    await label('write sum').waitFor();
    assert.equal(await panel().getByLabel('Analysis').inputValue(), 'live');
    await assertSamePlace(label('write sum'), before);
  });

  it('draws branches and a spawn, and marks the step at the cursor', async () => {
    await tab('sum.pfl').click();
    editor.lookAt('/sum.pfl');
    await panel().getByLabel('Analysis').selectOption('truly-live');
    await shape('.faded', 'trace := n * 2 (faint)').waitFor();
    assert.equal(await panel().locator('.branch').count(), 2);
    assert.equal(await shape('.thread', 'thread monitor').count(), 1);
    await editor.goToLine(6);
    await shape('.current', 'read n').waitFor();
    await screenshot('dark');
  });

  it('goes into a callee on a click, and to the source from the keyboard', async () => {
    await clickOn(label('add(n)'));
    await shape('.faded', 'trace := trace + 1').waitFor();
    await panel().locator('#viewport').press('0');
    for (const key of ['Tab', 'Tab', 'Enter']) await press(key);
    await cursorOn(13);
    await shape('.current', 'n > 0').waitFor();
  });

  it('lists the constraints of the chosen analysis', async () => {
    await panel().getByRole('tab', { name: 'Constraints' }).click();
    await panel().getByLabel('Analysis').selectOption('live');
    await panel().getByText('L[3] ⊇ (L[4] ∖ {total}) ∪ {total, n}').waitFor();
    await screenshot('constraints');
    await panel().getByRole('tab', { name: 'Graph' }).click();
  });

  it('steps through the solving, forward and back, into each procedure and thread', async () => {
    const boxes = async () =>
      (await panel().locator('svg .point text').allTextContents()).map((text) => text.replace(/\s/g, ' '));
    const solution = await boxes();
    await button('Step through').click();
    await story('Point 2 of monitor');
    await tab('Flow Graph: monitor').waitFor();
    await button('Next').click();
    await story(
      /In hand\s*L\[1\] ⊇ L\[2\] ∪ \{total\}.*Changed\s*L\[1\] gains total.*Worklist\s*points: empty.*procedures: .*add/s,
    );
    assert.deepEqual(await boxes(), ['1 entry  {total}', '2 exit  {}']);
    await button('Back').click();
    assert.deepEqual(await boxes(), ['1 entry  ?', '2 exit  {}']);

    await stepTo('Point 3 of add', 'n');
    await shape('.in-hand', 'total := total + n').waitFor();
    await screenshot('steps');
    await press('End');
    await stepTo('What runs beside add', 'p');
    await story('interference(p)');
    assert.deepEqual(await boxes(), solution);
  });

  it('stays at its step through an edit, and says when an analysis has no steps', async () => {
    await press('Home');
    await press('n');
    await editor.lines('proc monitor').click();
    await press('End');
    await editor.page.keyboard.insertText(' write trace;');
    await story(/2 of \d+.*Point 2 of monitor.*L\[2\] gains total/s);
    await editor.runCommand('File: Revert File');
    await story('Point 1 of monitor');
    await editor.lines('while (n > 0)').click();
    await panel().getByLabel('Analysis').selectOption('constants');
    await panel().getByText('cannot be stepped through').waitFor();
    await panel().getByLabel('Analysis').selectOption('live');
    await panel().locator('#notice').waitFor({ state: 'hidden' });
    await button('Next').click();
  });

  it('has text with a contrast of 4.5:1 in every theme', async () => {
    await press('Home');
    await stepTo('Point 3 of main ', 'PageDown');
    for (const theme of Object.keys(THEMES)) {
      await useTheme(theme);
      for (const [name, sample] of [
        ['Constraints', 'every point p'],
        ['Graph', 'thread monitor'],
      ]) {
        await panel().getByRole('tab', { name }).click();
        const contrasts = await contrastsIn(panel().locator('body'));
        assert.ok(contrasts.some(({ text }) => text === sample));
        assert.deepEqual(
          contrasts.filter(({ ratio }) => ratio < 4.5),
          [],
          theme,
        );
      }
    }
    await press('Escape');
    await panel().locator('#stepper').waitFor({ state: 'hidden' });
    await tab('Flow Graph: add').waitFor();
  });

  it('says that its file is closed, and opens it again', async () => {
    await tab('chain.pfl').click({ button: 'middle' });
    await tab('sum.pfl').click({ button: 'middle' });
    await panel().getByText('sum.pfl is closed').waitFor();
    assert.equal(await panel().locator('svg').count(), 0);
    await button('Open it again').click();
    await label('total := total + n').waitFor();
    await cursorOn(13);
  });

  it('enters the function of a thread in C', async () => {
    await press('Control+b');
    await editor.open('workers.c');
    await press('Control+b');
    await editor.goToLine(WORKERS.split('\n').findIndex((line) => line.includes('pthread_create')) + 1);
    await label('thread monitor').waitFor();
    await button('Fit').click();
    await clickOn(label('thread monitor'));
    await tab('Flow Graph: monitor').waitFor();
  });

  it('shows the entry of a wide picture, also after a change of analysis', async () => {
    const showsEntry = async () => {
      const [entry, frame] = [await label('entry').boundingBox(), await panel().locator('#viewport').boundingBox()];
      return frame.x <= entry.x && entry.x + entry.width <= frame.x + frame.width;
    };
    await press('Control+b');
    await tab('workers.c').click();
    await editor.open('stairs.c');
    await label(/entry\s+\{wanted_position\}/).waitFor();
    assert.ok(await showsEntry());
    await panel().getByLabel('Analysis').selectOption('constants');
    await label(/entry\s+\{wanted_position\}/).waitFor({ state: 'detached' });
    assert.ok(await showsEntry());
  });
});
