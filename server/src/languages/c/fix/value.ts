// What stays of a store whose value is used: that value, converted as the store converted it.

import type { Expression, SyntaxNode } from '../syntax/ast';
import { INT, surelyHolds } from '../integers';
import { LIBRARY_RESULTS } from '../library/results';
import { type Binding, variantsOf, withoutParentheses } from '../syntax/queries';
import type { CType } from '../../../ir/types';
import { holdsAllOf, isSameType, spellingOf } from './conversion';
import type { Outline } from './outline';
import { asOperand, type Piece } from './patch';
import { isLogical, type StoreNode, targetOf } from './syntax';

export interface Value {
  readonly pieces: readonly Piece[];
  /** Absent where the value is the right side as it stands. */
  readonly binding?: Binding;
}

const INT_MAX = 2n ** 31n - 1n;

/** Undefined where the conversion cannot be written, or the bare value would draw a warning. */
export function valueOf(outline: Outline, store: StoreNode): Value | undefined {
  const target = targetOf(store);
  if (store.kind === 'increment' && !store.prefix) return { pieces: [target], binding: 'postfix' };
  if (store.kind === 'assignment' && store.operator === '=') return assignedValue(outline, store, store.right);

  const right = store.kind === 'assignment' ? store.right : undefined;
  const operator = store.operator.slice(0, -1);
  const pieces = [target, ` ${operator} `, ...(right ? asOperand(right) : ['1'])];
  if (!keepsType(target.type, right)) return cast(outline, target.type, ['(', ...pieces, ')']);
  const value = isTested(outline, store) ? ['(', ...pieces, ') != 0'] : pieces;
  // An increment binds tighter than what takes its place.
  return right ? { pieces: value, binding: 'binary' } : { pieces: ['(', ...value, ')'], binding: 'postfix' };
}

function assignedValue(outline: Outline, store: StoreNode, right: Expression): Value | undefined {
  const { type } = targetOf(store);
  const inner = withoutParentheses(right);
  const { user } = userOf(outline, store);
  // Compilers warn that an address is never null.
  const isAddress = variantsOf(right).some(
    (each) => each.type.kind === 'array' || each.type.kind === 'function' || (each.kind === 'unary' && each.operator === '&'),
  );
  if (isAddress && (isTested(outline, store) || user?.kind === 'binary')) return undefined;
  const isSame = isSameType(type, right.type) || returnsType(inner, type);
  const staysTrue = holdsAllOf(type, right.type) && isTested(outline, store);
  if (!isSame && !staysTrue && !isConvertedAnyway(outline, store, inner) && !staysNull(outline, store, inner))
    return cast(outline, type, asOperand(right));
  // They also warn of these operators where a truth value is expected.
  const looksMistaken = variantsOf(right).some(
    (each) => each.kind === 'conditional' || (each.kind === 'binary' && ['*', '<<'].includes(each.operator)),
  );
  if (looksMistaken && isTested(outline, store)) return { pieces: [...asOperand(right), ' != 0'], binding: 'binary' };
  return { pieces: [right] };
}

function returnsType(call: Expression, type: CType): boolean {
  const callee = call.kind === 'call' ? call.callee : undefined;
  if (callee?.kind !== 'name' || callee.entity || !callee.library) return false;
  return LIBRARY_RESULTS.get(spellingOf(type) ?? '')?.has(callee.name) === true;
}

function cast(outline: Outline, type: CType, operand: readonly Piece[]): Value | undefined {
  const spelling = spellingOf(type);
  if (spelling === undefined || !['integer', 'floating', 'pointer', 'unknown'].includes(type.kind)) return undefined;
  const namesakes = outline.declared.get(spelling.replace(/^const | .*/g, ''));
  const isHidden = namesakes?.some(({ declarator }) => declarator.entity.kind !== 'typedef');
  return isHidden ? undefined : { pieces: [`(${spelling})`, ...operand], binding: 'unary' };
}

/** The value goes straight into a last assignment, which gives the same result without the first conversion. */
function isConvertedAnyway(outline: Outline, store: StoreNode, right: Expression): boolean {
  const { user } = userOf(outline, store);
  if (user?.kind !== 'assignment' || user.operator !== '=' || !outline.discardedRootOf(user)) return false;
  const { type } = targetOf(store);
  if (isSameType(type, user.left.type)) return true;
  const value = right.kind === 'literal' ? right.value : undefined;
  return value !== undefined && surelyHolds(type, value);
}

/** A pointer is only tested for null, which no conversion changes. */
function staysNull(outline: Outline, store: StoreNode, right: Expression): boolean {
  const isPointer = right.type.kind === 'pointer' || (right.kind === 'call' && right.type.kind === 'unknown');
  if (!isPointer || targetOf(store).type.kind !== 'pointer') return false;
  const { user, operand } = userOf(outline, store);
  if (user?.kind !== 'binary' || (user.operator !== '==' && user.operator !== '!=')) return isTested(outline, store);
  const other = user.left === operand ? user.right : user.left;
  return other.kind === 'literal' && other.value === 0n;
}

/** Arithmetic on the target and the right side, or 1, has the target's type. */
function keepsType(type: CType, right: Expression | undefined): boolean {
  if (type.kind === 'pointer') return true;
  const isPromoted = type.kind === 'floating' || surelyHolds(type, INT_MAX);
  if (!isPromoted || spellingOf(type) === undefined) return false;
  return !right || isSameType(type, right.type) || isSameType(right.type, INT);
}

/** Only whether the value is zero matters. */
function isTested(outline: Outline, store: StoreNode): boolean {
  const { user, operand } = userOf(outline, store);
  if (!user) return false;
  if ('condition' in user)
    return user.kind !== 'switch' && user.condition === operand && (user.kind !== 'conditional' || !!user.then);
  return isLogical(user) || (user.kind === 'unary' && user.operator === '!');
}

/** The node that uses a value, and its operand that gives it. */
function userOf(outline: Outline, node: Expression): { user?: SyntaxNode; operand: SyntaxNode } {
  let operand: SyntaxNode = node;
  let user = outline.parentOf(operand);
  while (user?.kind === 'parenthesized') [operand, user] = [user, outline.parentOf(user)];
  return { user, operand };
}
