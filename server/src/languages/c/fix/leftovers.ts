// What stays of an expression whose value nobody needs: its effects, as conditional as they were.

import type { Expression, Item } from '../syntax/ast';
import { hasEffects, isEffect, operandsOf } from '../syntax/effects';
import { evaluatedNodes, variantsOf, withoutParentheses } from '../syntax/queries';
import { type ItemText, textOf } from './item-text';
import { mayBePure, needsItsResult } from './dropped-results';
import { asOperand, type Piece } from './patch';
import { hasLastingEffects, type Purity } from './purity';
import { isLogical, isStore } from './syntax';

export type Leftover = { readonly kind: 'kept'; readonly node: Expression } | Guarded;

interface Guarded {
  readonly kind: 'guarded';
  readonly condition: Expression;
  readonly then: readonly Leftover[];
  readonly otherwise: readonly Leftover[];
}

/** Undefined where an effect cannot be parted from the rest. */
export function leftoversOf(
  item: Item,
  expression: Expression,
  isPure: Purity,
  isRemoved: (store: Expression) => boolean,
): Leftover[] | undefined {
  const text = textOf(item);
  const leftovers: Leftover[] = [];
  const pending = [expression];
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (!hasLastingEffects(node, (effect) => (effect.kind === 'call' ? isPure(effect) : isRemoved(effect)))) continue;
    if (!text.isWritten(node)) return undefined;
    if (isStore(node) && isRemoved(node)) {
      if (node.kind === 'assignment') pending.push(node.right);
      continue;
    }
    if (node.kind === 'call' && isPure(node) && node.arguments.every((argument) => text.isWritten(argument))) {
      pending.push(...node.arguments.toReversed());
      continue;
    }
    if (!canSplit(text, node)) {
      if (!canKeepWhole(node)) return undefined;
      leftovers.push({ kind: 'kept', node });
      continue;
    }
    const branches = branchesOf(node);
    if (!branches) {
      for (const operand of operandsOf(node).toReversed()) pending.push(operand);
      continue;
    }
    const [then, otherwise] = [branches.then, branches.otherwise].map((arm) =>
      arm ? leftoversOf(item, arm, isPure, isRemoved) : [],
    );
    if (!then || !otherwise) return undefined;
    if (then.length + otherwise.length > 0) leftovers.push({ kind: 'guarded', condition: branches.condition, then, otherwise });
    else pending.push(branches.condition);
  }
  return leftovers;
}

/** The kept expressions whose values are no longer used. */
export function discardedBy(leftovers: readonly Leftover[]): Expression[] {
  return leftovers.flatMap((each) => (each.kind === 'kept' ? [each.node] : discardedBy([...each.then, ...each.otherwise])));
}

/** Some compiler warns that a result is dropped, or what stays may be a macro for anything. */
export function dropsNeededResult(leftovers: readonly Leftover[]): boolean {
  const nodes = discardedBy(leftovers);
  for (const node of nodes) {
    if (node.kind === 'call' && needsItsResult(node)) return true;
    if (node.kind === 'name' && node.unread) return true;
    if (!isEffect(node) || node.kind === 'choice') for (const operand of operandsOf(node)) nodes.push(operand);
  }
  return false;
}

export function asStatements(text: ItemText, leftovers: readonly Leftover[], separator: string): Piece[] {
  return joined(
    leftovers.map((leftover) => asStatement(text, leftover)),
    separator,
  );
}

/** One statement, after which no `else` could dangle. */
export function asBody(text: ItemText, leftovers: readonly Leftover[]): Piece[] {
  if (leftovers.length === 0) return ['{}'];
  const statements = asStatements(text, leftovers, ' ');
  return leftovers.length === 1 && leftovers[0].kind === 'kept' ? statements : ['{ ', ...statements, ' }'];
}

/** For a comma operand or a clause of a `for`. */
export function asExpression(text: ItemText, leftovers: readonly Leftover[]): Piece[] {
  return joined(
    leftovers.map((leftover) => {
      if (leftover.kind === 'kept') return withoutWarning(leftover.node);
      return [leftover.condition, ' ? ', ...asVoid(text, leftover.then), ' : ', ...asVoid(text, leftover.otherwise)];
    }),
    ', ',
  );
}

