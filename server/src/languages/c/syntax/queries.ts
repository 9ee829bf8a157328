// Small questions about tokens and trees.

import type { Span } from '../../../graph/flow-graph';
import { hasFileScope, isVariable } from '../../../ir/entity';
import type { Expression, ExpressionOf, Item, Statement, SyntaxNode, WrittenName } from './ast';
import { OPEN, type MarkerMaker } from './choices';
import { isName, TAG_KEYWORDS, type Spelled } from './keywords';
import { childrenOf } from './children';
import type { Token, TokenRange } from './tokens';

export type Label = Extract<Statement, { kind: 'label' | 'case' | 'default' }>;

/** The text that the tokens come from. A range that enters or leaves a macro takes in its whole invocation. */
export function spanOf({ tokens }: Item, { first, after }: TokenRange): Span {
  const start = tokens[Math.min(first, tokens.length - 1)];
  const end = after > first ? tokens[after - 1] : start;
  const isInOneArgument = start.invocation === end.invocation && start.origin === 'argument' && end.origin === 'argument';
  if (isInOneArgument && start.start <= end.start) return { start: start.start, end: end.end };
  if (start.invocation && start.invocation === end.invocation) return start.invocation;
  return { start: (start.invocation ?? start).start, end: (end.invocation ?? end).end };
}

export const tokenAt = (index: number): TokenRange => ({ first: index, after: index + 1 });
export const covers = (outer: TokenRange, inner: TokenRange): boolean => outer.first <= inner.first && inner.after <= outer.after;

export function identifiersIn({ tokens }: Item, { first, after }: TokenRange): string[] {
  return tokens
    .slice(Math.max(first, 0), after)
    .filter(({ kind }) => kind === 'identifier')
    .map(({ text }) => text);
}

/** The text of the tokens, for code that a macro makes and that is written nowhere in one piece. */
export function spellingOf({ tokens }: Item, { first, after }: TokenRange): string {
  let spelling = '';
  for (let index = first, followsWord = false; index < after; index++) {
    const { kind, text } = tokens[index];
    if (kind === 'marker') continue;
    spelling += followsWord && /^\w/.test(text) ? ` ${text}` : text;
    followsWord = kind === 'identifier' || kind === 'number';
  }
  return spelling;
}

export function namesWrittenIn(
  tokens: readonly Token[],
  whole: TokenRange,
  parts: readonly (TokenRange & { readonly nameToken: number })[],
): WrittenName[] {
  const [declaration, ...declarators] = [whole, ...parts].map(({ first, after }) => tokens.slice(first, after));
  return parts.flatMap(({ nameToken }, index) =>
    nameToken < 0 ? [] : { name: tokens[nameToken], declaration, declarators, index },
  );
}

/** The token follows a `.` or a `->`. */
export const namesMember = (tokens: readonly Spelled[], index: number): boolean =>
  index > 0 && (tokens[index - 1].text === '.' || tokens[index - 1].text === '->');

export function withoutParentheses(expression: Expression): Expression {
  while (expression.kind === 'parenthesized') expression = expression.operand;
  return expression;
}

export function withoutCasts(expression: Expression): Expression {
  while (expression.kind === 'parenthesized' || expression.kind === 'cast') expression = expression.operand;
  return expression;
}

export function functionNamedBy(argument: Expression): ExpressionOf<'name'> | undefined {
  let named = withoutCasts(argument);
  if (named.kind === 'unary' && named.operator === '&') named = withoutCasts(named.operand);
  return named.kind === 'name' && named.entity?.kind === 'function' ? named : undefined;
}

export const isLabel = (node: SyntaxNode): node is Label =>
  node.kind === 'label' || node.kind === 'case' || node.kind === 'default';

/** Whether a `goto` may have a place to go to, in some configuration. */
export function mayHaveLabel({ tokens }: Item): boolean {
  const endsLabel = (colon: number): boolean =>
    colon > 1 &&
    tokens[colon - 1].text !== 'default' &&
    (STATEMENT_ENDS.has(tokens[colon - 2].text) || tokens[colon - 2].kind === 'marker');
  return tokens.some(({ text }, index) => text === 'goto' || (text === ':' && endsLabel(index)));
}

const STATEMENT_ENDS = new Set([';', '{', '}', ':', ')', 'else']);

/** A labelled statement as a list: each label on its own and without a body, and then the statement. */
export function withLabelsApart(statement: Statement): Statement[] {
  const list: Statement[] = [];
  while (isLabel(statement) && statement.body) {
    list.push({ ...statement, after: statement.body.first, body: undefined });
    statement = statement.body;
  }
  list.push(statement);
  return list;
}

/** The node and those below it, but for the operands of `sizeof` and the like. */
export function evaluatedNodes(root: SyntaxNode): SyntaxNode[] {
  const nodes = [root];
  for (const node of nodes) {
    for (const child of node.kind === 'unevaluated' ? node.lengths : childrenOf(node)) nodes.push(child);
  }
  return nodes;
}

/** Makes the markers of a choice that reaches from one token to another, and has their text. */
export const markersRound =
  (first: Token, last: Token): MarkerMaker<Token> =>
  (text, condition) => {
    const { start, end, invocation } = text === OPEN ? first : last;
    return { kind: 'marker', text, start, end, origin: 'macro', invocation, words: undefined, condition, fallback: undefined };
  };

