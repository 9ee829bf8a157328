// Operators, from the comma down to the postfix ones.

import type { CType } from '../../../ir/types';
import type { Expression } from '../syntax/ast';
import { isConstantExpression, withoutCasts } from '../syntax/queries';
import { SIZE } from '../integers';
import { ALIGNOF_KEYWORDS, ASSIGNMENT_OPERATORS, PRECEDENCE } from '../syntax/keywords';
import { words } from '../../../base/words';
import { OPEN } from '../syntax/choices';
import { endOfExpression, opaqueExpression, requireOneObject } from './varying-expressions';
import { parseHoisting, type Construct } from './hoisting';
import { startsWithComma } from './lists';
import { parseCall } from './calls';
import { constantValue } from './constants';
import { parseTypeName } from './declarators';
import { startsCast, startsTypeName } from './guesses';
import { parseInitializer } from './initializers';
import type { Parser } from './parser';
import { parsePrimary } from './primaries';
import { pointerTo, qualified, valueOf, VOID } from './type-operations';
import { binaryType, commonType, indexType, memberType, targetType, unaryType } from './typing';

export const NO_LENGTHS: readonly Expression[] = [];

export function parseExpression(parser: Parser): Expression {
  const first = parser.index;
  let left = parseAssignment(parser);
  while (parser.accept(',')) {
    const right = parseAssignment(parser);
    left = { kind: 'binary', first, after: parser.index, type: valueOf(right.type), operator: ',', left, right };
  }
  return left;
}

export const parseAssignment = (parser: Parser): Expression => parseHoisting(parser, ASSIGNMENT);

const ASSIGNMENT: Construct<Expression> = { parse: parsePlainAssignment, endFor: endOfExpression, giveUp: opaqueExpression };

function parsePlainAssignment(parser: Parser): Expression {
  parser.descend();
  const first = (parser.expressionStart = parser.index);
  let left = parseConditional(parser);
  if (ASSIGNMENT_OPERATORS.has(parser.text)) {
    if (left.kind === 'binary' || left.kind === 'conditional') parser.fail(`the left side of '${parser.text}' is not an object`);
    requireOneObject(left);
    const operator = parser.textAt(parser.advance());
    const right = parseAssignment(parser);
    left = { kind: 'assignment', first, after: parser.index, type: valueOf(left.type), operator, left, right };
  }
  if (parser.text === OPEN && !startsWithComma(parser)) parser.failExpecting('an operator');
  parser.depth--;
  return left;
}

export function parseConditional(parser: Parser): Expression {
  const first = parser.index;
  const condition = parseBinary(parser, 1);
  if (!parser.accept('?')) return condition;
  parser.descend();
  const then = parser.text === ':' ? undefined : parseExpression(parser);
  parser.expect(':');
  const otherwise = parseConditional(parser);
  parser.depth--;
  const type = commonType(valueOf((then ?? condition).type), valueOf(otherwise.type));
  return { kind: 'conditional', first, after: parser.index, type, condition, then, otherwise };
}

const UNARY_OPERATORS = words('& * + - ~ ! __real__ __imag__ __real __imag');

function parseBinary(parser: Parser, lowest: number): Expression {
  const first = parser.index;
  let left = parseUnary(parser);
  for (;;) {
    const operator = parser.text;
    const precedence = PRECEDENCE.get(operator);
    if (precedence === undefined || precedence < lowest) return left;
    parser.advance();
    parser.descend();
    const right = parseBinary(parser, precedence + 1);
    parser.depth--;
    left = {
      kind: 'binary',
      first,
      after: parser.index,
      type: binaryType(operator, left.type, right.type),
      operator,
      left,
      right,
    };
  }
}

