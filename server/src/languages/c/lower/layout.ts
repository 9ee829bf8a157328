// Which variables can be tracked at all, going by their declarations, and which scalars they consist of.

import type { Entity } from '../syntax/ast';
import { STANDARD_TYPES } from '../library/standard-types';
import type { CType, Member } from '../../../ir/types';
import { REASONS } from './reasons';
import { INERT_ON_VARIABLES } from '../known-attributes';

export interface Part {
  readonly path: string;
  readonly type: CType;
}

/** Each member costs as much as a variable, at every copy of the struct. */
const MOST_PARTS = 32;
const DEEPEST_NESTING = 8;
/** The scalars of a variable, or why it is pinned. */
export function layoutOf(entity: Entity): readonly Part[] | string {
  const attribute = entity.attributes.size > 0 && [...entity.attributes].find((name) => !INERT_ON_VARIABLES.has(name));
  if (attribute) return attribute === 'asm' ? 'it has an assembler name' : `it has the attribute ${attribute}`;
  // The type of a local says whether another configuration could make it volatile, static or an array.
  if (entity.varies && entity.storage !== 'automatic') return REASONS.varies;
  const parts: Part[] = [];
  return collectParts(entity.type, '', 0, parts) ?? parts;
}

export const isScalar = (type: CType): boolean => type.kind === 'integer' || type.kind === 'floating' || type.kind === 'pointer';

/** Gives the reason where some part cannot be tracked. */
function collectParts(type: CType, path: string, depth: number, parts: Part[]): string | undefined {
  const isMember = depth > 0;
  if (type.volatile) return isMember ? REASONS.complexStruct : whyVolatile(type);
  if (isScalar(type)) return parts.push({ path, type }) > MOST_PARTS ? REASONS.largeStruct : undefined;
  if (type.kind !== 'struct' || !type.record.members?.some((member) => !isPadding(member))) {
    if (isMember) return REASONS.complexStruct;
    return type.kind === 'array' || type.kind === 'union' ? REASONS[type.kind] : REASONS.unknownType;
  }
  if (type.varies) return REASONS.varies;
  if (depth === DEEPEST_NESTING) return REASONS.largeStruct;
  for (const member of type.record.members) {
    if (isPadding(member)) continue;
    const reason =
      member.name && !member.type.volatile && member.type.kind !== 'array' && member.type.kind !== 'union'
        ? collectParts(member.type, `${path}.${member.name}`, depth + 1, parts)
        : collectOpaquePart(member.type, `${path}.<${member.name || parts.length}>`, parts);
    if (reason) return reason;
  }
  return undefined;
}

/** A type also counts as volatile where nothing shows that it is not. */
function whyVolatile({ kind, varies, spelling }: CType): string {
  if (varies) return REASONS.varies;
  return kind === 'unknown' && !STANDARD_TYPES.has(spelling ?? '') ? REASONS.unknownType : REASONS.volatile;
}

const isPadding = ({ name, type }: Member): boolean => !name && isScalar(type);

/** An array, a union, or a volatile or anonymous member. No expression has its path, so only a copy of the struct carries it along. */
function collectOpaquePart(type: CType, path: string, parts: Part[]): string | undefined {
  if (!isScalar(type) && !isPlainData(type, 0)) return REASONS.complexStruct;
  return parts.push({ path, type }) > MOST_PARTS ? REASONS.largeStruct : undefined;
}

/** Nothing in it is or may be volatile. */
function isPlainData(type: CType, depth: number): boolean {
  if (type.volatile || depth === DEEPEST_NESTING) return false;
  if (type.kind === 'array') return isPlainData(type.element, depth + 1);
  if (type.kind !== 'struct' && type.kind !== 'union') return isScalar(type);
  return !type.varies && (type.record.members?.every((member) => isPlainData(member.type, depth + 1)) ?? false);
}
