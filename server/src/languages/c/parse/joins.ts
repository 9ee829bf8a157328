// What can be said of a type or a name that configurations declare differently.

import { hasFileScope, type Entity } from '../../../ir/entity';
import { isScalar, type CType, type Member } from '../../../ir/types';
import { holdsVolatile } from '../syntax/effects';
import { qualified, sameType, UNKNOWN_TYPE, UNKNOWN_VOLATILE, varied } from './type-operations';

/** Types may be cyclic. */
const MAX_DEPTH = 6;

export function joinedType(left: CType, right: CType, depth = 0): CType {
  if (sameType(left, right)) return left;
  const spelling = left.spelling === right.spelling ? left.spelling : undefined;
  if (sameType({ ...left, spelling }, { ...right, spelling })) return { ...left, spelling };
  const shape = depth < MAX_DEPTH ? joinedShape(left, right, depth + 1) : UNKNOWN_VOLATILE;
  const isVolatile = [left, right].some(({ volatile, isVolatileByDefault }) => volatile && !isVolatileByDefault);
  const type = { ...qualified(shape, left.const || right.const, isVolatile), spelling, mustUse: left.mustUse || right.mustUse };
  return left.const !== right.const || (right.varies && shape.kind !== 'unknown') ? varied(type, false) : type;
}

export function joinedEntity(left: Entity, right: Entity): Entity {
  const attributes = new Set([...left.attributes, ...right.attributes]);
  // It would make code unreachable that another configuration runs.
  if (!left.attributes.has('noreturn') || !right.attributes.has('noreturn')) attributes.delete('noreturn');
  const livesAlike = left.storage === right.storage && left.threadLocal === right.threadLocal;
  const differsInLinkage = hasFileScope(left) && hasFileScope(right) && left.threadLocal === right.threadLocal;
  const isAlike = left.kind === right.kind || !hasFileScope(left);
  const type = isAlike ? joinedType(left.type, right.type) : left.type;
  const differs = type.kind === 'function' ? type.varies === true : !livesAlike || type.varies === true;
  return {
    ...left,
    type: livesAlike || differsInLinkage || type.kind === 'function' ? type : varied(type, true),
    storage: right.storage === 'external' ? right.storage : left.storage,
    attributes,
    varies: left.varies || right.varies || differs || !isAlike,
    inHeader: left.inHeader || right.inHeader,
    value: left.value === right.value ? left.value : undefined,
  };
}

/** Members of one name are joined. */
export function withMember(members: readonly Member[], member: Member, depth = 0): readonly Member[] {
  const index = member.name === undefined ? -1 : members.findIndex(({ name }) => name === member.name);
  return index < 0
    ? [...members, member]
    : members.with(index, { ...member, type: joinedType(members[index].type, member.type, depth) });
}

function joinedShape(left: CType, right: CType, depth: number): CType {
  const join = (one: CType, other: CType): CType => joinedType(one, other, depth);
  if (left.kind === 'pointer' && right.kind === 'pointer') {
    const target = join(left.target, right.target);
    return { kind: 'pointer', target, varies: left.varies };
  }
  if (left.kind === 'array' && right.kind === 'array') return { kind: 'array', element: join(left.element, right.element) };
  if (left.kind === 'function' && right.kind === 'function') {
    // A declaration without a prototype says nothing against one with it.
    const [own, other] = [left.parameters ?? right.parameters, right.parameters ?? left.parameters];
    const agree = own?.length === other?.length;
    const parameters = agree ? own?.map((type, index) => join(type, other?.[index] ?? type)) : undefined;
    const variadic = left.variadic || right.variadic;
    return { kind: 'function', result: join(left.result, right.result), parameters, variadic, varies: left.varies || !agree };
  }
  if ('record' in left && 'record' in right && left.kind === right.kind) return joinedRecord(left, right, depth);
  if (isScalar(left) && isScalar(right)) {
    if (left.kind === 'pointer' || right.kind === 'pointer') return { kind: 'pointer', target: UNKNOWN_VOLATILE, varies: true };
    return { kind: left.kind === 'floating' || right.kind === 'floating' ? 'floating' : 'integer', varies: true };
  }
  const mayBeVolatile = [left, right].some((type) => type.kind === 'pointer' || holdsVolatile(type));
  return mayBeVolatile ? UNKNOWN_VOLATILE : UNKNOWN_TYPE;
}

type RecordType = Extract<CType, { record: unknown }>;

function joinedRecord(left: RecordType, right: RecordType, depth: number): CType {
  const [own, other] = [left.record.members, right.record.members];
  const tag = left.record.tag === right.record.tag ? left.record.tag : undefined;
  // Inside another type, the tag leads to the join.
  if (tag !== undefined && (!own || !other || depth > 1))
    return { kind: left.kind, record: own === other ? left.record : { tag } };
  if (!own || !other) return UNKNOWN_VOLATILE;
  const hasSameNames = own.length === other.length && own.every(({ name }, index) => name === other[index].name);
  const members = hasSameNames
    ? own.map(({ name, type }, index) => ({ name, type: joinedType(type, other[index].type, depth) }))
    : other.reduce((joined, member) => withMember(joined, member, depth), own);
  const hasOptionalMembers = left.record.hasOptionalMembers || right.record.hasOptionalMembers;
  const declaredAs = left.record.declaredAs === right.record.declaredAs ? left.record.declaredAs : undefined;
  return { kind: left.kind, record: { tag, declaredAs, members, hasOptionalMembers }, varies: left.varies || !hasSameNames };
}
