// Names, literals, parentheses, and the operators that look like calls.

import type { Expression, UnreadHeader } from '../syntax/ast';
import { isMarker, OPEN } from '../syntax/choices';
import { ALWAYS } from '../syntax/conditions';
import { looksLikeMacro } from '../syntax/keywords';
import { parseOperandChoice } from './varying-expressions';
import { SIZE } from '../integers';
import type { CType } from '../../../ir/types';
import { literalOf, NAMED_LITERALS, STRING, type Literal } from './constants';
import { parseTypeName } from './declarators';
import { parseAssignment, parseExpression } from './expressions';
import type { Parser } from './parser';
import { parseBlock } from './statements';
import { qualified, sameType, UNKNOWN_TYPE, UNKNOWN_VOLATILE, valueOf, VOID } from './type-operations';

export function parsePrimary(parser: Parser): Expression {
  const { index: first, text } = parser;
  const kind = parser.kindAt(first);
  if (kind === 'number' || kind === 'character') return literal(parser, parser.advance(), literalOf(parser.tokens[first]));
  if (kind === 'string') return parseString(parser);
  if (text === OPEN) return isStringChoice(parser, false) ? parseString(parser) : parseOperandChoice(parser);
  if (text === '(') return parseParenthesized(parser);
  if (text === '_Generic') return parseGeneric(parser);
  if (!parser.isName(first)) parser.failExpecting('an expression');

  const found = parser.scopes.lookup(text);
  // A stub such as `#define list(x) NULL` turns the prototype into a declaration of NULL, in a configuration that nobody builds.
  const entity = text === 'NULL' && found?.inHeader && found.kind === 'variable' ? undefined : found;
  if (entity?.kind === 'typedef') parser.failExpecting('an expression');
  if (!entity) {
    const named = NAMED_LITERALS.get(text);
    if (named) return literal(parser, parser.advance(), named);
    if (parser.kindAt(first + 1) === 'string' || startsWrappedStrings(parser, first)) return parseString(parser);
    if (text === '__builtin_choose_expr') return parseChoice(parser);
    if (text === 'offsetof' || text === '__builtin_offsetof') return parseOffsetof(parser);
  }
  parser.advance();
  const library = !entity || entity.storage === 'external' ? parser.scopes.file.libraryName(text) : undefined;
  const isOptionalFunction =
    entity?.kind === 'function' && !entity.inHeader && parser.scopes.file.mayBeForeign(text, parser.scopes.condition);
  const unread = (entity && !isOptionalFunction) || library ? undefined : unreadHeaderFor(parser, first);
  // A compiler's own syntax may declare a register, as in `__sfr __at 0x86 DATA;`.
  const mayBeRegister = !entity && !library && parser.scopes.file.unparsedNames.get(text);
  const type = entity ? parser.scopes.completed(entity.type) : unread || mayBeRegister ? UNKNOWN_VOLATILE : UNKNOWN_TYPE;
  return { kind: 'name', first, after: first + 1, type, name: text, entity, library, unread };
}

/** The header that may declare an undeclared name. The project's own definitions show what a macro of that name is for. */
function unreadHeaderFor(parser: Parser, name: number): UnreadHeader | undefined {
  const { scopes, tokens, notes, isHeader } = parser;
  const { fallback, text } = tokens[name];
  // Its header may have been passed over as read already, under another condition.
  if (fallback === 'excluded') return { name: 'another #if branch', kind: 'missing', isIncluded: true };
  // A name like `_isatty` is the system's, whatever header its own configuration includes.
  const isSystems = /^_[a-z]/.test(text);
  if (fallback === 'overridable') return undefined;
  const header =
    scopes.file.includerDefining(text, fallback !== undefined) ??
    scopes.file.unreadHeaderAt(isSystems ? ALWAYS : scopes.condition);
  if (fallback && !(header?.isIncluded && header.kind === 'missing')) return undefined;
  const isStatement = parser.textAt(name + 1) === ';' && (isMarker(tokens[name - 1]) || ';{}'.includes(tokens[name - 1]?.text));
  const acts = header?.isIncluded === true && (parser.textAt(name + 1) === '(' || isStatement);
  notes.mayUseMissingMacro ||= !isHeader && header?.kind === 'missing' && (acts || looksLikeMacro(text));
  return header;
}

