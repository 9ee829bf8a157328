// A fix travels as a command, because VS Code's client drops the version from an action's edit and would apply a stale one.

import { type CancellationToken, type CodeAction, CodeActionKind, type Command } from 'vscode-languageserver';

import {
  type Fix,
  fixesAt,
  MOST_FIXES_OF_A_KIND,
  type RemovalEverywhere,
  removalsEverywhereAt,
  removalsOfUnreadAt,
} from '../../features/fixes';
import { suppressionFixesAt } from '../../features/suppression-fixes';
import type { Work } from '../../base/work';
import { sendEditsIfCurrent, STALE_EDIT, workspaceEditOf } from '../edits';
import { diagnosticOf } from '../findings';
import { findingsInForeignHeader, isForeignHeader } from '../foreign-headers';
import type { OpenFile } from '../open-file';
import type { Places } from '../places';
import type { Analysed, Feature } from '../server';
import { REMOVE_ALL_KIND, removeAllActions } from './remove-all';
import { removeEverywhere } from './remove-everywhere';

const APPLY_FIX = 'faint.server.applyFix';

/** Enough for every menu that can still be open. */
const MAX_OFFERS = 1000;

export const codeActions: Feature = (server) => {
  const { codeActionLiteralSupport: takesLiterals, isPreferredSupport } = server.client.textDocument?.codeAction ?? {};
  const takesEdits = server.client.workspace?.applyEdit;
  /** The fixes that the client may ask for, by number, oldest first. */
  const offers = new Map<number, { file: OpenFile; apply: (token: CancellationToken) => Promise<void> }>();
  let lastOffer = 0;

  function offer(file: OpenFile, title: string, apply: (token: CancellationToken) => Promise<void>): Command {
    offers.set(++lastOffer, { file, apply });
    offers.delete(lastOffer - MAX_OFFERS);
    return { title, command: APPLY_FIX, arguments: [lastOffer] };
  }

  function actionOf(analysed: Analysed, fix: Fix, places: Places): CodeAction {
    const { title, finding, edits } = fix;
    const action = {
      title,
      kind: kindOf(fix),
      diagnostics: finding && [diagnosticOf(server.client, analysed.file, finding, places)],
      isPreferred: isPreferredSupport ? fix.kind === 'remove' && fix.safety === 'safe' : undefined,
    };
    if (!takesEdits) return { ...action, edit: workspaceEditOf(server, edits) };
    return { ...action, command: offer(analysed.file, title, () => sendEditsIfCurrent(server, analysed, title, edits)) };
  }

  /** On a store, the fix that stays in the file is the preferred one. */
  function actionsEverywhere(file: OpenFile, removals: readonly RemovalEverywhere[], places: Places): CodeAction[] {
    return (takesEdits ? removals : []).map((removal) => ({
      title: removal.title,
      kind: CodeActionKind.QuickFix,
      diagnostics: [diagnosticOf(server.client, file, removal.finding, places)],
      isPreferred: isPreferredSupport ? removal.safety === 'safe' && removal.finding.unread !== undefined : undefined,
      command: offer(file, removal.title, (token) => removeEverywhere(server, file, removal, token)),
    }));
  }

  server.connection.onCodeAction(async ({ textDocument, range, context: { only } }, token) => {
    const isWanted = (kind = ''): boolean => only?.some((wanted) => `${kind}.`.startsWith(`${wanted}.`)) ?? true;
    const answerOf = (actions: readonly CodeAction[]): (CodeAction | Command)[] => {
      const wanted = actions.filter(({ kind }) => isWanted(kind));
      return takesLiterals ? wanted : wanted.flatMap(({ command }) => command ?? []);
    };
    const open = server.fileAt(textDocument.uri);
    if (open && isForeignHeader(open)) {
      const settings = await server.configuration.settingsFor(open.path);
      const removals = removalsOfUnreadAt(findingsInForeignHeader(server, open, settings), open.spanOf(range));
      return answerOf(actionsEverywhere(open, removals.slice(0, MOST_FIXES_OF_A_KIND), server.places(settings.encoding)));
    }
    return server.answer('work out the fixes', textDocument.uri, token, function* (analysed): Work<(CodeAction | Command)[]> {
      const { file, document, snapshot } = analysed;
      const { rules, encoding } = document.settings;
      const [span, places] = [file.spanOf(range), server.places(encoding)];
      const fixes = yield* fixesAt(snapshot, file.path, span, rules);
      return answerOf([
        ...fixes.map((fix) => actionOf(analysed, fix, places)),
        ...actionsEverywhere(file, removalsEverywhereAt(snapshot, file.path, span, rules), places),
        ...suppressionFixesAt(snapshot, file.path, span, rules).map((fix) => actionOf(analysed, fix, places)),
        ...removeAllActions(server, file, fixes, only !== undefined),
      ]);
    });
  });

  server.commands.set(APPLY_FIX, async (number, token) => {
    const chosen = offers.get(Number(number));
    return chosen ? chosen.apply(token) : server.messages.inform(STALE_EDIT);
  });

  // An offer holds a whole analysis in memory.
  for (const event of ['stale', 'closed'] as const) {
    server.events.on(event, (changed: OpenFile) => {
      for (const [number, { file }] of offers) if (file === changed) offers.delete(number);
    });
  }

  // A bare command can change a file only by having the client apply an edit.
  if (!takesLiterals) return { codeActionProvider: takesEdits === true };
  return { codeActionProvider: { codeActionKinds: [CodeActionKind.QuickFix, CodeActionKind.RefactorInline, REMOVE_ALL_KIND] } };
};

function kindOf(fix: Fix): CodeActionKind {
  return fix.finding ? CodeActionKind.QuickFix : CodeActionKind.RefactorInline;
}
