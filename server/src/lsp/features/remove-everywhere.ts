// Removes a member or a global from all files, as one edit.

import type { CancellationToken } from 'vscode-languageserver';

import { type EditableFile, fixProject, projectOfOne } from '../../features/fix-project';
import type { RemovalEverywhere } from '../../features/fixes';
import { sendEditsIfCurrent, sendEdits, STALE_EDIT } from '../edits';
import type { OpenFile } from '../open-file';
import { withProgress } from '../progress';
import type { LiveProject } from '../project/live-project';
import { DROPPED } from '../scheduler';
import type { Server } from '../server';

/** The edits are worked out only now, since that takes an analysis of each file concerned. */
export function removeEverywhere(
  server: Server,
  file: OpenFile,
  removal: RemovalEverywhere,
  token: CancellationToken,
): Promise<void> {
  const project = server.projects.of(file.path);
  const work = project?.outsideOf(file.path) ? inProject(server, project, file, removal) : inFile(server, file, removal, token);
  return withProgress(server, 'Faint is working out the fix', work);
}

async function inProject(server: Server, project: LiveProject, file: OpenFile, removal: RemovalEverywhere): Promise<void> {
  const { key, safety, title } = removal;
  await project.settle();
  const { version } = project;
  const answer = await project.ask('removeEverywhere', { file: file.path, key, unsafe: safety === 'unsafe' });
  // A watcher may be late, and any file may have begun to read it.
  await project.rereadDisk();
  server.rereadDisk();
  if (answer === DROPPED || 'gap' in answer || version !== project.version) return server.messages.inform(STALE_EDIT);
  if (answer.edits.length === 0) return refuse(server, answer.refusal);
  await sendEdits(server, title, answer.edits, answer.texts);
}

async function inFile(
  server: Server,
  file: OpenFile,
  { key, safety, title }: RemovalEverywhere,
  token: CancellationToken,
): Promise<void> {
  const result = await server.answer('work out the fix', file.uri, token, function* (analysed) {
    const { source, settings, createSession } = analysed.document;
    const session = createSession();
    const project = yield* projectOfOne(session, source);
    const open = (): EditableFile => ({ source, levels: settings.rules, session: () => session });
    const fixed =
      project && (yield* fixProject(project, { unsafe: safety === 'unsafe', only: project.keyIn(file.path, key), open }));
    return { analysed, fixed };
  });
  if (result?.fixed?.edits.length) await sendEditsIfCurrent(server, result.analysed, title, result.fixed.edits);
  else refuse(server, result?.fixed?.refusal);
}

function refuse({ messages }: Server, refusal: string | undefined): void {
  messages.inform(refusal === undefined ? STALE_EDIT : `Faint changed nothing, since ${refusal}.`);
}
