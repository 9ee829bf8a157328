import type { Block, Expression, Statement } from '../syntax/ast';
import { ASM_KEYWORDS, looksLikeMacro } from '../syntax/keywords';
import { words } from '../../../base/words';
import type { Token } from '../syntax/tokens';
import { parseAssembly } from './assembly';
import { entitiesIn } from './attributes';
import { emptyDeclaration, parseDeclaration } from './declarations';
import { parseConditional, parseExpression } from './expressions';
import { afterAttributes, isStaticAssertion, startsDeclaration } from './guesses';
import { CLOSE, endsAlternative, NEXT, OPEN } from '../syntax/choices';
import { parseHoisting, type Construct } from './hoisting';
import { ParseFailure, PRAGMA, type Parser } from './parser';
import { endOfStatementWith, parseGroup, unparsedStatement } from './varying-statements';

export function parseBlock(parser: Parser): Block {
  const first = parser.index;
  const statements: Statement[] = [];
  parser.expect('{');
  parser.descend();
  parser.scopes.open();
  while (!parser.accept('}')) {
    if (parser.text === '') parser.failExpecting("'}'");
    statements.push(parseStatement(parser, false));
  }
  parser.scopes.close();
  parser.depth--;
  return { kind: 'block', first, after: parser.index, statements };
}

/** The OpenMP directives that take no statement. */
const STANDALONE_DIRECTIVES =
  words(`barrier taskwait taskyield flush cancel cancellation threadprivate declare depobj scan requires error
  nothing interop allocate begin end`);

export function parseBody(parser: Parser): Statement {
  if (parser.isAtEndOfAlternative) return { kind: 'hole', first: parser.index, after: parser.index };
  parser.descend();
  const body = parseStatement(parser, true);
  parser.depth--;
  return body;
}

/** `isBody` where it has to be exactly one statement, rather than one of a block's. */
export const parseStatement = (parser: Parser, isBody: boolean): Statement => parseHoisting(parser, isBody ? BODY : BLOCK_ITEM);

const [BODY, BLOCK_ITEM] = [true, false].map((isBody): Construct<Statement> => ({
  parse: (parser) => parsePlainStatement(parser, isBody),
  endFor: (parser, open) => endOfStatementWith(parser, open, isBody),
  giveUp: unparsedStatement,
}));

function parsePlainStatement(parser: Parser, isBody: boolean): Statement {
  const { index: first, text } = parser;
  switch (text) {
    case OPEN:
      return startsDeclaration(parser, first) ? parseDeclaration(parser) : parseGroup(parser, isBody);
    case '{':
      return parseBlock(parser);
    case 'if':
      return parseIf(parser);
    case 'while':
    case 'switch':
      return parseWhileOrSwitch(parser, text);
    case 'do':
      return parseDo(parser);
    case 'for':
      return parseFor(parser);
    case 'case':
    case 'default':
      return parseCase(parser, text, isBody);
    case 'goto':
      return parseGoto(parser);
    case 'return':
      return parseReturn(parser);
    case '__label__':
      return parseLocalLabels(parser);
    case PRAGMA:
      return parsePragma(parser, isBody);
    case ';':
      return { kind: 'empty', first, after: parser.advance() + 1 };
    case 'break':
    case 'continue':
      parser.advance();
      return { kind: text, first, after: endOfStatement(parser) };
    default:
      return parseOtherStatement(parser, isBody);
  }
}

function parseOtherStatement(parser: Parser, isBody: boolean): Statement {
  const { index: first, text } = parser;
  if (parser.textAt(first + 1) === ':' && parser.isName(first)) {
    parser.moveTo(first + 2);
    const body = parseLabelled(parser, isBody);
    return { kind: 'label', first, after: parser.index, label: parser.scopes.label(text), body };
  }
  if (ASM_KEYWORDS.has(text)) return parseAssembly(parser);
  if (isStaticAssertion(parser) || startsDeclaration(parser, first)) return parseDeclaration(parser);
  const afterPrefix = afterAttributes(parser, first);
  if (afterPrefix === first) return parseExpressionStatement(parser);
  parser.moveTo(afterPrefix);
  return { ...parseBody(parser), first };
}

export function endOfStatement(parser: Parser): number {
  parser.expect(';');
  return parser.index;
}

function parseExpressionStatement(parser: Parser): Statement {
  const first = parser.index;
  const expression = parseExpression(parser);
  const name = expression.kind === 'call' ? expression.callee : expression;
  const isStatementNext = parser.text === '{' || parser.text === PRAGMA || parser.kindAt(parser.index) === 'identifier';
  const macro = name.kind === 'name' && !name.entity ? name.name : undefined;
  const isLastMacro = macro !== undefined && looksLikeMacro(macro) && isAtEndOfBlock(parser, parser.index);
  if (macro !== undefined && (isStatementNext || isLastMacro)) {
    const body: Statement = isLastMacro ? { kind: 'empty', first: parser.index, after: parser.index } : parseBody(parser);
    return { kind: 'block-macro', first, after: parser.index, call: expression, body };
  }
  return { kind: 'expression', first, after: endOfStatement(parser), expression };
}

