// Shows the flow graph of the procedure at the cursor. The server draws it, this lays it out, and client/webview shows it.

import { readFileSync } from 'node:fs';
import { posix } from 'node:path';

import {
  type CancellationToken,
  CancellationTokenSource,
  Disposable,
  type TextEditor,
  ThemeColor,
  Uri,
  type WebviewPanel,
  window,
  workspace,
} from 'vscode';
import type { LanguageClient } from 'vscode-languageclient/node';

import type { Drawing, FileSpan, Trace } from '../../../server/src/features/pictures/drawing';
import type { FromPage, Subject, ToPage } from '../../webview/messages';
import { columnBeside, isDrawable, isSource, placeIn, rangeAt, rangeOf, stepAtCursor, tabOf } from './editors';
import { Layouts } from './layouts';
import { saveImage } from './save';

const PAUSE_MILLISECONDS = 150;

const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

export class FlowGraphPanel {
  /** One, or those of a trace with the subject's first. Empty while the page is stale, and its offsets must not be used. */
  private drawings: readonly Drawing[] = [];
  private isClosed = false;
  private timer?: NodeJS.Timeout;
  private request?: CancellationTokenSource;
  private readonly layouts: Layouts;
  private readonly listeners: Disposable;
  private readonly inHand = window.createTextEditorDecorationType({
    backgroundColor: new ThemeColor('editor.stackFrameHighlightBackground'),
    outline: '1px solid',
    outlineColor: new ThemeColor('editorWarning.foreground'),
  });

  constructor(
    private readonly client: LanguageClient,
    assets: Uri,
    readonly panel: WebviewPanel,
    private subject: Subject,
  ) {
    const { webview } = panel;
    this.layouts = new Layouts(Uri.joinPath(assets, 'layout.js').fsPath);
    this.listeners = Disposable.from(
      this.inHand,
      webview.onDidReceiveMessage((message: FromPage) =>
        this.receive(message).catch((error: unknown) => window.showErrorMessage(messageOf(error))),
      ),
      panel.onDidChangeViewState(() => this.drawings.length === 0 && this.redraw()),
      window.onDidChangeActiveTextEditor((active) => this.follow(active)),
      window.onDidChangeTextEditorSelection(({ textEditor }) => this.follow(textEditor)),
      window.tabGroups.onDidChangeTabs(() => this.noticeClosing()),
      window.tabGroups.onDidChangeTabGroups(() => this.noticeClosing()),
      // An edit to a header or to a linked file can change the facts too.
      workspace.onDidChangeTextDocument(
        ({ document, contentChanges }) => contentChanges.length > 0 && isSource(document) && this.redraw(),
      ),
      workspace.onDidChangeConfiguration((change) => change.affectsConfiguration('faint') && this.redraw()),
    );
    panel.onDidDispose(() => this.release());
    webview.options = { enableScripts: true, localResourceRoots: [assets] };
    webview.html = readFileSync(Uri.joinPath(assets, 'panel.html').fsPath, 'utf8')
      .replaceAll('{{origin}}', () => webview.cspSource)
      .replaceAll('{{assets}}', () => webview.asWebviewUri(assets).toString());
  }

  release(): void {
    this.listeners.dispose();
    this.cancel();
  }

  private async receive(message: FromPage): Promise<void> {
    switch (message.kind) {
      case 'ready':
        return this.turnTo({});
      case 'analysis':
        return this.turnTo({ analysis: message.name });
      case 'stepping':
        return this.turnTo({ isStepping: message.isOn });
      case 'in hand':
        return this.showInHand(this.drawings.at(message.drawing), message.steps);
      case 'open':
        return this.open(message.place);
      case 'reopen':
        return void (await window.showTextDocument(Uri.parse(this.subject.uri), {
          viewColumn: columnBeside(this.panel, this.subject.uri),
          selection: rangeAt(this.subject),
        }));
      case 'save':
        return saveImage(message, Uri.parse(this.subject.uri));
    }
  }

  private async open(place: FileSpan): Promise<void> {
    if (this.drawings.length === 0) return;
    const document = await workspace.openTextDocument(this.uriOf(place));
    const viewColumn = columnBeside(this.panel, this.subject.uri);
    this.follow(
      await window.showTextDocument(document, { viewColumn, selection: rangeOf(document, place), preserveFocus: true }),
    );
  }

  /** An untitled file has a path only inside the server. */
  private uriOf({ path }: FileSpan): Uri {
    return path === this.drawings.at(0)?.place.path ? Uri.parse(this.subject.uri) : Uri.file(path);
  }

