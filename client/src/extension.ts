// Starts the server, and passes the editor's commands on to it.

import { commands, type ExtensionContext, ExtensionMode, window } from 'vscode';
import { LanguageClient, RevealOutputChannelOn, TransportKind } from 'vscode-languageclient/node';

import { FOREIGN_EXTENSIONS } from '../../server/src/languages/foreign';
import { registerExamples } from './examples';
import { registerExplanations } from './explanations';
import { registerFlowGraph } from './flow-graph/register';
import { registerManual, withRenderedRulePages } from './manual';
import { registerSlices } from './slices';
import { registerStatus } from './status';

const LANGUAGES = ['c', 'pfl', 'prolog'];

/** `.vscode/launch.json` attaches to this port. */
const DEBUG_FLAGS = ['--inspect=6009'];

let client: LanguageClient | undefined;

export async function activate(context: ExtensionContext): Promise<void> {
  const server = {
    module: context.asAbsolutePath('dist/faint.js'),
    args: ['lsp'],
    transport: TransportKind.stdio,
    options: { execArgv: context.extensionMode === ExtensionMode.Development ? DEBUG_FLAGS : [] },
  };
  const log = window.createOutputChannel('Faint', { log: true });
  client = new LanguageClient('faint', 'Faint', server, {
    documentSelector: [
      ...LANGUAGES.flatMap((language) => [
        { language, scheme: 'file' },
        { language, scheme: 'untitled' },
      ]),
      // These are not analysed, but an unsaved edit in one may use what the C files define.
      { scheme: 'file', pattern: `**/*.{c,h,${FOREIGN_EXTENSIONS.join()}}` },
    ],
    // The client would dispose of a channel of its own at a restart, and the log with it.
    outputChannel: log,
    middleware: { handleDiagnostics: (uri, diagnostics, next) => next(uri, withRenderedRulePages(diagnostics)) },
    initializationOptions: { pushDiagnostics: true },
    // The server shows each failure once. The client would show it again for every request.
    revealOutputChannelOn: RevealOutputChannelOn.Never,
  });
  context.subscriptions.push(
    log,
    commands.registerCommand('faint.removeAll', removeAll),
    commands.registerCommand('faint.checkProject', checkProject),
    commands.registerCommand('faint.restart', restart),
    commands.registerCommand('faint.showLog', () => log.show()),
    ...registerExamples(context),
    ...registerExplanations(client),
    ...registerFlowGraph(client, context),
    ...registerManual(context),
    ...registerSlices(client),
    ...registerStatus(client, [...LANGUAGES, 'cpp']),
  );
  await client.start();
}

export async function deactivate(): Promise<void> {
  await client?.stop();
}

async function removeAll(): Promise<void> {
  const uri = window.activeTextEditor?.document.uri;
  if (uri) await commands.executeCommand('faint.server.removeAll', uri.toString());
}

async function checkProject(): Promise<void> {
  await commands.executeCommand('workbench.action.problems.focus');
  await commands.executeCommand('faint.server.checkProject');
}

async function restart(): Promise<void> {
  // A server that hangs does not answer in time. The client then ends its process, and a new one can start all the same.
  if (client?.isRunning()) await client.stop().catch((error: unknown) => client?.warn('The server did not stop.', error, false));
  await client?.start();
}
