// Shows the pages of the manual, which ship with the extension, as rendered Markdown.

import { commands, type Diagnostic, type Disposable, type ExtensionContext, Uri } from 'vscode';

const OPEN_MANUAL = 'faint.openManual';

export function registerManual({ extensionUri }: ExtensionContext): Disposable[] {
  const open = (page = 'editors'): Thenable<unknown> =>
    commands.executeCommand('markdown.showPreviewToSide', Uri.joinPath(extensionUri, 'docs', `${page}.md`));
  return [commands.registerCommand(OPEN_MANUAL, open)];
}

/** The server links a rule to the file of its page, which VS Code would open as text. */
export function withRenderedRulePages(diagnostics: Diagnostic[]): Diagnostic[] {
  for (const { code } of diagnostics) {
    if (typeof code !== 'object') continue;
    code.target = Uri.from({ scheme: 'command', path: OPEN_MANUAL, query: JSON.stringify([`rules/${code.value}`]) });
  }
  return diagnostics;
}