  /** While it steps, the panel follows the solver, until the cursor leaves the files of the trace. */
  private follow(editor: TextEditor | undefined): void {
    if (!isDrawable(editor)) return;
    const place = placeIn(editor);
    const { uri, isStepping } = this.subject;
    if (place.uri !== uri) {
      const isTraced = isStepping && this.drawings.some((drawing) => this.uriOf(drawing.place).toString() === place.uri);
      return isTraced ? undefined : this.turnTo({ ...place, isStepping: false });
    }
    const drawn = this.drawings.at(0)?.place;
    const cursor = editor.document.offsetAt(editor.selection.start);
    if (!drawn || (!isStepping && (cursor < drawn.start || drawn.end <= cursor))) return this.turnTo(place);
    // An editor that only gets the focus back must not pull the picture from where it was moved to.
    const hasMoved = place.line !== this.subject.line || place.character !== this.subject.character;
    this.note(place);
    this.markCursor(hasMoved);
  }

  private noticeClosing(): void {
    if (this.isClosed !== (tabOf(this.subject.uri) === undefined)) this.redraw();
  }

  private markCursor(hasMoved: boolean): void {
    const { uri, isStepping } = this.subject;
    const editor = [window.activeTextEditor, ...window.visibleTextEditors].find((each) => each?.document.uri.toString() === uri);
    if (editor && !isStepping) this.post({ kind: 'cursor', step: stepAtCursor(editor, this.drawings[0].links), hasMoved });
  }

  /** Marks the source of the constraint in hand, and leaves the cursor alone. */
  private showInHand(drawing: Drawing | undefined, steps: readonly string[]): void {
    if (drawing) this.panel.title = `Flow Graph: ${drawing.name}`;
    const sources = drawing?.links.filter(({ step }) => steps.includes(step)).map(({ source }) => source) ?? [];
    for (const editor of window.visibleTextEditors) {
      const here = sources.filter((source) => this.uriOf(source).toString() === editor.document.uri.toString());
      const ranges = here.map((source) => rangeOf(editor.document, source));
      editor.setDecorations(this.inHand, ranges);
      if (ranges.length > 0 && this.panel.active) editor.revealRange(ranges[0]);
    }
  }

  private note(change: Partial<Subject>): void {
    this.subject = { ...this.subject, ...change };
    this.post({ kind: 'subject', subject: this.subject });
  }

  private turnTo(change: Partial<Subject>): void {
    this.note(change);
    this.redraw();
  }

  private redraw(): void {
    this.cancel();
    this.drawings = [];
    this.showInHand(undefined, []);
    if (this.panel.visible) this.timer = setTimeout(() => void this.draw(), PAUSE_MILLISECONDS);
  }

  private async draw(): Promise<void> {
    const { token } = (this.request = new CancellationTokenSource());
    const uri = Uri.parse(this.subject.uri);
    this.isClosed = tabOf(this.subject.uri) === undefined;
    if (this.isClosed) {
      this.panel.title = 'Flow Graph';
      return this.post({ kind: 'closed', name: posix.basename(uri.path) });
    }
    try {
      const answer = await this.ask(uri, token);
      if (token.isCancellationRequested) return;
      if (!answer || typeof answer === 'string')
        return this.post({ kind: 'notice', text: answer ?? 'Faint does not analyse this file.' });
      const drawings = 'steps' in answer ? answer.drawings : [answer];
      const svgs = await this.layouts.of(drawings, token);
      if (token.isCancellationRequested) return;
      this.drawings = drawings;
      if ('steps' in answer) return this.post({ kind: 'trace', trace: answer, svgs });
      this.panel.title = `Flow Graph: ${answer.name}`;
      this.post({ kind: 'drawing', drawing: answer, svg: svgs[0] });
      this.markCursor(false);
    } catch (error) {
      if (!token.isCancellationRequested) this.post({ kind: 'notice', text: messageOf(error) });
    }
  }

  private async ask(uri: Uri, token: CancellationToken): Promise<Drawing | Trace | string | null> {
    const { analysis, isStepping } = this.subject;
    // After a reload, a tab in the background has no document yet.
    const document = await workspace.openTextDocument(uri);
    const place = this.client.code2ProtocolConverter.asTextDocumentPositionParams(document, rangeAt(this.subject).start);
    return this.client.sendRequest(isStepping ? 'faint/solverTrace' : 'faint/flowGraph', { ...place, analysis }, token);
  }

  private cancel(): void {
    clearTimeout(this.timer);
    this.request?.cancel();
  }

  private post(message: ToPage): void {
    void this.panel.webview.postMessage(message);
  }
}
