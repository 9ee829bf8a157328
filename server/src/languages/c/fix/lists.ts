// Takes declarators out of declarations and elements out of initialisers, with the comments that are about them alone.

import { groupBy, partitionPoint } from '../../../base/collections';
import type { Span } from '../../../graph/flow-graph';
import type { ListElement } from '../../../project/summary';
import { mentionsSuppression } from '../../language';
import { commentSpansIn } from '../syntax/comments';
import { type Edit, layOut } from './layout';

const BLANKS = /^[ \t]*$/;
const NEXT_LINE = /^[ \t]*(?:\r\n|\r|\n)[ \t]*$/;
/** What ends the run of declarations that a comment above them is about. */
const END_OF_RUN = /[ \t]*(?:$|(?:\r\n|\r(?!\n)|\n)[ \t]*(?:[\r\n}]|\/[*/]|#[ \t]*(?:endif|el)|$))/y;
const BANNER = /[-=*/#~]{4}/;

export function removeElements(text: string, elements: readonly ListElement[]): Edit[] {
  const page = new Page(text);
  const edits = [...groupBy(elements, ({ whole }) => whole.start).values()]
    .flatMap((list) => editsOfList(page, list[0], new Set(list.map(({ index }) => index))))
    .sort((one, other) => one.start - other.start || other.end - one.end);
  const runs: Edit[] = [];
  for (const edit of edits) {
    const last = runs.at(-1);
    // An initialiser may lie in a declaration or an element that goes too.
    if (last && edit.start < last.end) continue;
    const gap = last?.text === '' && edit.text === '' ? text.slice(last.end, edit.start) : '.';
    const joins = BLANKS.test(gap) || (NEXT_LINE.test(gap) && page.startsLine(last?.start ?? 0));
    const run = joins ? { ...edit, start: (runs.pop() as Edit).start } : edit;
    runs.push(run.text === '' && page.startsLine(run.start) ? { ...run, end: page.endOfRemarks(run.end) } : run);
  }
  const cuts = runs.map((run, index) => ({
    ...run,
    start: run.text === '' ? Math.max(page.startOfHeading(run), runs[index - 1]?.end ?? 0) : run.start,
    rank: 0,
    takesComments: true,
  }));
  return layOut(text, cuts);
}

/** Each element takes along the comma or the semicolon after it. */
function editsOfList(page: Page, { elements, whole, emptied }: ListElement, gone: ReadonlySet<number>): Edit[] {
  if (gone.size === elements.length) return [{ ...whole, text: emptied }];
  const separators = elements.map(({ end }) => page.separatorAfter(end));
  const firstKept = elements.findIndex((_, index) => !gone.has(index));
  const edits = [...gone].map((index) => {
    // A kept declarator moves up to its specifiers.
    const leads = elements[0].start > whole.start && index < firstKept;
    const { end } = separators[index];
    return { start: elements[index].start, end: leads ? page.endOfSpace(page.endOfRemarks(end)) : end, text: '' };
  });
  const [lastKept, closing] = [separators.findLast((_, index) => !gone.has(index)) as Edit, separators[separators.length - 1]];
  return lastKept.text === closing.text ? edits : [...edits, { ...lastKept, text: closing.text }];
}

class Page {
  private readonly comments: readonly Span[];

  constructor(private readonly text: string) {
    this.comments = commentSpansIn(text);
  }

  /** It is empty after the last element of an initialiser that has no trailing comma. */
  separatorAfter(offset: number): Edit {
    let at = offset;
    while (/[\s\\]/.test(this.text.charAt(at)) || this.commentFrom(at)?.start === at) {
      const comment = this.commentFrom(at);
      at = comment?.start === at ? comment.end : at + 1;
    }
    const text = this.text.charAt(at);
    return text === ',' || text === ';' ? { start: at, end: at + 1, text } : { start: offset, end: offset, text: '' };
  }

  endOfSpace(offset: number): number {
    return offset + (/^\s*/.exec(this.text.slice(offset, offset + 200))?.[0].length ?? 0);
  }

  startsLine(offset: number): boolean {
    return this.lineUpTo(offset).trim() === '';
  }

  /** After the comments at the end of the line, and those that go on below them in the same column. */
  endOfRemarks(offset: number): number {
    let [end, column] = [offset, -1];
    for (let next; (next = this.commentFrom(end)) && !this.isSuppression(next); end = next.end) {
      const gap = this.text.slice(end, next.start);
      const own = this.columnAt(next.start);
      if (!BLANKS.test(gap) && !(NEXT_LINE.test(gap) && own === column)) break;
      column = own;
    }
    return /^[ \t]*(?:[\r\n]|$)/.test(this.text.slice(end, end + 200)) ? end : offset;
  }

  /** Where the comment directly above starts, unless it may be about more: the lines that follow, a section, or the file. */
  startOfHeading({ start: first, end }: Span): number {
    END_OF_RUN.lastIndex = end;
    if (!this.startsLine(first) || !END_OF_RUN.test(this.text)) return first;
    let start = first;
    for (let index = this.indexFrom(first) - 1; index >= 0; index--) {
      const comment = this.comments[index];
      if (!NEXT_LINE.test(this.text.slice(comment.end, start)) || this.lineUpTo(comment.start) !== this.lineUpTo(first)) break;
      if (comment.start === 0 || this.isSuppression(comment) || BANNER.test(this.text.slice(comment.start, comment.end)))
        return first;
      start = comment.start;
    }
    return start;
  }

  private isSuppression({ start, end }: Span): boolean {
    return mentionsSuppression(this.text.slice(start, end));
  }

  private indexFrom(offset: number): number {
    return partitionPoint(this.comments.length, (index) => this.comments[index].start < offset);
  }

  private commentFrom(offset: number): Span | undefined {
    return this.comments[this.indexFrom(offset)];
  }

  private lineUpTo(offset: number): string {
    let start = offset;
    while (start > 0 && !'\r\n'.includes(this.text[start - 1])) start--;
    return this.text.slice(start, offset);
  }

  private columnAt(offset: number): number {
    return this.lineUpTo(offset)
      .split('\t')
      .reduce((column, part) => column + 8 - (column % 8) + part.length, -8);
  }
}
