// Changes to one definition, as cuts that leave the kept tokens where they are. That lets nested changes compose.

import { groupBy, partitionPoint } from '../../../base/collections';
import type { Span } from '../../../graph/flow-graph';
import { mentionsSuppression } from '../../language';
import type { Expression, Item } from '../syntax/ast';
import { bindingOf, opensTagBody } from '../syntax/queries';
import type { TokenRange } from '../syntax/tokens';
import { type ItemText, textOf } from './item-text';
import type { Outline } from './outline';
import { isTight } from './syntax';

/** New text, or tokens that stay. Those that stay are in source order. */
export type Piece = string | TokenRange;

/** Text that goes, perhaps none, and what takes its place. */
export interface Cut extends Span {
  readonly text: string;
  /** Orders the insertions at one offset. */
  readonly rank: number;
  /** The comments inside it go too. */
  readonly takesComments?: boolean;
  /** It is a statement or a definition that leaves nothing, so the comments about it go too. */
  readonly isWhole?: boolean;
}

export class Patch {
  private readonly cuts: (Cut & { readonly copies: number })[] = [];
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

  /** Like `replace`, for a statement or a definition whose comments have lost their subject. */
  replaceWithComments(range: TokenRange, pieces: readonly Piece[]): void {
    const count = this.cuts.length;
    this.replace(range, pieces);
    for (let index = count; index < this.cuts.length; index++) {
      const cut = this.cuts[index];
      const takesComments = !mentionsSuppression(this.text.slice(cut));
      this.cuts[index] = { ...cut, takesComments, isWhole: takesComments && pieces.length === 0 };
    }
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

  /** The offset lies in the gap before the token. */
  insertBefore(token: number, text: string, offset = this.text.startOf(token)): void {
    const range = { first: token, after: token };
    this.isValid &&= this.canCut(range, { start: offset, end: this.text.startOf(token) });
    this.cuts.push({ start: offset, end: offset, text, rank: this.cuts.length + 1, copies: this.text.copiesOf(token) });
  }

  /** The cuts, each once. Undefined unless they are valid, and all the alternatives that share some text cut it alike. */
  agreedCuts(): Cut[] | undefined {
    const groups = [...groupBy(this.cuts, ({ start, end, text }) => `${start} ${end} ${text}`).values()];
    if (!this.isValid || groups.some(([{ start, end, copies }, ...rest]) => start === end && (rest.length + 1) % copies !== 0))
      return undefined;
    const cuts = groups.flatMap((group) => group.slice(0, group[0].start < group[0].end ? 1 : group.length / group[0].copies));
    const spans = cuts.toSorted((one, other) => one.start - other.start || one.end - other.end);
    if (spans.some(({ start }, index) => index > 0 && start < spans[index - 1].end)) return undefined;

    const { tokens } = this.outline.item;
    const isDeleted = new Uint8Array(tokens.length);
    for (const { first, after } of this.deleted) isDeleted.fill(1, first, after);
    const isCut = (offset: number): boolean =>
      offset < spans[partitionPoint(spans.length, (index) => spans[index].start <= offset) - 1]?.end;
    return tokens.every(({ kind }, token) => isDeleted[token] || kind === 'marker' || !isCut(this.text.startOf(token)))
      ? cuts
      : undefined;
  }

  /** A cut next to kept tokens takes the space up to them. */
  private cut(range: TokenRange, text: string, followsKept: boolean, precedesKept: boolean): void {
    if (range.first === range.after && text === '') return;
    const start = followsKept ? this.text.endOf(range.first - 1) : this.text.startOf(range.first);
    const end = precedesKept ? this.text.startOf(range.after) : this.text.endOf(range.after - 1);
    this.isValid &&= this.canCut(range, { start, end });
    const copies = this.text.copiesOf(followsKept ? range.first - 1 : range.first);
    // Outer changes come first, so what they open precedes, and what they close follows, what inner ones insert.
    this.cuts.push({ start, end, text, rank: (this.cuts.length + 1) * (precedesKept ? 1 : -1), copies });
    this.deleted.push(range);
  }

  private canCut(range: TokenRange, span: Span): boolean {
    if (!this.text.isWritten(range) || this.text.hasDirective(span)) return false;
    const { item, labelAddresses } = this.outline;
    for (let token = range.first; token < range.after; token++) {
      const { kind, text } = item.tokens[token];
      // Which variable an ambiguous name leaves unused is not known.
      if (kind === 'pragma' || labelAddresses.has(token) || item.ambiguousNames.has(text)) return false;
    }
    return true;
  }
}

/** An expression as the operand of a cast or of another operator. */
export function asOperand(node: Expression): Piece[] {
  return isTight(bindingOf(node)) && hasFixedBinding(node) ? [node] : ['(', node, ')'];
}

/** An undeclared name may be a macro for an operator that binds more loosely. */
export function hasFixedBinding(node: Expression): boolean {
  return node.kind === 'choice' ? node.alternatives.every(hasFixedBinding) : node.kind !== 'name' || node.entity !== undefined;
}

export function canReplace(outline: Outline, range: TokenRange, pieces: readonly Piece[]): boolean {
  const trial = new Patch(outline);
  trial.replace(range, pieces);
  return trial.isValid && !trial.deleted.some((deleted) => definesType(outline.item, deleted));
}

/** Later code may use a struct, a union or an enum that is defined in a cast or after `sizeof`. */
function definesType({ tokens }: Item, { first, after }: TokenRange): boolean {
  return tokens.slice(first, after).some(({ text }, index) => text === '{' && opensTagBody(tokens, first + index));
}
