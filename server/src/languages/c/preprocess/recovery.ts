// Guesses from the layout of the text where an item ends whose braces do not match, as while someone is typing.

import { STATEMENT_KEYWORDS } from '../syntax/keywords';
import { Lexer } from './lexer';

/** A guess, with the offset up to which the text was looked at. */
export interface Guess<Answer> {
  readonly answer: Answer;
  readonly examined: number;
}

/** Whether the head of a function's definition starts at the offset. */
export function startsFunction(text: string, start: number): Guess<boolean> {
  UP_TO_BRACE.lastIndex = start;
  UP_TO_BRACE.test(text);
  const end = UP_TO_BRACE.lastIndex;
  const head = text[end] === '{' ? FUNCTION_HEAD.exec(text.slice(start, end).replace(COMMENTS, ' ')) : null;
  const answer = head !== null && !head[1].split(/\W+/).some((word) => STATEMENT_KEYWORDS.has(word));
  return { answer, examined: end + 1 };
}

/**
 * After an indented brace has closed a function: the end of a brace that stands below the function's start, if that is
 * the next thing to stand so far left. The first brace was then one too many.
 */
export function findSurplusBrace(text: string, start: number, column: number): Guess<number | undefined> {
  const lexer = new Lexer(text, start);
  for (let count = 0; count < MAX_LOOKAHEAD; count++) {
    const token = lexer.next();
    if (token.kind === 'end') return { answer: undefined, examined: Infinity };
    if (token.column >= 0 && token.column <= column)
      return { answer: token.text === '}' ? token.end : undefined, examined: token.end + 1 };
  }
  return { answer: undefined, examined: lexer.position + 1 };
}

const MAX_LOOKAHEAD = 20_000;
const UP_TO_BRACE = /[^;{}]{0,1000}/y;
const COMMENTS = /\/\*[^]*?\*\/|\/\/.*/g;
const FUNCTION_HEAD = /^((?:\w+[\s*]+)+\w+)\s*\([^=]*\)\s*$/;