function literal(parser: Parser, first: number, { type, value }: Literal): Expression {
  return { kind: 'literal', first, after: parser.index, type, value };
}

/** `TEXT("a") "b"`, or `TEXT("a") TEXT("b")`. */
function startsWrappedStrings(parser: Parser, name: number): boolean {
  const wrapsString = (index: number): boolean =>
    parser.textAt(index + 1) === '(' && parser.kindAt(index + 2) === 'string' && parser.textAt(index + 3) === ')';
  if (!wrapsString(name)) return false;
  return parser.kindAt(name + 4) === 'string' || (parser.textAt(name + 4) === parser.textAt(name) && wrapsString(name + 4));
}

/** Undeclared names among the pieces are macros for strings, such as `PRIu64`. */
function parseString(parser: Parser): Expression {
  const first = parser.index;
  while (parser.kindAt(parser.index) === 'string' || parser.isUndeclared(parser.index) || isStringChoice(parser, true)) {
    if (parser.text === OPEN) parser.moveTo(parser.afterGroup(parser.index));
    else if (parser.isName(parser.advance()) && parser.text === '(') parser.skipGroup();
  }
  return literal(parser, first, STRING);
}

/** A choice of strings. Unless it `followsString`, some alternative has to show that undeclared names are strings too. */
export function isStringChoice(parser: Parser, followsString: boolean): boolean {
  if (parser.text !== OPEN) return false;
  const after = parser.afterGroup(parser.index);
  const isAmongStrings = followsString || parser.kindAt(after) === 'string';
  let hasString = isAmongStrings;
  for (let index = parser.index; index < after; index++) {
    const { kind, fallback } = parser.tokens[index];
    hasString ||= kind === 'string';
    const isBesideString = isAmongStrings || fallback || [index - 1, index + 1].some((each) => parser.kindAt(each) === 'string');
    if (kind !== 'string' && kind !== 'marker' && !(isBesideString && parser.isUndeclared(index))) return false;
  }
  return hasString;
}

function parseParenthesized(parser: Parser): Expression {
  const first = parser.advance();
  if (parser.text === '{') {
    const body = parseBlock(parser);
    const last = body.statements.at(-1);
    parser.expect(')');
    const type =
      last?.kind === 'expression'
        ? valueOf(last.expression.type)
        : last?.kind === 'label' || last?.kind === 'conditional-group'
          ? UNKNOWN_TYPE
          : VOID;
    return { kind: 'statement-expression', first, after: parser.index, type, body };
  }
  const operand = parseExpression(parser);
  parser.expect(')');
  return { kind: 'parenthesized', first, after: parser.index, type: operand.type, operand };
}

function parseGeneric(parser: Parser): Expression {
  const first = parser.advance();
  parser.expect('(');
  const control = parseAssignment(parser);
  const arms: Expression[] = [];
  while (parser.accept(',')) {
    if (!parser.accept('default')) parseTypeName(parser);
    parser.expect(':');
    arms.push(parseAssignment(parser));
  }
  return finishSelection(parser, first, control, arms);
}

function parseChoice(parser: Parser): Expression {
  const first = parser.advance();
  parser.expect('(');
  const control = parseAssignment(parser);
  const arms: Expression[] = [];
  while (parser.accept(',')) arms.push(parseAssignment(parser));
  return finishSelection(parser, first, control, arms);
}

function finishSelection(parser: Parser, first: number, control: Expression, arms: readonly Expression[]): Expression {
  if (arms.length === 0) parser.failExpecting("','");
  parser.expect(')');
  const agree = arms.every((arm) => sameType(arm.type, arms[0].type));
  const type: CType = agree
    ? arms[0].type
    : qualified(
        UNKNOWN_TYPE,
        false,
        arms.some((arm) => arm.type.volatile),
      );
  return { kind: 'selection', first, after: parser.index, type, control, arms };
}

function parseOffsetof(parser: Parser): Expression {
  const first = parser.advance();
  parser.expect('(');
  const { type: named, lengths: ofType } = parseTypeName(parser);
  const lengths = [...ofType];
  parser.expect(',');
  while (!parser.accept(')')) {
    if (parser.accept('[')) {
      lengths.push(parseExpression(parser));
      parser.expect(']');
    } else if (!parser.accept('.')) {
      parser.expectName();
    }
  }
  return { kind: 'unevaluated', first, after: parser.index, type: SIZE, operand: undefined, named, lengths };
}
