// Lists the steps of an explanation. Moving through the list shows each in the editor, and Enter stays there.

import {
  commands,
  type Disposable,
  QuickPickItemKind,
  type QuickPickItem,
  type Range,
  Selection,
  TextEditorRevealType,
  window,
} from 'vscode';
import type { LanguageClient, Range as ProtocolRange } from 'vscode-languageclient/node';

interface Explanation {
  readonly summary: string;
  readonly caveat?: string;
  readonly steps: readonly { readonly message: string; readonly range: ProtocolRange }[];
}

type StepItem = QuickPickItem & { readonly range?: Range };

export function registerExplanations(client: LanguageClient): Disposable[] {
  return [commands.registerCommand('faint.explain', () => explain(client))];
}

async function explain(client: LanguageClient): Promise<void> {
  const editor = window.activeTextEditor;
  if (!editor) return;
  const { document, selection: original } = editor;
  const place = client.code2ProtocolConverter.asTextDocumentPositionParams(document, original.active);
  const explanation = await client.sendRequest<Explanation | null>('faint/explain', place);
  if (!explanation || explanation.steps.length === 0) {
    // In a message, `[a](b)` would become a link.
    const message = explanation?.summary.replaceAll('](', '] (') ?? 'Faint sees no store, read or parameter on this line.';
    return void window.showInformationMessage(message);
  }

  const items = explanation.steps.map(({ message, range }, index): StepItem => ({
    label: asText(`${index + 1}. ${message}`),
    description: `line ${range.start.line + 1}`,
    detail: asText(document.lineAt(range.start.line).text.trim()),
    range: client.protocol2CodeConverter.asRange(range),
  }));
  if (explanation.caveat)
    items.push({ label: '', kind: QuickPickItemKind.Separator }, { label: '$(info) Note', detail: explanation.caveat });
  const goTo = ({ range = original }: Partial<StepItem>): void => {
    editor.selection = new Selection(range.start, range.end);
    editor.revealRange(range, TextEditorRevealType.InCenterIfOutsideViewport);
  };
  const chosen = await window.showQuickPick(items, {
    title: explanation.summary,
    placeHolder: 'Choose a step to go there',
    onDidSelectItem: (item) => goTo(item as StepItem),
  });
  goTo(chosen ?? {});
}

/** In a list, `$(name)` would become an icon. */
const asText = (text: string): string => text.replaceAll('$(', '\\$(');
