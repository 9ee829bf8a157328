import { homedir } from 'node:os';

import { Uri, window, workspace } from 'vscode';

import type { FromPage } from '../../webview/messages';

/** Asks where to put a picture, and suggests the folder of its source. */
export async function saveImage({ name, format, dataUrl }: Extract<FromPage, { kind: 'save' }>, source: Uri): Promise<void> {
  const folder =
    source.scheme === 'file' ? Uri.joinPath(source, '..') : (workspace.workspaceFolders?.[0]?.uri ?? Uri.file(homedir()));
  const target = await window.showSaveDialog({
    title: `Save the Flow Graph as ${format.toUpperCase()}`,
    defaultUri: Uri.joinPath(folder, `${name}.${format}`),
    filters: { [`${format.toUpperCase()} image`]: [format] },
  });
  if (!target) return;
  await workspace.fs.writeFile(target, Buffer.from(dataUrl.slice(dataUrl.indexOf(',') + 1), 'base64'));
  window.setStatusBarMessage(`Saved ${workspace.asRelativePath(target)}`, 5000);
}
