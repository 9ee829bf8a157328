// A fix travels as a command, because VS Code's client drops the version from an action's edit and would apply a stale one.

import { type CodeAction, CodeActionKind, type Command } from 'vscode-languageserver';

import { type Fix, fixesAt } from '../../features/fixes';
import { suppressionFixesAt } from '../../features/suppression-fixes';
import type { Work } from '../../base/work';
import { applyEdits, STALE_EDIT, workspaceEditOf } from '../edits';
import { diagnosticOf } from '../findings';
import type { OpenFile } from '../open-file';
import type { Analysed, Feature } from '../server';
import { REMOVE_ALL_KIND, removeAllActions } from './remove-all';

const APPLY_FIX = 'faint.server.applyFix';

/** Enough for every menu that can still be open. */
const MAX_OFFERS = 1000;

export const codeActions: Feature = (server) => {
  const { codeActionLiteralSupport: takesLiterals, isPreferredSupport } = server.client.textDocument?.codeAction ?? {};
  const takesEdits = server.client.workspace?.applyEdit;
  /** The fixes that the client may ask for, by number, oldest first. */
  const offers = new Map<number, { analysed: Analysed; fix: Fix }>();
  let lastOffer = 0;

  function actionOf(analysed: Analysed, fix: Fix): CodeAction {
    const action = {
      title: fix.title,
      kind: kindOf(fix),
      diagnostics: fix.finding && [diagnosticOf(server.client, analysed.file, fix.finding)],
      isPreferred: isPreferredSupport ? fix.kind === 'remove' && fix.safety === 'safe' : undefined,
    };
    if (!takesEdits) return { ...action, edit: workspaceEditOf(server, analysed, fix.edits) };
    offers.set(++lastOffer, { analysed, fix });
    return { ...action, command: { title: fix.title, command: APPLY_FIX, arguments: [lastOffer] } };
  }

  function withdrawOffers(isWithdrawn: (number: number, analysed: Analysed) => boolean): void {
    for (const [number, { analysed }] of offers) if (isWithdrawn(number, analysed)) offers.delete(number);
  }

  server.connection.onCodeAction(({ textDocument, range, context: { only } }, token) =>
    server.answer('work out the fixes', textDocument.uri, token, function* (analysed): Work<(CodeAction | Command)[]> {
      const { file, document, snapshot } = analysed;
      const isWanted = (kind: string): boolean => only?.some((wanted) => `${kind}.`.startsWith(`${wanted}.`)) ?? true;
      const fixes = yield* fixesAt(snapshot, file.path, file.spanOf(range), document.settings.rules);
      const suppressions = suppressionFixesAt(snapshot, file.path, file.spanOf(range), document.settings.rules);
      withdrawOffers((number) => number <= lastOffer - MAX_OFFERS);
      const actions = [...fixes, ...suppressions].filter((fix) => isWanted(kindOf(fix))).map((fix) => actionOf(analysed, fix));
      actions.push(...removeAllActions(server, file, fixes, only !== undefined).filter((action) => isWanted(action.kind)));
      return takesLiterals ? actions : actions.flatMap(({ command }) => command ?? []);
    }),
  );

  server.commands.set(APPLY_FIX, async (number) => {
    const offer = offers.get(Number(number));
    return offer ? applyEdits(server, offer.analysed, offer.fix.title, offer.fix.edits) : server.messages.inform(STALE_EDIT);
  });

  // An offer holds a whole analysis in memory.
  for (const event of ['stale', 'closed'] as const) {
    server.events.on(event, (file: OpenFile) => withdrawOffers((_number, analysed) => analysed.file === file));
  }

  // A bare command can change a file only by having the client apply an edit.
  if (!takesLiterals) return { codeActionProvider: takesEdits === true };
  return { codeActionProvider: { codeActionKinds: [CodeActionKind.QuickFix, CodeActionKind.RefactorInline, REMOVE_ALL_KIND] } };
};

function kindOf(fix: Fix): CodeActionKind {
  return fix.finding ? CodeActionKind.QuickFix : CodeActionKind.RefactorInline;
}
