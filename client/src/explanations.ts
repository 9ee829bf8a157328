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

const ROW_LENGTH = 76;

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
  if (!explanation) return void window.showInformationMessage('Faint sees no store, read or parameter on this line.');

  // A message would cut a verdict short, so one without steps is the title of a list too.
  const steps = explanation.steps.map(({ message, range }, index) => ({
    text: `${index + 1}. ${message}`,
    range: client.protocol2CodeConverter.asRange(range),
  }));
  const items = (steps.length > 0 ? steps : [{ text: 'There are no steps to follow.', range: original }]).map(
    ({ text, range }): StepItem => ({
      ...rowsOf(text, document.lineAt(range.start.line).text.trim()),
      description: `line ${range.start.line + 1}`,
      range,
    }),
  );
  if (explanation.caveat) items.push({ label: '', kind: QuickPickItemKind.Separator }, rowsOf(explanation.caveat));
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

/** A row does not wrap, so the end of a long sentence takes the place of the code in the second. */
function rowsOf(sentence: string, code = ''): QuickPickItem {
  const cut = sentence.length > ROW_LENGTH ? sentence.lastIndexOf(' ', ROW_LENGTH) : -1;
  const [label, detail] = cut < 0 ? [sentence, code] : [sentence.slice(0, cut), sentence.slice(cut + 1)];
  return { label: asText(label), detail: asText(detail) };
}

/** In a list, `$(name)` would become an icon. */
const asText = (text: string): string => text.replaceAll('$(', '\\$(');
