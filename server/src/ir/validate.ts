// The invariants of the IR that its types cannot state. The tests check them on the IR that they lower.

import type { Definition, Instruction, Place, Point, Value } from './ir';
import { operandsOf, rootOf, successorsOf, valuesOf } from './values';

/** One sentence for each invariant that is broken. */
export function validate(definition: Definition): string[] {
  const { variables, bodies, sites, statements, occurrences, parameterCount } = definition;
  const violations: string[] = [];
  const check = (holds: boolean, violation: string): void => void (holds || violations.push(violation));
  const isTemporary = (index: number | undefined): boolean => index !== undefined && variables[index]?.entity === undefined;
  const checkVariable = (index: number | undefined): void =>
    check(index === undefined || index in variables, `variable ${index} does not exist`);
  const checkPlace = (place: Place): void => checkVariable(rootOf(place));
  const checkValue = (value: Value): void => {
    if (value.kind === 'load' || value.kind === 'address') checkPlace(value.place);
    operandsOf(value).forEach(checkValue);
  };
  const checkPoint = ({ body, block, index }: Point): void =>
    check(index <= bodies[body]?.[block]?.instructions.length, `point ${body}:${block}:${index} does not exist`);
  const branches: number[] = [];

  function checkInstruction(instruction: Instruction): void {
    switch (instruction.kind) {
      case 'assign':
        checkPlace(instruction.place);
        return check(instruction.site === undefined || instruction.site in sites, `site ${instruction.site} does not exist`);
      case 'call': {
        const { callee, result, arguments: passed } = instruction;
        checkVariable(result);
        check(result === undefined || isTemporary(result), 'the result of a call is not a temporary');
        const areTemporaries = passed.every((value) => value.kind === 'load' && isTemporary(rootOf(value.place)));
        return check(callee.kind !== 'declared' || areTemporaries, 'an argument of a declared function is not a temporary');
      }
      case 'spawn':
      case 'join':
        return checkVariable(instruction.handle);
      case 'parallel':
        branches.push(...instruction.branches);
        return instruction.privates.forEach(checkVariable);
      case 'opaque':
        instruction.writes.forEach(checkPlace);
        return instruction.captures.forEach(checkVariable);
      case 'use':
        return;
    }
  }

  check(variables.length > parameterCount, 'the result or a parameter has no variable');
  for (const blocks of bodies) {
    check(blocks.length > 0, 'a body has no entry');
    for (const { instructions, terminator } of blocks) {
      instructions.forEach(checkInstruction);
      for (const action of [...instructions, terminator]) valuesOf(action).forEach(checkValue);
      for (const target of successorsOf(terminator)) check(target in blocks, `block ${target} does not exist`);
    }
  }
  check(
    branches.sort((one, other) => one - other).join() === [...bodies.keys()].slice(1).join(),
    'a body is not the branch of exactly one parallel instruction',
  );
  for (const { point } of [...statements, ...occurrences]) checkPoint(point);
  return violations;
}
