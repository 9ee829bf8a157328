// Splits a variable into cells by its declaration alone, as in scalar replacement of aggregates, or says why it cannot be tracked.

import type { Entity } from '../ir/entity';
import type { Place } from '../ir/ir';
import { type CType, isScalar, type Member } from '../ir/types';
import { INERT_ON_VARIABLES } from './attributes';
import { REASONS } from './reasons';

/** A part of a variable that is one variable of the flow graph: a scalar, or a whole array or union. */
export interface Cell {
  /** What follows the variable's name: nothing, or `.size.height`. */
  readonly path: string;
  readonly type: CType;
}

/** The bytes between the members of a struct. Only a store to all of it sets them, and a pointer may read them. */
export const PADDING: Cell = { path: '.<padding>', type: { kind: 'unknown' } };

/** Copying a struct takes one assignment for each cell, so a struct with more cells is pinned. */
const MAX_CELLS = 32;
const MAX_NESTING = 8;

/** The cells of a variable, or why it is pinned. */
export function layoutOf(entity: Entity): readonly Cell[] | string {
  const attribute = entity.attributes.size > 0 && [...entity.attributes].find((name) => !INERT_ON_VARIABLES.has(name));
  if (attribute) return attribute === 'asm' ? 'it has an assembler name' : `it has the attribute ${attribute}`;
  // A local is exempt: where another configuration could make it volatile, static or an array, its type is marked volatile.
  if (entity.varies && entity.storage !== 'automatic') return REASONS.varies;
  const cells: Cell[] = [];
  return collectCells(entity.type, '', 0, cells) ?? cells;
}

/** The cells of a place's variable that the place covers, or the one that it is a part of. */
export function cellsAt<Each extends Cell>(place: Place, cells: readonly Each[]): readonly Each[] {
  if (place.kind === 'variable') return cells;
  const path = pathOf(place);
  return cells.filter((cell) => cell.path === path || cell.path.startsWith(`${path}.`) || liesIn(path, cell));
}

const liesIn = (path: string, cell: Cell): boolean =>
  path.startsWith(cell.path) && '.['.includes(path[cell.path.length]) && isAggregate(cell);

/** A store to an element or a member of it leaves the rest, so none overwrites it. */
export const isAggregate = ({ type }: Cell): boolean => type.kind === 'array' || type.kind === 'union';

/** The path of a place within its variable. */
function pathOf(place: Place): string {
  switch (place.kind) {
    case 'variable':
    case 'deref':
      return '';
    case 'member':
      return `${pathOf(place.of)}.${place.name}`;
    case 'index':
      return `${pathOf(place.of)}[]`;
  }
}

/** Appends the cells of a type to `cells`. Returns the reason to pin the variable, if some part cannot be tracked. */
function collectCells(type: CType, path: string, depth: number, cells: Cell[]): string | undefined {
  const isMember = depth > 0;
  if (type.volatile) return isMember ? REASONS.complexStruct : whyVolatile(type);
  if (isScalar(type) || (isAggregate({ path, type }) && isPlainData(type, 0)))
    return cells.push({ path, type }) > MAX_CELLS ? REASONS.largeStruct : undefined;
  if (type.kind !== 'struct' || !type.record.members?.some((member) => !isPadding(member))) {
    if (isMember) return REASONS.complexStruct;
    return type.kind === 'array' || type.kind === 'union' ? REASONS[type.kind] : REASONS.unknownType;
  }
  if (type.varies) return REASONS.varies;
  if (depth === MAX_NESTING) return REASONS.largeStruct;
  for (const member of type.record.members) {
    if (isPadding(member)) continue;
    const reason =
      member.name && !member.type.volatile
        ? collectCells(member.type, `${path}.${member.name}`, depth + 1, cells)
        : collectCopyOnlyCell(member.type, `${path}.<${member.name || cells.length}>`, cells);
    if (reason) return reason;
  }
  return undefined;
}

/** The front end also marks a type volatile where it cannot rule that out, so the reason tells these cases apart. */
function whyVolatile({ kind, varies, atomic }: CType): string {
  if (varies) return REASONS.varies;
  return kind === 'unknown' && !atomic ? REASONS.unknownType : REASONS.volatile;
}

const isPadding = ({ name, type }: Member): boolean => !name && isScalar(type);

/**
 * Appends one cell for a member that is volatile or anonymous. Its path matches no place, so only a copy
 * of the whole struct reads or writes it.
 */
function collectCopyOnlyCell(type: CType, path: string, cells: Cell[]): string | undefined {
  if (!isScalar(type) && !isPlainData(type, 0)) return REASONS.complexStruct;
  return cells.push({ path, type }) > MAX_CELLS ? REASONS.largeStruct : undefined;
}

/** Whether all parts of the type are known, and none may be volatile. */
function isPlainData(type: CType, depth: number): boolean {
  if (type.volatile || depth === MAX_NESTING) return false;
  if (type.kind === 'array') return isPlainData(type.element, depth + 1);
  if (type.kind !== 'struct' && type.kind !== 'union') return isScalar(type);
  return !type.varies && (type.record.members?.every((member) => isPlainData(member.type, depth + 1)) ?? false);
}
