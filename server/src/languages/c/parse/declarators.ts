// Declarators, parameter lists and the names of types.

import type { Declarator, Expression } from '../syntax/ast';
import { CONST_KEYWORDS, isQualifier, VOLATILE_KEYWORDS } from '../syntax/keywords';
import type { CType } from '../../../ir/types';
import { Extras, parseAttributes, parseTrailingAttributes, skipUnknownMacro } from './attributes';
import { describe, entityOf } from './declared';
import { parseAssignment } from './expressions';
import { afterAttributes, isMacroBeforeName, startsAttribute } from './guesses';
import type { Parser } from './parser';
import { parseSpecifiers, Specifiers } from './specifiers';
import { pointerTo, qualified } from './type-operations';

export class DeclaratorSyntax extends Extras {
  after = 0;
  nameToken = -1;
  /** They make the declared type from the specifiers' type, in order. */
  derivations: ((type: CType) => CType)[] = [];
  /** Where it declares a function. */
  parameters: ParameterList | undefined = undefined;

  constructor(readonly first: number) {
    super();
  }
}

export interface ParameterList {
  /** Those of a K&R list have the type `int` so far. */
  readonly declarators: readonly Declarator[];
  readonly isPrototype: boolean;
  readonly isVariadic: boolean;
}

type Naming = 'required' | 'optional' | 'none';

export function parseDeclarator(parser: Parser, naming: Naming): DeclaratorSyntax {
  const declarator = new DeclaratorSyntax(parser.index);
  declarator.derivations = parseLevel(parser, naming, declarator);
  // The words after a K&R list of names are the parameters' declarations.
  const isOldStyle = declarator.nameToken >= 0 && declarator.nameToken === parser.oldStyleName;
  if (naming === 'none') parseAttributes(parser, declarator);
  else if (!isOldStyle) parseTrailingAttributes(parser, declarator);
  declarator.after = parser.index;
  return declarator;
}

export function parseTypeName(parser: Parser): { type: CType; lengths: readonly Expression[] } {
  const specifiers = parseSpecifiers(parser, false);
  if (specifiers.after === specifiers.first) parser.failExpecting('a type');
  const declarator = parseDeclarator(parser, 'none');
  return { type: describe(parser, specifiers, declarator, 'type name').type, lengths: allLengths(specifiers, declarator) };
}

/** Declares a parameter in the innermost scope. */
export function declareParameter(parser: Parser, specifiers: Specifiers, declarator: DeclaratorSyntax): Declarator {
  const { first, after } = declarator;
  const nameToken = declarator.nameToken < 0 ? specifiers.first : declarator.nameToken;
  const entity = entityOf(parser, specifiers, describe(parser, specifiers, declarator, 'parameter'), 'parameter');
  if (entity.name !== '') parser.scopes.declare(entity);
  const lengths = allLengths(specifiers, declarator);
  return { first, after, entity, nameToken, isExtern: false, lengths, initializer: undefined };
}

type Derivation = DeclaratorSyntax['derivations'][number];

function allLengths(specifiers: Specifiers, declarator: DeclaratorSyntax): readonly Expression[] {
  return specifiers.lengths.length === 0 ? declarator.lengths : [...specifiers.lengths, ...declarator.lengths];
}

/** Pointers, then a name or a declarator in parentheses, then lengths and parameter lists. */
function parseLevel(parser: Parser, naming: Naming, declarator: DeclaratorSyntax): Derivation[] {
  parser.descend();
  const derivations: Derivation[] = [];
  parseQualifiers(parser, naming, declarator);
  while (parser.accept('*')) {
    const { isConst, isVolatile } = parseQualifiers(parser, naming, declarator);
    derivations.push(isConst || isVolatile ? (type) => qualified(pointerTo(type), isConst, isVolatile) : pointerTo);
  }
  let inner: Derivation[] = [];
  if (naming !== 'none' && parser.isName(parser.index)) {
    declarator.nameToken = parser.advance();
    if (parser.text === '[') parseAttributes(parser, declarator);
  } else if (parser.text === '(' && (naming === 'required' || startsGroup(parser, naming))) {
    parser.advance();
    inner = parseLevel(parser, naming, declarator);
    parseAttributes(parser, declarator);
    parser.expect(')');
  } else if (naming === 'required') {
    parser.failExpecting('a name');
  }
  const suffixes: Derivation[] = [];
  while (parser.text === '(' || (parser.text === '[' && !startsAttribute(parser, parser.index))) {
    const isOutermost = inner.length === 0 && suffixes.length === 0;
    suffixes.push(
      parser.text === '(' ? parseFunctionSuffix(parser, declarator, isOutermost) : parseArraySuffix(parser, declarator),
    );
  }
  parser.depth--;
  return derivations.concat(suffixes.reverse(), inner);
}

