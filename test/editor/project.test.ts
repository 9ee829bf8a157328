import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';

import { folderWith } from '../cli/support';
import { Editor } from './editor';

const FILES = {
  '.faint.json': '{ "wholeProgram": true }',
  '.vscode/settings.json': '{ "files.refactoring.autoSave": false }',
  'job.h': 'struct job {\n  int id;\n  int tries;\n};\n\nvoid retry(struct job *job);\n',
  'retry.c': '#include "job.h"\n\nvoid retry(struct job *job) {\n  job->id++;\n  job->tries = 2;\n}\n',
  'plain.c': 'void idle(void) {}\n',
  'main.c': `#include "job.h"

int main(int argc, char **argv) {
  static struct job job;
  job.id = argc;
  job.tries = argc + 1;
  retry(&job);
  return job.id + !argv;
}
`,
};

describe('a project in VS Code', function () {
  this.timeout(180_000);
  const editor = new Editor();
  const folder = folderWith(FILES);
  const problems = (text: string) => editor.page.locator('.markers-panel .monaco-list-row', { hasText: text });
  const unsavedTabs = () => editor.page.locator('.tabs-container .tab.dirty');

  before(async () => {
    await editor.start(folder);
    await editor.open('job.h');
  });

  afterEach(async function () {
    if (this.currentTest.isFailed()) await editor.screenshot(`failed ${this.currentTest.title}`);
  });

  after(() => editor.stop());

  it('fades a member in a header that is open as C++', async () => {
    await editor.faded('tries').waitFor();
    await editor.page.locator('.statusbar-item', { hasText: 'C++' }).waitFor();
  });

  it('fills the Problems view, and says in the hover where the member is written', async () => {
    await editor.runCommand('Faint: Check the Whole Project');
    await problems('dead-assignment').nth(1).waitFor();
    assert.match(await editor.hover('tries', /nowhere/), /write tries at main.c:6, retry.c:5/);
    await editor.screenshot('project');
  });

  it('removes the member from three files, and brings it back with one Undo', async () => {
    assert.match(await editor.quickFix('tries'), /Remove the member 'tries' and all its stores/);
    await editor.lines('tries').waitFor({ state: 'detached' });
    await unsavedTabs().nth(2).waitFor();
    await problems('dead-assignment').first().waitFor({ state: 'detached' });
    await editor.screenshot('project-fixed');

    await editor.lines('int id').click();
    await editor.page.keyboard.press('Control+z');
    await unsavedTabs().first().waitFor({ state: 'detached' });
    await editor.faded('tries').waitFor();
  });

  it('leads from "checked alone" to a broken compilation database, and notices when it is mended', async () => {
    const database = path.join(folder, 'compile_commands.json');
    await editor.open('plain.c');
    await editor.status('Faint: clean').waitFor();
    fs.writeFileSync(database, '[ {');
    await editor.status('Faint: checked alone').click();
    await editor.choose('Open compile_commands.json');
    await editor.page.locator('.tab.active', { hasText: 'compile_commands.json' }).waitFor();
    await editor.open('plain.c');
    await editor.status('Faint: checked alone').waitFor();
    fs.writeFileSync(database, '[]');
    await editor.status('Faint: clean').waitFor();
  });
});
