// PFL's tokens, by the grammar's own patterns. They serve where there is no tree: before parsing, and in half-typed code.

import type { Span } from '../../../graph/flow-graph';
import { BOOLEANS, COMMENT_PATTERN, KEYWORDS, NAME_PATTERN, NUMBER_PATTERN, SYMBOLS } from './grammar';
import type { Name } from './tree';

export interface Token extends Span {
  readonly text: string;
}

const UNCLOSED_COMMENT = String.raw`/\*[^]*`;
/** PFL has no `&&`. It is one token so that a message can name it. */
const LONG_SYMBOLS = [...SYMBOLS, '&&'].filter(({ length }) => length > 1).map((symbol) => symbol.replace(/./g, '[$&]'));
const TOKEN = new RegExp(
  [`(${COMMENT_PATTERN})`, UNCLOSED_COMMENT, NAME_PATTERN, NUMBER_PATTERN, ...LONG_SYMBOLS, '\\S'].join('|'),
  'gu',
);
const WORD = new RegExp(`^${NAME_PATTERN}`, 'u');
const NUMBER = new RegExp(`^${NUMBER_PATTERN}`);

/** The first token at or after an offset. Comments are passed over, except one that is never closed. */
export function tokenFrom(text: string, offset: number): Token | undefined {
  TOKEN.lastIndex = offset;
  let match = TOKEN.exec(text);
  while (match?.[1]) match = TOKEN.exec(text);
  return match ? { text: match[0], start: match.index, end: TOKEN.lastIndex } : undefined;
}

export function tokensIn(text: string, { start, end }: Span = { start: 0, end: text.length }): Token[] {
  const tokens = [];
  for (let token = tokenFrom(text, start); token && token.start < end; token = tokenFrom(text, token.end)) tokens.push(token);
  return tokens;
}

/** The comments of a text, with one that is never closed. */
export function commentsIn(text: string): Token[] {
  const matches = [...text.matchAll(new RegExp(`${COMMENT_PATTERN}|${UNCLOSED_COMMENT}`, 'g'))];
  return matches.map(({ 0: comment, index }) => ({ text: comment, start: index, end: index + comment.length }));
}

export const isName = (text: string): boolean => WORD.test(text) && !KEYWORDS.has(text);
export const endsOperand = (text: string): boolean =>
  isName(text) || NUMBER.test(text) || BOOLEANS.includes(text) || text === ')';
export const endsStatement = (text: string): boolean => text === ';' || text === '{' || text === '}';
export const isUnclosedComment = (text: string): boolean => text.startsWith('/*');

export const nameOf = ({ text, start, end }: Token): Name => ({ kind: 'name', text, span: { start, end } });

/** The names and keywords of a text, even those inside comments. */
export const wordsIn = (text: string): string[] => text.match(new RegExp(NAME_PATTERN, 'gu')) ?? [];

/** How a token changes the depth of braces. */
export const braceDelta = ({ text }: Token): number => (text === '{' ? 1 : text === '}' ? -1 : 0);
