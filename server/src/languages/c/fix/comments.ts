// The comments that are about nothing but what goes: those at the end of its lines, and those directly above.

import { partitionPoint } from '../../../base/collections';
import type { Span } from '../../../graph/flow-graph';
import { mentionsSuppression } from '../../language';
import { commentSpansIn } from '../syntax/comments';
import type { Edit } from './layout';
import type { Cut } from './patch';

const BLANKS = /^[ \t]*$/;
const NEXT_LINE = /^[ \t]*(?:\r\n|\r|\n)[ \t]*$/;
/** What ends the run of lines that a comment above them is about. */
const END_OF_RUN = /[ \t]*(?:$|(?:\r\n|\r(?!\n)|\n)[ \t]*(?:[\r\n}]|\/[*/]|#[ \t]*(?:endif|el)|$))/y;
const BANNER = /[-=*/#~]{4}/;
/** Compilers and linters read these, and they are about the flow of control or a whole region. */
const FOR_TOOLS = /fall(s|ing)?[ -]*thr|no ?break|NOTREACHED|NOLINT(BEGIN|END)|clang-format|INDENT-O|LCOV_|-(begin|end)\b/i;
/** These suppressions are about more than one line. */
const WIDE_SUPPRESSION = /(?:ignore|suppress)-(?:file|macro)/;

/** Joins the whole cuts that follow each other, and widens them over their comments. The cuts do not overlap. */
export function withTheirComments(text: string, cuts: readonly Cut[]): Cut[] {
  const page = new Page(text);
  const runs: Cut[] = [];
  const sorted = cuts.toSorted((one, other) => one.start - other.start || one.end - other.end);
  for (const [index, cut] of sorted.entries()) {
    const last = runs.at(-1);
    const gap = last?.isWhole && cut.isWhole ? text.slice(last.end, cut.start) : '.';
    const joins = BLANKS.test(gap) || (NEXT_LINE.test(gap) && page.startsLine(last?.start ?? 0));
    const run = joins ? { ...cut, start: (runs.pop() as Cut).start } : cut;
    const end = run.isWhole && page.startsLine(run.start) ? page.endOfRemarks(run.end) : run.end;
    runs.push({ ...run, end: Math.min(end, sorted[index + 1]?.start ?? end) });
  }
  return runs.map((run, index) =>
    run.isWhole ? { ...run, start: Math.max(page.startOfHeading(run), runs[index - 1]?.end ?? 0) } : run,
  );
}

export class Page {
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
    for (let next; (next = this.commentFrom(end)); end = next.end) {
      const gap = this.text.slice(end, next.start);
      const isAboutThisLine = BLANKS.test(gap) && this.suppressesOneLine(next) && !this.textOf(next).includes('NEXTLINE');
      if (this.isForTools(next) && !isAboutThisLine) break;
      const own = this.columnAt(next.start);
      if (!BLANKS.test(gap) && !(NEXT_LINE.test(gap) && own === column)) break;
      column = own;
    }
    return this.endsLine(end) ? end : offset;
  }

  /** Where the comment directly above starts, unless it may be about more: the lines that follow, a section, or the file. */
  startOfHeading({ start: code, end }: Span): number {
    const takesFirstLine = this.startsLine(code) && (this.endsLine(end) || /[\r\n]/.test(this.text.slice(code, end)));
    const first = takesFirstLine ? this.startOfSuppressions(code) : code;
    END_OF_RUN.lastIndex = end;
    if (!this.startsLine(first) || !END_OF_RUN.test(this.text)) return first;
    let start = first;
    for (let index = this.indexFrom(first) - 1; index >= 0; index--) {
      const comment = this.comments[index];
      if (!NEXT_LINE.test(this.text.slice(comment.end, start)) || this.lineUpTo(comment.start) !== this.lineUpTo(first)) break;
      if (comment.start === 0 || this.isForTools(comment) || BANNER.test(this.text.slice(comment.start, comment.end)))
        return first;
      start = comment.start;
    }
    return start;
  }

  /** Those directly above a line go with it, or they would be about the next. */
  private startOfSuppressions(start: number): number {
    for (let index = this.indexFrom(start) - 1; index >= 0; start = this.comments[index--].start) {
      const comment = this.comments[index];
      const isAbove = NEXT_LINE.test(this.text.slice(comment.end, start)) && this.startsLine(comment.start);
      if (!isAbove || !this.suppressesOneLine(comment)) break;
    }
    return start;
  }

  private suppressesOneLine(comment: Span): boolean {
    const text = this.textOf(comment);
    return mentionsSuppression(text) && !FOR_TOOLS.test(text) && !WIDE_SUPPRESSION.test(text);
  }

  private isForTools(comment: Span): boolean {
    return mentionsSuppression(this.textOf(comment)) || FOR_TOOLS.test(this.textOf(comment));
  }

  private endsLine(offset: number): boolean {
    return /^[ \t]*(?:[\r\n]|$)/.test(this.text.slice(offset, offset + 200));
  }

  private textOf({ start, end }: Span): string {
    return this.text.slice(start, end);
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
