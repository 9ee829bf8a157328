import type { Span } from '../../../graph/flow-graph';
import type { Condition } from '../syntax/conditions';
import type { Token } from '../syntax/tokens';

/** A `barrier` stands before a directive, so that looking ahead does not carry the directive out. */
export type RawKind = Token['kind'] | 'barrier' | 'end';

/** A token inside the preprocessor. Its span counts from the start of its chunk. */
export class RawToken {
  /** Its column where it is the first of its line, and otherwise -1. */
  column = -1;
  followsSpace = false;
  /** A token of a macro's body has no span of its own. One of an included file has that of the `#include`. */
  writtenIn: 'source' | 'macro' | 'include' = 'source';
  /** It is never expanded, as where it names a macro inside that macro's own expansion. */
  isPainted = false;
  condition: Condition | undefined = undefined;
  fallback: Token['fallback'] = undefined;
  words: Tokens | undefined = undefined;

  constructor(
    public kind: RawKind,
    public text: string,
    public start: number,
    public end: number,
  ) {}

  copy(): RawToken {
    const copy = new RawToken(this.kind, this.text, this.start, this.end);
    copy.followsSpace = this.followsSpace;
    copy.writtenIn = this.writtenIn;
    copy.isPainted = this.isPainted;
    copy.condition = this.condition;
    copy.fallback = this.fallback;
    copy.words = this.words;
    return copy;
  }
}

export type Tokens = readonly RawToken[];

export interface GrowingSpan {
  start: number;
  end: number;
}

export const END = new RawToken('end', '', 0, 0);
export const BARRIER = new RawToken('barrier', '', 0, 0);

/** A token that the preprocessor makes up. */
export function madeToken(kind: RawKind, text: string): RawToken {
  const token = new RawToken(kind, text, 0, 0);
  token.writtenIn = 'macro';
  return token;
}

export function markerToken(text: string, condition?: Condition): RawToken {
  const token = madeToken('marker', text);
  token.condition = condition;
  return token;
}

export function painted(token: RawToken): RawToken {
  if (token.isPainted) return token;
  const copy = token.copy();
  copy.isPainted = true;
  return copy;
}

export const withoutMarkers = (tokens: Tokens): RawToken[] => tokens.filter(({ kind }) => kind !== 'marker');

export const spanOf = ({ start, end }: Span): GrowingSpan => ({ start, end });

export function spell(tokens: Tokens): string {
  let text = '';
  for (const token of tokens) text += token.followsSpace && text !== '' ? ` ${token.text}` : token.text;
  return text;
}

export function spaced(token: RawToken, followsSpace: boolean): RawToken {
  if (token.followsSpace === followsSpace) return token;
  const copy = token.copy();
  copy.followsSpace = followsSpace;
  return copy;
}

export const withSpacing = (tokens: Tokens, followsSpace: boolean): Tokens =>
  tokens.length === 0 || tokens[0].followsSpace === followsSpace ? tokens : tokens.with(0, spaced(tokens[0], followsSpace));

/** The index after the parenthesis that closes the one at `open`. */
export function afterGroup(tokens: Tokens, open: number): number {
  let depth = 0;
  for (let index = open; index < tokens.length; index++) {
    if (tokens[index].text === '(') depth++;
    else if (tokens[index].text === ')' && --depth === 0) return index + 1;
  }
  return tokens.length;
}

export function append<Element>(target: Element[], elements: readonly Element[]): void {
  for (let index = 0; index < elements.length; index++) target.push(elements[index]);
}
