import { LSPErrorCodes, type RenameParams, ResponseError } from 'vscode-languageserver';

import { mentionAt, referencesAt } from '../../../features/navigation/names';
import type { Mention } from '../../../languages/structure';
import { workspaceEditOf } from '../../edits';
import type { Feature } from '../../server';
import { type Context, handler, offer } from './requests';

export const rename: Feature = (server) => {
  server.connection.onPrepareRename(
    handler(server, 'prepare the rename', (context) =>
      unlessRefused(context, undefined, ({ span, declared }) => ({
        range: context.file.rangeOf(span),
        placeholder: declared.name,
      })),
    ),
  );
  server.connection.onRenameRequest(
    handler(server, 'rename', (context, { newName }: RenameParams) =>
      unlessRefused(context, newName, () => {
        const { file, structure, offset } = context;
        const edits = referencesAt(structure, offset).map(({ span }) => ({ ...span, path: file.path, text: newName }));
        return workspaceEditOf(server, edits);
      }),
    ),
  );
  return offer(server, 'rename', server.client.textDocument?.rename?.prepareSupport ? { prepareProvider: true } : undefined);
};

/** A refusal is returned and not thrown, since it is no failure of the server. */
function unlessRefused<Result>(
  { structure, offset }: Context,
  newName: string | undefined,
  proceed: (mention: Mention) => Result,
): Result | ResponseError<void> {
  const mention = mentionAt(structure, offset);
  if (!mention) return new ResponseError(LSPErrorCodes.RequestFailed, 'Only a declared variable or procedure can be renamed.');
  const objection = structure.objectionToRename(mention.declared, newName);
  return objection ? new ResponseError(LSPErrorCodes.RequestFailed, objection) : proceed(mention);
}
