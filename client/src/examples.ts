// Opens unsaved copies of the examples, so that a fix never changes the installed files.

import fs from 'node:fs/promises';
import path from 'node:path';

import { commands, type Disposable, type ExtensionContext, ViewColumn, window, workspace } from 'vscode';

const LANGUAGES: Partial<Record<string, string>> = { '.c': 'c', '.pfl': 'pfl', '.prolog': 'prolog' };

export function registerExamples(context: ExtensionContext): Disposable[] {
  const folder = context.asAbsolutePath('examples');

  /** The walkthrough names an example, and stays in view beside it. */
  async function open(wanted?: string): Promise<void> {
    const entries = await fs.readdir(folder, { recursive: true });
    const names = entries.filter((entry) => path.extname(entry) in LANGUAGES).map((entry) => entry.replaceAll(path.sep, '/'));
    const name = names.find((each) => each === wanted) ?? (await window.showQuickPick(names.sort(), { title: 'Examples' }));
    if (!name) return;
    const content = await fs.readFile(path.join(folder, name), 'utf8');
    const copy = await workspace.openTextDocument({ language: LANGUAGES[path.extname(name)], content });
    await window.showTextDocument(copy, wanted ? ViewColumn.Two : ViewColumn.Active);
  }

  return [commands.registerCommand('faint.openExample', open)];
}
