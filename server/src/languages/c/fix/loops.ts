// Loops that surely end, and those that have lost their counter.

import { obtain } from '../../../base/collections';
import { surelyHolds } from '../integers';
import type { Entity, Expression, Statement, SyntaxNode } from '../syntax/ast';
import { commentSpansIn } from '../syntax/comments';
import { hasEffects } from '../syntax/effects';
import { covers, evaluatedNodes, isLabel, tokenAt, withoutParentheses } from '../syntax/queries';
import { holdsAllOf, isSameType } from './conversion';
import { textOf } from './item-text';
import { localMentionsOf } from './mentions';
import type { Outline } from './outline';
import { canReplace, type Piece } from './patch';
import { commaOperandsOf, isStore, targetOf, variableOf } from './syntax';

export type For = Extract<Statement, { kind: 'for' }>;

export function runsOnce(node: SyntaxNode): boolean {
  const condition = node.kind === 'do' ? withoutParentheses(node.condition) : undefined;
  return condition?.kind === 'literal' && condition.value === 0n;
}

/** The local that the loop moves in steps of one to a bound which it cannot miss, and which the loop does not change. */
export function counterOf(outline: Outline, loop: For): Entity | undefined {
  const test = loop.condition && withoutParentheses(loop.condition);
  if (test?.kind !== 'binary' || !loop.step || hasEffects(test)) return undefined;
  const counter = localNamedBy(test.left);
  const step = commaOperandsOf(loop.step).find((each) => isStore(each) && localNamedBy(targetOf(each)) === counter);
  if (counter?.type.kind !== 'integer' || !step || !reaches(counter, directionOf(step), test.operator, test.right))
    return undefined;
  if (isAddressed(outline, counter)) return undefined;

  const bound = evaluatedNodes(test.right);
  const read = new Set(bound.flatMap((node) => (node.kind === 'name' ? (node.entity ?? []) : [])));
  const isShared = (entity: Entity): boolean =>
    entity.kind !== 'enumerator' && (entity.storage !== 'automatic' || isAddressed(outline, entity));
  const followsPointer = bound.some(isIndirect);
  const mayMoveAnEnd = (node: SyntaxNode): boolean => {
    if (!isStore(node) || node === step) return false;
    const target = variableOf(targetOf(node))?.entity;
    if (!target) return followsPointer || [...read].some(isShared);
    return [counter, ...read].some(({ name }) => name === target.name) || (followsPointer && isShared(target));
  };
  return read.has(counter) || [loop.step, loop.body].flatMap(evaluatedNodes).some(mayMoveAnEnd) ? undefined : counter;
}

/** Nothing reads what the loop leaves in its counter: each other mention lies in another loop, which starts it anew. */
export function isCounterSpent(outline: Outline, loop: For, counter: Entity): boolean {
  if (loop.start.kind === 'declaration' && loop.start.declarators.some(({ entity }) => entity === counter)) return true;
  const { uses, isHidden } = localMentionsOf(counter, outline);
  if (isHidden || outline.hasUnreadCode) return false;
  if (!startsAnew(loop, counter)) return false;
  const known = new Map<For, boolean>();
  const restarts = (other: For): boolean => obtain(known, other, () => !covers(other, loop) && startsAnew(other, counter));
  return [...uses.values()].every(({ token }) => {
    for (let node: SyntaxNode | undefined = outline.names.get(token); node; node = outline.parentOf(node))
      if (node === loop || (node.kind === 'for' && restarts(node))) return true;
    return false;
  });
}

/** `while (test)` or `for (;;)`. Undefined where a macro, a pragma or a comment has a part in the head. */
export function bareHeadOf(outline: Outline, { first, condition, body }: For): Piece[] | undefined {
  const [text, close] = [textOf(outline.item), body.first - 1];
  const isPlain = [first, first + 1, close].every((token) => outline.item.tokens[token].origin === 'source');
  if (!isPlain || text.copiesOf(first) > 1 || text.mayBeBody(first)) return undefined;
  const head = { first, after: body.first };
  const pieces = condition
    ? [`while${text.slice(text.gapBefore(first + 1))}`, tokenAt(first + 1), condition, tokenAt(close)]
    : [{ first, after: first + 2 }, ';;', tokenAt(close)];
  const hasComment = commentSpansIn(text.slice(text.spanOf(head))).length > 0;
  return !hasComment && !text.holdsEmptyMacro(head) && canReplace(outline, head, pieces) ? pieces : undefined;
}

function startsAnew({ start, body }: For, counter: Entity): boolean {
  const [first] = start.kind === 'expression' ? commaOperandsOf(start.expression) : [];
  if (first?.kind !== 'assignment' || first.operator !== '=' || localNamedBy(first.left) !== counter) return false;
  if (evaluatedNodes(first.right).some((node) => node.kind === 'name' && node.entity === counter)) return false;
  // A jump into the body would pass the start by.
  const nodes = evaluatedNodes(body);
  const switches = nodes.filter(({ kind }) => kind === 'switch');
  return nodes.every((node) => !isLabel(node) || (node.kind !== 'label' && switches.some((each) => covers(each, node))));
}

/** A narrow or unsigned counter could wrap round before the test fails. */
function reaches({ type }: Entity, direction: number, operator: string, bound: Expression): boolean {
  if (bound.type.kind !== 'integer' || operator[0] !== (direction > 0 ? '<' : '>') || direction === 0) return false;
  if (!['<', '<=', '>', '>='].includes(operator)) return false;
  const inner = withoutParentheses(bound);
  const value = inner.kind === 'literal' ? inner.value : inner.kind === 'name' ? inner.entity?.value : undefined;
  const isSigned = (each: typeof type): boolean => surelyHolds(each, -1n);
  // The overflow of a type that is not promoted is undefined, so no working program counts on it.
  const cannotWrap = surelyHolds(type, -(2n ** 31n));
  if (operator.length === 2) return cannotWrap && isSigned(bound.type);
  if (value !== undefined) return surelyHolds(type, value);
  return cannotWrap || isSameType(type, bound.type) || holdsAllOf(type, bound.type);
}

function directionOf(step: Expression): number {
  const by = step.kind === 'assignment' ? withoutParentheses(step.right) : undefined;
  if (!isStore(step) || (by && !(by.kind === 'literal' && by.value === 1n))) return 0;
  return ['++', '+='].includes(step.operator) ? 1 : ['--', '-='].includes(step.operator) ? -1 : 0;
}

function localNamedBy(expression: Expression): Entity | undefined {
  const node = withoutParentheses(expression);
  const entity = node.kind === 'name' ? node.entity : undefined;
  return entity?.storage === 'automatic' && entity.kind !== 'enumerator' && entity.attributes.size === 0 ? entity : undefined;
}

const isIndirect = (node: SyntaxNode): boolean =>
  node.kind === 'index' || (node.kind === 'member' && node.arrow) || (node.kind === 'unary' && node.operator === '*');

const isAddressed = (outline: Outline, entity: Entity): boolean =>
  outline.addressed.has(entity) || ['struct', 'union', 'array', 'unknown'].includes(entity.type.kind);
