// What the navigation requests share: how they are offered, and how they get at a file's structure.

import {
  type CancellationToken,
  type Position,
  RegistrationType,
  type ServerCapabilities,
  type TextDocumentIdentifier,
} from 'vscode-languageserver';

import { fileOf } from '../../../features/locations';
import type { Structure } from '../../../languages/structure';
import type { Work } from '../../../base/work';
import type { Analysed, Server } from '../../server';

const LANGUAGE = 'pfl';

/** The name of a request after `textDocument/`, which is that of its client capability too. */
type Method =
  | 'completion'
  | 'definition'
  | 'documentHighlight'
  | 'documentSymbol'
  | 'foldingRange'
  | 'references'
  | 'rename'
  | 'semanticTokens'
  | 'signatureHelp';

/** A static capability holds for C files too, so it is only for clients that cannot register one for a language. */
export function offer(server: Server, method: Method, options?: object): ServerCapabilities {
  if (!server.client.textDocument?.[method]?.dynamicRegistration) return { [`${method}Provider`]: options ?? true };
  void server.ready.then(() => {
    const type = new RegistrationType<object>(`textDocument/${method}`);
    void server.connection.client.register(type, { ...options, documentSelector: [{ language: LANGUAGE }] });
  });
  return {};
}

export interface Question {
  readonly textDocument: TextDocumentIdentifier;
  readonly position?: Position;
}

export interface Context extends Analysed {
  readonly structure: Structure;
  /** The offset of the request's position, if it has one. */
  readonly offset: number;
}

/** Makes a request handler that does not wait for the exact tier. `task` completes "Faint could not …". */
export function handler<Asked extends Question, Result>(
  server: Server,
  task: string,
  respond: (context: Context, question: Asked) => Result,
): (question: Asked, token: CancellationToken) => Promise<Result | null> {
  return (question, token) =>
    withStructure(server, task, question, token, function* (context) {
      yield;
      return respond(context, question);
    });
}

/** Like `handler`, for an answer that takes long enough to need pauses. */
export async function withStructure<Result>(
  server: Server,
  task: string,
  { textDocument: { uri }, position }: Question,
  token: CancellationToken,
  query: (context: Context) => Work<Result>,
): Promise<Result | null> {
  // Checked first, so that a request about C does not wait for its analysis.
  if (server.fileAt(uri)?.content.languageId !== LANGUAGE) return null;
  function* answer(analysed: Analysed): Work<Result | null> {
    const { file, snapshot } = analysed;
    if (!snapshot.translation.structureOf) return null;
    const structure = yield* snapshot.translation.structureOf(fileOf(snapshot.translation, file.path));
    return yield* query({ ...analysed, structure, offset: position ? file.content.offsetAt(position) : 0 });
  }
  return server.answer(task, uri, token, answer, 'fast');
}
