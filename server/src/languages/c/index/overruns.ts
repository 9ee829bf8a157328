// A pointer to one member may be used to get at those after it, as in `memcmp(&a->source, &b->source, KEY_LENGTH)`.
// A sign of that pins those members. Where there is no sign, and no bound either, the record only may be reached.

import { listOf } from '../../../base/collections';
import { memoize } from '../../../base/memo';
import { isVariable } from '../../../ir/entity';
import { keyOfRecord } from '../../../ir/members';
import { type CType, isScalar } from '../../../ir/types';
import { BYTES, memberKey } from '../../../project/keys';
import type { FactSet, Relation } from '../../../project/summary';
import { TAKES_BLOCK } from '../library/memory';
import type { Expression, ExpressionOf, Item, SyntaxNode } from '../syntax/ast';
import { evaluatedNodes, withoutCasts, withoutParentheses } from '../syntax/queries';
import { functionBehind, isByte, isUntyped, membersOf, targetOf, withoutArrays } from './pointees';
import { calleeOf, mayBeLength, recordsMeasuredIn, UNTYPED } from './pointer-calls';

type Member = ExpressionOf<'member'>;
type Call = ExpressionOf<'call'>;

/** A value, and the type that it gets. */
type Conversion = readonly [value: Expression, type: CType];

/** It takes each node that is evaluated. */
export function noteOverruns(node: SyntaxNode, item: Item, facts: FactSet): void {
  for (const [value, type] of unboundedValuesOf(node, item)) noteUnbounded(value, type, facts);
  if (node.kind === 'call') return noteLengths(node, facts);
  const move = (pointer: Expression | undefined, holder?: string): void => {
    const member = pointer && memberAt(pointer);
    if (member && member.type.kind !== 'array' && (holder === undefined || movedNamesIn(item).has(holder)))
      runOn(member, true, facts);
  };
  if (node.kind === 'index' || (node.kind === 'binary' && node.operator === '+')) move(node.left);
  if (node.kind === 'assignment' && node.left.kind === 'name') move(node.right, node.left.name);
  if (node.kind === 'declaration') for (const { entity, initializer } of node.declarators) move(initializer, entity.name);
  // Whoever gets a number's address may take it for an array's. That is usual with `&vector.x`, and rare with an integer.
  const addressed = node.kind === 'unary' && node.operator === '&' ? memberAt(node) : undefined;
  if (addressed && isScalar(addressed.type))
    runOn(addressed, false, facts, addressed.type.kind === 'floating' ? 'pins' : 'mayBeReached');
  // Whoever gets a flexible array may look for its length before it.
  const returned = node.kind === 'return' && node.value ? memberAt(node.value) : undefined;
  const whole = returned?.type.kind === 'array' ? wholeOf(returned) : undefined;
  const record = whole && membersOf(whole).at(-1)?.name === returned?.member && keyOfRecord(whole);
  if (record) facts.add('moves', record, BYTES);
}

/** Those that it keeps, and those that it passes with a length which no `sizeof` gives. */
function unboundedValuesOf(node: SyntaxNode, item: Item): Conversion[] {
  switch (node.kind) {
    case 'assignment':
      return [[node.right, node.left.type]];
    case 'declaration':
      return node.declarators.flatMap(({ entity, initializer }) => (initializer ? [[initializer, entity.type] as const] : []));
    case 'list':
      return node.elements.map((element) => [element, UNTYPED]);
    case 'return':
      return listOf(node.value).map((value) => [value, value.type]);
    case 'call':
      return unboundedArgumentsOf(node, item);
    default:
      return [];
  }
}

function unboundedArgumentsOf(call: Call, { tokens }: Item): Conversion[] {
  const parameters = functionBehind(call.callee.type)?.parameters;
  // A format prints text up to its end, whatever numbers come after it.
  const format = call.arguments.findIndex(({ kind, first }) => kind === 'literal' && tokens[first].text.includes('%s'));
  const named = format < 0 ? call.arguments : call.arguments.slice(0, format);
  return named.flatMap((argument, index) => {
    const lengths = memberAround(argument) ? named.slice(index + 1).filter(mayBeLength) : [];
    const isUnbounded = lengths.length > 0 && lengths.flatMap(evaluatedNodes).every(({ kind }) => kind !== 'unevaluated');
    return isUnbounded ? [[argument, parameters?.[index] ?? UNTYPED] as const] : [];
  });
}

