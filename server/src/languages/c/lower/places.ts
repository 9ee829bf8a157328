// Expressions that name memory.

import type { OccurrenceFacts } from '../../../graph/source-facts';
import { isVariable } from '../../../ir/entity';
import type { Occurrence, Place, Value } from '../../../ir/ir';
import { type CType, isScalar } from '../../../ir/types';
import { addressOf, deref, load, unknown, UNKNOWN } from '../../../ir/values';
import type { Entity, Expression, ExpressionOf } from '../syntax/ast';
import { identifiersIn } from '../syntax/queries';
import type { TokenRange } from '../syntax/tokens';
import { valueOf } from './expressions';
import type { Lowering } from './lowering';
import { operation } from './operators';
import { unsequenced } from './order';

/** A variable, or a member of one, as the source names it. */
export interface NamedPlace {
  readonly node: Expression;
  readonly root: ExpressionOf<'name'>;
  readonly entity: Entity;
  /** As users write it. */
  readonly name: string;
  readonly place: Place;
}

/** Undefined for any other expression. */
export function namedPlaceOf(lowering: Lowering, node: Expression): NamedPlace | undefined {
  if (node.kind === 'name') {
    const { entity, name, type } = node;
    if (!entity || !isVariable(entity)) return undefined;
    lowering.account(node.first);
    return { node, root: node, entity, name, place: { kind: 'variable', variable: lowering.variables.indexOf(entity), type } };
  }
  const isMember = node.kind === 'member' && !node.arrow;
  const whole = isMember || node.kind === 'parenthesized' ? namedPlaceOf(lowering, node.operand) : undefined;
  if (!whole || !isMember) return whole && { ...whole, node };
  return { ...whole, node, name: `${whole.name}.${node.member}`, place: memberOf(whole.place, node) };
}

/** Finds any object, without reading it. */
export function placeOf(lowering: Lowering, object: Expression): Place {
  const named = namedPlaceOf(lowering, object);
  if (named) {
    addOccurrence(lowering, named, 'read');
    return named.place;
  }
  const { type } = object;
  if (object.kind === 'parenthesized') return placeOf(lowering, object.operand);
  if (object.kind === 'member')
    return memberOf(
      object.arrow ? targetOf(valueOf(lowering, object.operand), object.operand.type) : placeOf(lowering, object.operand),
      object,
    );
  if (object.kind === 'unary' && object.operator === '*')
    return { kind: 'deref', pointer: valueOf(lowering, object.operand), type };
  if (object.kind === 'index') return elementOf(lowering, object);
  if (object.kind === 'call' || object.kind === 'literal') return deref(unknown([valueOf(lowering, object)]), type);
  // Any other object, such as an arm of `_Generic`, may be one of the variables that it names.
  if (object.kind !== 'cast' || object.operand.kind !== 'list')
    lowering.capture('unparsed', identifiersIn(lowering.item, object), object);
  lowering.use([valueOf(lowering, object)], 'store', object);
  return deref(UNKNOWN, type);
}

const memberOf = (of: Place, { member: name, type }: ExpressionOf<'member'>): Place => ({ kind: 'member', of, name, type });

const targetOf = (pointer: Value, type: CType): Place => ({
  kind: 'deref',
  pointer,
  type: type.kind === 'pointer' ? type.target : { kind: 'unknown' },
});

function elementOf(lowering: Lowering, { left, right, type }: ExpressionOf<'index'>): Place {
  const hasPointer = [left, right].some((operand) => ['pointer', 'array', 'unknown'].includes(operand.type.kind));
  // Without a pointer it is an element of a vector, which lies in the left operand itself.
  const operands = unsequenced(lowering, [left, right], (operand) =>
    hasPointer || operand === right ? valueOf(lowering, operand) : addressOf(placeOf(lowering, operand)),
  );
  const [base, index] = operands;
  if (base.kind === 'address' && base.place.type.kind === 'array' && left.type.kind === 'array')
    return { kind: 'index', of: base.place, index, type };
  const typed = [
    { value: base, type: left.type },
    { value: index, type: right.type },
  ];
  return { kind: 'deref', pointer: operation('+', typed, { kind: 'unknown' }), type };
}

/** An array gives its address. */
export const contentOf = (place: Place): Value => (place.type.kind === 'array' ? addressOf(place) : load(place));

export function read(lowering: Lowering, named: NamedPlace): Value {
  const { mode, isInCondition } = lowering;
  const { node, root, entity, place } = named;
  const isSure = !mode.unsure && !mode.varied;
  const acceptsLiteral = isSure && node.type.kind === 'integer' && lowering.isWrittenPlainly(root.first);
  const occurrence = addOccurrence(lowering, named, 'read', {
    acceptsLiteral,
    isInCondition,
    isConst: node.type.const || entity.type.const,
  });
  const value = contentOf(place);
  if (isSure && occurrence !== undefined && entity.storage === 'automatic' && isScalar(entity.type))
    lowering.sureReads.set(value, occurrence);
  return value;
}

/** Reads an object that has no name, such as `*p`. */
export function readMemory(lowering: Lowering, object: Expression): Value {
  const place = placeOf(lowering, object);
  addMemoryOccurrence(lowering, object, place, 'read');
  return contentOf(place);
}

export function addMemoryOccurrence(lowering: Lowering, node: Expression, place: Place, role: 'read' | 'write'): void {
  const { item, mode, isInCondition, flow } = lowering;
  const [first, last] = [item.tokens[node.first], item.tokens[node.after - 1]];
  if (!isScalar(node.type) || first.origin === 'macro' || last.origin === 'macro') return;
  const span = lowering.span(node);
  const isPlain = role === 'read' && first.origin === 'source' && last.origin === 'source' && !mode.unsure && !mode.varied;
  // In `return*p`, a literal would join the word before it.
  const acceptsLiteral = isPlain && node.type.kind === 'integer' && isSimplePath(node) && !/\w/.test(item.text[span.start - 1]);
  const [name, isConst, { point }] = [item.text.slice(span.start, span.end), node.type.const, flow];
  lowering.occurrences.push({ name, span, point, place, role, acceptsLiteral, isInCondition, isConst, isSurelyUsed: false });
}

/** It has no effects, which a literal in its place would lose. */
const isSimplePath = (node: Expression): boolean =>
  node.kind === 'name' ||
  ((node.kind === 'member' || node.kind === 'parenthesized' || (node.kind === 'unary' && node.operator === '*')) &&
    isSimplePath(node.operand));

/** Gives its index. A macro's body has no text here that a user could point at, and so no occurrence. */
export function addOccurrence(
  lowering: Lowering,
  { node, root, name, place }: Pick<NamedPlace, 'name' | 'place'> & Record<'node' | 'root', TokenRange>,
  role: Occurrence['role'],
  { acceptsLiteral, isInCondition, isConst }: OccurrenceFacts = {},
): number | undefined {
  if (lowering.item.tokens[root.first].origin === 'macro') return undefined;
  const span = lowering.span(place.kind === 'variable' ? root : node);
  const { point } = lowering.flow;
  return (
    lowering.occurrences.push({ name, span, point, place, role, acceptsLiteral, isInCondition, isConst, isSurelyUsed: false }) - 1
  );
}
