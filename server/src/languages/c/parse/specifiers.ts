// The part of a declaration before its declarators.

import * as integers from '../integers';
import {
  ARITHMETIC_KEYWORDS,
  CONST_KEYWORDS,
  IGNORED_KEYWORDS,
  looksLikeMacro,
  STORAGE_KEYWORDS,
  TAG_KEYWORDS,
  THREAD_KEYWORDS,
  TYPEOF_KEYWORDS,
  VOLATILE_KEYWORDS,
} from '../syntax/keywords';
import type { TokenRange } from '../syntax/tokens';
import type { CType } from '../../../ir/types';
import { Extras, parseAttributes, skipUnknownMacro } from './attributes';
import { parseTypeName } from './declarators';
import { parseExpression } from './expressions';
import { isMacroBeforeName, isNewSpecifier, startsAttribute, startsTypeName } from './guesses';
import { PRAGMA, type Parser } from './parser';
import { parseTagged } from './records';
import { qualified, UNKNOWN_TYPE, UNKNOWN_VOLATILE, varied, VOID } from './type-operations';

export class Specifiers extends Extras {
  after = 0;
  type: CType = integers.INT;
  storage: string | undefined = undefined;
  isThreadLocal = false;
  /** The braces of the type that they define. */
  body: TokenRange | undefined = undefined;
  /** They are the first to name a struct or a union. */
  declaresTag = false;
  /** The initialiser gives the type. */
  isInferred = false;

  constructor(readonly first: number) {
    super();
  }
}

/** In a parameter or a type's name, no declarator has to follow, so a lone undeclared name is the type. */
export function parseSpecifiers(parser: Parser, needsName: boolean): Specifiers {
  parser.descend();
  const specifiers = new SpecifierReader(parser, needsName).read();
  parser.depth--;
  return specifiers;
}

class SpecifierReader {
  private readonly result: Specifiers;
  private readonly keywords: string[] = [];
  private named: CType | undefined = undefined;
  /** The undeclared names before any type. One of them is the type if no other follows. */
  private readonly undeclared: string[] = [];
  private isConst = false;
  private isVolatile = false;

  constructor(
    private readonly parser: Parser,
    private readonly needsName: boolean,
  ) {
    this.result = new Specifiers(parser.index);
  }

  read(): Specifiers {
    const { parser, result, undeclared } = this;
    while (parser.isName(parser.index) ? this.readName() : this.readKeyword());
    const declared = this.named ?? (this.keywords.length > 0 ? arithmeticType(this.keywords) : undefined);
    if (undeclared.length > (declared ? 0 : 1)) result.hasUnknownMacro = true;
    result.isInferred ||= !declared && undeclared.length === 0 && result.storage === 'auto';
    const guessed =
      undeclared.length === 1 && undeclared[0] !== '' ? { ...UNKNOWN_VOLATILE, spelling: undeclared[0] } : UNKNOWN_VOLATILE;
    result.type = qualified(declared ?? (undeclared.length > 0 ? guessed : integers.INT), this.isConst, this.isVolatile);
    result.after = parser.index;
    return result;
  }

  private readKeyword(): boolean {
    const { parser, result } = this;
    const { text } = parser;
    if (TAG_KEYWORDS.has(text)) this.named = parseTagged(parser, result);
    else if (TYPEOF_KEYWORDS.has(text) || (text === '_Atomic' && parser.textAt(parser.index + 1) === '('))
      this.readTypeOperator();
    else if (startsAttribute(parser, parser.index)) parseAttributes(parser, result);
    else if (this.noteWord(text)) parser.advance();
    else return false;
    if (text === '_BitInt') parser.skipGroup();
    return true;
  }

  private noteWord(text: string): boolean {
    const { result } = this;
    if (ARITHMETIC_KEYWORDS.has(text)) this.keywords.push(text);
    else if (STORAGE_KEYWORDS.has(text)) result.storage = text === 'auto' ? (result.storage ?? text) : text;
    else if (CONST_KEYWORDS.has(text) || text === 'constexpr') this.isConst = true;
    else if (VOLATILE_KEYWORDS.has(text)) this.isVolatile = true;
    else if (THREAD_KEYWORDS.has(text) || text === 'thread_local') result.isThreadLocal = true;
    else if (text === '_Noreturn' || text === 'noreturn') result.add('noreturn', this.parser.index);
    else if (text === 'complex') this.keywords.push('_Complex');
    else if (text === '__auto_type') result.isInferred = true;
    else return IGNORED_KEYWORDS.has(text) || text === 'alignas' || (text === PRAGMA && this.parser.index > result.first);
    return true;
  }

