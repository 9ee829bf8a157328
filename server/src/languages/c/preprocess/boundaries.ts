// Finds where top-level declarations end, from brackets alone, so that a syntax error stays inside its declaration.

import type { TokenRange } from '../syntax/tokens';
import { ASM_KEYWORDS, ATTRIBUTE_KEYWORDS, isName, TAG_KEYWORDS, type Spelled } from '../syntax/keywords';

/** The tokens of one top-level declaration, function definition or pragma. */
export interface Piece extends TokenRange {
  /** The brace that opens a function's body, or -1. */
  readonly body: number;
  /** The name of a K&R definition that declares parameters, or -1. */
  readonly oldStyleName: number;
  readonly isComplete: boolean;
}

/** It follows an array of tokens as that grows. */
export class Boundaries {
  readonly pieces: Piece[] = [];
  private first = 0;
  private next = 0;
  private braces = 0;
  private parentheses = 0;
  private body = -1;
  private oldStyleName = -1;
  private hasInitializer = false;
  /** The last `struct`, `union` or `enum` whose body may still come, or -1. */
  private tagKeyword = -1;
  /** Where the tokens after the last `;` of a K&R definition's parameters start. */
  private segment = 0;

  constructor(private readonly tokens: readonly Spelled[]) {}

  get isBetweenPieces(): boolean {
    return this.first === this.next;
  }

  /** A new function cannot start here. */
  get isNested(): boolean {
    return this.braces > 0 || this.parentheses > 0 || this.hasInitializer;
  }

  /** The last token is the brace that opens a function's body. */
  get isAtStartOfBody(): boolean {
    return this.body >= 0 && this.body === this.next - 1;
  }

  /** Takes in the tokens that have been added. */
  advance(): void {
    while (this.next < this.tokens.length) {
      const index = this.next++;
      const { kind, text } = this.tokens[index];
      if (kind === 'pragma') {
        if (index === this.first) this.endPiece(true);
      } else if (this.braces === 0) {
        this.acceptOutside(text, index);
      } else if (text === '{') {
        this.braces++;
      } else if (text === '}' && --this.braces === 0 && this.body >= 0) {
        this.endPiece(true);
      }
    }
  }

  finish(): readonly Piece[] {
    this.advance();
    if (!this.isBetweenPieces) this.endPiece(false);
    return this.pieces;
  }

  private acceptOutside(text: string, index: number): void {
    if (text === '(' || text === '[') {
      this.parentheses++;
    } else if (text === ')' || text === ']') {
      this.parentheses = Math.max(0, this.parentheses - 1);
    } else if (text === '{') {
      if (this.parentheses === 0 && !this.hasInitializer && !this.startsTagBody(index)) this.body = index;
      this.braces++;
      this.tagKeyword = -1;
    } else if (text === '}' || (text === ';' && !this.declaresOldStyleParameter(index))) {
      this.endPiece(true);
    } else if (this.parentheses === 0) {
      if (text === '=') this.hasInitializer = true;
      else if (TAG_KEYWORDS.has(text)) this.tagKeyword = index;
      else if (text === '*' || text === ';') this.tagKeyword = -1;
    }
  }

  /** After a tag keyword, a brace starts a function only if parameters came: `struct s f(void) {`, not `struct PACKED(1) s {`. */
  private startsTagBody(brace: number): boolean {
    if (this.tagKeyword < 0) return false;
    let names = 0;
    let depth = 0;
    for (let index = this.tagKeyword + 1; index < brace; index++) {
      const token = this.tokens[index];
      if (token.text === '(') {
        const previous = this.tokens[index - 1];
        if (depth++ === 0 && !ATTRIBUTE_KEYWORDS.has(previous.text) && (names > 1 || previous.text === ')')) return false;
      } else if (token.text === ')') {
        depth--;
      } else if (depth === 0 && isName(token)) {
        names++;
      }
    }
    return true;
  }

  /** In `f(a, b) int a; int b; {`, each `;` ends a declaration that names one of the listed parameters. */
  private declaresOldStyleParameter(semicolon: number): boolean {
    if (this.hasInitializer || this.parentheses > 0) return false;
    for (let name = Math.max(this.oldStyleName, this.first), lists = 0; name < semicolon && lists < MAX_NAME_LISTS; name++) {
      const close = this.endOfNameList(name);
      if (close < 0) continue;
      lists++;
      const parameters = this.tokens.slice(name + 2, close).map((token) => token.text);
      if (!declaresOneOf(this.tokens.slice(Math.max(close + 1, this.segment), semicolon), parameters)) continue;
      this.oldStyleName = name;
      this.segment = semicolon + 1;
      return true;
    }
    return false;
  }

  /** The closing parenthesis of `name(a, b)`, or -1. */
  private endOfNameList(name: number): number {
    if (this.tokens[name + 1]?.text !== '(' || !isName(this.tokens[name])) return -1;
    for (let index = name + 2; isName(this.tokens[index]); index += 2) {
      if (this.tokens[index + 1]?.text === ')') return index + 1;
      if (this.tokens[index + 1]?.text !== ',') break;
    }
    return -1;
  }

  private endPiece(isComplete: boolean): void {
    const { first, next, body, oldStyleName } = this;
    this.pieces.push({ first, after: next, body, oldStyleName: body < 0 && isComplete ? -1 : oldStyleName, isComplete });
    this.first = this.segment = next;
    this.braces = this.parentheses = 0;
    this.body = this.oldStyleName = this.tagKeyword = -1;
    this.hasInitializer = false;
  }
}

/** Before a K&R function's own list of names, only a few macros can have theirs. */
const MAX_NAME_LISTS = 4;

function declaresOneOf(tokens: readonly Spelled[], parameters: readonly string[]): boolean {
  // Before the first declaration may stand the rest of a declarator, as in `int (*f(a))() int a;`.
  const first = tokens.findIndex(
    (token, index) => token.kind === 'identifier' && (index === 0 || tokens[index - 1].text === ')'),
  );
  if (first < 0 || tokens[0].text === ',') return false;
  if (ATTRIBUTE_KEYWORDS.has(tokens[first].text) || ASM_KEYWORDS.has(tokens[first].text)) return false;
  return tokens.some(
    (token, index) =>
      index > first &&
      parameters.includes(token.text) &&
      tokens[index - 1].text !== '(' &&
      ',[()'.includes(tokens[index + 1]?.text ?? ','),
  );
}
