// Small questions about expressions and statements.

import type { Expression, ExpressionOf, Statement, SyntaxNode } from '../syntax/ast';
import { type Binding, isLabel } from '../syntax/queries';

export type StoreNode = ExpressionOf<'assignment' | 'increment'>;

export function isTight(binding: Binding): boolean {
  return binding === 'postfix' || binding === 'unary';
}

export function isExpression(node: SyntaxNode): node is Expression {
  return 'type' in node;
}

export function isStore(node: SyntaxNode): node is StoreNode {
  return node.kind === 'assignment' || node.kind === 'increment';
}

export function isComma(node: SyntaxNode): node is ExpressionOf<'binary'> & { operator: ',' } {
  return node.kind === 'binary' && node.operator === ',';
}

export function isLogical(node: SyntaxNode): node is ExpressionOf<'binary'> & { operator: '&&' | '||' } {
  return node.kind === 'binary' && (node.operator === '&&' || node.operator === '||');
}

export function targetOf(store: StoreNode): Expression {
  return store.kind === 'assignment' ? store.left : store.operand;
}

/** The variable that a place is, or is a member or an element of. */
export function variableOf(place: Expression): ExpressionOf<'name'> | undefined {
  let object = place;
  for (;;) {
    if (object.kind === 'parenthesized' || (object.kind === 'member' && !object.arrow)) object = object.operand;
    else if (object.kind === 'index' && object.left.type.kind === 'array') object = object.left;
    else return object.kind === 'name' ? object : undefined;
  }
}

export function withoutLabels(statement: Statement): Statement {
  let inner = statement;
  while (isLabel(inner) && inner.body) inner = inner.body;
  return inner;
}

/** The operands of a run of commas, or the expression alone. */
export function commaOperandsOf(node: Expression): Expression[] {
  const operands = [];
  let rest = node;
  for (; isComma(rest); rest = rest.left) operands.push(rest.right);
  operands.push(rest);
  return operands.reverse();
}