  private readName(): boolean {
    const { parser, result } = this;
    const { index, text } = parser;
    const hasType = this.named !== undefined || this.keywords.length > 0 || result.isInferred;
    const named = hasType ? undefined : parser.scopes.typeNamed(text);
    if (named) {
      const others = parser.variations.typedefsBefore(parser.advance(), text);
      this.named = others.length > 0 ? varied(named, parser.variations.mayChangeType(others)) : named;
    } else if (isNewSpecifier(parser, index)) {
      this.noteWord(text);
      parser.advance();
      if (text === 'alignas') parser.skipGroup();
    } else if (hasType || this.undeclared.length > 0) {
      if (!isMacroBeforeName(parser, index)) return false;
      skipUnknownMacro(parser, result);
    } else {
      return this.readUndeclaredType();
    }
    return true;
  }

  /** Takes the first undeclared name for a type, unless it is the name in a declaration with an implicit `int`. */
  private readUndeclaredType(): boolean {
    const { parser } = this;
    const { index, text } = parser;
    if (index === parser.oldStyleName || !parser.isUndeclared(index)) return false;
    const next = parser.textAt(index + 1);
    const afterArguments = next === '(' ? parser.afterGroup(index + 1) : index + 1;
    const isDeclaratorNext = next === '(' && (parser.textAt(index + 2) === '*' || parser.textAt(afterArguments) === '(');
    const isWordNext = parser.kindAt(afterArguments) === 'identifier' || parser.textAt(afterArguments) === '*';
    if (this.needsName && !isDeclaratorNext && !isWordNext) return false;
    const hasArguments = next === '(' && !isDeclaratorNext && (isWordNext || looksLikeMacro(text));
    this.undeclared.push(hasArguments ? '' : text);
    if (hasArguments) skipUnknownMacro(parser, this.result);
    else parser.advance();
    return true;
  }

  /** `typeof(…)` and `_Atomic(…)`. */
  private readTypeOperator(): void {
    const { parser, result } = this;
    const first = parser.advance();
    const isAtomic = parser.textAt(first) === '_Atomic';
    this.isVolatile ||= isAtomic;
    parser.expect('(');
    if (isAtomic || startsTypeName(parser, parser.index)) {
      const { type, lengths } = parseTypeName(parser);
      for (const length of lengths) result.lengths.push(length);
      this.named = type;
    } else {
      const operand = parseExpression(parser);
      result.lengths.push({ kind: 'unevaluated', first, after: parser.index + 1, type: UNKNOWN_TYPE, operand, lengths: [] });
      const isVaried = parser.variations.touching(first + 1, parser.index).length > 0;
      this.named = operand.type.kind === 'unknown' || isVaried ? UNKNOWN_VOLATILE : operand.type;
    }
    parser.expect(')');
  }
}

const FLOATING_KEYWORD = /float|double|complex|imaginary|decimal|p16|f16/i;

function arithmeticType(keywords: readonly string[]): CType {
  const has = (keyword: string): boolean => keywords.includes(keyword);
  const isUnsigned = has('unsigned');
  if (keywords.length === 1 && keywords[0] === 'int') return integers.INT;
  if (has('void')) return VOID;
  if (has('_Bool')) return integers.BOOL;
  if (has('_BitInt')) return integers.SOME_INTEGER;
  if (has('char') || has('__int8'))
    return isUnsigned ? integers.UNSIGNED_CHAR : keywords.length > 1 ? integers.SIGNED_CHAR : integers.CHAR;
  if (keywords.some((keyword) => FLOATING_KEYWORD.test(keyword))) return { kind: 'floating', spelling: keywords.join(' ') };
  if (has('short') || has('__int16')) return isUnsigned ? integers.UNSIGNED_SHORT : integers.SHORT;
  if (has('__int128')) return isUnsigned ? integers.UNSIGNED_INT_128 : integers.INT_128;
  const longs = keywords.filter((keyword) => keyword === 'long').length;
  if (longs > 1 || has('__int64')) return isUnsigned ? integers.UNSIGNED_LONG_LONG : integers.LONG_LONG;
  if (longs === 1) return isUnsigned ? integers.UNSIGNED_LONG : integers.LONG;
  return isUnsigned ? integers.UNSIGNED_INT : integers.INT;
}
