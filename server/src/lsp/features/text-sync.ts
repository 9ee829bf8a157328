import { TextDocumentSyncKind } from 'vscode-languageserver';

import { languageById } from '../../languages';
import { OpenFile } from '../open-file';
import type { Feature } from '../server';
import { pathOf } from '../uris';

export const textSync: Feature = (server) => {
  const { connection, events, files, workspace } = server;

  function close(file: OpenFile | undefined): void {
    if (!file) return;
    file.isClosed = true;
    files.delete(file.path);
    server.disk.forget(file.path);
    workspace.close(file.path);
    for (const project of server.projects.all) project.openedOrClosed(file.path);
    events.emit('closed', file);
  }

  connection.onDidOpenTextDocument(({ textDocument }) => {
    close(server.fileAt(textDocument.uri));
    server.rereadDisk();
    const file = new OpenFile(textDocument, pathOf(textDocument.uri, server.configuration.folders[0]));
    files.set(file.path, file);
    workspace.open(file.path, textDocument.text, languageById(textDocument.languageId));
    server.projects.opened(file.path);
    events.emit('stale', file, 'own text');
  });

  connection.onDidChangeTextDocument(({ textDocument, contentChanges }) => {
    const file = server.fileAt(textDocument.uri);
    if (!file) return;
    file.change(contentChanges, textDocument.version);
    workspace.edit(file.path, file.content.getText());
    events.emit('stale', file, 'own text');
  });

  connection.onDidCloseTextDocument(({ textDocument }) => close(server.fileAt(textDocument.uri)));

  return { textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true } };
};
