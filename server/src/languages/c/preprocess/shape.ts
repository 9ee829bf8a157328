// The rough syntax of a run of tokens that need not be a whole construct.

import { ASSIGNMENT_OPERATORS, STATEMENT_KEYWORDS, type Spelled } from '../syntax/keywords';
import { words } from '../../../base/words';
import type { Shape } from '../unparsed/other-text';

/** For each bracket the index of its partner, and -1 for a bracket without one and for any other token. */
export function matchBrackets(tokens: readonly Spelled[]): number[] {
  const partners = new Array<number>(tokens.length).fill(-1);
  const open: number[] = [];
  for (let index = 0; index < tokens.length; index++) {
    const { kind, text } = tokens[index];
    if (kind !== 'punctuator') continue;
    if (isOpening(text)) {
      open.push(index);
    } else if (open.length > 0 && isClosing(text) && closerOf(tokens[open[open.length - 1]].text) === text) {
      partners[index] = open[open.length - 1];
      partners[partners[index]] = index;
      open.pop();
    }
  }
  return partners;
}

export const isOpening = (text: string): boolean => text === '(' || text === '[' || text === '{';
export const isClosing = (text: string): boolean => text === ')' || text === ']' || text === '}';

export function shapeOf(tokens: readonly Spelled[], partners: readonly number[], first: number, after: number): Shape {
  /** The texts outside brackets. An opening bracket stands for its whole group. */
  const outline: string[] = [];
  for (let index = first; index < after; index++) {
    const { kind, text } = tokens[index];
    if (kind === 'pragma') continue;
    if (isClosing(text) || (isOpening(text) && (partners[index] < 0 || partners[index] >= after))) return 'unstructured';
    outline.push(text);
    if (isOpening(text)) index = partners[index];
  }
  if (outline.length === 0) return 'operand';
  if (outline[1] === ':' || outline.some((text) => STATEMENT_KEYWORDS.has(text)) || hasSemicolon(tokens, first, after)) {
    return areWholeStatements(outline) ? 'statements' : 'unstructured';
  }
  const isLoose = outline.some((text) => LOOSE_OPERATORS.has(text)) || outline[0] === '{';
  return isLoose || NEVER_FIRST.has(outline[0]) || NEVER_LAST.has(outline[outline.length - 1]) ? 'fragment' : 'operand';
}

const LOOSE_OPERATORS = new Set([...ASSIGNMENT_OPERATORS, '&&', '||', '?', ':', ',']);
const NEVER_FIRST = new Set([...LOOSE_OPERATORS, ...words('/ % << >> < > <= >= == != ^ | . -> [')]);
const NEVER_LAST = new Set([...LOOSE_OPERATORS, ...words('/ % << >> < > <= >= == != ^ | . -> + - & ! ~ sizeof')]);
const HEADS = words('if while for switch');

function closerOf(opening: string): string {
  return opening === '(' ? ')' : opening === '[' ? ']' : '}';
}

function hasSemicolon(tokens: readonly Spelled[], first: number, after: number): boolean {
  for (let index = first; index < after; index++) if (tokens[index].text === ';') return true;
  return false;
}

function areWholeStatements(outline: readonly string[]): boolean {
  let isAtStart = true;
  let needsBody = false;
  let openIfs = 0;
  let openDos = 0;
  for (let index = 0; index < outline.length; index++) {
    const text = outline[index];
    if (!isAtStart) {
      if (STATEMENT_KEYWORDS.has(text)) return false;
      isAtStart = text === ';';
    } else if (text === 'while' && openDos > 0 && !needsBody) {
      openDos--;
      isAtStart = false;
    } else if (HEADS.has(text)) {
      if (outline[++index] !== '(') return false;
      if (text === 'if') openIfs++;
      needsBody = true;
    } else if (text === 'else') {
      if (needsBody || openIfs-- === 0) return false;
      needsBody = true;
    } else if (text === 'do') {
      openDos++;
      needsBody = true;
    } else if (text === 'case' || outline[index + 1] === ':') {
      index = outline.indexOf(':', index);
      if (index < 0) return false;
      needsBody = true;
    } else {
      if (NEVER_FIRST.has(text)) return false;
      isAtStart = text === ';' || text === '{';
      needsBody = false;
    }
  }
  return !needsBody && openDos === 0 && !NEVER_LAST.has(outline[outline.length - 1]);
}
