// What the pointers of one definition may point to, whatever the order of its instructions. Only plain locals carry
// pointers here: one that is stored anywhere else has escaped, and what is loaded from anywhere else is unknown.

import { RESULT } from '../graph/variables';
import type { Call, Definition, Instruction, Place, Value, VariableIndex } from '../ir/ir';
import { baseOf, operandsOf } from '../ir/values';

/** A variable's own index, or from `pointeeOf` that of the block which a parameter or a fresh allocation points to. */
export type ObjectId = number;

export interface PointsTo {
  readonly targets: readonly ObjectId[];
  /** It points to the start of its target. */
  readonly isExact: boolean;
  /** It may also point to memory that has escaped. */
  readonly isOpen: boolean;
}

const NOWHERE: PointsTo = { targets: [], isExact: true, isOpen: false };
const ANYWHERE: PointsTo = { targets: [], isExact: false, isOpen: true };

/** Past these, every object escapes. They keep the analysis linear. */
const MAX_ROUNDS = 12;
const MAX_TARGETS = 16;

/** Their results say nothing about where their operands point. */
const LOSES_POINTERS = new Set(['==', '!=', '<', '<=', '>', '>=', '!']);

export const pointeeOf = ({ variables }: Definition, variable: VariableIndex): ObjectId => variables.length + variable;

export class PointerAnalysis {
  /** False where it has given up. */
  readonly isComplete: boolean;
  private readonly states: PointsTo[];
  /** The variables whose states have been looked at. Only if one of those grows does it take another round. */
  private readonly isRead: boolean[];
  private hasGrown = false;
  private hasOverflowed = false;

  /** `isCarrier` tells the locals that nothing but their own assignments can change. */
  constructor(
    private readonly definition: Definition,
    readonly isCarrier: (variable: VariableIndex) => boolean,
    instructions: readonly Instruction[],
  ) {
    this.states = definition.variables.map(({ entity }, variable) => {
      if (!isCarrier(variable)) return ANYWHERE;
      if (entity?.kind !== 'parameter') return NOWHERE;
      const isListed = variable !== RESULT && variable <= definition.parameterCount;
      return isListed && entity.type.kind === 'pointer' ? exactly(pointeeOf(definition, variable)) : ANYWHERE;
    });
    this.isRead = this.states.map(() => false);
    let rounds = 0;
    do {
      this.hasGrown = false;
      for (let i = 0; i < instructions.length; i++) this.flow(instructions[i]);
    } while (this.hasGrown && ++rounds < MAX_ROUNDS);
    this.isComplete = !this.hasGrown && !this.hasOverflowed;
  }

  of(value: Value): PointsTo {
    switch (value.kind) {
      case 'literal':
        return value.value === 0n ? NOWHERE : ANYWHERE;
      case 'unset':
        return NOWHERE;
      case 'symbol':
        return ANYWHERE;
      case 'load':
        if (value.place.kind !== 'variable') return ANYWHERE;
        this.isRead[value.place.variable] = true;
        return this.states[value.place.variable];
      case 'address':
        return value.place.kind === 'variable' ? exactly(value.place.variable) : inside(this.ofPlace(value.place));
      case 'offset':
        return inside(this.of(value.operands[0]));
      case 'convert':
        return this.of(value.operands[0]);
      case 'operation':
      case 'aggregate':
      case 'unknown':
        if (value.kind === 'operation' && LOSES_POINTERS.has(value.operator)) return ANYWHERE;
        if (value.kind === 'operation' && value.operator === 'distance') return this.ofDistance(value.operands);
        return this.ofAny(operandsOf(value));
    }
  }

  private ofAny(operands: readonly Value[]): PointsTo {
    let all = ANYWHERE;
    for (let i = 0; i < operands.length; i++) all = this.union(all, this.of(operands[i]));
    return all;
  }

  /** The objects that a place may lie in. */
  ofPlace(place: Place): PointsTo {
    const base = baseOf(place);
    return base.kind === 'variable' ? exactly(base.variable) : this.of(base.pointer);
  }

  /** The distance from null, or from another object, is an address in disguise. */
  private ofDistance(operands: readonly Value[]): PointsTo {
    const [left, right] = operands.map((operand) => this.of(operand));
    const both = this.union(this.union(ANYWHERE, left), right);
    return [left, right].every(({ targets }) => targets.length === both.targets.length) ? ANYWHERE : both;
  }

  private flow(instruction: Instruction): void {
    if (instruction.kind === 'assign' && instruction.place.kind === 'variable') {
      if (this.isCarrier(instruction.place.variable)) this.add(instruction.place.variable, this.of(instruction.value));
    } else if (instruction.kind === 'call' && instruction.result !== undefined) {
      this.add(instruction.result, this.resultOf(instruction, instruction.result));
    } else if (instruction.kind === 'opaque') {
      for (const place of instruction.writes) if (place.kind === 'variable') this.add(place.variable, ANYWHERE);
    }
  }

  private resultOf({ callee, arguments: values }: Call, result: VariableIndex): PointsTo {
    const kind = callee.kind === 'outside' ? callee.memory?.result : undefined;
    if (kind === 'block') return inside(exactly(pointeeOf(this.definition, result)));
    return kind === 'inside' ? this.ofAny(values) : ANYWHERE;
  }

  private add(variable: VariableIndex, more: PointsTo): void {
    const grown = this.union(this.states[variable], more);
    this.hasGrown ||= this.isRead[variable] && grown !== this.states[variable];
    this.states[variable] = grown;
  }

  /** Gives `left` itself where `right` adds nothing. */
  private union(left: PointsTo, right: PointsTo): PointsTo {
    if (left === right || right === NOWHERE) return left;
    if (left === NOWHERE) return right;
    if (left === ANYWHERE && right.targets.length === 0) return left;
    const added = without(right.targets, left.targets);
    const isExact = left.isExact && right.isExact;
    const isOpen = left.isOpen || right.isOpen;
    const overflows = left.targets.length + added.length > MAX_TARGETS;
    this.hasOverflowed ||= overflows;
    if (overflows || (added.length === 0 && isExact === left.isExact && isOpen === left.isOpen)) return left;
    return {
      targets: added.length === 0 ? left.targets : left.targets.length === 0 ? added : [...left.targets, ...added],
      isExact,
      isOpen,
    };
  }
}

const without = (all: readonly ObjectId[], some: readonly ObjectId[]): readonly ObjectId[] =>
  all.length === 0 || some.length === 0 ? all : all.filter((object) => !some.includes(object));

const exactly = (object: ObjectId): PointsTo => ({ targets: [object], isExact: true, isOpen: false });
const inside = (pointer: PointsTo): PointsTo =>
  pointer.isExact && pointer !== NOWHERE ? { targets: pointer.targets, isExact: false, isOpen: pointer.isOpen } : pointer;
