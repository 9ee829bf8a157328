// Opens the one flow graph panel, on its command or after a reload of the window.

import { commands, Disposable, type ExtensionContext, Uri, ViewColumn, type WebviewPanel, window } from 'vscode';
import type { LanguageClient } from 'vscode-languageclient/node';

import type { Subject } from '../../webview/messages';
import { isDrawable, placeIn } from './editors';
import { FlowGraphPanel } from './panel';

const VIEW_TYPE = 'faint.flowGraph';

export function registerFlowGraph(client: LanguageClient, context: ExtensionContext): Disposable[] {
  let open: FlowGraphPanel | undefined;

  function adopt(panel: WebviewPanel, subject: Subject): void {
    open = new FlowGraphPanel(client, Uri.joinPath(context.extensionUri, 'dist'), panel, subject);
    panel.onDidDispose(() => (open = undefined));
  }

  function show(): void {
    const editor = window.activeTextEditor;
    if (open) return open.panel.reveal(undefined, true);
    if (!isDrawable(editor)) return void window.showInformationMessage('Open a C or PFL file to see its flow graph.');
    const beside = { viewColumn: ViewColumn.Beside, preserveFocus: true };
    adopt(window.createWebviewPanel(VIEW_TYPE, 'Flow Graph', beside, { retainContextWhenHidden: true }), {
      ...placeIn(editor),
      isStepping: false,
    });
  }

  /** A hidden panel is restored only when it is shown, and by then the command may have opened another. */
  function deserializeWebviewPanel(panel: WebviewPanel, state: { subject?: Subject } | undefined): Promise<void> {
    if (open || !state?.subject) panel.dispose();
    else adopt(panel, state.subject);
    return Promise.resolve();
  }

  return [
    commands.registerCommand('faint.showFlowGraph', show),
    window.registerWebviewPanelSerializer(VIEW_TYPE, { deserializeWebviewPanel }),
    // Disposing of the panel itself would close it for good.
    new Disposable(() => open?.release()),
  ];
}
