// Turns cuts into edits that leave the text tidy: comments stay, emptied lines go, and tokens do not fuse.

import type { Span } from '../../../graph/flow-graph';
import { mentionsSuppression } from '../../language';
import { commentSpansIn } from '../syntax/comments';
import type { Cut } from './patch';

export interface Edit extends Span {
  readonly text: string;
}

const LINE_BREAK = /\r\n|\r|\n/;
const FUSES = /^(\w\w|\w['"]|[\d.][\d.]|\+\+|--|->|&&|\|\||<<|>>|\/[*/]|[-+*/%&|^<>=!]=)$/;

/** The cuts count in the text, and do not overlap. */
export function layOut(source: string, cuts: readonly Cut[]): Edit[] {
  const groups: Cut[][] = [];
  let previous: Cut | undefined;
  for (const cut of cuts.toSorted((one, other) => one.start - other.start || one.end - other.end || one.rank - other.rank)) {
    if (!previous || endOfSpace(source, previous.end) < cut.start) groups.push([]);
    groups[groups.length - 1].push(cut);
    previous = cut;
  }
  return groups.map((group) => editOf(source, group)).filter((edit) => edit.text !== source.slice(edit.start, edit.end));
}

/** One edit for cuts with nothing but space between them. */
function editOf(source: string, cuts: readonly Cut[]): Edit {
  const start = startOfSpace(source, cuts[0].start);
  const end = endOfSpace(source, cuts[cuts.length - 1].end);
  const writer = new Writer(source.charAt(start - 1));
  let offset = start;
  for (const cut of cuts) {
    writer.write(source.slice(offset, cut.start));
    writer.write(cut.text);
    const comments = cut.takesComments ? [] : commentSpansIn(source.slice(cut.start, cut.end));
    for (const comment of comments) rescueComment(writer, source, cut.start + comment.start, cut.start + comment.end, cut.start);
    if (cut.text === '' || comments.length > 0) writer.markSeam();
    offset = cut.end;
  }
  writer.write(source.slice(offset, end));
  return trimmed(source, { start, end, text: writer.finish(source.charAt(end)) });
}

/** Writes a comment from inside a cut. A suppression on a line of its own stays on one, since it is about the next line. */
function rescueComment(writer: Writer, source: string, start: number, end: number, cutStart: number): void {
  const comment = source.slice(start, end);
  const spaces = [source.slice(startOfSpace(source, start), start), source.slice(end, endOfSpace(source, end))];
  const standsAlone = mentionsSuppression(comment) && spaces.every((space) => LINE_BREAK.test(space));
  if (standsAlone) writer.startLine(spaces[0]);
  writer.writeComment(comment, standsAlone ? spaces[1] : comment.startsWith('//') ? lineBreakAt(source, cutStart) : ' ');
}

/** Holds space back until it knows what follows. */
class Writer {
  private text = '';
  private space = '';
  /** Something has gone since the last code, so the space on its two sides has to be merged. */
  private atSeam = false;

  /** The last character that is no space, or none at the start of the file. */
  constructor(private last: string) {}

  write(text: string): void {
    const code = text.trim();
    const leading = text.slice(0, text.length - text.trimStart().length);
    if (leading !== '') this.space = this.atSeam && code === '' ? this.merged(this.space, leading) : this.space + leading;
    if (code === '') return;
    this.text += this.spaceBefore(code[0]) + code;
    this.last = code[code.length - 1];
    this.space = text.slice(text.trimEnd().length);
    this.atSeam = false;
  }

  writeComment(comment: string, spaceAfter: string): void {
    if (this.space === '' && this.last !== '' && this.last !== '(') this.space = ' ';
    this.write(comment);
    this.space = spaceAfter;
  }

  startLine(lineBreak: string): void {
    if (!LINE_BREAK.test(this.space)) this.space = lineBreak;
  }

  markSeam(): void {
    this.atSeam = true;
  }

  finish(next: string): string {
    return this.text + this.spaceBefore(next);
  }

  private merged(left: string, right: string): string {
    const [before, after] = [left, right].map((space) => space.split(/(?<=\n|\r(?!\n))/));
    const startsLine = LINE_BREAK.test(left) || this.last === '';
    if (!LINE_BREAK.test(right)) return startsLine || left !== '' || this.last === '(' ? left : right;
    if (!startsLine) return right.replace(/^[ \t]+/, '');
    // The line goes. Of the blank lines round it, those on one side are enough, and none are needed after a brace.
    const [above, below] = [before, after].map((lines) => lines.filter((line) => LINE_BREAK.test(line)));
    const keepsBelow = above.length === 1 && this.last !== '{' && this.last !== '';
    return [...above, ...(keepsBelow ? below.slice(1) : []), /[ \t]*$/.exec(right)?.[0]].join('');
  }

  private spaceBefore(next: string): string {
    if (this.space === '') return FUSES.test(this.last + next) ? ' ' : '';
    if (!this.atSeam) return this.space;
    if (!LINE_BREAK.test(this.space)) return next === '' || ';,)]'.includes(next) ? '' : this.space;
    // No blank line is left before a closing brace, or at the end of the file.
    return next === '}' || next === '' ? this.space.replace(/(\r\n|\r(?!\n)|\n)\s*[\r\n]/, '$1') : this.space;
  }
}

/** A line break, and the indentation of the line that holds the offset. */
function lineBreakAt(source: string, offset: number): string {
  let lineStart = offset;
  while (lineStart > 0 && !LINE_BREAK.test(source[lineStart - 1])) lineStart--;
  return (LINE_BREAK.exec(source)?.[0] ?? '\n') + (/^[ \t]*/.exec(source.slice(lineStart, offset))?.[0] ?? '');
}

/** Without the space at both ends that does not change. A CRLF is never parted. */
function trimmed(source: string, { start, end, text }: Edit): Edit {
  const [before, after] = [source.slice(start, end), text].map((part): string[] => part.match(/\r\n|\s|\S+/g) ?? []);
  const isUnchanged = (one?: string, other?: string): boolean => one !== undefined && one === other && one.trim() === '';
  let [head, tail] = [0, 0];
  const shorter = Math.min(before.length, after.length);
  while (head < shorter && isUnchanged(before[head], after[head])) head++;
  while (head + tail < shorter && isUnchanged(before.at(-1 - tail), after.at(-1 - tail))) tail++;
  const [headLength, tailLength] = [before.slice(0, head), before.slice(before.length - tail)].map(
    (parts) => parts.join('').length,
  );
  return { start: start + headLength, end: end - tailLength, text: text.slice(headLength, text.length - tailLength) };
}

function startOfSpace(source: string, offset: number): number {
  let start = offset;
  while (start > 0 && /[ \t\r\n]/.test(source[start - 1])) start--;
  return start;
}

function endOfSpace(source: string, offset: number): number {
  let end = offset;
  while (end < source.length && /[ \t\r\n]/.test(source[end])) end++;
  return end;
}
