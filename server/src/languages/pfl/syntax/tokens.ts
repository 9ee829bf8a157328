// PFL's tokens, for the jobs that must work without a tree: cutting a file into items, explaining errors, and editing.

import type { Span } from '../../../graph/flow-graph';

export interface Token extends Span {
  readonly text: string;
}

export const KEYWORDS: ReadonlySet<string> = new Set([
  'and',
  'else',
  'false',
  'if',
  'not',
  'or',
  'proc',
  'read',
  'return',
  'skip',
  'spawn',
  'true',
  'var',
  'while',
  'write',
]);

export const STATEMENT_KEYWORDS: readonly string[] = ['if', 'read', 'return', 'skip', 'spawn', 'var', 'while', 'write'];

const COMMENT = String.raw`//[^\r\n]*|/\*[^]*?\*/`;
const UNCLOSED_COMMENT = String.raw`/\*[^]*`;
const WORD = String.raw`[\p{L}_][\p{L}\p{M}\p{N}_]*`;
const TOKEN = new RegExp(String.raw`(${COMMENT})|${UNCLOSED_COMMENT}|${WORD}|[0-9]+|[:=!<>]=|\|\||&&|\S`, 'gu');
const STARTS_WORD = /^[\p{L}_]/u;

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
  const matches = [...text.matchAll(new RegExp(`${COMMENT}|${UNCLOSED_COMMENT}`, 'g'))];
  return matches.map(({ 0: comment, index }) => ({ text: comment, start: index, end: index + comment.length }));
}

export const isName = (text: string): boolean => STARTS_WORD.test(text) && !KEYWORDS.has(text);
export const isNumber = (text: string): boolean => /^[0-9]/.test(text);
export const endsOperand = (text: string): boolean => isName(text) || isNumber(text) || [')', 'true', 'false'].includes(text);
export const isUnclosedComment = (text: string): boolean => text.startsWith('/*');

/** All that looks like a name, even inside a comment. */
export const wordsIn = (text: string): string[] => text.match(new RegExp(WORD, 'gu')) ?? [];

/** How a token changes the depth of braces. */
export const braceStep = ({ text }: Token): number => (text === '{' ? 1 : text === '}' ? -1 : 0);