/** Casts too. */
function parseUnary(parser: Parser): Expression {
  parser.descend();
  parser.skipPragmas();
  const { index: first, text } = parser;
  let expression: Expression;
  if (text === '(' && startsCast(parser, first)) {
    expression = parseCast(parser);
  } else if (UNARY_OPERATORS.has(text)) {
    parser.advance();
    const operand = parseUnary(parser);
    if (text === '&' || text.startsWith('__')) requireOneObject(operand);
    expression = {
      kind: 'unary',
      first,
      after: parser.index,
      type: unaryType(parser, text, operand.type),
      operator: text,
      operand,
    };
  } else if (text === '++' || text === '--') {
    parser.advance();
    const operand = parseUnary(parser);
    requireOneObject(operand);
    expression = {
      kind: 'increment',
      first,
      after: parser.index,
      type: valueOf(operand.type),
      operator: text,
      prefix: true,
      operand,
    };
  } else if (text === 'sizeof' || ALIGNOF_KEYWORDS.has(text) || (text === 'alignof' && parser.isUndeclared(first))) {
    expression = parseSizeof(parser);
  } else if (parser.accept('&&')) {
    const label = parser.scopes.label(parser.expectName());
    expression = { kind: 'label-address', first, after: parser.index, type: pointerTo(VOID), label };
  } else if (parser.accept('__extension__')) {
    expression = parseUnary(parser);
  } else {
    expression = parsePostfix(parser, parsePrimary(parser));
  }
  parser.depth--;
  return expression;
}

function parseCast(parser: Parser): Expression {
  const first = parser.advance();
  const { type, lengths } = parseTypeName(parser);
  parser.expect(')');
  const isLiteral = parser.text === '{';
  const operand = isLiteral ? parseInitializer(parser, type) : parseUnary(parser);
  const cast: Expression = {
    kind: 'cast',
    first,
    after: parser.index,
    type: isLiteral ? type : typeOfCast(type, operand),
    operand,
    lengths,
  };
  return isLiteral ? parsePostfix(parser, cast) : cast;
}

/** A fixed address is that of a device, even where the cast does not say `volatile`. */
function typeOfCast(type: CType, operand: Expression): CType {
  const mayBeAddress = type.kind === 'pointer' && type.target.kind !== 'void' && type.target.kind !== 'function';
  const address = withoutCasts(operand);
  const isFixed =
    mayBeAddress && address.type.kind === 'integer' && isConstantExpression(address) && constantValue(address) !== 0n;
  return isFixed ? pointerTo(qualified(type.target, false, true)) : valueOf(type);
}

function parseSizeof(parser: Parser): Expression {
  const first = parser.advance();
  const isParenthesized = parser.text === '(' && parser.textAt(parser.afterGroup(parser.index)) !== '{';
  const isLoneName = parser.textAt(first + 3) === ')' && parser.isUndeclared(first + 2);
  if (isParenthesized && (isLoneName || startsTypeName(parser, first + 2))) {
    parser.advance();
    const { type: named, lengths } = parseTypeName(parser);
    parser.expect(')');
    return { kind: 'unevaluated', first, after: parser.index, type: SIZE, operand: undefined, named, lengths };
  }
  const operand = parseUnary(parser);
  return { kind: 'unevaluated', first, after: parser.index, type: SIZE, operand, lengths: NO_LENGTHS };
}

function parsePostfix(parser: Parser, primary: Expression): Expression {
  const { first } = primary;
  for (let operand = primary; ;) {
    const { text } = parser;
    if (text === '(' || text === '.' || text === '++' || text === '--') requireOneObject(operand);
    if (text === '(') {
      operand = parseCall(parser, operand);
    } else if (text === '->' || text === '.') {
      parser.advance();
      const member = parser.expectName();
      const type = memberType(parser, text === '->' ? targetType(parser, operand.type) : operand.type, member);
      operand = { kind: 'member', first, after: parser.index, type, operand, member, arrow: text === '->' };
    } else if (parser.accept('[')) {
      const right = parseExpression(parser);
      parser.expect(']');
      operand = {
        kind: 'index',
        first,
        after: parser.index,
        type: indexType(parser, operand.type, right.type),
        left: operand,
        right,
      };
    } else if (text === '++' || text === '--') {
      parser.advance();
      operand = {
        kind: 'increment',
        first,
        after: parser.index,
        type: valueOf(operand.type),
        operator: text,
        prefix: false,
        operand,
      };
    } else {
      return operand;
    }
  }
}
