// Small questions about tokens and trees.

import type { Span } from '../../../graph/flow-graph';
import type { Block, Expression, Item, Statement, SyntaxNode } from './ast';
import { childrenOf } from './children';
import type { TokenRange } from './tokens';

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

export function withoutParentheses(expression: Expression): Expression {
  while (expression.kind === 'parenthesized') expression = expression.operand;
  return expression;
}

export function withoutCasts(expression: Expression): Expression {
  while (expression.kind === 'parenthesized' || expression.kind === 'cast') expression = expression.operand;
  return expression;
}

export const isLabel = (node: SyntaxNode): node is Label =>
  node.kind === 'label' || node.kind === 'case' || node.kind === 'default';

/** Whether a `goto` may have a place to go to, in some configuration. */
export function mayHaveLabel({ tokens, variations }: Item): boolean {
  const endsLabel = (colon: number): boolean =>
    colon > 1 && tokens[colon - 1].text !== 'default' && STATEMENT_ENDS.has(tokens[colon - 2].text);
  return (
    tokens.some(({ text }, index) => text === 'goto' || (text === ':' && endsLabel(index))) ||
    variations.some(({ names }) => names.has('goto'))
  );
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

export const stepsOf = ({ statements }: Block): readonly Statement[] =>
  statements.some(isLabel) ? statements.flatMap(withLabelsApart) : statements;

/** The node and those below it, but for the operands of `sizeof` and the like. */
export function evaluatedNodes(root: SyntaxNode): SyntaxNode[] {
  const nodes = [root];
  for (const node of nodes) {
    for (const child of node.kind === 'unevaluated' ? node.lengths : childrenOf(node)) nodes.push(child);
  }
  return nodes;
}
