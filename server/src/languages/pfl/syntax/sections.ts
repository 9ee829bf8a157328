// Cuts a text into top-level items without parsing it, so that an error or an edit stays inside one of them.

import type { Span } from '../../../graph/flow-graph';
import { braceDelta, type Token, tokenFrom } from './tokens';

/** The text from one `proc` to the next, or before the first. Its items do not depend on the other sections. */
export interface Section {
  readonly items: readonly Span[];
  /** Where the next section starts, or the text ends. */
  readonly end: number;
}

export function sectionAt(text: string, start: number): Section {
  const tokens: Token[] = [];
  let token = tokenFrom(text, start);
  for (; token && (token.text !== 'proc' || token.start === start); token = tokenFrom(text, token.end)) tokens.push(token);
  return { items: cut(tokens), end: token?.start ?? text.length };
}

/** A procedure ends with its closing brace, and a declaration with its `;`. Broken text also ends before the next `var`. */
function cut(tokens: readonly Token[]): Span[] {
  const items: Span[] = [];
  let first = 0;
  let depth = 0;
  for (const [index, token] of tokens.entries()) {
    depth += braceDelta(token);
    // With a brace too many, what seems to follow a procedure is probably the rest of it.
    if (depth < 0) return [{ start: tokens[0].start, end: tokens[tokens.length - 1].end }];

    const keyword = tokens[first].text;
    const next = tokens.at(index + 1);
    const isComplete =
      keyword === 'proc' ? token.text === '}' : next?.text === 'var' || (keyword === 'var' && token.text === ';');
    if (!next || (depth === 0 && isComplete)) {
      items.push({ start: tokens[first].start, end: token.end });
      first = index + 1;
    }
  }
  return items;
}
