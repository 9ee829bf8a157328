import { setTimeout } from 'node:timers/promises';

import { DidChangeWatchedFilesNotification, FileChangeType, type FileEvent } from 'vscode-languageserver';

import type { Feature } from '../server';
import { pathOf } from '../uris';

/** How often the files that were read are looked at again, where no watcher reports on them. */
const POLLING_MILLISECONDS = 2000;

export const diskChanges: Feature = (server) => {
  const { connection, disk, events } = server;

  function takeNoteOf({ uri, type }: FileEvent): void {
    const changed = pathOf(uri);
    disk.forget(changed);
    const discovered = type === FileChangeType.Created ? disk.discover(changed) : [];
    const isCreatedOrDeleted = type !== FileChangeType.Changed;
    for (const path of new Set([changed, ...discovered])) server.changedOnDisk({ path, isCreatedOrDeleted });
  }

  let isPolling = false;
  async function poll(): Promise<void> {
    server.rereadUnwatchedDisk();
    if (isPolling) return;
    isPolling = true;
    const start = performance.now();
    await Promise.allSettled(server.projects.all.map((project) => project.rereadUnwatchedDisk()));
    // A large tree is looked at less often, so that most of the time goes to something else.
    await setTimeout(4 * (performance.now() - start), undefined, { ref: false });
    isPolling = false;
  }

  void server.ready.then(() => {
    if (server.isWatching) {
      // C can include a file of any name.
      void connection.client.register(DidChangeWatchedFilesNotification.type, { watchers: [{ globPattern: '**/*' }] });
    }
    const polling = setInterval(poll, POLLING_MILLISECONDS).unref();
    events.on('shutdown', () => clearInterval(polling));
  });

  connection.onDidChangeWatchedFiles(({ changes }) => {
    changes.forEach(takeNoteOf);
    // A folder that comes or goes is reported without its files.
    if (changes.some(({ type }) => type !== FileChangeType.Changed)) server.rereadDisk();
  });

  connection.onDidSaveTextDocument(({ textDocument: { uri } }) => {
    // Without a watcher, nothing else tells of a new file.
    if (!server.isWatching) takeNoteOf({ uri, type: FileChangeType.Created });
    server.rereadDisk();
  });

  return {};
};
