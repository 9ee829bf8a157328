import type { WorkspaceEdit } from 'vscode-languageserver';

import { groupBy } from '../base/collections';
import type { TextEdit } from '../languages/language';
import { Places } from './places';
import type { Analysed, Server } from './server';

export const STALE_EDIT = 'Faint changed nothing, since the code has changed after the fix was worked out.';

/** An open file's edits carry its version. `texts` has those of the files that are not open. */
export function workspaceEditOf(
  { client, files }: Server,
  edits: readonly TextEdit[],
  texts?: ReadonlyMap<string, string>,
): WorkspaceEdit {
  const places = new Places((path) => texts?.get(path), files);
  const documentChanges = [...groupBy(edits, ({ path }) => path)].map(([path, own]) => {
    const file = places.fileAt(path);
    return { textDocument: { uri: file.uri, version: files.has(path) ? file.version : null }, edits: file.editsOf(own) };
  });
  return client.workspace?.workspaceEdit?.documentChanges
    ? { documentChanges }
    : { changes: Object.fromEntries(documentChanges.map((change) => [change.textDocument.uri, change.edits])) };
}

/** Has the client apply edits, unless the text, a header, a setting or what the project needs has changed since the analysis. */
export async function sendEditsIfCurrent(
  server: Server,
  analysed: Analysed,
  label: string,
  edits: readonly TextEdit[],
): Promise<void> {
  const { file, document, snapshot } = analysed;
  // A watcher may be late, and a fix that rests on an old header can do harm.
  const project = server.projects.of(file.path);
  if (project?.outsideOf(file.path)) await project.rereadDisk();
  server.rereadDisk();
  project?.confirm(file.path);
  if (!document.isCurrent(snapshot)) return server.messages.inform(STALE_EDIT);
  await sendEdits(server, label, edits);
}

export async function sendEdits(
  server: Server,
  label: string,
  edits: readonly TextEdit[],
  texts?: ReadonlyMap<string, string>,
): Promise<void> {
  if (!server.client.workspace?.applyEdit)
    return server.messages.inform('Faint changed nothing, since this editor takes no edits from a server.');
  const edit = workspaceEditOf(server, edits, texts);
  const { applied, failureReason } = await server.connection.workspace.applyEdit({ label, edit });
  if (!applied) server.messages.inform(`The editor did not apply the fix${failureReason ? `: ${failureReason}` : '.'}`);
}
