import { type CodeAction, CodeActionKind } from 'vscode-languageserver';

import { fixAll, isFixedAutomatically } from '../../features/fix-all';
import { fixFiles } from '../../features/fix-project';
import type { Fix } from '../../features/fixes';
import { composeEdits } from '../../features/text';
import { sendEditsIfCurrent } from '../edits';
import type { OpenFile } from '../open-file';
import type { Feature, Server } from '../server';

/** Not a `source.fixAll`: many people run those on save, and it would delete the code that they are in the middle of writing. */
export const REMOVE_ALL_KIND = 'source.removeUnused.faint';

/** Its argument is the file's URI. */
const REMOVE_ALL = 'faint.server.removeAll';
const TITLE = 'Remove all useless assignments in this file';

export const removeAll: Feature = (server) => {
  server.commands.set(REMOVE_ALL, async (uri, token) => {
    const result = await server.answer('remove the useless assignments', String(uri), token, function* (analysed) {
      const { document } = analysed;
      // A session of its own, so that the texts on the way do not disturb the document's caches.
      const [session, { source }] = [document.createSession(), document];
      const options = { ...document.options, unsafe: false, levels: [document.settings.rules], exactTier: document.settings };
      const outside = server.projects.of(source.path)?.outsideOf(source.path);
      const alone = yield* fixFiles(session, [source], options);
      if (!outside || alone.refusal !== undefined) return { analysed, ...alone };
      const rest = yield* fixAll(session, [{ ...alone.sources[0], outside }], options);
      const edits = composeEdits(source.text, alone.edits, rest.edits).map((edit) => ({ ...edit, path: source.path }));
      return { analysed, edits, refusal: rest.refusal };
    });
    if (!result) server.messages.inform('Faint does not analyse this file.');
    else if (result.refusal !== undefined) server.messages.inform(`Faint changed nothing: ${result.refusal}`);
    else if (result.edits.length === 0) server.messages.inform('This file has no useless assignment that is safe to remove.');
    else await sendEditsIfCurrent(server, result.analysed, TITLE, result.edits);
  });

  return {};
};

/** It stands beside a safe removal as a quick fix, and is a source action for a client that asks for those. */
export function removeAllActions(
  server: Server,
  file: OpenFile,
  fixes: readonly Fix[],
  isAskedByKind: boolean,
): (CodeAction & { kind: string })[] {
  if (!server.client.workspace?.applyEdit) return [];
  const kinds = [
    ...(fixes.some(isPartOfRemovingAll) ? [CodeActionKind.QuickFix] : []),
    ...(isAskedByKind ? [REMOVE_ALL_KIND] : []),
  ];
  return kinds.map((kind) => ({ title: TITLE, kind, command: { title: TITLE, command: REMOVE_ALL, arguments: [file.uri] } }));
}

function isPartOfRemovingAll({ kind, safety, finding }: Fix): boolean {
  return kind === 'remove' && safety === 'safe' && finding !== undefined && isFixedAutomatically(finding);
}
