// Two stores through one access path, with nothing between them that could read memory. That needs no points-to analysis.

import { memoize } from '../base/memo';
import type { Assign, Definition, Instruction, Place, Value, VariableIndex } from '../ir/ir';
import { isScalar } from '../ir/types';
import { operandsOf, operandsOfPlace, rootOf, valuesOf } from '../ir/values';
import { layoutOf } from './cells';

/** How many stores wait for one that overwrites them. It keeps a long block linear. */
const MAX_PENDING = 64;

/** For each store that is overwritten so, the one that does it. No pointer leads to a variable that `isPrivate`. */
export function overwritesIn(definition: Definition, isPrivate: (variable: VariableIndex) => boolean): Map<Assign, Assign> {
  const { bodies, variables } = definition;
  // Such a local may have a `cleanup` function, which runs at the end of its scope and has no instruction.
  const guardedScopes = memoize(() =>
    variables.flatMap(({ entity, declaration }) =>
      entity?.kind === 'variable' && declaration && typeof layoutOf(entity) === 'string' ? declaration.scope : [],
    ),
  );
  const mayCleanUpBetween = (first: Assign, second: Assign): boolean =>
    guardedScopes().some(({ end }) => first.span.start <= end && end <= second.span.end);
  const mayReadMemory = (value: Value): boolean =>
    value.kind === 'symbol' ||
    (value.kind === 'load' && !isPrivate(rootOf(value.place) ?? -1)) ||
    operandsOf(value).some(mayReadMemory);
  const isQuiet = (instruction: Instruction): instruction is Assign =>
    instruction.kind === 'assign' && !instruction.place.type.volatile && !valuesOf(instruction).some(mayReadMemory);
  const overwrites = new Map<Assign, Assign>();
  for (const { instructions } of bodies.length > 1 ? [] : bodies[0]) {
    if (instructions.length < 2) continue;
    let pending: Assign[] = [];
    for (const instruction of instructions) {
      if (pending.length > 0 && !isQuiet(instruction)) pending = [];
      if (instruction.kind !== 'assign') continue;
      const { place } = instruction;
      const changed = rootOf(place);
      if (changed !== undefined && pending.length > 0)
        pending = pending.filter((store) => !operandsOfPlace(store.place).some((each) => reads(each, changed)));
      const isInMemory = operandsOfPlace(place).length > 0 && isScalar(place.type) && !place.type.volatile;
      if (!isInMemory || !instruction.overwrites || operandsOfPlace(place).some(mayReadMemory)) continue;
      const earlier = pending.find((store) => samePlace(store.place, place));
      if (earlier?.site !== undefined && !mayCleanUpBetween(earlier, instruction)) overwrites.set(earlier, instruction);
      pending = [...pending.filter((store) => store !== earlier).slice(-MAX_PENDING), instruction];
    }
  }
  return overwrites;
}

const reads = (value: Value, variable: VariableIndex): boolean =>
  (value.kind === 'load' && rootOf(value.place) === variable) || operandsOf(value).some((operand) => reads(operand, variable));

function samePlace(left: Place, right: Place): boolean {
  switch (left.kind) {
    case 'variable':
      return right.kind === 'variable' && left.variable === right.variable;
    case 'deref':
      return right.kind === 'deref' && sameValue(left.pointer, right.pointer);
    case 'member':
      return right.kind === 'member' && left.name === right.name && samePlace(left.of, right.of);
    case 'index':
      return right.kind === 'index' && sameValue(left.index, right.index) && samePlace(left.of, right.of);
  }
}

/** A cast or arithmetic on unknown values makes them count as different. */
export function sameValue(left: Value, right: Value): boolean {
  if (left.kind === 'literal') return right.kind === 'literal' && left.value === right.value;
  if (left.kind === 'load') return right.kind === 'load' && isNamed(left.place) && samePlace(left.place, right.place);
  return (
    left.kind === 'offset' &&
    right.kind === 'offset' &&
    left.operands.every((each, index) => sameValue(each, right.operands[index]))
  );
}

/** A temporary may hold a pointer that was cast. */
const isNamed = ({ type }: Place): boolean => isScalar(type);
