// What the editor can do about each reason why a file shows less than it might.

import fs from 'node:fs';
import path from 'node:path';

import { commands, ConfigurationTarget, languages, Range, type TextDocument, Uri, window, workspace } from 'vscode';
import type { LanguageClient } from 'vscode-languageclient/node';

import type { Cure, Obstacle } from '../../server/src/lsp/obstacle';

export interface Action {
  readonly title: string;
  readonly run: () => unknown;
}

export function obstaclesOf(client: LanguageClient, document: TextDocument): Promise<Obstacle[]> {
  return client.sendRequest('faint/obstacles', {
    textDocument: client.code2ProtocolConverter.asTextDocumentIdentifier(document),
  });
}

export const commandAction = (title: string, command: string, ...values: unknown[]): Action => ({
  title,
  run: () => commands.executeCommand(command, ...values),
});

export function actionFor(cure: Cure, document: TextDocument): Action {
  switch (cure.kind) {
    case 'wait':
      return { title: 'Wait for the Index', run: () => undefined };
    case 'read the log':
      return commandAction('Show the Log', 'faint.showLog');
    case 'read the manual':
      return commandAction('Open the Manual', 'faint.openManual', cure.page);
    case 'open as C':
      return { title: 'Open It as C', run: () => languages.setTextDocumentLanguage(document, 'c') };
    case 'change a setting':
      return { title: 'Change the Setting', run: () => showSetting(cure.name, cure.path, document) };
    case 'edit the baseline':
      return commandAction('Open the Baseline', 'vscode.open', Uri.file(cure.path));
    case 'mend a file':
      return commandAction(`Open ${path.basename(cure.path)}`, 'vscode.open', Uri.file(cure.path));
    case 'find a header':
      return { title: `Choose the Folder of ${cure.name}…`, run: () => addFolderOf(cure.name, document) };
    case 'edit the code': {
      const { line, character } = cure.range.start;
      const selection = new Range(line, character, line, character);
      return { title: `Go to Line ${line + 1}`, run: () => window.showTextDocument(document, { selection }) };
    }
  }
}

async function showSetting(name: string, projectFile: string | undefined, document: TextDocument): Promise<void> {
  if (projectFile === undefined) {
    const { workspaceValue, workspaceFolderValue } = workspace.getConfiguration('faint', document).inspect(name) ?? {};
    const shared = workspaceValue ? 'openWorkspaceSettings' : 'openSettings';
    const page = workspaceFolderValue && workspace.workspaceFile ? 'openFolderSettings' : shared;
    return commands.executeCommand(`workbench.action.${page}`, { query: `@id:faint.${name}` });
  }
  const settings = await workspace.openTextDocument(projectFile);
  const place = settings.positionAt(settings.getText().indexOf(`"${name}"`));
  await window.showTextDocument(settings, { selection: new Range(place, place) });
}

async function addFolderOf(header: string, document: TextDocument): Promise<void> {
  const root = (workspace.getWorkspaceFolder(document.uri) ?? workspace.workspaceFolders?.[0])?.uri;
  const title = `The Folder of ${header}`;
  const [folder] =
    (await window.showOpenDialog({ title, defaultUri: root, canSelectFiles: false, canSelectFolders: true })) ?? [];
  if (!folder) return;
  if (!fs.existsSync(path.join(folder.fsPath, header)))
    return void window.showWarningMessage(withoutLinks(`There is no ${header} in ${folder.fsPath}.`));
  const settings = workspace.getConfiguration('faint', root);
  const entry =
    root && workspace.getWorkspaceFolder(folder)?.uri.path === root.path
      ? path.relative(root.fsPath, folder.fsPath) || '.'
      : folder.fsPath;
  const entries = new Set([...settings.get<string[]>('includePaths', []), entry]);
  await settings.update('includePaths', [...entries], root ? ConfigurationTarget.WorkspaceFolder : ConfigurationTarget.Global);
}

/** In a notification, VS Code makes a link of `[text](target)`. */
export const withoutLinks = (text: string): string => text.replaceAll('](', '] (');
