// Drives one window of a real VS Code, by mouse and keys.

import path from 'node:path';

import type { Locator, Page } from 'playwright-core';

import { sharedHost } from './host';

const ROOT = path.resolve(__dirname, '../..');
const PATIENCE_MILLISECONDS = 45_000;
const ATTEMPTS = 5;

export class Editor {
  page: Page;
  /** The end of the URI of the editor that is looked at. */
  private file: string;

  /** Opens a folder in a window of its own. */
  async start(folder: string) {
    const { browser, address } = await sharedHost();
    this.page = await browser.newPage();
    this.page.setDefaultTimeout(PATIENCE_MILLISECONDS);
    await this.page.goto(`${address}?folder=${encodeURIComponent(folder)}`);
  }

  async stop() {
    await this.page?.close();
  }

  /** Opens a file at the top of the folder. */
  async open(name: string) {
    this.file = `/${name}`;
    const entry = this.page.locator('.explorer-folders-view').getByRole('treeitem', { name });
    await this.insist(() => entry.dblclick(), this.find('.view-line'));
  }

  /** Turns to a file that something else has opened, such as `Untitled-1`. */
  lookAt(name: string) {
    this.file = name;
  }

  /** Faint's item in the status bar, once it has these words. */
  status(words: string | RegExp): Locator {
    return this.page.locator('.statusbar-item[id$="faint.status"]', { hasText: words });
  }

  /** Waits until the status bar says that the cursor is on this line. */
  async reachesLine(line: number) {
    await this.page.locator('#status\\.editor\\.selection', { hasText: `Ln ${line},` }).waitFor();
  }

  /** Clicks the entry with this text in the list that is open at the top. */
  async choose(text: string | RegExp) {
    await this.page.locator('.quick-input-list .monaco-list-row', { hasText: text }).click();
  }

  /** The first element that matches in any webview, such as a rendered page. */
  async inWebview(selector: string): Promise<Locator> {
    for (const end = Date.now() + PATIENCE_MILLISECONDS; Date.now() < end; await this.page.waitForTimeout(100)) {
      for (const frame of this.page.frames().slice(1)) {
        const found = frame.locator(selector).first();
        // A webview replaces its frame while it loads.
        if (await found.isVisible().catch(() => false)) return found;
      }
    }
    throw new Error(`No webview shows ${selector}.`);
  }

  /** Elements of the open file's editor. */
  find(selector: string): Locator {
    return this.page.locator(`.monaco-editor[data-uri$="${this.file}"] :is(${selector})`);
  }

  /** The lines in view that contain this text. */
  lines(text: string): Locator {
    return this.find('.view-line').filter({ hasText: text });
  }

  /** The pieces of text that are faded as unnecessary. */
  faded(text: string): Locator {
    return this.find('.squiggly-inline-unnecessary').filter({ hasText: text });
  }

  /**
   * Makes a gesture until its response shows, and returns the response's text. VS Code drops a request when its own state
   * changes: a hover with the layout, and a quick fix menu whenever one of its built-in extensions registers a provider.
   */
  async insist(gesture: () => Promise<unknown>, response: Locator): Promise<string> {
    for (let left = ATTEMPTS - 1; ; left--) {
      await gesture();
      try {
        return await response
          .filter({ visible: true })
          .first()
          .innerText({ timeout: PATIENCE_MILLISECONDS / ATTEMPTS });
      } catch (error) {
        if (left === 0) throw error;
      }
    }
  }

  /** Waits for a hover with this text over the start of `code`, and returns all of its text. */
  hover(code: string, expected: RegExp) {
    const point = async () => {
      await this.page.mouse.move(0, 0);
      await this.page.mouse.move(...(await this.placeOf(code)), { steps: 2 });
    };
    return this.insist(point, this.page.locator('.monaco-hover', { hasText: expected }));
  }

  /** Applies the first quick fix at the start of `code`, and returns its title. */
  async quickFix(code: string) {
    const click = async () => {
      await this.page.keyboard.press('Escape');
      await this.page.mouse.click(...(await this.placeOf(code)));
    };
    await this.insist(click, this.find('.lightBulbWidget, [class*="codicon-gutter-lightbulb"]'));
    const choice = this.page.locator('.action-widget .monaco-list-row.focused');
    const title = await this.insist(() => this.page.keyboard.press('Control+.'), choice);
    await this.page.keyboard.press('Enter');
    return title;
  }

  async runCommand(title: string) {
    await this.pick(`>${title}`, title);
  }

  async goToLine(line: number) {
    await this.pick(`:${line}`, `line ${line}`);
  }

  /** Types into the palette, and accepts the entry with this text once it is the selected one. */
  private async pick(input: string, entry: string) {
    const field = this.page.locator('.quick-input-box input');
    const type = async () => {
      await this.insist(() => this.page.keyboard.press('F1'), field);
      await field.fill(input);
    };
    await this.insist(type, this.page.locator('.quick-input-list .monaco-list-row.focused', { hasText: entry }));
    await this.page.keyboard.press('Enter');
  }

  /** Saves a picture of the window in .cache/screenshots. */
  async screenshot(name: string) {
    await this.page.screenshot({ path: path.join(ROOT, '.cache/screenshots', `${name}.png`) });
  }

  /**
   * The middle of the first character of `code`, and its colour. VS Code replaces a line's elements whenever it learns more
   * about it, so they are found and measured in one step.
   */
  async appearanceOf(code: string): Promise<{ x: number; y: number; colour: string }> {
    await this.lines(code).first().waitFor();
    return this.find('.view-lines').evaluate((lines, wanted) => {
      const texts = [...lines.children].map((line) => line.textContent.replaceAll('\u00a0', ' '));
      const row = texts.findIndex((text) => text.includes(wanted));
      const box = lines.children[row].firstElementChild.getBoundingClientRect();
      // The font has one width, so the column tells.
      const x = box.x + (box.width * (texts[row].indexOf(wanted) + 0.4)) / texts[row].length;
      const piece = [...lines.children[row].firstElementChild.children].find((span) => span.getBoundingClientRect().right > x);
      return { x, y: box.y + box.height / 2, colour: getComputedStyle(piece).color };
    }, code);
  }

  private async placeOf(code: string): Promise<[number, number]> {
    const { x, y } = await this.appearanceOf(code);
    return [x, y];
  }
}
