// Finds the variations that bear on a declaration.

import type { ExpandedItem } from '../preprocess/item-reader';
import type { OtherText } from './other-text';
import type { TokenRange } from '../syntax/tokens';
import { mayChangeType } from './risks';
import type { Scopes } from '../parse/scopes';

export interface PlacedText extends TokenRange {
  readonly text: OtherText;
}

export class Variations {
  private readonly byEnd = new Map<number, PlacedText[]>();
  /** Those that may hold a declaration. */
  private readonly declaring: PlacedText[] = [];
  private readonly typedefs: PlacedText[] = [];

  constructor(
    item: ExpandedItem,
    private readonly scopes: Scopes,
  ) {
    item.variations.forEach(({ first, after }, index) => {
      const placed = { first, after, text: item.otherTexts[index] };
      for (const end of first === after ? [first] : [first, after]) {
        const list = this.byEnd.get(end);
        if (list) list.push(placed);
        else this.byEnd.set(end, [placed]);
      }
      if (placed.text.captured.size > 0 || placed.text.namesAnything || placed.text.shape !== 'operand')
        this.declaring.push(placed);
      if (placed.text.names.has('typedef')) this.typedefs.push(placed);
    });
  }

  get isEmpty(): boolean {
    return this.byEnd.size === 0;
  }

  /** Those that start or end among the tokens, or on their border. Whole statements before them are left out. */
  touching(first: number, after: number): readonly PlacedText[] {
    if (this.isEmpty) return NONE;
    let found: PlacedText[] | undefined;
    for (let position = first; position <= after; position++) {
      for (const placed of this.byEnd.get(position) ?? NONE) {
        const isRepeated = position === placed.after && placed.first >= first && placed.first < placed.after;
        if (!isRepeated && (placed.after > first || placed.text.isOpenEnded)) (found ??= []).push(placed);
      }
    }
    return found ?? NONE;
  }

  touchesAny(first: number, after: number): boolean {
    for (let position = first; position <= after && !this.isEmpty; position++) if (this.byEnd.has(position)) return true;
    return false;
  }

  /** Those that hold the tokens from `first` to `last`, and whose other text may declare the name as well. */
  redeclaring(first: number, last: number, name: string, isVariable: boolean): readonly PlacedText[] {
    if (this.declaring.length === 0) return NONE;
    return this.declaring.filter(
      (placed) =>
        placed.first <= first &&
        placed.after > last &&
        (placed.text.namesAnything || (isVariable ? placed.text.captured : placed.text.names).has(name)),
    );
  }

  /** Those before the token that may make the name a typedef. */
  typedefsBefore(token: number, name: string): readonly PlacedText[] {
    return this.typedefs.length === 0
      ? NONE
      : this.typedefs.filter(({ after, text }) => after <= token && text.captured.has(name));
  }

  mayChangeType(placed: readonly PlacedText[]): boolean {
    return placed.some(({ text }) => mayChangeType(text, (name, standsAsType) => this.scopes.isRiskyType(name, standsAsType)));
  }
}

const NONE: readonly PlacedText[] = [];
