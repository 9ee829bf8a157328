// The types of expressions.

import { commonInteger, INT, POINTER_DIFFERENCE, promoted } from '../integers';
import { words } from '../../../base/words';
import type { CType, RecordDefinition } from '../../../ir/types';
import type { Parser } from './parser';
import { partOf, pointerTo, qualified, UNKNOWN_TYPE, UNKNOWN_VOLATILE, valueOf, varied } from './type-operations';
import { memoize } from '../../../base/memo';

/** Of a member or a result that is not known. Those of the standard headers are never volatile. */
function undeclaredType(parser: Parser): CType {
  return parser.scopes.file.unreadHeaderAt(parser.scopes.condition)?.isIncluded ? UNKNOWN_VOLATILE : UNKNOWN_TYPE;
}

export function unaryType(parser: Parser, operator: string, operand: CType): CType {
  if (operator === '&') return pointerTo(operand);
  if (operator === '*') return targetType(parser, operand);
  if (operator === '!') return INT;
  if (operand.kind === 'integer') return promoted(operand);
  return operator.length > 1 ? qualified(UNKNOWN_TYPE, false, operand.volatile) : valueOf(operand);
}

export function binaryType(operator: string, leftOperand: CType, rightOperand: CType): CType {
  if (TRUTH_OPERATORS.has(operator)) return INT;
  const left = valueOf(leftOperand);
  const right = valueOf(rightOperand);
  if (operator === ',') return right;
  if (operator === '<<' || operator === '>>') return left.kind === 'integer' ? promoted(left) : left;
  if (operator === '-' && left.kind === 'pointer' && right.kind !== 'integer') {
    return right.kind === 'pointer' ? POINTER_DIFFERENCE : unknownOf(left, right);
  }
  return commonType(left, right);
}

/** Of arithmetic on two values, and of a choice between them. */
export function commonType(left: CType, right: CType): CType {
  if (left.kind === 'integer' && right.kind === 'integer') return commonInteger(left, right);
  if (left.kind === 'pointer' && right.kind === 'pointer')
    return left.target.kind === 'void' || right.target.volatile ? right : left;
  if (left.kind === 'pointer' || right.kind === 'pointer') return left.kind === 'pointer' ? left : right;
  if (left.kind === 'unknown' || right.kind === 'unknown') return unknownOf(left, right);
  if (left.kind === 'floating' && right.kind === 'floating' && left.spelling !== right.spelling) return { kind: 'floating' };
  const type = left.kind === 'integer' ? right : left;
  return left.varies || right.varies ? varied(type, false) : type;
}

/** Of what a pointer or an array leads to. */
export function targetType(parser: Parser, operand: CType): CType {
  const pointer = valueOf(operand);
  if (pointer.kind !== 'pointer') return pointer.volatile ? UNKNOWN_VOLATILE : undeclaredType(parser);
  const target = parser.scopes.completed(pointer.target);
  return pointer.varies ? varied(target, pointer.volatile) : target;
}

export function indexType(parser: Parser, left: CType, right: CType): CType {
  return targetType(parser, left.kind === 'integer' ? right : left);
}

export function memberType(parser: Parser, operand: CType, name: string): CType {
  const whole = parser.scopes.completed(operand);
  const member = whole.kind === 'struct' || whole.kind === 'union' ? membersOf(whole.record).get(name) : undefined;
  // A struct that is known may still lack the member, if an undeclared macro declares it or stands for it.
  const isKnown = (whole.kind === 'struct' || whole.kind === 'union') && whole.record.members !== undefined;
  return partOf(whole, member ?? (isKnown ? UNKNOWN_VOLATILE : undeclaredType(parser)));
}

export function resultType(parser: Parser, callee: CType): CType {
  const called = callee.kind === 'pointer' ? callee.target : callee;
  if (called.kind !== 'function') return callee.volatile ? UNKNOWN_VOLATILE : undeclaredType(parser);
  const result = valueOf(parser.scopes.completed(called.result));
  return callee.varies || called.varies ? varied(result, false) : result;
}

const TRUTH_OPERATORS = words('&& || == != < > <= >=');
const NO_MEMBERS: ReadonlyMap<string, CType> = new Map();

function unknownOf(left: CType, right: CType): CType {
  return left.volatile || right.volatile ? UNKNOWN_VOLATILE : UNKNOWN_TYPE;
}

/** With the members of its anonymous members. */
const membersOf = (record: RecordDefinition): ReadonlyMap<string, CType> => (record.members ? memberTableOf(record) : NO_MEMBERS);

const memberTableOf = memoize((record: RecordDefinition): ReadonlyMap<string, CType> => {
  const table = new Map<string, CType>();
  const members = [...(record.members ?? [])];
  const seen = new Set([record]);
  for (const { name, type } of members) {
    if (name !== undefined) {
      if (!table.has(name)) table.set(name, type);
    } else if ((type.kind === 'struct' || type.kind === 'union') && !seen.has(type.record)) {
      seen.add(type.record);
      for (const inner of type.record.members ?? []) members.push({ name: inner.name, type: partOf(type, inner.type) });
    }
  }
  return table;
});
