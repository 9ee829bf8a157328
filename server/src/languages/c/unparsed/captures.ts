// Which names a run of unparsed tokens may take the address of, or declare. Where in doubt, it may.

import {
  ARITHMETIC_KEYWORDS,
  isName,
  KEYWORDS,
  looksLikeMacro,
  SPECIFIER_KEYWORDS,
  STATEMENT_KEYWORDS,
  TAG_KEYWORDS,
  type Spelled,
} from '../syntax/keywords';
import { words } from '../../../base/words';
import { isOpening } from '../preprocess/shape';

/** The indices of the tokens that may follow a unary `&` or that look declared. */
export function capturedTokens(tokens: readonly Spelled[], partners: readonly number[]): Set<number> {
  const captured = new Set<number>();
  const captureRange = (first: number, last: number): void => {
    for (let index = first; index <= last; index++) captured.add(index);
  };
  for (let index = 0; index < tokens.length && captured.size < tokens.length; index++) {
    const { text } = tokens[index];
    if (text === '&' && mayBeAddressOperator(tokens, partners, index)) {
      const operand = addressedOperand(tokens, index + 1);
      // A lone `&` is a macro's argument, and may be put before anything.
      if (tokens[index + 1]?.text === ',' || tokens[index + 1]?.text === ')') captureRange(0, tokens.length - 1);
      else if (operand >= 0)
        captureRange(operand, tokens[operand + 1]?.text === '(' ? Math.max(operand, partners[operand + 1]) : operand);
    } else if (text === '{' && tagKeywordBefore(tokens, index) === 'enum') {
      captureRange(index, partners[index]);
    } else if (!captured.has(index) && isName(tokens[index]) && looksDeclared(tokens, partners, index)) {
      captured.add(index);
      captureLaterDeclarators(tokens, partners, index, captured);
    }
  }
  return captured;
}

/** The `&` at the index may be unary, since no operand surely ends before it. */
export function mayBeAddressOperator(tokens: readonly Spelled[], partners: readonly number[], index: number): boolean {
  const previous = tokens[index - 1];
  if (!previous) return true;
  if (previous.text === ')') {
    const isMember = tokens[index - 3]?.text === '->' || tokens[index - 3]?.text === '.';
    return partners[index - 1] < 0 || (tokens[index - 2].kind !== 'number' && !isMember);
  }
  return previous.kind === 'punctuator' ? previous.text !== ']' : KEYWORDS.has(previous.text) || looksLikeMacro(previous.text);
}

/** `struct`, `union` or `enum`, where the brace at the index starts the body of one. */
export function tagKeywordBefore(tokens: readonly Spelled[], brace: number): string | undefined {
  const keyword = tokens[isName(tokens[brace - 1]) ? brace - 2 : brace - 1]?.text;
  return keyword !== undefined && TAG_KEYWORDS.has(keyword) ? keyword : undefined;
}

const STATEMENT_STARTS = words('; { } :');
const OPERAND_TAKERS = new Set([...STATEMENT_KEYWORDS, 'sizeof']);

/** The name whose address `&` takes, or -1 where that is behind a pointer. */
function addressedOperand(tokens: readonly Spelled[], first: number): number {
  let name = first;
  while (tokens[name]?.text === '(' || tokens[name]?.text === '__extension__') name++;
  if (tokens[name]?.kind !== 'identifier') return -1;
  let unclosed = name - first;
  let next = name + 1;
  for (;;) {
    if (tokens[next]?.text === '.') next += 2;
    else if (tokens[next]?.text === ')' && unclosed-- > 0) next++;
    else return tokens[next]?.text === '->' ? -1 : name;
  }
}

function looksDeclared(tokens: readonly Spelled[], partners: readonly number[], name: number): boolean {
  let type = name - 1;
  while (tokens[type]?.text === '*') type--;
  const hasStars = type < name - 1;
  const isGrouped = tokens[type]?.text === '(';
  if (isGrouped) type--;
  const token = tokens[type];
  if (!token) return false;
  if (isGrouped)
    return ARITHMETIC_KEYWORDS.has(token.text) || (hasStars && isName(token) && isOpening(tokens[name + 2]?.text ?? ''));
  if (SPECIFIER_KEYWORDS.has(token.text)) return !TAG_KEYWORDS.has(token.text) && token.text !== '__extension__';
  if (token.text === '}') return partners[type] < 0 || tagKeywordBefore(tokens, partners[type]) !== undefined;
  // What makes a type with parentheses, as `typeof` and macros do, starts at the word before them.
  const start = token.text === ')' ? partners[type] - 1 : type;
  if (!isTypeWord(tokens[start])) return false;
  const before = tokens[start - 1];
  return !hasStars || !before || STATEMENT_STARTS.has(before.text) || isTypeWord(before) || tokens[start - 2]?.text === 'for';
}

function isTypeWord(token: Spelled | undefined): boolean {
  return token?.kind === 'identifier' && !OPERAND_TAKERS.has(token.text);
}

function captureLaterDeclarators(
  tokens: readonly Spelled[],
  partners: readonly number[],
  name: number,
  captured: Set<number>,
): void {
  let expectsName = false;
  for (let index = name + 1; index < tokens.length; index++) {
    const { text } = tokens[index];
    if (text === ';' || text === '}' || (text === ')' && !captured.has(index - 1))) return;
    if (expectsName && isName(tokens[index])) {
      captured.add(index);
      expectsName = false;
    } else if (text === ',') {
      expectsName = true;
    } else if (!expectsName && partners[index] > index) {
      // A function's body ends its declaration.
      if (text === '{' && tokens[index - 1].text === ')') return;
      index = partners[index];
    }
  }
}
