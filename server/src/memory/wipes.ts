// A constant that is stored to an array or through a pointer may be there to erase a secret.

import { obtain } from '../base/collections';
import type { Assign, Definition, Place, Value, VariableIndex } from '../ir/ir';
import { baseOf, operandsOf, rootOf } from '../ir/values';
import { type Cell, isAggregate, PADDING } from './cells';
import { sameValue } from './overwrites';
import type { PointerAnalysis } from './points-to';

/** How many copies lead back to a constant. Past that a value counts as one. */
const MAX_COPIES = 4;

/** Gives the test for a store of the definition, and the cells that it may touch. */
export function wipesOf(definition: Definition, pointers: PointerAnalysis): (store: Assign, cells: readonly Cell[]) => boolean {
  let sources: Map<VariableIndex, Value[]> | undefined;
  const known = new Map<string, boolean>();

  function isConstant(value: Value, fills: boolean, copies: number): boolean {
    if (value.kind === 'load') return holdsConstant(value.place, fills, copies);
    return givesZero(value) || operandsOf(value).every((operand) => isConstant(operand, fills, copies));
  }

  function holdsConstant(place: Place, fills: boolean, copies: number): boolean {
    const variable = rootOf(place);
    if (variable === undefined) return false;
    const { entity, key } = definition.variables[variable];
    // A struct that nothing here assigns may be a blank: a static one, or one that `memset` has cleared.
    const mayBeBlank = entity?.type.kind === 'struct' && place.kind === 'variable';
    if (key !== undefined) return mayBeBlank || entity?.type.const === true || place.type.const === true;
    if (entity?.kind === 'parameter') return fills;
    return obtain(known, `${variable} ${mayBeBlank} ${fills} ${copies}`, () => {
      const values = (sources ??= sourcesIn(definition)).get(variable) ?? [];
      if (values.length === 0) return mayBeBlank;
      if (values.some((value) => reads(value, variable))) return false;
      return copies === MAX_COPIES || values.every((value) => isConstant(value, fills, copies + 1));
    });
  }

  return ({ place, value, initializes }, cells) => {
    const base = baseOf(place);
    if (initializes || (base.kind === 'variable' && !cells.some(isBuffer))) return false;
    // A function that moves along its caller's buffer, as `memset` does, may be passed the constant.
    const target = base.kind === 'deref' ? pointers.of(base.pointer) : undefined;
    const [first, last] = [definition.variables.length, definition.variables.length + definition.parameterCount];
    const fills = target?.isExact === false && target.targets.some((object) => first < object && object <= last);
    return isConstant(value, fills, 0);
  };
}

/** A struct has its padding among the cells where its address is taken, and all of it is stored. */
const isBuffer = (cell: Cell): boolean => isAggregate(cell) || cell.path === PADDING.path;

/** Whatever its operands are, as in `x & 0` and `x ^ x`. */
function givesZero(value: Value): boolean {
  if (value.kind !== 'operation' || value.operands.length !== 2) return false;
  const [left, right] = value.operands.map(withoutConversions);
  if (['^', '-'].includes(value.operator)) return sameValue(left, right);
  return ['&', '*'].includes(value.operator) && [left, right].some(isZero);
}

const withoutConversions = (value: Value): Value => (value.kind === 'convert' ? withoutConversions(value.operands[0]) : value);

const isZero = (value: Value): boolean => value.kind === 'literal' && value.value === 0n;

const reads = (value: Value, variable: VariableIndex): boolean =>
  (value.kind === 'load' && rootOf(value.place) === variable) || operandsOf(value).some((operand) => reads(operand, variable));

/** The values that each variable is assigned. */
function sourcesIn({ bodies }: Definition): Map<VariableIndex, Value[]> {
  const sources = new Map<VariableIndex, Value[]>();
  for (const instruction of bodies.flatMap((blocks) => blocks.flatMap(({ instructions }) => instructions))) {
    if (instruction.kind !== 'assign' || instruction.value.kind === 'unset') continue;
    const variable = rootOf(instruction.place);
    if (variable !== undefined) obtain(sources, variable, () => []).push(instruction.value);
  }
  return sources;
}
