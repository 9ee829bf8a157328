// Changes to one definition, as cuts that leave the kept tokens where they are. That lets nested changes compose.

import type { Span } from '../../../graph/flow-graph';
import type { Expression } from '../syntax/ast';
import type { TokenRange, Variation } from '../syntax/tokens';
import { type ItemText, textOf } from './item-text';
import type { Outline } from './outline';
import { bindingOf, isTight } from './syntax';

/** New text, or tokens that stay. Those that stay are in source order. */
export type Piece = string | TokenRange;

/** Text that goes, perhaps none, and what takes its place. */
export interface Cut extends Span {
  readonly text: string;
  /** Orders the insertions at one offset. */
  readonly rank: number;
}

export class Patch {
  readonly cuts: Cut[] = [];
  readonly deleted: TokenRange[] = [];
  /** False once a cut has touched text that has to stay as it is. */
  isValid = true;
  private readonly text: ItemText;

  constructor(private readonly outline: Outline) {
    this.text = textOf(outline.item);
  }

  /** Deletes the tokens of a range that are not among the pieces. */
  replace(range: TokenRange, pieces: readonly Piece[]): void {
    let [first, inserted, followsKept] = [range.first, '', false];
    for (const piece of pieces) {
      if (typeof piece === 'string') {
        inserted += piece;
        continue;
      }
      this.cut({ first, after: piece.first }, inserted, followsKept, true);
      [first, inserted, followsKept] = [piece.after, '', true];
    }
    this.cut({ first, after: range.after }, inserted, followsKept, false);
  }

  /** Deletes elements of a list with their commas. At least one stays. */
  removeFromList(elements: readonly TokenRange[], goes: (index: number) => boolean): void {
    const firstKept = elements.findIndex((_, index) => !goes(index));
    const lastKept = elements.findLastIndex((_, index) => !goes(index));
    this.cut({ first: elements[0].first, after: elements[firstKept].first }, '', false, true);
    for (let index = firstKept + 1; index < elements.length; index++) {
      const { first, after } = elements[index];
      if (goes(index)) this.replace(index < lastKept ? { first, after: after + 1 } : { first: first - 1, after }, []);
    }
  }

  insertBefore(token: number, text: string): void {
    this.cut({ first: token, after: token }, text, false, true);
  }

  /** A cut next to kept tokens takes the space up to them. */
  private cut(range: TokenRange, text: string, followsKept: boolean, precedesKept: boolean): void {
    if (range.first === range.after && text === '') return;
    const start = followsKept ? this.text.endOf(range.first - 1) : this.text.startOf(range.first);
    const end = precedesKept ? this.text.startOf(range.after) : this.text.endOf(range.after - 1);
    this.isValid &&= this.canCut(range, { start, end });
    // Outer changes come first, so what they open precedes, and what they close follows, what inner ones insert.
    this.cuts.push({ start, end, text, rank: (this.cuts.length + 1) * (precedesKept ? 1 : -1) });
    this.deleted.push(range);
  }

  private canCut(range: TokenRange, span: Span): boolean {
    if (!this.text.isWritten(range) || this.text.hasDirective(span)) return false;
    for (let token = range.first; token < range.after; token++) {
      if (this.outline.item.tokens[token].kind === 'pragma' || this.outline.labelAddresses.has(token)) return false;
    }
    return this.text.varyingMacrosIn(span).every((variation) => this.isIdle(variation));
  }

  /** No configuration has an effect here, or reads a local that this one does not. */
  private isIdle(variation: Variation): boolean {
    if (variation.hasEffects || variation.namesAnything || variation.shape !== 'operand') return false;
    const present = new Set(this.outline.item.tokens.slice(variation.first, variation.after).map((token) => token.text));
    return [...variation.names].every((name) => present.has(name) || !this.outline.declared.has(name));
  }
}

/** An expression as the operand of a cast or of another operator. */
export function asOperand(text: ItemText, node: Expression): Piece[] {
  return isTight(bindingOf(node)) && hasFixedBinding(text, node) ? [node] : ['(', node, ')'];
}

/** No other configuration has an operator here that binds more loosely. */
export function hasFixedBinding(text: ItemText, node: Expression): boolean {
  // An undeclared name may be a macro.
  if (node.kind === 'name' && !node.entity) return false;
  const end = node.after - 1;
  if (node.kind === 'call') return text.variationAt(end, 'macro') === undefined;
  return (node.kind === 'parenthesized' && text.item.tokens[end].origin === 'source') || text.isFixed(text.spanOf(node));
}
