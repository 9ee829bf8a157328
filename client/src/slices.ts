// Shows a slice until its file is edited or Escape is pressed: dims the other lines, marks the scroll bar, and lists the lines.

import {
  commands,
  type Disposable,
  EventEmitter,
  OverviewRulerLane,
  Range,
  type TextDocument,
  type TextEditor,
  ThemeColor,
  ThemeIcon,
  type TreeItem,
  TreeItemCollapsibleState,
  type ViewColumn,
  window,
  workspace,
} from 'vscode';
import type { LanguageClient } from 'vscode-languageclient/node';

import { actionFor, obstaclesOf, withoutLinks } from './cures';

interface Answer {
  /** In order, and counting from 0. */
  readonly lines: number[];
  /** Sentences on memory through which more lines may belong to it. */
  readonly stops: string[];
}

interface Slice extends Answer {
  readonly document: TextDocument;
  readonly column?: ViewColumn;
  /** One for each line. */
  readonly rows: TreeItem[];
}

const STOPS: TreeItem = {
  label: 'More lines may belong to it',
  iconPath: new ThemeIcon('info'),
  collapsibleState: TreeItemCollapsibleState.Collapsed,
};

export function registerSlices(client: LanguageClient): Disposable[] {
  // The lighter fade of a useless assignment would otherwise win, and make its line look like part of the slice.
  const dimmed = window.createTextEditorDecorationType({ opacity: '0.3 !important' });
  const marked = window.createTextEditorDecorationType({
    overviewRulerColor: new ThemeColor('editorOverviewRuler.infoForeground'),
    overviewRulerLane: OverviewRulerLane.Full,
  });
  const changes = new EventEmitter<void>();
  const list = window.createTreeView<TreeItem>('faint.slice', {
    treeDataProvider: {
      onDidChangeTreeData: changes.event,
      getChildren: (parent) =>
        parent ? shown?.stops.map(stopOf) : shown && [...(shown.stops.length > 0 ? [STOPS] : []), ...shown.rows],
      getParent: () => undefined,
      getTreeItem: (row) => row,
    },
  });
  let shown: Slice | undefined;
  /** The line on which the cursor last was in the slice's file. */
  let cursor = 0;

  function paint(): void {
    for (const editor of window.visibleTextEditors) {
      const lines = editor.document === shown?.document ? shown.lines : undefined;
      editor.setDecorations(dimmed, lines ? rangesBetween(lines, editor.document.lineCount) : []);
      editor.setDecorations(marked, lines?.map((line) => new Range(line, 0, line, 0)) ?? []);
    }
  }

  async function replace(slice?: Slice): Promise<void> {
    shown = slice;
    paint();
    changes.fire();
    await commands.executeCommand('setContext', 'faint.showsSlice', slice !== undefined);
  }

  /** Selecting a row brings the list into view. */
  function follow({ document, selection }: TextEditor, selectsRow: boolean): void {
    if (document !== shown?.document) return;
    cursor = selection.active.line;
    const index = shown.lines.indexOf(cursor);
    // The slice may be left before the row shows.
    if (index >= 0 && selectsRow) list.reveal(shown.rows[index]).then(undefined, () => undefined);
  }

  async function show(direction: 'forward' | 'backward'): Promise<void> {
    const editor = window.activeTextEditor;
    if (!editor) return;
    const { document, selection, viewColumn: column } = editor;
    const { version } = document;
    const place = client.code2ProtocolConverter.asTextDocumentPositionParams(document, selection.active);
    const answer = await client.sendRequest<Answer | null>('faint/slice', { ...place, direction });
    if (document.version !== version) return;
    if (!answer) return void explainAbsence(client, document);
    const line = selection.active.line + 1;
    const count = answer.lines.length;
    const subject = direction === 'backward' ? `What affects line ${line}` : `What line ${line} affects`;
    list.message = `${subject}: ${count} ${count === 1 ? 'line' : 'lines'}. F4 goes to the next, and Escape leaves.`;
    await replace({ ...answer, document, column, rows: answer.lines.map((each) => rowOf(document, each)) });
    follow(editor, true);
  }

  async function goTo(line: number | undefined, preserveFocus = false): Promise<void> {
    if (!shown || line === undefined) return;
    const start = shown.document.lineAt(line).firstNonWhitespaceCharacterIndex;
    cursor = line;
    await window.showTextDocument(shown.document, {
      viewColumn: shown.column,
      selection: new Range(line, start, line, start),
      preserveFocus,
    });
  }

  return [
    dimmed,
    marked,
    changes,
    list,
    commands.registerCommand('faint.sliceBackward', () => show('backward')),
    commands.registerCommand('faint.sliceForward', () => show('forward')),
    commands.registerCommand('faint.nextInSlice', () => goTo(shown?.lines.find((line) => line > cursor) ?? shown?.lines[0])),
    commands.registerCommand('faint.previousInSlice', () =>
      goTo(shown?.lines.findLast((line) => line < cursor) ?? shown?.lines.at(-1)),
    ),
    commands.registerCommand('faint.goToSliceLine', (line: number) => goTo(line, true)),
    commands.registerCommand('faint.clearSlice', () => replace()),
    window.onDidChangeVisibleTextEditors(paint),
    window.onDidChangeTextEditorSelection(({ textEditor }) => follow(textEditor, list.visible)),
    workspace.onDidCloseTextDocument((document) => document === shown?.document && replace()),
    workspace.onDidChangeTextDocument(
      ({ document, contentChanges }) => document === shown?.document && contentChanges.length > 0 && replace(),
    ),
  ];
}

function rowOf(document: TextDocument, line: number): TreeItem {
  const text = document.lineAt(line).text.trim();
  const command = { command: 'faint.goToSliceLine', title: 'Go to the Line', arguments: [line] };
  return { label: `${line + 1}: ${text}`, tooltip: text, command };
}

const stopOf = (sentence: string): TreeItem => ({ label: sentence, tooltip: sentence });

async function explainAbsence(client: LanguageClient, document: TextDocument): Promise<void> {
  const total = (await obstaclesOf(client, document)).find(({ isTotal }) => isTotal);
  if (total) {
    const chosen = await window.showInformationMessage(withoutLinks(total.detail), actionFor(total.cure, document));
    return void chosen?.run();
  }
  await window.showInformationMessage('This line has no statement to slice, or no run gets to it.');
}

function rangesBetween(lines: readonly number[], lineCount: number): Range[] {
  return [...lines, lineCount]
    .map((line, index) => new Range((lines[index - 1] ?? -1) + 1, 0, line, 0))
    .filter((range) => !range.isEmpty);
}
