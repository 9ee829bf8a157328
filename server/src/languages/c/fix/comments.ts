// The comments that are about nothing but what goes: those at the end of its lines, and those directly above.

import { partitionPoint } from '../../../base/collections';
import type { Span } from '../../../graph/flow-graph';
import { mentionsSuppression } from '../../language';
import { commentSpansIn } from '../syntax/comments';
import { startOfLine, widthOf } from './alignment';
import type { Edit } from './layout';
import type { Cut } from './patch';

const BLANKS = /^[ \t]*$/;
const NEXT_LINE = /^[ \t]*(?:\r\n|\r|\n)[ \t]*$/;
/** What ends the run of lines that a comment above them is about. */
const END_OF_RUN = /[ \t]*(?:$|(?:\r\n|\r(?!\n)|\n)[ \t]*(?:[\r\n}]|\/[*/]|#[ \t]*(?:endif|el)|$))/y;
/** An `else` has no condition to say when it is taken, so its first comment often does. */
const OPENS_ELSE = /\belse\s*\{\s*$/;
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
  return runs.map((run, index) => {
    if (!run.isWhole) return run;
    const start = Math.max(page.startOfHeading(run), runs[index - 1]?.end ?? 0);
    const next = page.endOfSpace(run.end);
    const repeat = start < run.start ? page.endOfRepeat(run) : undefined;
    // The heading is as true of the code that does the same again, so that moves up to it.
    return repeat !== undefined && repeat <= (runs[index + 1]?.start ?? repeat) ? { ...run, end: next } : { ...run, start };
  });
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

  /** Where the next line of code, at the same depth, has said all that the statement says. */
  endOfRepeat(statement: Span): number | undefined {
    const next = this.endOfSpace(statement.end);
    if (this.lineUpTo(next) !== this.lineUpTo(statement.start) || this.isForTools(this.aboveOf(statement.start)))
      return undefined;
    const line = /.*/.exec(this.text.slice(next, next + 200))?.[0] ?? '';
    const said = this.textOf(statement).replace(/;$/, '');
    const at = line.indexOf(said);
    return at < 0 || /\w/.test(line.charAt(at - 1)) ? undefined : next + at + said.length;
  }

  /** Where the comment directly above starts, unless it may be about more: the lines that follow, an `else`, a section, or the file. */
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
    return OPENS_ELSE.test(this.text.slice(Math.max(0, start - 200), start)) && this.text[this.endOfSpace(end)] !== '}'
      ? first
      : start;
  }

  private aboveOf(offset: number): Span {
    return this.comments[this.indexFrom(offset) - 1] ?? { start: offset, end: offset };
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
    return this.text.slice(startOfLine(this.text, offset), offset);
  }

  private columnAt(offset: number): number {
    return widthOf(this.lineUpTo(offset));
  }
}