/** Only the ends of choices come before the `}`. */
function isAtEndOfBlock(parser: Parser, index: number): boolean {
  if (!endsAlternative(parser.tokens[index])) return parser.textAt(index) === '}';
  let end = index;
  while (end < parser.tokens.length && parser.textAt(end) !== CLOSE)
    end = parser.textAt(end) === NEXT ? end + 1 : parser.afterTree(end);
  return isAtEndOfBlock(parser, end + 1);
}

export function parseCondition(parser: Parser): Expression {
  parser.expect('(');
  const condition = parseExpression(parser);
  parser.expect(')');
  return condition;
}

function parseIf(parser: Parser): Statement {
  const first = parser.advance();
  const condition = parseCondition(parser);
  const then = parseBody(parser);
  let next = parser.index;
  while (parser.textAt(next) === PRAGMA) next++;
  if (parser.textAt(next) === OPEN && parser.textsAt(next).has('else'))
    throw new ParseFailure('only some configurations have an else', next, false);
  const hasElse = parser.textAt(next) === 'else';
  if (hasElse) parser.moveTo(next + 1);
  const otherwise = hasElse ? parseBody(parser) : undefined;
  return { kind: 'if', first, after: parser.index, condition, then, otherwise };
}

function parseWhileOrSwitch(parser: Parser, kind: 'while' | 'switch'): Statement {
  const first = parser.advance();
  const condition = parseCondition(parser);
  const body = parseBody(parser);
  return { kind, first, after: parser.index, condition, body };
}

function parseDo(parser: Parser): Statement {
  const first = parser.advance();
  const body = parseBody(parser);
  parser.skipPragmas();
  parser.expect('while');
  const condition = parseCondition(parser);
  return { kind: 'do', first, after: endOfStatement(parser), condition, body };
}

function parseFor(parser: Parser): Statement {
  const first = parser.advance();
  parser.expect('(');
  parser.scopes.open();
  // A choice there is one of operands or of specifiers, or else is hoisted over the loop.
  const start = parser.text === ';' ? parseBody(parser) : parseOtherStatement(parser, true);
  if (start.kind !== 'empty' && start.kind !== 'expression' && start.kind !== 'declaration')
    parser.fail('a loop starts with a statement');
  const condition = parser.at(';') ? undefined : parseExpression(parser);
  parser.expect(';');
  const step = parser.at(')') ? undefined : parseExpression(parser);
  parser.expect(')');
  const body = parseBody(parser);
  parser.scopes.close();
  return { kind: 'for', first, after: parser.index, start, condition, step, body };
}

function parseCase(parser: Parser, kind: 'case' | 'default', isBody: boolean): Statement {
  const first = parser.advance();
  if (kind === 'case') parseConditional(parser);
  if (kind === 'case' && parser.accept('...')) parseConditional(parser);
  parser.expect(':');
  const body = parseLabelled(parser, isBody);
  return { kind, first, after: parser.index, body };
}

function parseLabelled(parser: Parser, isBody: boolean): Statement | undefined {
  if (parser.text === '}' || (parser.isAtEndOfAlternative && !isBody)) return undefined;
  if (parser.isAtEndOfAlternative) return parseBody(parser);
  parser.descend();
  const body = parseStatement(parser, isBody);
  parser.depth--;
  return body;
}

function parseGoto(parser: Parser): Statement {
  const first = parser.advance();
  if (parser.accept('*')) {
    const target = parseExpression(parser);
    return { kind: 'computed-goto', first, after: endOfStatement(parser), target };
  }
  const label = parser.scopes.label(parser.expectName());
  return { kind: 'goto', first, after: endOfStatement(parser), label };
}

function parseReturn(parser: Parser): Statement {
  const first = parser.advance();
  const value = parser.text === ';' ? undefined : parseExpression(parser);
  return { kind: 'return', first, after: endOfStatement(parser), value };
}

function parseLocalLabels(parser: Parser): Statement {
  const first = parser.advance();
  do parser.scopes.declareLabel(parser.expectName(), first);
  while (parser.accept(','));
  return emptyDeclaration(first, endOfStatement(parser));
}

function parsePragma(parser: Parser, isBody: boolean): Statement {
  const first = parser.advance();
  const names = entitiesIn(parser, first, first + 1);
  const body = parser.text !== '}' && (isBody || takesStatement(parser.tokens[first])) ? parseBody(parser) : undefined;
  return { kind: 'pragma', first, after: parser.index, names, body };
}

function takesStatement({ words: pragma = [] }: Token): boolean {
  const [space, directive, clause] = pragma.map((word) => word.text);
  if (space !== 'omp' || directive === undefined || STANDALONE_DIRECTIVES.has(directive)) return false;
  if (directive === 'ordered') return clause !== 'depend' && clause !== 'doacross';
  return directive !== 'target' || (clause !== 'update' && clause !== 'enter' && clause !== 'exit');
}
