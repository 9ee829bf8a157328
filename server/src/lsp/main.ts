// The language server. A new feature is one file and one line in this table.

import { isMainThread } from 'node:worker_threads';

import type { InitializeResult, ServerCapabilities } from 'vscode-languageserver';

import manifest from '../../../package.json';
import { checkProject } from './features/check-project';
import { codeActions } from './features/code-actions';
import { commands } from './features/commands';
import { diagnostics } from './features/diagnostics';
import { diskChanges } from './features/disk-changes';
import { hover } from './features/hover';
import { obstacles } from './features/obstacles';
import { removeAll } from './features/remove-all';
import { settingChanges } from './features/setting-changes';
import { slices } from './features/slices';
import { textSync } from './features/text-sync';
import { flowGraph } from './features/flow-graph';
import { navigation } from './features/navigation';
import { inlayHints } from './features/inlay-hints';
import { status } from './features/status';
import { explain } from './features/explain';
import { connect } from './lifecycle';
import { Messages } from './messages';
import { serveProject } from './project/thread';
import { type Feature, Server } from './server';

/** `commands` comes last, since it announces those that the others have added. */
const FEATURES: readonly Feature[] = [
  textSync,
  diskChanges,
  settingChanges,
  diagnostics,
  checkProject,
  hover,
  codeActions,
  removeAll,
  slices,
  explain,
  status,
  obstacles,
  inlayHints,
  navigation,
  flowGraph,
  commands,
];

if (!isMainThread) void serveProject();

export function serve(): void {
  const connection = connect();
  const messages = new Messages(connection);
  // Unhandled rejections arrive here too.
  process.on('uncaughtException', (error) => messages.fail('finish a task', error));
  // The client is gone, and nobody is left to tell.
  process.stdout.on('error', () => process.exit(1));

  connection.onInitialize((parameters): InitializeResult => {
    const server = new Server(connection, messages, parameters);
    connection.onShutdown(() => void server.events.emit('shutdown'));
    const capabilities: ServerCapabilities = {};
    for (const feature of FEATURES) Object.assign(capabilities, feature(server));
    return { capabilities, serverInfo: { name: manifest.name, version: manifest.version } };
  });
  connection.listen();
}
