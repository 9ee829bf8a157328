import type { Span } from '../graph/flow-graph';
import { partitionPoint } from '../base/collections';

export interface Edit extends Span {
  readonly text: string;
}

/** The edits refer to `text` as it is, and do not overlap. */
export function applyEdits(text: string, edits: readonly Edit[]): string {
  const parts: string[] = [];
  let done = 0;
  for (const edit of inOrder(edits)) {
    parts.push(text.slice(done, edit.start), edit.text);
    done = edit.end;
  }
  return parts.join('') + text.slice(done);
}

/** Edits of the original text that do what `first` does and then `second`, which refers to the result of `first`. */
export function composeEdits(original: string, first: readonly Edit[], second: readonly Edit[]): Edit[] {
  const between = applyEdits(original, first);
  let shift = 0;
  const changes = [
    ...inOrder(first).map((edit) => {
      const [start, growth] = [edit.start + shift, edit.text.length - (edit.end - edit.start)];
      shift += growth;
      return { start, end: start + edit.text.length, growth, edit: undefined };
    }),
    ...second.map((edit) => ({ start: edit.start, end: edit.end, growth: 0, edit })),
  ].sort((a, b) => a.start - b.start);

  const composed: Edit[] = [];
  for (let i = 0, grown = 0; i < changes.length;) {
    const { start } = changes[i];
    const originalStart = start - grown;
    const inner: Edit[] = [];
    let end = start;
    for (; i < changes.length && changes[i].start <= end; i++) {
      const { edit, growth } = changes[i];
      end = Math.max(end, changes[i].end);
      grown += growth;
      if (edit) inner.push({ start: edit.start - start, end: edit.end - start, text: edit.text });
    }
    composed.push({ start: originalStart, end: end - grown, text: applyEdits(between.slice(start, end), inner) });
  }
  return composed;
}

export const shifted = ({ start, end }: Span, offset: number): Span => ({ start: start + offset, end: end + offset });

/** A cursor just after the last character still touches a span. */
export const touches = (a: Span, b: Span): boolean => a.start <= b.end && b.start <= a.end;

/** Lines end as LSP has it: at LF, CRLF or a lone CR. */
export class Lines {
  private readonly starts = [0];

  constructor(private readonly text: string) {
    for (const { index, 0: end } of text.matchAll(/\r\n?|\n/g)) this.starts.push(index + end.length);
  }

  /** Without its line end. Undefined where there is no such line. */
  spanOf(line: number): Span | undefined {
    const start = this.starts[line - 1];
    if (start === undefined) return undefined;
    return { start, end: start + this.text.slice(start, this.starts[line]).replace(/[\r\n]+$/, '').length };
  }

  /** Both count from 1. */
  positionAt(offset: number): { line: number; column: number } {
    const line = partitionPoint(this.starts.length, (index) => this.starts[index] <= offset);
    return { line, column: offset - this.starts[line - 1] + 1 };
  }
}

const inOrder = (edits: readonly Edit[]): Edit[] => edits.toSorted((a, b) => a.start - b.start || a.end - b.end);
