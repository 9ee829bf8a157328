// Shows the flow graph of the procedure at the cursor. The server draws it, this lays it out, and client/webview shows it.

import { readFileSync } from 'node:fs';
import { Worker } from 'node:worker_threads';

import {
  type CancellationToken,
  CancellationTokenSource,
  commands,
  Disposable,
  type ExtensionContext,
  Range,
  type TextEditor,
  Uri,
  ViewColumn,
  type WebviewPanel,
  window,
  workspace,
} from 'vscode';
import type { LanguageClient } from 'vscode-languageclient/node';

import type { Drawing, SourceLink } from '../../server/src/features/pictures/drawing';
import type { FromPage, ToPage } from '../webview/messages';

const PAUSE_MILLISECONDS = 150;

const LAYOUT_THREAD = `
  const { parentPort, workerData } = require('node:worker_threads');
  require(workerData.bundle).svgOf(workerData.dot).then((svg) => parentPort.postMessage(svg));
`;

export function registerFlowGraph(client: LanguageClient, context: ExtensionContext): Disposable[] {
  let open: FlowGraphPanel | undefined;

  function show(): void {
    const editor = window.activeTextEditor;
    if (open) return open.panel.reveal(undefined, true);
    if (!isDrawable(editor)) return void window.showInformationMessage('Open a C or PFL file to see its flow graph.');
    open = new FlowGraphPanel(client, Uri.joinPath(context.extensionUri, 'dist'), editor);
    open.panel.onDidDispose(() => (open = undefined));
  }

  return [commands.registerCommand('faint.showFlowGraph', show), new Disposable(() => open?.panel.dispose())];
}

const isDrawable = (editor: TextEditor | undefined): editor is TextEditor =>
  editor !== undefined &&
  ['c', 'pfl'].includes(editor.document.languageId) &&
  ['file', 'untitled'].includes(editor.document.uri.scheme);

class FlowGraphPanel {
  readonly panel: WebviewPanel;
  private analysis?: string;
  /** Absent while the page shows something stale, whose offsets must not be used. */
  private drawing?: Drawing;
  private layout = { dot: '', svg: '' };
  private timer?: NodeJS.Timeout;
  private request?: CancellationTokenSource;

  constructor(
    private readonly client: LanguageClient,
    private readonly assets: Uri,
    private editor: TextEditor,
  ) {
    const options = { enableScripts: true, localResourceRoots: [assets], retainContextWhenHidden: true };
    this.panel = window.createWebviewPanel(
      'faint.flowGraph',
      'Flow Graph',
      { viewColumn: ViewColumn.Beside, preserveFocus: true },
      options,
    );
    const { webview } = this.panel;
    const listeners = Disposable.from(
      webview.onDidReceiveMessage((message: FromPage) => this.receive(message)),
      this.panel.onDidChangeViewState(() => this.drawing ?? this.redraw()),
      window.onDidChangeActiveTextEditor((active) => this.follow(active)),
      window.onDidChangeTextEditorSelection(({ textEditor }) => this.follow(textEditor)),
      workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
        // An edit to a header or to a linked file can change the facts too.
        if (contentChanges.length > 0 && ['file', 'untitled'].includes(document.uri.scheme)) this.redraw();
      }),
      workspace.onDidChangeConfiguration((change) => change.affectsConfiguration('faint') && this.redraw()),
    );
    this.panel.onDidDispose(() => {
      listeners.dispose();
      this.cancel();
    });
    webview.html = readFileSync(Uri.joinPath(assets, 'panel.html').fsPath, 'utf8')
      .replaceAll('{{origin}}', () => webview.cspSource)
      .replaceAll('{{assets}}', () => webview.asWebviewUri(assets).toString());
  }

  private async receive(message: FromPage): Promise<void> {
    if (message.kind === 'analysis') this.analysis = message.name;
    if (message.kind !== 'open') return this.redraw();

    const place = this.drawing?.links.find(({ step }) => step === message.step)?.[message.target];
    if (!place) return;
    const isHere = place.path === this.drawing?.place.path;
    const document = await workspace.openTextDocument(isHere ? this.editor.document.uri : Uri.file(place.path));
    const selection = new Range(document.positionAt(place.start), document.positionAt(place.end));
    const viewColumn = this.editor.viewColumn ?? ViewColumn.One;
    this.follow(await window.showTextDocument(document, { viewColumn, selection, preserveFocus: true }));
  }

  private follow(editor: TextEditor | undefined): void {
    if (!isDrawable(editor)) return;
    const place = editor.document === this.editor.document ? this.drawing?.place : undefined;
    this.editor = editor;
    const cursor = editor.document.offsetAt(editor.selection.start);
    if (place && place.start <= cursor && cursor < place.end) this.markCursor();
    else this.redraw();
  }

  private markCursor(): void {
    const { document, selection } = this.editor;
    const cursor = document.offsetAt(selection.start);
    const line = document.lineAt(selection.start).range;
    const overlapping = (start: number, end: number): SourceLink[] =>
      this.drawing?.links.filter(({ source }) => source.start <= end && start <= source.end) ?? [];
    const width = ({ source }: SourceLink): number => source.end - source.start;
    const [innermost] = overlapping(cursor, cursor).sort((a, b) => width(a) - width(b));
    const link = innermost ?? overlapping(document.offsetAt(line.start), document.offsetAt(line.end)).at(0);
    this.post({ kind: 'cursor', step: link?.step });
  }

  private redraw(): void {
    this.cancel();
    this.drawing = undefined;
    if (this.panel.visible) this.timer = setTimeout(() => void this.draw(), PAUSE_MILLISECONDS);
  }

  private async draw(): Promise<void> {
    const { token } = (this.request = new CancellationTokenSource());
    const { document, selection } = this.editor;
    const place = this.client.code2ProtocolConverter.asTextDocumentPositionParams(document, selection.start);
    try {
      const parameters = { ...place, analysis: this.analysis };
      const drawing = await this.client.sendRequest<Drawing | string | null>('faint/flowGraph', parameters, token);
      if (token.isCancellationRequested) return;
      if (!drawing || typeof drawing === 'string')
        return this.post({ kind: 'notice', text: drawing ?? 'Faint does not analyse this file.' });
      const svg = 'dot' in drawing.graph ? await this.layOut(drawing.graph.dot, token) : '';
      if (token.isCancellationRequested) return;
      this.drawing = drawing;
      this.panel.title = `Flow Graph: ${drawing.name}`;
      this.post({ kind: 'drawing', drawing, svg });
      this.markCursor();
    } catch (error) {
      if (!token.isCancellationRequested)
        this.post({ kind: 'notice', text: error instanceof Error ? error.message : String(error) });
    }
  }

  /** A layout can take seconds. On a thread of its own it holds up no extension, and an edit can end it. */
  private async layOut(dot: string, token: CancellationToken): Promise<string> {
    if (dot === this.layout.dot) return this.layout.svg;
    const workerData = { bundle: Uri.joinPath(this.assets, 'layout.js').fsPath, dot };
    const worker = new Worker(LAYOUT_THREAD, { eval: true, workerData });
    token.onCancellationRequested(() => worker.terminate());
    const svg = await new Promise<string>((resolve, reject) => {
      worker.once('message', resolve).once('error', reject);
      worker.once('exit', () => reject(new Error('The layout ended without a picture.')));
    });
    this.layout = { dot, svg };
    return svg;
  }

  private cancel(): void {
    clearTimeout(this.timer);
    this.request?.cancel();
  }

  private post(message: ToPage): void {
    void this.panel.webview.postMessage(message);
  }
}
