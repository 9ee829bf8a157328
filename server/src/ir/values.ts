// Constructors for the IR's values and places, and access to their operands.

import type { Instruction, Place, Terminator, Value, VariableIndex } from './ir';
import type { CType } from './types';

/** A value about which nothing is known, and which reads nothing. */
export const UNKNOWN: Value = { kind: 'unknown', operands: [] };
/** The analyses of the flow graph do not follow pointers' values, so to them it is as unknown as any. */
export const NULL_POINTER: Value = { kind: 'unknown', operands: [] };
export const UNSET: Value = { kind: 'unset' };

export const literal = (value: bigint): Value => ({ kind: 'literal', value });
export const load = (place: Place): Value => ({ kind: 'load', place });

/** `&*p` is `p`. */
export const addressOf = (place: Place): Value => (place.kind === 'deref' ? place.pointer : { kind: 'address', place });

/** `*&x` is `x`. */
export const deref = (pointer: Value, type: CType): Place =>
  pointer.kind === 'address' ? pointer.place : { kind: 'deref', pointer, type };

/** An unknown value that may depend on the given ones. Constant operands are dropped. */
export function unknown(values: readonly Value[]): Value {
  if (values.every(isConstant)) return UNKNOWN;
  const operands = values.filter((value) => !isConstant(value));
  return operands.length === 1 && operands[0].kind === 'unknown' ? operands[0] : { kind: 'unknown', operands };
}

/** Whether the value depends on no variable: a literal, a null pointer, or `UNKNOWN`. */
export const isConstant = (value: Value): boolean => value === UNKNOWN || value === NULL_POINTER || value.kind === 'literal';

export const readsMemory = (value: Value): boolean => value.kind === 'load' || operandsOf(value).some(readsMemory);

/** The variable that the place is, or is a member or an element of. Undefined where it lies behind a pointer. */
export function rootOf(place: Place): VariableIndex | undefined {
  while (place.kind === 'member' || place.kind === 'index') place = place.of;
  return place.kind === 'variable' ? place.variable : undefined;
}

/** The variable or the dereference that the place is, or is a member or an element of. */
export function baseOf(place: Place): Extract<Place, { kind: 'variable' | 'deref' }> {
  while (place.kind === 'member' || place.kind === 'index') place = place.of;
  return place;
}

/** The values that are computed to find a place: its pointer and its indices. */
export function operandsOfPlace(place: Place): readonly Value[] {
  switch (place.kind) {
    case 'variable':
      return NONE;
    case 'deref':
      return [place.pointer];
    case 'member':
      return operandsOfPlace(place.of);
    case 'index':
      return [...operandsOfPlace(place.of), place.index];
  }
}

export function operandsOf(value: Value): readonly Value[] {
  switch (value.kind) {
    case 'literal':
    case 'symbol':
    case 'unset':
      return NONE;
    case 'load':
    case 'address':
      return operandsOfPlace(value.place);
    case 'operation':
    case 'offset':
    case 'convert':
    case 'unknown':
      return value.operands;
    case 'aggregate':
      return [...value.members.values()];
  }
}

/** The values that an instruction or a terminator evaluates. */
export function valuesOf(action: Instruction | Terminator): readonly Value[] {
  switch (action.kind) {
    case 'assign':
      return action.place.kind === 'variable' ? [action.value] : [...operandsOfPlace(action.place), action.value];
    case 'use':
      return action.values;
    case 'call':
      return action.callee.kind === 'pointer' ? [action.callee.value, ...action.arguments] : action.arguments;
    case 'opaque':
      return action.reads.map(load);
    case 'branch':
    case 'switch':
      return [action.value];
    case 'spawn':
    case 'join':
    case 'parallel':
    case 'goto':
    case 'exit':
      return NONE;
  }
}

export const successorsOf = (terminator: Terminator): readonly number[] =>
  terminator.kind === 'exit' ? NONE : terminator.targets;

const NONE: readonly never[] = [];
