// Calls. An undeclared callee may be a macro, whose arguments need not be expressions.

import type { Expression } from '../syntax/ast';
import { words } from '../../../base/words';
import { isOpening } from '../syntax/brackets';
import { entitiesIn } from './attributes';
import { parseTypeName } from './declarators';
import { parseAssignment } from './expressions';
import { startsTypeName } from './guesses';
import { ParseFailure, type Parser } from './parser';
import { UNKNOWN_VOLATILE, valueOf } from './type-operations';
import { resultType } from './typing';

export function parseCall(parser: Parser, callee: Expression): Expression {
  const macro = callee.kind === 'name' && !callee.entity ? callee.name : undefined;
  const values: Expression[] = [];
  parser.advance();
  if (parser.text !== ')') {
    do values.push(macro === undefined ? parseAssignment(parser) : parseMacroArgument(parser));
    while (parser.accept(','));
  }
  parser.expect(')');
  const isVariadicRead = (macro === 'va_arg' || macro === '__builtin_va_arg') && values.length === 2;
  const type = isVariadicRead ? valueOf(values[1].type) : resultType(parser, callee.type);
  return { kind: 'call', first: callee.first, after: parser.index, type, callee, arguments: values };
}

/** They would take control out of the call, which an opaque argument cannot show. */
const JUMPS = words('return goto break continue case');

function parseMacroArgument(parser: Parser): Expression {
  const start = parser.save();
  const first = start.index;
  try {
    const argument = startsTypeName(parser, first) ? parseTypeArgument(parser) : parseAssignment(parser);
    return parser.text === ',' || parser.text === ')' ? argument : parser.failExpecting("')'");
  } catch (failure) {
    if (!(failure instanceof ParseFailure) || failure.pastLimit) throw failure;
    parser.restore(start);
    if (!skipArgument(parser, first)) throw failure;
    return { kind: 'opaque', first, after: parser.index, type: UNKNOWN_VOLATILE, names: entitiesIn(parser, first, parser.index) };
  }
}

function parseTypeArgument(parser: Parser): Expression {
  const first = parser.index;
  const { type, lengths } = parseTypeName(parser);
  return { kind: 'unevaluated', first, after: parser.index, type, operand: undefined, named: type, lengths };
}

/** Tells whether it ends like an argument, and holds no jump. */
function skipArgument(parser: Parser, first: number): boolean {
  while (!parser.at(',') && !parser.at(')')) {
    if (['', ';', '}', ']'].includes(parser.text) || parser.kindAt(parser.index) === 'marker') return false;
    parser.moveTo(isOpening(parser.text) ? parser.afterGroup(parser.index) : parser.index + 1);
  }
  return !parser.tokens.slice(first, parser.index).some((token) => JUMPS.has(token.text));
}
