// Arguments that are lined up under their parenthesis move with it, where an edit shortens the line before it.

import { withoutComments } from '../syntax/comments';
import type { Edit } from './layout';

const TAB_WIDTH = 8;
const LINE_BREAK = /[\r\n]/;
const LITERAL = /"(?:\\.|[^"\\\r\n])*"|'(?:\\.|[^'\\\r\n])*'/g;

/** The edits are in order, and so is the result. */
export function withAlignmentKept(source: string, edits: readonly Edit[]): Edit[] {
  return edits.flatMap((edit, index) => {
    const from = startOfLine(source, edit.start);
    if ((edits[index - 1]?.end ?? 0) > from && !LINE_BREAK.test(edit.text)) return edit;
    const continued = continuedAfter(source.slice(edit.end, edits[index + 1]?.start));
    if (!continued) return edit;
    const [before, after] = [source.slice(from, edit.end), source.slice(from, edit.start) + edit.text].map((text) =>
      text.slice(startOfLine(text, text.length)),
    );
    const indentations = [...continued.text.matchAll(/(?<=[\r\n])[ \t]*(?=\S)/g)];
    const head = continued.heads.find((each) => widthOf(before + each) === widthOf(indentations[0][0]));
    if (head === undefined) return edit;
    const shift = widthOf(before + head) - widthOf(after + head);
    if (shift <= 0 || indentations.some(([blanks]) => widthOf(blanks) < widthOf(before))) return edit;
    const moved = indentations.map(({ 0: blanks, index: at }) => ({
      start: edit.end + at,
      end: edit.end + at + blanks.length,
      text: narrowed(blanks, widthOf(blanks) - shift),
    }));
    return [edit, ...moved];
  });
}

/** The code up to where the parentheses close that its first line leaves open, and that line up to each of them. */
function continuedAfter(code: string): { text: string; heads: string[] } | undefined {
  const open: number[] = [];
  let heads: string[] | undefined;
  const [statement] = code.split(';', 1);
  if (withoutComments(statement) !== statement || /#|\\[\r\n]/.test(statement.replace(LITERAL, ''))) return undefined;
  for (const { 0: mark, index } of statement.matchAll(new RegExp(`${LITERAL.source}|[()\r\n]`, 'g'))) {
    if (mark === '(') open.push(index + 1);
    else if (mark === ')') open.pop();
    else if (LINE_BREAK.test(mark)) heads ??= open.map((end) => code.slice(0, end));
    if (heads && open.length === 0) return heads.length > 0 ? { text: code.slice(0, index + 1), heads } : undefined;
  }
  return undefined;
}

/** It keeps as many of the tabs as fit. */
function narrowed(blanks: string, width: number): string {
  let kept = blanks;
  while (widthOf(kept) > width) kept = kept.slice(0, -1);
  return kept + ' '.repeat(width - widthOf(kept));
}

/** The column at which the start of a line ends. */
export const widthOf = (line: string): number =>
  line.split('\t').reduce((column, part) => column + TAB_WIDTH - (column % TAB_WIDTH) + part.length, -TAB_WIDTH);

export function startOfLine(text: string, offset: number): number {
  let start = offset;
  while (start > 0 && !LINE_BREAK.test(text[start - 1])) start--;
  return start;
}