/** In a declarator that needs no name, a parenthesis may also start a parameter list. */
function startsGroup(parser: Parser, naming: Naming): boolean {
  const inside = afterAttributes(parser, parser.index + 1);
  const following = parser.textAt(parser.afterGroup(parser.index));
  if (['*', '(', '['].includes(parser.textAt(inside)) || following === '(' || following === '[') return true;
  return naming === 'optional' && parser.textAt(inside + 1) === ')' && parser.isName(inside) && !parser.isTypedefName(inside);
}

function parseQualifiers(
  parser: Parser,
  naming: Naming,
  declarator: DeclaratorSyntax,
): { isConst: boolean; isVolatile: boolean } {
  let isConst = false;
  let isVolatile = false;
  while (parser.kindAt(parser.index) === 'identifier' || startsAttribute(parser, parser.index)) {
    const { text, index } = parser;
    isConst ||= CONST_KEYWORDS.has(text);
    isVolatile ||= VOLATILE_KEYWORDS.has(text);
    if (isQualifier(text)) parser.advance();
    else if (startsAttribute(parser, index)) parseAttributes(parser, declarator);
    else if (naming === 'none' ? parser.isUndeclared(index) : isMacroBeforeName(parser, index))
      skipUnknownMacro(parser, declarator);
    else break;
  }
  return { isConst, isVolatile };
}

function parseArraySuffix(parser: Parser, declarator: DeclaratorSyntax): Derivation {
  parser.advance();
  let isVolatile = false;
  while (parser.text === 'static' || isQualifier(parser.text)) {
    if (VOLATILE_KEYWORDS.has(parser.textAt(parser.advance()))) isVolatile = true;
  }
  if (parser.text === '*' && parser.textAt(parser.index + 1) === ']') parser.advance();
  if (parser.text !== ']') declarator.lengths.push(parseAssignment(parser));
  parser.expect(']');
  return (element) => qualified({ kind: 'array', element: parser.scopes.completed(element) }, false, isVolatile);
}

function parseFunctionSuffix(parser: Parser, declarator: DeclaratorSyntax, isOutermost: boolean): Derivation {
  parser.advance();
  parser.scopes.open();
  const list = isNameList(parser) ? parseNameList(parser) : parsePrototype(parser);
  parser.scopes.close();
  parser.expect(')');
  if (isOutermost) declarator.parameters = list;
  // Compilers check the argument for `int a[static 1]` and `int a[n]` as they do under this attribute.
  const isChecked = ({ lengths, first, after }: Declarator): boolean =>
    lengths.length > 0 || parser.tokens.slice(first, after).some(({ text }) => text === '_Nonnull');
  if (isOutermost && list.declarators.some(isChecked)) declarator.add('nonnull');
  const parameters = list.isPrototype ? list.declarators.map(({ entity }) => entity.type) : undefined;
  return (result) => ({ kind: 'function', result, parameters, variadic: list.isVariadic });
}

function isNameList(parser: Parser): boolean {
  for (let index = parser.index; parser.isName(index) && !parser.isTypedefName(index); index += 2) {
    if (parser.textAt(index + 1) !== ',') return parser.textAt(index + 1) === ')';
  }
  return parser.text === ')';
}

function parseNameList(parser: Parser): ParameterList {
  const declarators: Declarator[] = [];
  while (parser.isName(parser.index)) {
    const specifiers = new Specifiers(parser.index);
    const declarator = new DeclaratorSyntax(parser.index);
    specifiers.after = declarator.nameToken = parser.advance();
    declarator.after = parser.index;
    declarators.push(declareParameter(parser, specifiers, declarator));
    if (!parser.accept(',')) break;
  }
  return { declarators, isPrototype: false, isVariadic: false };
}

function parsePrototype(parser: Parser): ParameterList {
  const declarators: Declarator[] = [];
  do {
    if (parser.accept('...')) return { declarators, isPrototype: true, isVariadic: true };
    const specifiers = parseSpecifiers(parser, false);
    if (specifiers.after === specifiers.first) parser.failExpecting('a parameter');
    declarators.push(declareParameter(parser, specifiers, parseDeclarator(parser, 'optional')));
  } while (parser.accept(','));
  const isVoid = declarators.length === 1 && declarators[0].entity.type.kind === 'void';
  return { declarators: isVoid ? [] : declarators, isPrototype: true, isVariadic: false };
}
