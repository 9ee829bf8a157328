// A pointer to one member may be used to get at those after it, as in `memcmp(&a->source, &b->source, KEY_LENGTH)`.

import { isVariable } from '../../../ir/entity';
import { keyOfRecord } from '../../../ir/members';
import { type CType, isScalar } from '../../../ir/types';
import { BYTES, memberKey } from '../../../project/keys';
import type { FactSet } from '../../../project/summary';
import type { Expression, ExpressionOf, Item, SyntaxNode } from '../syntax/ast';
import { evaluatedNodes, withoutCasts, withoutParentheses } from '../syntax/queries';
import { functionBehind, isUntyped, membersOf, targetOf, withoutArrays } from './pointees';
import { calleeOf, recordsMeasuredIn } from './pointer-calls';

type Member = ExpressionOf<'member'>;

/** It takes each node that is evaluated. */
export function noteOverruns(node: SyntaxNode, item: Item, facts: FactSet): void {
  if (node.kind === 'call') return noteLengths(node, facts);
  const moved = pointersMovedBy(node, item).map(memberAt);
  for (const member of moved) if (member && member.type.kind !== 'array') runOn(member, true, facts);
  // Whoever gets a flexible array may look for its length before it.
  const returned = node.kind === 'return' && node.value ? memberAt(node.value) : undefined;
  const whole = returned?.type.kind === 'array' ? wholeOf(returned) : undefined;
  const record = whole && membersOf(whole).at(-1)?.name === returned?.member && keyOfRecord(whole);
  if (record) facts.add('moves', record, BYTES);
}

function pointersMovedBy(node: SyntaxNode, { tokens }: Item): readonly Expression[] {
  if (node.kind === 'index' || (node.kind === 'binary' && node.operator === '+')) return [node.left];
  if (node.kind !== 'declaration' && node.kind !== 'assignment') return NONE;
  const isMoved = (name: string): boolean =>
    tokens.some(({ text }, at) => text === name && (/^(?:\+|\[)/.test(tokens[at + 1]?.text) || tokens[at - 1]?.text === '++'));
  const pairs =
    node.kind === 'assignment'
      ? [{ name: node.left.kind === 'name' ? node.left.name : '', value: node.right }]
      : node.declarators.map(({ entity, initializer }) => ({ name: entity.name, value: initializer }));
  return pairs.flatMap(({ name, value }) => (value && memberAt(value) && isMoved(name) ? value : []));
}

function noteLengths(call: ExpressionOf<'call'>, facts: FactSet): void {
  call.arguments.forEach((argument, index) => {
    const member = memberAt(argument);
    const isBlock = member === undefined && /^mem(?:set|cpy|move)$/.test(calleeOf(call));
    const whole = member ? wholeOf(member) : isBlock ? targetOf(withoutCasts(argument).type) : undefined;
    const record = whole && keyOfRecord(whole);
    if (record === undefined) return;
    const lengths = call.arguments.slice(index + 1).filter(({ type }) => type.kind === 'integer');
    const nodes = lengths.flatMap(evaluatedNodes);
    const isOfWhole = lengths.flatMap(recordsMeasuredIn).includes(record);
    if (!member) return isOfWhole ? undefined : facts.add('measures', record);
    if (isOfWhole) return facts.add('moves', record, BYTES);
    if (lengths.length === 0 || lengths.some((length) => withoutCasts(length).kind === 'unevaluated')) return;
    const declared = functionBehind(call.callee.type)?.parameters?.[index];
    const isAsBytes = !declared || isUntyped(declared) || withoutParentheses(argument).kind === 'cast';
    // A length that varies is that of the text in a buffer.
    const varies = nodes.some((node) => node.kind === 'call' || (node.kind === 'name' && node.entity && isVariable(node.entity)));
    if (member.type.kind === 'array' ? isAsBytes && !varies : isScalar(member.type)) runOn(member, isAsBytes, facts);
  });
}

/** As an array of the member's own type, a pointer gets only at the next members of that type. */
function runOn(member: Member, isAsBytes: boolean, facts: FactSet): void {
  const whole = wholeOf(member);
  const record = keyOfRecord(whole);
  if (record === undefined) return;
  const members = membersOf(whole);
  for (const { name, type } of members.slice(members.findIndex((each) => each.name === member.member) + 1)) {
    if (!isAsBytes && (type.kind !== member.type.kind || type.spelling !== member.type.spelling)) return;
    facts.add('pins', memberKey(record, name));
    const inner = keyOfRecord(withoutArrays(type));
    if (inner) facts.add('moves', inner, BYTES);
  }
}

/** The member that a pointer points to the start of. */
function memberAt(pointer: Expression): Member | undefined {
  const inner = withoutCasts(pointer);
  const object = inner.kind === 'unary' && inner.operator === '&' ? withoutParentheses(inner.operand) : inner;
  return object.kind === 'member' && (object !== inner || object.type.kind === 'array') ? object : undefined;
}

const wholeOf = ({ operand, arrow }: Member): CType => (arrow && targetOf(operand.type)) || operand.type;

const NONE: readonly Expression[] = [];
