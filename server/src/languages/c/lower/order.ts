// C leaves the order of most operands open, and compilers differ.

import { memoize } from '../../../base/memo';
import { isStatic } from '../../../ir/entity';
import type { LibraryMemory, Value } from '../../../ir/ir';
import { isScalar } from '../../../ir/types';
import { unknown, UNKNOWN } from '../../../ir/values';
import { isFunction, THREAD_CREATORS, THREAD_JOINERS } from '../library/library';
import type { Expression, ExpressionOf, SyntaxNode } from '../syntax/ast';
import { childrenOf } from '../syntax/children';
import { operandsOf } from '../syntax/effects';
import { LIBRARY_MEMORY } from '../library/memory';
import type { Lowering } from './lowering';

/** How much an operand has to do with what other operands can see. */
const enum Reach {
  None,
  /** It touches a static or memory that a pointer may lead to, or calls the library. */
  Observes,
  /** It may change those. */
  Acts,
}

/** Lowers operands that are evaluated in no fixed order. */
export function unsequenced(
  lowering: Lowering,
  operands: readonly Expression[],
  lower: (operand: Expression, index: number) => Value,
): Value[] {
  return isOrderOpen(lowering, operands)
    ? inAnyOrder(lowering, operands, (operand) => reachOf(lowering, operand) !== Reach.None, lower)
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
function isOrderOpen(lowering: Lowering, operands: readonly Expression[]): boolean {
  let later = Reach.None;
  for (let index = operands.length - 1; index > 0 || (index === 0 && later !== Reach.None); index--) {
    const reach = reachOf(lowering, operands[index]);
    if (Math.min(reach, later) !== Reach.None && Math.max(reach, later) === Reach.Acts) return true;
    later = Math.max(reach, later);
  }
  return false;
}

function reachOf(lowering: Lowering, node: SyntaxNode): Reach {
  if (node.kind === 'literal') return Reach.None;
  if (node.kind === 'name') {
    const isShared = node.entity && (isStatic(node.entity) || lowering.addressed.has(node.name) || !isScalar(node.type));
    return isShared && node.type.kind !== 'array' && node.type.kind !== 'function' ? Reach.Observes : Reach.None;
  }
  if (node.kind === 'unary' && node.operator === '&')
    return Math.max(Reach.None, ...operandsOf(node).map((each) => reachOf(lowering, each)));
  if (node.kind === 'parenthesized' || node.kind === 'member' || node.kind === 'unary')
    return Math.max(ownReach(lowering, node), reachOf(lowering, node.operand));
  if (node.kind === 'binary') return Math.max(reachOf(lowering, node.left), reachOf(lowering, node.right));
  let reach = ownReach(lowering, node);
  for (const child of childrenOf(node)) if (reach !== Reach.Acts) reach = Math.max(reach, reachOf(lowering, child));
  return reach;
}

function ownReach(lowering: Lowering, node: SyntaxNode): Reach {
  switch (node.kind) {
    case 'index':
      return hasOwnMemory(lowering) || node.left.type.kind === 'array' ? Reach.Observes : Reach.None;
    case 'member':
      return node.arrow && hasOwnMemory(lowering) ? Reach.Observes : Reach.None;
    case 'unary':
      return node.operator === '*' && hasOwnMemory(lowering) ? Reach.Observes : Reach.None;
    case 'call':
      return node.callee.kind === 'name' && !node.callee.entity && isQuiet(node.callee) ? Reach.Observes : Reach.Acts;
    case 'assignment':
      return reachOf(lowering, node.left) === Reach.None ? Reach.None : Reach.Acts;
    case 'increment':
      return reachOf(lowering, node.operand) === Reach.None ? Reach.None : Reach.Acts;
    case 'statement-expression':
      return Reach.Acts;
    default:
      return Reach.None;
  }
}

/** The definition names an addressed variable, an array or a block, which its pointers may lead to. */
const hasOwnMemory = memoize(({ addressed, definition }: Lowering): boolean => {
  if (addressed.size > 0 || definition.kind !== 'function') return true;
  const pending: SyntaxNode[] = [definition.body];
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (node.kind === 'name' && (AGGREGATES.has(node.type.kind) || LIBRARY_MEMORY.get(node.name)?.result === 'block'))
      return true;
    for (const child of childrenOf(node)) pending.push(child);
  }
  return false;
});

const AGGREGATES = new Set(['array', 'struct', 'union']);

const isQuiet = ({ name, library }: ExpressionOf<'name'>): boolean =>
  library !== undefined &&
  isFunction(library) &&
  !writesMemory(LIBRARY_MEMORY.get(name)) &&
  !THREAD_CREATORS.has(name) &&
  !THREAD_JOINERS.has(name);

const writesMemory = (memory: LibraryMemory | undefined): boolean =>
  memory !== undefined && (memory.mayWrite || memory.fills !== undefined);
