// Choices inside expressions.

import { words } from '../../../base/words';
import type { Expression } from '../syntax/ast';
import { OPEN } from '../syntax/choices';
import { STATEMENT_KEYWORDS } from '../syntax/keywords';
import { bindingOf, variantsOf, withoutParentheses } from '../syntax/queries';
import { entitiesIn } from './attributes';
import { parseAssignment } from './expressions';
import { choiceHolds, endsRun } from './hoisting';
import { joinedType } from './joins';
import { startsWithComma } from './lists';
import { ParseFailure, type Parser } from './parser';
import { UNKNOWN_VOLATILE, varied } from './type-operations';

const POSTFIX_OPERATORS = words('( [ . -> ++ --');
const SEPARATORS = words(', ; :');

/** It fails where some alternative would not be one operand in its place. */
export function parseOperandChoice(parser: Parser): Expression {
  const first = parser.index;
  const startsExpression = first === parser.expressionStart;
  const alternatives = parser.eachAlternative(() => parseAssignment(parser));
  // The name of a macro that is left undefined stands for something like what the other alternatives have.
  const known = alternatives.filter((each) => !parser.tokens[each.first].fallback || each.type.kind !== 'unknown');
  const joined = (known.length > 0 ? known : alternatives)
    .map(({ type }) => type)
    .reduce((left, right) => joinedType(left, right));
  const type =
    known.length < alternatives.length
      ? varied(
          joined,
          alternatives.some((each) => each.type.volatile && !known.includes(each)),
        )
      : joined;
  const choice: Expression = { kind: 'choice', first, after: parser.index, type, alternatives };

  const binding = bindingOf(choice);
  const isWhole = startsExpression && (endsRun(parser, parser.index) || SEPARATORS.has(parser.text) || startsWithComma(parser));
  const isTightEnough = binding === 'postfix' || (binding === 'unary' && parser.textAt(first - 1) !== 'sizeof');
  const mayBeCast = parser.text === '&' && variantsOf(choice).some((each) => each.kind === 'name' && !each.entity);
  if (!isWhole && (!isTightEnough || POSTFIX_OPERATORS.has(parser.text) || mayBeCast)) throw notAnOperand(choice);
  return choice;
}

/** What is stored to, called or pointed at has to be the same in all the configurations that one tree stands for. */
export function requireOneObject(operand: Expression): void {
  const inner = withoutParentheses(operand);
  if (inner.kind === 'choice') throw notAnOperand(inner);
}

const notAnOperand = ({ first }: Expression): ParseFailure => new ParseFailure('a branch is not a whole operand', first, false);

/** Undefined where some configuration has more than one assignment expression up to there. */
export function endOfExpression(parser: Parser, open: number): number | undefined {
  const exceeds = (text: string): boolean => text === ',' || text === ';' || STATEMENT_KEYWORDS.has(text);
  let index = parser.index;
  for (let questions = 0; !endsRun(parser, index); index = parser.afterTree(index)) {
    const text = parser.textAt(index);
    if (text === OPEN && choiceHolds(parser, index, exceeds)) {
      if (index > open && startsWithComma(parser, index)) break;
      return undefined;
    }
    questions += Number(text === '?') - Number(text === ':');
    if (exceeds(text) || questions < 0) break;
  }
  const isWidened = open !== parser.index || index > parser.afterGroup(open);
  return index > open && isWidened ? index : undefined;
}

export function opaqueExpression(parser: Parser, after: number): Expression | undefined {
  const first = parser.index;
  if (parser.tokens.slice(first, after).some(({ text }) => STATEMENT_KEYWORDS.has(text))) return undefined;
  parser.moveTo(after);
  return { kind: 'opaque', first, after, type: UNKNOWN_VOLATILE, names: entitiesIn(parser, first, after) };
}
