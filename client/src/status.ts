// The language status item: how much of the active file was analysed, and whether the answer is exact.

import { CancellationTokenSource, type Disposable, languages, LanguageStatusSeverity, window } from 'vscode';
import { type LanguageClient, State } from 'vscode-languageclient/node';

interface Status {
  readonly total: number;
  readonly analysed: number;
  readonly summary: string;
  readonly detail: string;
}

/** The status request runs the exact tier, which should not start while someone types. */
const PAUSE_MILLISECONDS = 300;

export function registerStatus(client: LanguageClient, languageIds: readonly string[]): Disposable[] {
  const item = languages.createLanguageStatusItem('faint.status', languageIds);
  item.name = 'Faint';
  let timer: NodeJS.Timeout | undefined;
  let request: CancellationTokenSource | undefined;

  function show(summary: string, detail = '', severity = LanguageStatusSeverity.Information): void {
    item.text = `Faint: ${summary}`;
    // VS Code makes a link of `[text](target)`, and the detail may quote the file.
    item.detail = detail.replaceAll('](', '] (');
    item.severity = severity;
    item.command =
      client.state === State.Stopped
        ? { command: 'faint.restart', title: 'Restart' }
        : { command: 'faint.showLog', title: 'Show Log' };
  }

  async function update(): Promise<void> {
    const document = window.activeTextEditor?.document;
    if (client.state === State.Stopped) return show('stopped', '', LanguageStatusSeverity.Error);
    if (!document || !languageIds.includes(document.languageId) || !client.isRunning()) return;
    const { token } = (request = new CancellationTokenSource());
    const textDocument = client.code2ProtocolConverter.asTextDocumentIdentifier(document);
    const status = await client.sendRequest<Status | null>('faint/status', { textDocument }, token).catch(() => null);
    if (token.isCancellationRequested) return;
    if (!status) return show('not analysed');
    show(status.summary, status.detail, status.analysed < status.total ? LanguageStatusSeverity.Warning : undefined);
  }

  function cancel(): void {
    clearTimeout(timer);
    request?.cancel();
  }

  function planUpdate(): void {
    cancel();
    timer = setTimeout(update, PAUSE_MILLISECONDS);
  }

  function startAnew(): void {
    show('analysing…');
    planUpdate();
  }

  return [
    item,
    { dispose: cancel },
    client.onDidChangeState(startAnew),
    window.onDidChangeActiveTextEditor(startAnew),
    // The server pushes diagnostics after each analysis, whether the text, a header or a setting has changed.
    languages.onDidChangeDiagnostics(({ uris }) => {
      const active = window.activeTextEditor?.document.uri.toString();
      if (uris.some((uri) => uri.toString() === active)) planUpdate();
    }),
  ];
}