/** Whether the brace at the index opens the body of a struct, a union or an enum. */
export const opensTagBody = (tokens: readonly Spelled[], brace: number): boolean =>
  TAG_KEYWORDS.has(tokens[isName(tokens[brace - 1]) ? brace - 2 : brace - 1]?.text);

/** The expressions that configurations have in this one's place, without their parentheses. */
export function variantsOf(expression: Expression): Expression[] {
  const inner = withoutParentheses(expression);
  return inner.kind === 'choice' ? inner.alternatives.flatMap(variantsOf) : [inner];
}

/** The statements with which a statement ends, in any configuration: itself, and then its last part, and so on. */
export function endingsOf(statement: Statement | undefined): Statement[] {
  if (!statement) return [];
  if (statement.kind === 'conditional-group')
    return [statement, ...[...statement.alternatives, statement.rest].flatMap(endingsOf)];
  if (statement.kind === 'alternative') return [statement, ...endingsOf(statement.statements.at(-1))];
  if (statement.kind === 'if') return [statement, ...endingsOf(statement.otherwise ?? statement.then)];
  const hasLastBody = 'body' in statement && statement.kind !== 'do' && statement.kind !== 'function';
  return [statement, ...(hasLastBody ? endingsOf(statement.body) : [])];
}

/** It ends in a hole that its own group has to fill. */
export function endsInHole(statement: Statement | undefined): boolean {
  if (statement?.kind === 'alternative') return endsInHole(statement.statements.at(-1));
  if (statement?.kind === 'conditional-group') return endsInHole(statement.rest);
  if (statement?.kind === 'if') return endsInHole(statement.otherwise ?? statement.then);
  if (statement?.kind === 'switch') return statement.body.kind === 'hole';
  return statement !== undefined && (isLabel(statement) ? endsInHole(statement.body) : statement.kind === 'hole');
}

/** How tightly an expression holds together: as a primary or postfix expression, as a unary one, or more loosely. */
export type Binding = 'postfix' | 'unary' | 'binary' | 'assignment' | 'comma';

const LOOSEST_FIRST: readonly Binding[] = ['comma', 'assignment', 'binary', 'unary'];

export function bindingOf(node: Expression): Binding {
  switch (node.kind) {
    case 'assignment':
      return 'assignment';
    case 'binary':
      return node.operator === ',' ? 'comma' : 'binary';
    case 'conditional':
    case 'opaque':
      return 'binary';
    case 'increment':
      return node.prefix ? 'unary' : 'postfix';
    case 'unary':
    case 'cast':
    case 'unevaluated':
    case 'label-address':
      return 'unary';
    case 'choice': {
      const bindings = node.alternatives.map(bindingOf);
      return LOOSEST_FIRST.find((binding) => bindings.includes(binding)) ?? 'postfix';
    }
    default:
      return 'postfix';
  }
}

/** The expression statements of which one gives a statement expression its value, in some configuration. */
export function resultsOf(statements: readonly Statement[]): Statement[] {
  const results: Statement[] = [];
  for (const last of statements.toReversed()) {
    const statement = withLabelsApart(last).at(-1) ?? last;
    if (statement.kind === 'expression') results.push(statement);
    if (statement.kind === 'conditional-group')
      results.push(...statement.alternatives.flatMap((each) => resultsOf(each.statements)));
    else if (statement.kind !== 'empty') break;
  }
  return results;
}

/** How many tokens the text of each written token has given, by its offset. Each alternative that shares the text has one. */
export function copiesIn({ tokens, text }: Item): Uint16Array {
  const copies = new Uint16Array(text.length);
  for (const { origin, start } of tokens) if (origin !== 'macro') copies[start]++;
  return copies;
}

/** The `c` of `a = b = c`. */
export function endOfChain(expression: Expression): Expression {
  const value = withoutCasts(expression);
  return value.kind === 'assignment' && value.operator === '=' ? endOfChain(value.right) : value;
}

/** `0`, `NULL` or `false`, in some configuration. */
export function isZero(item: Item, expression: Expression): boolean {
  const value = endOfChain(expression);
  if (value.kind === 'choice') return value.alternatives.some((alternative) => isZero(item, alternative));
  if (value.kind === 'name') return value.entity?.kind === 'enumerator' && value.name.toLowerCase() === 'false';
  if (value.kind !== 'literal') return false;
  return value.value === 0n || /^(NULL|nullptr|false|0*\.0*[fl]?)$/i.test(item.tokens[value.first].text);
}

/** A global that is `const` counts as a constant, as in `Error error = no_error;`. */
export function isConstantExpression(expression: Expression): boolean {
  const whole = withoutCasts(expression);
  if (whole.kind === 'name' && whole.entity && hasFileScope(whole.entity) && whole.type.const && !whole.type.volatile)
    return true;
  return !evaluatedNodes(expression).some(
    (node) => node.kind === 'call' || node.kind === 'opaque' || (node.kind === 'name' && node.entity && isVariable(node.entity)),
  );
}
