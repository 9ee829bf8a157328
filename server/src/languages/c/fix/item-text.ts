// How an item's tokens lie in its text, and which of them a fix may touch.

import { memoize } from '../../../base/memo';
import type { Span } from '../../../graph/flow-graph';
import { partitionPoint } from '../../../base/collections';
import { SUPPRESSION_MARKER } from '../../language';
import type { Item } from '../syntax/ast';
import type { TokenRange, Variation } from '../syntax/tokens';
import { withoutComments } from '../syntax/comments';

export const textOf = memoize((item: Item) => new ItemText(item));

export class ItemText {
  private readonly directives: readonly Span[];
  private readonly macros: readonly (Span & { readonly variation: Variation })[];
  private readonly variationsByEnd = new Map<number, Variation[]>();
  private readonly innermost = { conditional: new Map<number, Variation>(), macro: new Map<number, Variation>() };

  constructor(readonly item: Item) {
    this.directives = item.directives.toSorted((one, other) => one.start - other.start);
    this.macros = item.variations
      .filter((variation) => variation.kind === 'macro')
      .map((variation) => ({ ...variation.span, variation }))
      .sort((one, other) => one.start - other.start);
    for (const variation of item.variations.toSorted((one, other) => other.after - other.first - (one.after - one.first))) {
      const neighbours = this.variationsByEnd.get(variation.after) ?? [];
      neighbours.push(variation);
      this.variationsByEnd.set(variation.after, neighbours);
      for (let token = variation.first; token < variation.after; token++) this.innermost[variation.kind].set(token, variation);
    }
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
    const start = token > 0 ? this.endOf(token - 1) : 0;
    return { start, end: Math.max(start, token < this.item.tokens.length ? this.startOf(token) : this.item.text.length) };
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
    return this.isBoundary(first) && this.isBoundary(after);
  }

  hasDirective(span: Span): boolean {
    return (this.directives[firstFrom(this.directives, span.start)]?.start ?? Infinity) < span.end;
  }

  /** The uses of macros that another configuration defines differently. */
  varyingMacrosIn(span: Span): Variation[] {
    return this.macros
      .slice(firstFrom(this.macros, span.start), firstFrom(this.macros, span.end))
      .map((macro) => macro.variation);
  }

  /** It is the same in every configuration. */
  isFixed(span: Span): boolean {
    return !this.hasDirective(span) && (this.macros[firstFrom(this.macros, span.start)]?.start ?? Infinity) >= span.end;
  }

  /** The innermost variation of a kind that holds the token. */
  variationAt(token: number, kind: Variation['kind']): Variation | undefined {
    return this.innermost[kind].get(token);
  }

  /** The statement that starts here may be the body of something: a pragma, or a head that another configuration has. */
  mayBeBody(token: number): boolean {
    const before = this.variationsByEnd.get(token) ?? [];
    return this.item.tokens[token - 1]?.kind === 'pragma' || before.some((variation) => variation.shape === 'unstructured');
  }

  /** Another configuration may start the statement earlier, with words that are no statement themselves. */
  mayStartEarlier(token: number): boolean {
    const before = this.variationsByEnd.get(token) ?? [];
    return before.some(
      ({ shape, first, names }) => first === token && names.size > 0 && (shape === 'operand' || shape === 'fragment'),
    );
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

  /** The blanks before a token that is the first on its line. */
  indentationOf(token: number): string | undefined {
    return /[\r\n]([ \t]*)$/.exec(this.slice(this.gapBefore(token)))?.[1];
  }

  /** A suppression comment stands before the token, and not at the end of the line of the one before. */
  followsSuppression(token: number): boolean {
    return this.slice(this.gapBefore(token)).replace(/^.*/, '').includes(SUPPRESSION_MARKER);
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
