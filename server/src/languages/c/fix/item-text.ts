// How an item's tokens lie in its text, and which of them a fix may touch.

import { memoize } from '../../../base/memo';
import type { Span } from '../../../graph/flow-graph';
import { partitionPoint } from '../../../base/collections';
import { mentionsSuppression } from '../../language';
import type { Item } from '../syntax/ast';
import { CLOSE, isMarker, OPEN } from '../syntax/choices';
import { commentSpansIn, withoutComments } from '../syntax/comments';
import { ALWAYS, conjoin, type Condition } from '../syntax/conditions';
import { copiesIn } from '../syntax/queries';
import type { TokenRange } from '../syntax/tokens';

export const textOf = memoize((item: Item) => new ItemText(item));

export class ItemText {
  private readonly directives: readonly Span[];
  /** The text of each token, or of the invocation that it came out of, in source order. */
  private readonly written: readonly Span[];
  private readonly copies: Uint16Array;
  /** For each token, what the choices round it say. */
  private readonly conditions: Condition[] = [];

  constructor(readonly item: Item) {
    this.directives = item.directives.toSorted((one, other) => one.start - other.start);
    const spans = new Set<Span>();
    for (const token of item.tokens) if (token.invocation || !isMarker(token)) spans.add(token.invocation ?? token);
    this.written = [...spans].sort((one, other) => one.start - other.start);
    this.copies = copiesIn(item);
    const open = [ALWAYS];
    for (const token of item.tokens) {
      if (isMarker(token) && token.text !== OPEN) open.pop();
      if (isMarker(token) && token.text !== CLOSE) open.push(conjoin(open[open.length - 1], token.condition ?? ALWAYS));
      this.conditions.push(open[open.length - 1]);
    }
  }

  /** How many alternatives share the token's text. */
  copiesOf(token: number): number {
    const { origin, start } = this.item.tokens[token] ?? {};
    return origin === 'source' ? this.copies[start] : 1;
  }

  /** Within the item. */
  conditionAt(token: number): Condition {
    return this.conditions[token];
  }

  /** Where the text of a token starts, or that of the invocation that it came out of. */
  startOf(token: number): number {
    return (this.item.tokens[token].invocation ?? this.item.tokens[token]).start;
  }

  endOf(token: number): number {
    return (this.item.tokens[token].invocation ?? this.item.tokens[token]).end;
  }

  spanOf({ first, after }: TokenRange): Span {
    return { start: this.startOf(first), end: this.endOf(after - 1) };
  }

  /** The text between a token and the one before it. */
  gapBefore(token: number): Span {
    const end = token < this.item.tokens.length ? this.startOf(token) : this.item.text.length;
    return { start: Math.min(end, this.written[firstFrom(this.written, end) - 1]?.end ?? 0), end };
  }

  slice({ start, end }: Span): string {
    return this.item.text.slice(start, end);
  }

  /** The place before this token lies inside no macro invocation. */
  isBoundary(token: number): boolean {
    const invocation = this.item.tokens[token]?.invocation;
    return !invocation || invocation !== this.item.tokens[token - 1]?.invocation;
  }

  /** Some text gives exactly these tokens. */
  isWritten({ first, after }: TokenRange): boolean {
    const hasDirectiveAtEdge = first < after && (this.isDirective(first) || this.isDirective(after - 1));
    return this.isBoundary(first) && this.isBoundary(after) && !hasDirectiveAtEdge;
  }

  private isDirective(token: number): boolean {
    return isMarker(this.item.tokens[token]) && '#%'.includes(this.item.text[this.startOf(token)]);
  }

  hasDirective(span: Span): boolean {
    return (this.directives[firstFrom(this.directives, span.start)]?.start ?? Infinity) < span.end;
  }

  /** The statement that starts here is the body of a pragma. */
  mayBeBody(token: number): boolean {
    return this.item.tokens[token - 1]?.kind === 'pragma';
  }

  /** A macro that gives no tokens stands just before this token. */
  followsEmptyMacro(token: number): boolean {
    const gap = this.gapBefore(token);
    const lastLine =
      withoutComments(this.slice(gap))
        .split(/[\r\n]/)
        .at(-1) ?? '';
    return lastLine.trim() !== '';
  }

  /** Such a macro stands between two of the tokens. */
  holdsEmptyMacro({ first, after }: TokenRange): boolean {
    for (let token = first + 1; token < after; token++)
      if (this.isBoundary(token) && withoutComments(this.slice(this.gapBefore(token))).trim() !== '') return true;
    return false;
  }

  /** The blanks before a token that is the first on its line. */
  indentationOf(token: number): string | undefined {
    return /[\r\n]([ \t]*)$/.exec(this.slice(this.gapBefore(token)))?.[1];
  }

  /** Where the comments start that stand directly above a token, in its column. Without any, where the token does. */
  startWithCommentsOf(token: number): number {
    const [gap, indentation] = [this.gapBefore(token), this.indentationOf(token)];
    if (indentation === undefined || this.hasDirective(gap)) return gap.end;
    const text = this.slice(gap);
    let start = text.length;
    for (const comment of commentSpansIn(text).reverse()) {
      const isInColumn = /[\r\n]([ \t]*)$/.exec(text.slice(0, comment.start))?.[1] === indentation;
      if (!isInColumn || !/^[ \t]*(?:\r\n?|\n)[ \t]*$/.test(text.slice(comment.end, start))) break;
      start = comment.start;
    }
    return gap.start + start;
  }

  /** A suppression comment stands before the token, and not at the end of the line of the one before. */
  followsSuppression(token: number): boolean {
    return mentionsSuppression(this.slice(this.gapBefore(token)).replace(/^.*/, ''));
  }

  /** What to put between two statements that stand where this token does. */
  separatorAt(token: number): string {
    return /(?:\r\n|\r|\n)[ \t]*$/.exec(this.slice(this.gapBefore(token)))?.[0] ?? ' ';
  }
}

/** The index of the first of some sorted spans that starts at or after an offset. */
function firstFrom(spans: readonly Span[], offset: number): number {
  return partitionPoint(spans.length, (index) => spans[index].start < offset);
}
