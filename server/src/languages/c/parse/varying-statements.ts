// Choices between statements.

import { words } from '../../../base/words';
import type { Alternative, Statement } from '../syntax/ast';
import { looksLikeMacro } from '../syntax/keywords';
import { endingsOf, endsInHole } from '../syntax/queries';
import { endOfClause, endsRun } from './hoisting';
import { ParseFailure, PRAGMA, type Parser } from './parser';
import { parseBody, parseStatement } from './statements';

const STATEMENT_ENDS = words(`; } ${PRAGMA}`);

/** It fails where the alternatives do not have one place in the statement round them. */
export function parseGroup(parser: Parser, isBody: boolean): Statement {
  const first = parser.index;
  const alternatives = parser.eachAlternative(() => parseAlternative(parser, isBody));
  const close = parser.index - 1;
  const hasHole = alternatives.some(endsInHole);
  if (isBody && alternatives.some(({ statements }) => statements.length > 1))
    throw new ParseFailure('a body is several statements', first, false, true);
  const fits = (alternative: Alternative): boolean => {
    const isOpen = endsInHole(alternative);
    // The hole of a loop or a pragma would have to lead back into its alternative.
    if (!isOpen && hasStrayHole(alternative.statements.at(-1))) return false;
    return !isBody || (hasHole ? isOpen || alternative.statements.length === 0 : alternative.statements.length === 1);
  };
  if (!alternatives.every(fits)) throw new ParseFailure('a branch is not a whole statement', close, false);

  const rest = hasHole ? parseBody(parser) : undefined;
  // Cases reach only the switches of the group that they follow.
  if (endsInHole(rest) && alternatives.flatMap(endingsOf).some((ending) => ending.kind === 'switch' && endsInHole(ending)))
    throw new ParseFailure('a branch is not a whole statement', close, false);
  const group: Statement = { kind: 'conditional-group', first, after: parser.index, alternatives, rest };
  const takesElse = (ending: Statement): boolean =>
    (ending.kind === 'if' && !ending.otherwise) || ending.kind === 'unparsed-statement';
  const passesOnElse = !isBody || endingsOf(group).some(takesElse);
  if (passesOnElse && parser.textsAt(parser.index).has('else')) throw new ParseFailure('an else follows a branch', close, false);
  return group;
}

function hasStrayHole(statement: Statement | undefined): boolean {
  if (statement?.kind === 'conditional-group') return hasStrayHole(statement.rest);
  if (statement?.kind === 'if') return hasStrayHole(statement.otherwise ?? statement.then);
  return statement !== undefined && ('body' in statement ? hasStrayHole(statement.body) : statement.kind === 'hole');
}

/** What is not C is kept as it is, unless the text after the alternative may complete it. */
function parseAlternative(parser: Parser, isBody: boolean): Alternative {
  const first = parser.index;
  const statements: Statement[] = [];
  while (!parser.isAtEndOfAlternative) {
    const start = parser.save();
    try {
      statements.push(parseStatement(parser, isBody));
    } catch (failure) {
      if (!(failure instanceof ParseFailure) || failure.pastLimit) throw failure;
      parser.restore(start);
      let after = parser.index;
      while (!endsRun(parser, after)) after = parser.afterTree(after);
      let last = after - 1;
      while (last > 0 && parser.kindAt(last) === 'marker') last--;
      if (failure.needsParent || failure.at >= after || !STATEMENT_ENDS.has(parser.textAt(last))) throw failure;
      statements.push(unparsedStatement(parser, after));
    }
  }
  return { kind: 'alternative', first, after: parser.index, statements };
}

/** Among the items of a block, a choice may be widened over more than one statement. */
export function endOfStatementWith(parser: Parser, open: number, isBody: boolean): number {
  const start = parser.save();
  let after = endOfClause(parser, open, true);
  while (!isBody && parser.textAt(after) === 'else') {
    parser.moveTo(after);
    after = endOfClause(parser, -1, true);
  }
  parser.restore(start);
  return after;
}

/** It takes in any `else` parts, so that the next statement is a whole one. */
export function unparsedStatement(parser: Parser, end: number): Statement {
  const first = parser.index;
  parser.moveTo(end);
  while (parser.textsAt(parser.index).has('else')) parser.moveTo(endOfClause(parser, -1, true));
  const mayHaveUnreadMacro = parser.tokens
    .slice(first, parser.index)
    .some(({ text, fallback }, offset) => !fallback && looksLikeMacro(text) && parser.isUndeclared(first + offset));
  return { kind: 'unparsed-statement', first, after: parser.index, mayHaveUnreadMacro };
}