function asStatement(text: ItemText, leftover: Leftover): Piece[] {
  if (leftover.kind === 'kept') return [...withoutWarning(leftover.node), ';'];
  const { condition, then, otherwise } = leftover;
  // An `if` is a block, so it would end the life of a compound literal early.
  if ([condition, ...conditionsAndEffectsOf([...then, ...otherwise])].some(hasCompoundLiteral))
    return [...asExpression(text, [leftover]), ';'];
  if (then.length === 0) return ['if (!', ...asOperand(condition), ') ', ...asBody(text, otherwise)];
  const inner = condition.kind === 'parenthesized' ? condition.operand : condition;
  const test = inner.kind !== 'assignment' && text.isWritten(inner) ? inner : condition;
  return ['if (', test, ') ', ...asBody(text, then), ...(otherwise.length > 0 ? [' else ', ...asBody(text, otherwise)] : [])];
}

const conditionsAndEffectsOf = (leftovers: readonly Leftover[]): Expression[] =>
  leftovers.flatMap((each) =>
    each.kind === 'kept' ? each.node : [each.condition, ...conditionsAndEffectsOf([...each.then, ...each.otherwise])],
  );

const hasCompoundLiteral = (root: Expression): boolean =>
  evaluatedNodes(root).some((node) => node.kind === 'cast' && node.operand.kind === 'list');

function asVoid(text: ItemText, leftovers: readonly Leftover[]): Piece[] {
  if (leftovers.length === 0) return ['(void)0'];
  if (leftovers.length === 1 && leftovers[0].kind === 'kept') return ['(void)', ...asOperand(leftovers[0].node)];
  return ['(void)(', ...asExpression(text, leftovers), ')'];
}

function withoutWarning(node: Expression): Piece[] {
  const isPlainEffect = (each: Expression): boolean => isStore(each) || (each.kind === 'call' && !mayBePure(each));
  return (node.kind === 'choice' ? variantsOf(node) : [node]).every(isPlainEffect) ? [node] : ['(void)', ...asOperand(node)];
}

function joined(parts: readonly Piece[][], separator: string): Piece[] {
  return parts.flatMap((part, index) => (index === 0 ? part : [separator, ...part]));
}

function branchesOf(node: Expression): { condition: Expression; then?: Expression; otherwise?: Expression } | undefined {
  if (node.kind === 'conditional') return node;
  if (!isLogical(node)) return undefined;
  return node.operator === '&&' ? { condition: node.left, then: node.right } : { condition: node.left, otherwise: node.right };
}

/** Its effects are those of its operands, and each of those has its own text. */
function canSplit(text: ItemText, node: Expression): boolean {
  if (isEffect(node) || node.kind === 'selection' || node.kind === 'unevaluated') return false;
  const operands = operandsOf(node);
  return operands.length > 0 && operands.every((operand) => text.isWritten(operand));
}

/** The rest of the expression stays with its effects. It must not read what the fix leaves unset, or trap on a new zero. */
function canKeepWhole(whole: Expression): boolean {
  if (variantsOf(whole).some(({ kind }) => kind === 'list')) return false;
  const nodes: Expression[] = [whole];
  for (const node of nodes) {
    if (isEffect(node)) continue;
    if (mayTrap(node) || isVariable(node)) return false;
    const branches = branchesOf(node);
    const arms = branches && [branches.then, branches.otherwise].filter((arm) => arm !== undefined);
    for (const operand of arms?.some((arm) => hasEffects(arm)) ? arms : operandsOf(node)) nodes.push(operand);
  }
  return true;
}

function isVariable(node: Expression): boolean {
  return node.kind === 'name' && (node.entity?.kind === 'variable' || node.entity?.kind === 'parameter');
}

function mayTrap(node: Expression): boolean {
  if (node.kind === 'binary')
    return (node.operator === '/' || node.operator === '%') && withoutParentheses(node.right).kind !== 'literal';
  if (node.kind === 'unary') return node.operator === '*' && withoutParentheses(node.operand).kind !== 'increment';
  return node.kind === 'index' || (node.kind === 'member' && node.arrow);
}
