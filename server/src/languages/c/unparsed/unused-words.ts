// Words of the text that gave no token: those under `#if 0`, and arguments that a macro drops. No configuration reads
// them, but their author may switch them on tomorrow, so each is a doubted read at its place.

import { groupBy, partitionPoint } from '../../../base/collections';
import type { Lowering } from '../lower/lowering';
import type { Item, UnusedWord } from '../syntax/ast';
import type { Token, TokenRange } from '../syntax/tokens';

const outerSpanOf = (token: Token): { start: number; end: number } => token.invocation ?? token;

export class UnusedWords {
  /** By the offset of the token, or of the invocation, that they stand in or before. */
  private readonly byPlace: ReadonlyMap<number, readonly UnusedWord[]>;
  private readonly unplaced: Set<UnusedWord>;

  constructor({ tokens, unusedWords }: Item, { first, after }: TokenRange) {
    const written = unusedWords.length > 0 ? tokens.slice(first, after).filter(({ kind }) => kind !== 'marker') : [];
    const spans = [...new Set(written.map(outerSpanOf))].sort((left, right) => left.end - right.end);
    this.byPlace = groupBy(
      unusedWords,
      ({ start }) => spans[partitionPoint(spans.length, (index) => spans[index].end <= start)]?.start,
    );
    this.unplaced = new Set(unusedWords);
  }

  /** Accounts for the words in a range that is about to be lowered. */
  readIn(lowering: Lowering, range: TokenRange): void {
    if (this.byPlace.size === 0) return;
    const places = new Set(lowering.item.tokens.slice(range.first, range.after).map((token) => outerSpanOf(token).start));
    const words = [...places].flatMap((place) => this.byPlace.get(place) ?? []);
    for (const word of words) this.unplaced.delete(word);
    const { variables } = lowering;
    doubt(lowering, words, (names) => {
      const reads = variables.inScopeAmong(new Set(names)).map((variable) => variables.placeOf(variable));
      lowering.opaque('unparsed', range, { reads, names });
    });
  }

  /** The words that stand at no statement or condition may be used anywhere. */
  captureRest(lowering: Lowering): void {
    doubt(lowering, [...this.unplaced], (names) => lowering.capture('unparsed', names, lowering.definition));
  }
}

function doubt(lowering: Lowering, words: readonly UnusedWord[], lower: (names: string[]) => void): void {
  for (const [isDead, some] of groupBy(words, (word) => word.isDead)) {
    const assumption = isDead
      ? 'the text under #if 0, or for C++, stays switched off'
      : 'no macro comes to use an argument that it drops';
    lowering.flow.doubtfully(assumption, () => lower(some.map(({ text }) => text)));
  }
}
