// Starts the server, and passes the editor's commands on to it.

import { commands, type ExtensionContext, window } from 'vscode';
import { LanguageClient, RevealOutputChannelOn, TransportKind } from 'vscode-languageclient/node';

import { registerSlices } from './slices';

const LANGUAGES = ['c', 'pfl'];

let client: LanguageClient | undefined;

export async function activate(context: ExtensionContext): Promise<void> {
  const server = { module: context.asAbsolutePath('dist/faint.js'), args: ['lsp'], transport: TransportKind.stdio };
  client = new LanguageClient('faint', 'Faint', server, {
    documentSelector: [
      ...LANGUAGES.flatMap((language) => [
        { language, scheme: 'file' },
        { language, scheme: 'untitled' },
      ]),
      // VS Code opens these as C++ or plain text, but their unsaved edits matter to the C files that include them.
      { scheme: 'file', pattern: '**/*.{h,inc,def}' },
    ],
    initializationOptions: { pushDiagnostics: true },
    // The server shows each failure once. The client would show it again for every request.
    revealOutputChannelOn: RevealOutputChannelOn.Never,
  });
  context.subscriptions.push(commands.registerCommand('faint.removeAll', removeAll), ...registerSlices(client));
  await client.start();
}

export async function deactivate(): Promise<void> {
  await client?.stop();
}

async function removeAll(): Promise<void> {
  const uri = window.activeTextEditor?.document.uri;
  if (uri) await commands.executeCommand('faint.server.removeAll', uri.toString());
}
