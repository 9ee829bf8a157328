import { type ClientCapabilities, type MarkupContent, MarkupKind } from 'vscode-languageserver';

import { withoutMarkup } from '../features/markdown';

/** A hover's text, in the format that the client prefers. One that names none takes plain text. */
export function hoverContentsOf({ textDocument }: ClientCapabilities, markdown: string): MarkupContent {
  return textDocument?.hover?.contentFormat?.find(MarkupKind.is) === MarkupKind.Markdown
    ? { kind: MarkupKind.Markdown, value: markdown }
    : { kind: MarkupKind.PlainText, value: withoutMarkup(markdown) };
}
