import { DidChangeWatchedFilesNotification, FileChangeType } from 'vscode-languageserver';

import type { Feature, Server } from '../server';
import { pathOf } from '../uris';

export const diskChanges: Feature = (server) => {
  const { connection, disk, workspace } = server;

  server.events.on('ready', () => {
    if (!server.client.workspace?.didChangeWatchedFiles?.dynamicRegistration) return;
    // C can include a file of any name.
    void connection.client.register(DidChangeWatchedFilesNotification.type, { watchers: [{ globPattern: '**/*' }] });
  });

  connection.onDidChangeWatchedFiles(({ changes }) => {
    for (const { uri, type } of changes) {
      const changed = pathOf(uri);
      disk.forget(changed);
      const discovered = type === FileChangeType.Created ? disk.discover(changed) : [];
      const movesName = type !== FileChangeType.Changed;
      for (const path of new Set([changed, ...discovered])) workspace.changedOnDisk({ path, movesName });
    }
    // A folder that comes or goes is reported without its files.
    if (changes.some(({ type }) => type !== FileChangeType.Changed)) rereadDisk(server);
  });

  return {};
};

/** Catches the changes that no watcher reports: some clients have none, and none looks outside the workspace. */
export function rereadDisk({ disk, workspace }: Server): void {
  for (const path of disk.forgetChanged()) workspace.changedOnDisk({ path, movesName: false });
}
