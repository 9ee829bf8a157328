// Dims what lies outside a slice, until the file is edited or Escape is pressed.

import { commands, type Disposable, Range, type TextDocument, window, workspace } from 'vscode';
import type { LanguageClient } from 'vscode-languageclient/node';

export function registerSlices(client: LanguageClient): Disposable[] {
  const dimmed = window.createTextEditorDecorationType({ opacity: '0.25' });
  let shown: { readonly document: TextDocument; readonly outside: Range[] } | undefined;

  function paint(): void {
    for (const editor of window.visibleTextEditors)
      editor.setDecorations(dimmed, editor.document === shown?.document ? shown.outside : []);
    void commands.executeCommand('setContext', 'faint.showsSlice', shown !== undefined);
  }

  function clear(): void {
    shown = undefined;
    paint();
  }

  async function show(direction: 'forward' | 'backward'): Promise<void> {
    const editor = window.activeTextEditor;
    if (!editor) return;
    const { document, selection } = editor;
    const { version } = document;
    const place = client.code2ProtocolConverter.asTextDocumentPositionParams(document, selection.active);
    const lines = await client.sendRequest<number[] | null>('faint/slice', { ...place, direction });
    if (document.version !== version) return;
    if (!lines) return void window.showInformationMessage('No run executes a statement on this line.');
    shown = { document, outside: rangesBetween(lines, document.lineCount) };
    paint();
    window.setStatusBarMessage(`Faint: ${lines.length} lines in the slice. Press Escape to leave it.`, 5000);
  }

  return [
    dimmed,
    commands.registerCommand('faint.sliceBackward', () => show('backward')),
    commands.registerCommand('faint.sliceForward', () => show('forward')),
    commands.registerCommand('faint.clearSlice', clear),
    window.onDidChangeVisibleTextEditors(paint),
    workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
      if (document === shown?.document && contentChanges.length > 0) clear();
    }),
  ];
}

function rangesBetween(lines: readonly number[], lineCount: number): Range[] {
  return [...lines, lineCount]
    .map((line, index) => new Range((lines[index - 1] ?? -1) + 1, 0, line, 0))
    .filter((range) => !range.isEmpty);
}
