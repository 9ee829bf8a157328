import { type Range, TextDocumentContentChangeEvent, type TextDocumentItem, type TextEdit } from 'vscode-languageserver';
import { TextDocument } from 'vscode-languageserver-textdocument';

import type { Location } from '../features/locations';
import type { Span } from '../graph/flow-graph';
import { refuseIfTooLongForHeap } from '../host/heap-limit';
import type { TextEdit as OffsetEdit } from '../languages/language';

/** A file as the client has it. It converts between the protocol's positions and offsets. */
export class OpenFile {
  /** The offset of the last edit, which is where the user is looking. */
  focus = 0;
  /** What the client last asked inlay hints for, which is what it has on screen. */
  view?: Span;
  isClosed = false;
  readonly content: TextDocument;
  private admittedLength = 0;

  constructor(
    item: TextDocumentItem,
    readonly path: string,
  ) {
    this.content = TextDocument.create(item.uri, item.languageId, item.version, item.text);
  }

  /** In the client's spelling. */
  get uri(): string {
    return this.content.uri;
  }

  get version(): number {
    return this.content.version;
  }

  change(changes: TextDocumentContentChangeEvent[], version: number): void {
    TextDocument.update(this.content, changes, version);
    const last = changes.at(-1);
    if (last && TextDocumentContentChangeEvent.isIncremental(last)) this.focus = this.content.offsetAt(last.range.start);
  }

  /** Throws where the text is too long to analyse. It is counted again only once it has grown by a tenth. */
  checkLength(): void {
    const text = this.content.getText();
    if (text.length <= this.admittedLength * 1.1) return;
    refuseIfTooLongForHeap([text]);
    this.admittedLength = text.length;
  }

  spanOf(range: Range): Span {
    return { start: this.content.offsetAt(range.start), end: this.content.offsetAt(range.end) };
  }

  rangeOf(span: Span): Range {
    return { start: this.content.positionAt(span.start), end: this.content.positionAt(span.end) };
  }

  /** For a link in Markdown. */
  linkTo({ line, column }: Pick<Location, 'line' | 'column'>): string {
    return `${this.uri.replace(/[<>\s\\]/g, encodeURIComponent)}#L${line},${column}`;
  }

  editsOf(edits: readonly OffsetEdit[]): TextEdit[] {
    return edits.map((edit) => ({ range: this.rangeOf(edit), newText: edit.text }));
  }
}
