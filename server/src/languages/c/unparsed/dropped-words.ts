// Words of the text that gave no token, such as the argument of a macro that is defined to be empty. Their author
// may define it otherwise tomorrow, so each counts as a read at its place, or else pins what it names.

import type { Span } from '../../../graph/flow-graph';
import type { Item } from '../syntax/ast';
import { Lexer } from '../preprocess/lexer';
import type { TokenRange } from '../syntax/tokens';
import type { Lowering } from '../lower/lowering';

/** The dropped words that the graph does not account for yet, by the index of the token that they stand at or before. */
export type DroppedWords = Map<number, Set<string>>;

/** No statement has a token of this index. */
const NOWHERE = -1;

export function droppedWordsOf(item: Item): DroppedWords {
  const dropped: DroppedWords = new Map();
  if (item.droppedNames.size === 0) return dropped;
  const { tokens, directives, droppedNames } = item;
  // A word that no token has is no local, so its place does not matter.
  const namesNoLocal = directives.length === 0 && !tokens.some(({ text, words }) => words || droppedNames.has(text));
  if (namesNoLocal) return dropped.set(NOWHERE, new Set(droppedNames));
  const given = new Set(tokens.filter(({ origin }) => origin !== 'macro').map(({ start }) => start));
  const add = (index: number, name: string): void => void dropped.set(index, (dropped.get(index) ?? new Set<string>()).add(name));
  const lexer = new Lexer(item.text);
  let index = 0;
  for (let word = lexer.next(); word.kind !== 'end'; word = lexer.next()) {
    const { text, start } = word;
    if (!droppedNames.has(text) || given.has(start)) continue;
    while (index < tokens.length && (tokens[index].invocation ?? tokens[index]).end <= start) index++;
    // A pragma accounts for its own words, and a variation for those of the code that is compiled out.
    if (tokens[index]?.start <= start && tokens[index].words?.some((each) => each.text === text)) continue;
    const isHere = (span: Span): boolean => span.start <= start && start < span.end;
    if (!directives.some(isHere)) add(index, text);
    else if (!item.variations.some(({ span, names }) => isHere(span) && names.has(text))) add(NOWHERE, text);
  }
  return dropped;
}

/** Accounts for the dropped words in a range that is about to be lowered. */
export function readDroppedWords(lowering: Lowering, range: TokenRange): void {
  const { dropped } = lowering;
  for (let index = range.first; index < range.after && dropped.size > 0; index++) {
    const names = dropped.get(index);
    if (!names) continue;
    dropped.delete(index);
    readWords(lowering, names, range);
  }
}

function readWords(lowering: Lowering, names: ReadonlySet<string>, range: TokenRange): void {
  const { variables } = lowering;
  const reads = variables.inScopeAmong(names).map((variable) => variables.placeOf(variable));
  lowering.opaque('unparsed', range, { reads, names: [...names] });
}
