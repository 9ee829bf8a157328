import path from 'node:path';

import type { Connection, InitializeParams, WorkspaceFoldersChangeEvent } from 'vscode-languageserver';
import { URI } from 'vscode-uri';

import { obtain } from '../base/collections';
import { foldersAbove } from '../base/paths';
import { isInside, statusOf } from '../host/folders';
import { missingFoldersOf, type ProjectFiles } from '../host/project-files';
import { chosenInEditor, PROJECT_FILE, readSettings, type Settings } from '../workspace/settings';
import type { Messages } from './messages';
import { pathOf } from './uris';

export const SECTION = 'faint';

/** The folder whose settings a file has. */
export function folderOf(folders: readonly string[], file: string): string {
  const innermostFirst = folders.toSorted((first, second) => second.length - first.length);
  return innermostFirst.find((candidate) => isInside(candidate, file)) ?? folders[0] ?? path.dirname(file);
}

/** The workspace's folders, and the editor's settings for each, which are laid over those of a project file. */
export class Configuration {
  folders: readonly string[];
  private readonly settingsByFolder = new Map<string, Promise<object>>();
  private readonly canAsk: boolean;
  /** The settings that the client pushed, for a client without `workspace/configuration`. */
  private received: unknown;

  constructor(
    private readonly connection: Connection,
    private readonly messages: Messages,
    private readonly projectFiles: ProjectFiles,
    { capabilities, workspaceFolders, rootUri, initializationOptions }: InitializeParams,
  ) {
    this.folders = (workspaceFolders?.map((folder) => folder.uri) ?? (rootUri ? [rootUri] : [])).map((uri) => pathOf(uri));
    this.canAsk = capabilities.workspace?.configuration ?? false;
    this.received = initializationOptions;
  }

  async settingsFor(file: string): Promise<Settings> {
    const folder = folderOf(this.folders, file);
    const chosen = await this.chosenIn(folder);

    const project = this.projectFiles.nearest(file);
    if (project.problem) this.messages.warnOnce(project.problem);
    const { settings, problems } = readSettings(chosen, folder, project.settings);
    for (const { name, cause } of problems) this.messages.warnOnce(`The setting ${SECTION}.${name} is ignored. ${cause}.`);
    for (const sentence of missingFoldersOf(settings)) this.messages.warnOnce(sentence);
    return settings;
  }

  /** The project file that counts for a file, if its own settings pass a test. */
  projectFileWhere(file: string, test: (settings: Settings) => boolean): string | undefined {
    if (!test(this.projectFiles.nearest(file).settings)) return undefined;
    return foldersAbove(file)
      .map((folder) => path.join(folder, PROJECT_FILE))
      .find((candidate) => statusOf(candidate));
  }

  async chosenByFolder(): Promise<Map<string, object>> {
    return new Map(await Promise.all(this.folders.map(async (folder) => [folder, await this.chosenIn(folder)] as const)));
  }

  changeSettings(received: unknown): void {
    this.received = received ?? this.received;
    this.settingsByFolder.clear();
  }

  changeFolders({ added, removed }: WorkspaceFoldersChangeEvent): void {
    const gone = removed.map((folder) => pathOf(folder.uri));
    this.folders = [...this.folders.filter((folder) => !gone.includes(folder)), ...added.map((folder) => pathOf(folder.uri))];
    // Nobody reports a change to the settings of a folder while it is outside the workspace.
    this.settingsByFolder.clear();
  }

  private chosenIn(folder: string): Promise<object> {
    return obtain(this.settingsByFolder, folder, () => this.fetch(folder));
  }

  private async fetch(folder: string): Promise<object> {
    const asked = this.canAsk ? await this.ask(folder) : undefined;
    return chosenInEditor(asked ?? this.received);
  }

  private ask(folder: string): Promise<unknown> {
    return this.connection.workspace
      .getConfiguration({ scopeUri: URI.file(folder).toString(), section: SECTION })
      .catch((error: unknown) => this.messages.fail('read its settings', error));
  }
}
