import type { WorkspaceEdit } from 'vscode-languageserver';

import type { TextEdit } from '../languages/language';
import type { Analysed, Server } from './server';

export const STALE_EDIT = 'Faint changed nothing, since the code has changed after the fix was worked out.';

export function workspaceEditOf({ client }: Server, { file }: Analysed, edits: readonly TextEdit[]): WorkspaceEdit {
  const { uri, version } = file;
  return client.workspace?.workspaceEdit?.documentChanges
    ? { documentChanges: [{ textDocument: { uri, version }, edits: file.editsOf(edits) }] }
    : { changes: { [uri]: file.editsOf(edits) } };
}

/** Has the client apply edits, unless the text, a header or a setting has changed since the analysis. */
export async function applyEdits(server: Server, analysed: Analysed, label: string, edits: readonly TextEdit[]): Promise<void> {
  if (!server.client.workspace?.applyEdit)
    return server.messages.inform('Faint changed nothing, since this editor takes no edits from a server.');
  // A watcher may be late, and a fix that rests on an old header can do harm.
  server.rereadDisk();
  if (!analysed.document.isCurrent(analysed.snapshot)) return server.messages.inform(STALE_EDIT);
  const edit = workspaceEditOf(server, analysed, edits);
  const { applied, failureReason } = await server.connection.workspace.applyEdit({ label, edit });
  if (!applied) server.messages.inform(`The editor did not apply the fix${failureReason ? `: ${failureReason}` : '.'}`);
}