/** A pointer to bytes, or to another type than the member has, may go anywhere in the record. */
function noteUnbounded(pointer: Expression, type: CType, facts: FactSet): void {
  const member = memberAround(pointer);
  const record = member && keyOfRecord(wholeOf(member));
  if (!member || record === undefined) return;
  const target = targetOf(type);
  if (target?.kind !== withoutArrays(member.type).kind || isByte(target)) facts.add('mayBeReached', record);
}

/** The words that are indexed, added to or stepped. */
const movedNamesIn = memoize(({ tokens }: Item) => {
  const isMoved = (at: number): boolean => /^[+[]/.test(tokens[at + 1]?.text) || tokens[at - 1]?.text === '++';
  return new Set(tokens.filter(({ kind }, at) => kind === 'identifier' && isMoved(at)).map(({ text }) => text));
});

function noteLengths(call: Call, facts: FactSet): void {
  const takesBlock = TAKES_BLOCK.has(calleeOf(call));
  call.arguments.forEach((argument, index) => {
    const member = memberAt(argument) ?? mayBeArrayAt(argument);
    const whole = member ? wholeOf(member) : takesBlock ? targetOf(withoutCasts(argument).type) : undefined;
    const record = whole && keyOfRecord(whole);
    if (record === undefined) return;
    const lengths = call.arguments.slice(index + 1).filter(({ type }) => type.kind === 'integer');
    const nodes = lengths.flatMap(evaluatedNodes);
    const isOfWhole = lengths.flatMap(recordsMeasuredIn).includes(record);
    if (!member) return isOfWhole ? undefined : facts.add('measures', record);
    if (isOfWhole) return facts.add('moves', record, BYTES);
    const isWider = isScalar(member.type) && lengths.flatMap(recordsMeasuredIn).length > 0;
    if (lengths.length === 0 || (!isWider && lengths.some((length) => withoutCasts(length).kind === 'unevaluated'))) return;
    // With the member of an array's element, a number may be the stride.
    if (withoutParentheses(member.operand).kind === 'index' && !member.arrow) facts.add('measures', record);
    const declared = functionBehind(call.callee.type)?.parameters?.[index];
    const isAsBytes = !declared || isUntyped(declared) || withoutParentheses(argument).kind === 'cast';
    // A length that varies is that of the text in a buffer.
    const varies = nodes.some((node) => node.kind === 'call' || (node.kind === 'name' && node.entity && isVariable(node.entity)));
    if (member.type.kind === 'array' && !varies && (isAsBytes || lengths.some(mayBeLength))) runOn(member, true, facts);
    if (isScalar(member.type)) runOn(member, isAsBytes, facts);
  });
}

/** As an array of the member's own type, a pointer gets only at the next members of that type. */
function runOn(member: Member, isAsBytes: boolean, facts: FactSet, relation: Relation = 'pins'): void {
  const whole = wholeOf(member);
  const record = keyOfRecord(whole);
  if (record === undefined) return;
  // Without an earlier member, the padding among those bytes may be another.
  if (isAsBytes) facts.add('measures', record);
  const members = membersOf(whole);
  for (const { name, type } of members.slice(members.findIndex((each) => each.name === member.member) + 1)) {
    if (!isAsBytes && (type.kind !== member.type.kind || type.spelling !== member.type.spelling)) return;
    facts.add(relation, memberKey(record, name));
    const inner = keyOfRecord(withoutArrays(type));
    if (inner) facts.add('moves', inner, BYTES);
  }
}

/** The member that a pointer points to the start of. */
function memberAt(pointer: Expression): Member | undefined {
  const inner = withoutCasts(pointer);
  const object = inner.kind === 'unary' && inner.operator === '&' ? withoutParentheses(inner.operand) : inner;
  if (object !== inner && object.kind === 'index' && object.right.kind === 'literal') return memberAt(object.left);
  return object.kind === 'member' && (object !== inner || object.type.kind === 'array') ? object : undefined;
}

/** A member whose type is not known. */
function mayBeArrayAt(value: Expression): Member | undefined {
  const inner = withoutCasts(value);
  return inner.kind === 'member' && inner.type.kind === 'unknown' ? inner : undefined;
}

/** The member that a pointer points into, or is moved on from. */
function memberAround(pointer: Expression): Member | undefined {
  const inner = withoutCasts(pointer);
  if (inner.kind === 'binary' && ['+', '-'].includes(inner.operator) && targetOf(inner.type)) return memberAround(inner.left);
  const object = inner.kind === 'unary' && inner.operator === '&' ? withoutParentheses(inner.operand) : undefined;
  return memberAt(object?.kind === 'index' ? object.left : inner);
}

const wholeOf = ({ operand, arrow }: Member): CType => (arrow && targetOf(operand.type)) || operand.type;
