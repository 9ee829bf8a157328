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
import { OPEN } from '../syntax/choices';
import {
  isMacroBeforeName,
  isNewSpecifier,
  mayBeWord,
  POINTER_SIZES,
  specifiersInChoice,
  startsAttribute,
  startsTypeName,
} from './guesses';
import { joinedType } from './joins';
import { ParseFailure, PRAGMA, type Parser } from './parser';
import { parseTagged } from './records';
import { qualified, UNKNOWN_TYPE, UNKNOWN_VOLATILE, varied, VOID } from './type-operations';

export class Specifiers extends Extras {
  after = 0;
  type: CType = integers.INT;
  storage: string | undefined = undefined;
  /** The choice, if any, whose alternatives differ in storage. Only a function can take that, and then counts as exported. */
  storageChoice = -1;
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
  /** The alternatives of the choice that has types. */
  private variants: readonly SpecifierReader[] = [];
  /** Some configuration has another qualifier, or a type that is not among the variants. */
  private varies = false;

  constructor(
    private readonly parser: Parser,
    private readonly needsName: boolean,
  ) {
    this.result = new Specifiers(parser.index);
  }

  read(): Specifiers {
    const { parser, result, undeclared } = this;
    while (parser.isName(parser.index) ? this.readName() : this.readKeyword());
    if (undeclared.length > (this.hasType ? 0 : 1)) result.hasUnknownMacro = true;
    if (undeclared.filter((name) => name !== '' && !looksLikeMacro(name)).length > 1) parser.fail('a declaration has two types');
    result.isInferred ||= !this.hasType && undeclared.length === 0 && result.storage === 'auto';
    result.type = this.typeWith([], undefined) ?? qualified(integers.INT, this.isConst, this.isVolatile);
    result.after = parser.index;
    return result;
  }

  private get hasType(): boolean {
    return (
      this.named !== undefined || this.keywords.length > 0 || this.result.isInferred || this.variants.some((each) => each.hasType)
    );
  }

  /** With the words that stand round the choice of which it is an alternative. */
  private typeWith(outerKeywords: readonly string[], outerType: CType | undefined): CType | undefined {
    const { undeclared, variants } = this;
    const keywords = outerKeywords.length > 0 ? [...outerKeywords, ...this.keywords] : this.keywords;
    const guessed =
      undeclared.length === 1 && undeclared[0] ? { ...UNKNOWN_VOLATILE, spelling: undeclared[0] } : UNKNOWN_VOLATILE;
    const own =
      this.named ??
      (keywords.length > 0 ? arithmeticType(keywords) : (outerType ?? (undeclared.length > 0 ? guessed : undefined)));
    const types = variants.length > 0 ? variants.map((variant) => variant.typeWith(keywords, own)) : [own];
    if (types.every((type) => type === undefined)) return undefined;
    const known = types.filter((type) => type !== undefined);
    if (known.length < types.length)
      throw new ParseFailure('only some configurations have a type', variants[0].result.first, false);
    const type = qualified(
      known.reduce((left, right) => joinedType(left, right)),
      this.isConst,
      this.isVolatile,
    );
    return this.varies ? { ...varied(type, false), spelling: undefined } : type;
  }

  private readChoice(): void {
    const { parser, result } = this;
    const [open, hadType] = [parser.index, this.hasType];
    const all = parser.eachAlternative(() => new SpecifierReader(parser, false).readAlternative(hadType));
    const results = all.map((reader) => reader.result);
    // The name of a macro that is left undefined stands for something like what the other alternatives have.
    const readers = all.filter(({ result: { first } }) => !parser.tokens[first].fallback || !parser.isUndeclared(first));
    const givesType = readers.some((reader) => reader.hasType);
    for (const { undeclared, hasType } of readers)
      result.hasUnknownMacro ||= undeclared.length > Number(givesType && !hasType && !hadType);
    for (const { undeclared } of givesType ? [] : readers) undeclared.length = 0;
    result.addAlternatives(results);
    result.isThreadLocal ||= results.some(({ isThreadLocal }) => isThreadLocal);
    const storages = new Set(readers.map(({ result: own }) => `${own.storageChoice < 0 && own.storage} ${own.isThreadLocal}`));
    if (storages.size > 1 || readers.some((reader) => reader.result.storageChoice >= 0)) result.storageChoice = open;
    else result.storage = readers[0].result.storage ?? result.storage;
    this.isConst ||= readers.some((reader) => reader.isConst);
    this.isVolatile ||= readers.some((reader) => reader.isVolatile);
    this.varies ||= readers.some((reader) => reader.isConst !== this.isConst || reader.varies);
    if (!givesType) return;
    if (this.variants.length > 0) throw new ParseFailure('its type has several choices', open, false);
    this.variants = readers;
    this.varies ||= givesType && readers.length < all.length;
  }

  /** `specifiersInChoice` has accepted the tokens. */
  private readAlternative(hadType: boolean): this {
    const { parser, result } = this;
    while (!parser.isAtEndOfAlternative) {
      const { index, text } = parser;
      if (!parser.isName(index)) {
        if (!this.readKeyword()) parser.failExpecting('a specifier');
      } else if (!hadType && parser.isTypedefName(index)) {
        this.named = parser.scopes.typeNamed(parser.textAt(parser.advance()));
      } else if (parser.tokens[index].fallback || POINTER_SIZES.has(text) || parser.textAt(index + 1) === '(') {
        skipUnknownMacro(parser, result);
      } else {
        this.undeclared.push(parser.textAt(parser.advance()));
      }
    }
    return this;
  }

  private readKeyword(): boolean {
    const { parser, result } = this;
    const { text } = parser;
    if (TAG_KEYWORDS.has(text)) this.named = parseTagged(parser, result);
    else if (TYPEOF_KEYWORDS.has(text) || (text === '_Atomic' && parser.textAt(parser.index + 1) === '('))
      this.readTypeOperator();
    else if (startsAttribute(parser, parser.index)) parseAttributes(parser, result);
    else if (text === OPEN && specifiersInChoice(parser, parser.index, !this.hasType)) this.readChoice();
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
    else if (text === '_Noreturn' || text === 'noreturn') result.add('noreturn');
    else if (text === 'complex') this.keywords.push('_Complex');
    else if (text === '__auto_type') result.isInferred = true;
    else return IGNORED_KEYWORDS.has(text) || text === 'alignas' || (text === PRAGMA && this.parser.index > result.first);
    return true;
  }

  private readName(): boolean {
    const { parser, result } = this;
    const { index, text } = parser;
    const { hasType } = this;
    const named = hasType ? undefined : parser.scopes.typeNamed(text);
    if (named) {
      this.named = named;
      parser.advance();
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
    const isWordNext = mayBeWord(parser, afterArguments) || parser.textAt(afterArguments) === '*';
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
      this.named = operand.type.kind === 'unknown' ? UNKNOWN_VOLATILE : operand.type;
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
