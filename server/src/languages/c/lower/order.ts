// C leaves the order of most operands open, and compilers differ.

import { isStatic } from '../../../ir/entity';
import type { Value } from '../../../ir/ir';
import { unknown, UNKNOWN } from '../../../ir/values';
import { isFunction, THREAD_CREATORS, THREAD_JOINERS } from '../library/library';
import type { Expression, ExpressionOf, SyntaxNode } from '../syntax/ast';
import { childrenOf } from '../syntax/children';
import type { Lowering } from './lowering';

/** How much an operand has to do with what other operands can see. */
const enum Reach {
  None,
  /** It touches a static, or calls the library. */
  Observes,
  /** It may change a static. */
  Acts,
}

/** Lowers operands that are evaluated in no fixed order. */
export function unsequenced(
  lowering: Lowering,
  operands: readonly Expression[],
  lower: (operand: Expression, index: number) => Value,
): Value[] {
  return isOrderOpen(operands)
    ? inAnyOrder(lowering, operands, (operand) => reachOf(operand) !== Reach.None, lower)
    : operands.map(lower);
}

/** The operands that pass the test are evaluated in any order, each any number of times. */
export function inAnyOrder(
  lowering: Lowering,
  operands: readonly Expression[],
  isInvolved: (operand: Expression) => boolean,
  lower: (operand: Expression, index: number) => Value,
): Value[] {
  const values = operands.map(() => UNKNOWN);
  const involved = operands.map(isInvolved);
  const alternatives = operands
    .map((operand, index) => () => {
      const value = unknown([lower(operand, index)]);
      if (value === UNKNOWN) return;
      values[index] = unknown([lowering.hold(lowering.variables.temporary(), value, operand, { overwrites: false })]);
    })
    .filter((_, index) => involved[index]);
  if (alternatives.length > 0) {
    lowering.hazards.add('approximates');
    lowering.flow.repeatedly(alternatives);
  }
  return operands.map((operand, index) => (involved[index] ? values[index] : lower(operand, index)));
}

/** One operand acts, and another can tell. It goes backwards, since the first of a chain is the largest and seldom matters. */
function isOrderOpen(operands: readonly Expression[]): boolean {
  let later = Reach.None;
  for (let index = operands.length - 1; index > 0 || (index === 0 && later !== Reach.None); index--) {
    const reach = reachOf(operands[index]);
    if (Math.min(reach, later) !== Reach.None && Math.max(reach, later) === Reach.Acts) return true;
    later = Math.max(reach, later);
  }
  return false;
}

function reachOf(node: SyntaxNode): Reach {
  if (node.kind === 'literal') return Reach.None;
  if (node.kind === 'name') return node.entity && isStatic(node.entity) ? Reach.Observes : Reach.None;
  if (node.kind === 'parenthesized' || node.kind === 'member' || node.kind === 'unary') return reachOf(node.operand);
  if (node.kind === 'binary') return Math.max(reachOf(node.left), reachOf(node.right));
  let reach = ownReach(node);
  for (const child of childrenOf(node)) if (reach !== Reach.Acts) reach = Math.max(reach, reachOf(child));
  return reach;
}

function ownReach(node: SyntaxNode): Reach {
  switch (node.kind) {
    case 'call':
      return node.callee.kind === 'name' && !node.callee.entity && isQuiet(node.callee) ? Reach.Observes : Reach.Acts;
    case 'assignment':
      return reachOf(node.left) === Reach.None ? Reach.None : Reach.Acts;
    case 'increment':
      return reachOf(node.operand) === Reach.None ? Reach.None : Reach.Acts;
    case 'statement-expression':
      return Reach.Acts;
    default:
      return Reach.None;
  }
}

const isQuiet = ({ name, library }: ExpressionOf<'name'>): boolean =>
  library !== undefined && isFunction(library) && !THREAD_CREATORS.has(name) && !THREAD_JOINERS.has(name);
