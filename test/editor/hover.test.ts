import assert from 'node:assert/strict';

import { folderWith } from '../cli/support';
import { Editor } from './editor';

const TOTALS = `#include <stdio.h>

static int total;

void report(void) {
  printf("%d\\n", total);
}

void add(int step) {
  int twice;
  twice = step * 2;
  total = twice;
  report();
}

void reset(int start) {
  total = start;
}

void subscribe_to_changes(int *);
void watch(int level) {
  int threshold;
  subscribe_to_changes(&threshold);
  threshold = level;
}
`;

const WRONG_ORDER = `var a := 1, b := 0, c := 0, d;
proc main() {
  { d := c; b := a; } || { c := b; }
  write d;
}
`;

describe('hovers and "Why" in VS Code', function () {
  this.timeout(180_000);
  const editor = new Editor();
  const steps = () => editor.page.locator('.quick-input-list .monaco-list-row');
  const cursorOn = (line: number) => editor.page.locator('#status\\.editor\\.selection', { hasText: `Ln ${line},` }).waitFor();

  /** Asks from the context menu at the start of `code`. */
  async function askWhy(code: string) {
    const { x, y } = await editor.appearanceOf(code);
    const entry = editor.page.getByRole('menuitem', { name: 'Why Is This Needed?' });
    await editor.insist(() => editor.page.mouse.click(x, y, { button: 'right' }), entry);
    await entry.hover();
    await editor.page.keyboard.press('Enter');
  }

  before(async () => {
    await editor.start(folderWith({ 'totals.c': TOTALS, 'order.pfl': WRONG_ORDER }));
    await editor.open('totals.c');
    // A hover that comes before the analysis is asked for again only after a long wait.
    await editor.status(/clean|finding|hint/).waitFor();
  });

  afterEach(async function () {
    if (this.currentTest.isFailed()) await editor.screenshot(`failed ${this.currentTest.title}`);
  });

  after(() => editor.stop());

  it('leads with the verdict, whose line is a link', async () => {
    const hover = await editor.hover('twice = step', /truly live/);
    assert.match(
      hover,
      /^This value of twice is needed, because it reaches the call of printf on line 6\.\s+Live and truly live/,
    );
    await editor.screenshot('hover');
    await editor.page.locator('.monaco-hover:visible a', { hasText: 'line 6' }).first().click();
    await cursorOn(6);
  });

  it('says on a declaration that its variable is needed', async () => {
    const hover = await editor.hover('twice;', /no value yet/);
    assert.match(hover, /^twice is needed, because it reaches the call of printf on line 6\./);
    assert.doesNotMatch(hover, /no run reads/);
  });

  it('says on the declaration of a static that it is needed', async () => {
    const hover = await editor.hover('total;', /needed/);
    assert.match(hover, /^total is needed, because it reaches the call of printf on line 6\./);
  });

  it('lists the steps from a parameter, and walks them with the keys', async () => {
    await askWhy('step)');
    await steps().filter({ hasText: "'report' is called while 'total' holds it" }).waitFor();
    const list = await editor.page.locator('.quick-input-widget').innerText();
    assert.match(list, /The value passed in 'step' is needed, because it reaches the call of 'printf' on line 6\./);
    assert.doesNotMatch(list, /thread/);
    await editor.screenshot('why');
    await editor.page.keyboard.press('ArrowDown');
    await cursorOn(11);
    await editor.page.keyboard.press('Escape');
    await cursorOn(9);
  });

  it('names outside code in the steps from a read, and goes to one', async () => {
    await askWhy('start;');
    await steps().filter({ hasText: "Outside code may call 'report' while 'total' holds it" }).click();
    await cursorOn(5);
  });

  it('shows all of a long step', async () => {
    await askWhy('level;');
    const step = steps().filter({ hasText: 'That store counts as needed' });
    assert.match(
      (await step.innerText()).replace(/\s*line \d+\s+/, ' '),
      /'threshold' is not tracked, because its address is passed to subscribe_to_changes/,
    );
    await editor.screenshot('why-long');
    await editor.page.keyboard.press('Escape');
  });

  it('shows all of the reason where there are no steps', async () => {
    await askWhy('threshold;');
    const title = editor.page.locator('.quick-input-title', { hasText: 'counts as needed' });
    assert.match(
      await title.innerText(),
      /is not tracked, because its address is passed to subscribe_to_changes, .* \(line 23\)\.$/,
    );
    assert.ok(await title.evaluate((element) => element.scrollWidth <= element.clientWidth));
    await editor.screenshot('why-no-steps');
    await editor.page.keyboard.press('Escape');
  });

  it('agrees with the exact answer in PFL', async () => {
    await editor.open('order.pfl');
    await editor.faded('b').first().waitFor();
    const hover = await editor.hover('b := a', /not needed/);
    assert.match(hover, /Live but not truly live after this/);
    assert.doesNotMatch(hover, /can reach an output/);
    await editor.screenshot('hover-exact');
  });
});
