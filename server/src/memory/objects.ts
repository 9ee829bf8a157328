// What one definition does with the objects that its pointers lead to: which escape, and which it hands to its callees.

import { obtain } from '../base/collections';
import type { Span } from '../graph/flow-graph';
import { RESULT } from '../graph/variables';
import type { Assign, Body, Call, Definition, Instruction, Place, Value, VariableIndex } from '../ir/ir';
import type { CType } from '../ir/types';
import { baseOf, operandsOf, operandsOfPlace, rootOf, successorsOf, valuesOf } from '../ir/values';
import { type ObjectId, pointeeOf, type PointerAnalysis } from './points-to';
import { type Escape, passedTo, REASONS } from './reasons';
import type { ParameterUse, PointerCall, PointerSummary } from './summary';

/** Equal for scalar types that surely have one size. Undefined for any other. */
export function shapeOf({ kind, spelling, varies, volatile }: CType): string | undefined {
  if (varies || volatile) return undefined;
  return kind === 'pointer' ? kind : kind === 'integer' || kind === 'floating' ? spelling : undefined;
}

export class Objects {
  /** Whatever their callees do. */
  readonly escaped = new Map<ObjectId, Escape>();
  /** The calls by name that are given some object. */
  readonly calls: Call[] = [];
  private readonly read = new Set<ObjectId>();
  private readonly written = new Set<ObjectId>();
  private readonly plainCallees = new Set<string>();
  /** Of what is being visited. */
  private span: Span | undefined = undefined;

  constructor(
    private readonly definition: Definition,
    private readonly pointers: PointerAnalysis,
    instructions: readonly Instruction[],
  ) {
    for (let i = 0; i < instructions.length; i++) {
      const instruction = instructions[i];
      this.span = instruction.span;
      this.visitValues(valuesOf(instruction));
      this.visit(instruction);
    }
    for (const blocks of definition.bodies) {
      for (const { terminator } of blocks) {
        if (terminator.kind === 'goto' || terminator.kind === 'exit') continue;
        this.span = terminator.span;
        this.visitValue(terminator.value);
      }
    }
  }

  /** Call it once `escaped` has the variables that are pinned for other reasons. */
  summarize(): PointerSummary {
    const { definition, pointers, escaped } = this;
    // Other objects get the numbers after the parameters, so that most edits leave the summary equal.
    const numbers = new Map<ObjectId, number>();
    const parameters = Array.from({ length: definition.parameterCount }, (_, index): ParameterUse => {
      const object = pointeeOf(definition, index + 1);
      numbers.set(object, index);
      const type = definition.variables[index + 1].entity?.type;
      if (!pointers.isCarrier(index + 1) || type?.kind !== 'pointer' || escaped.has(object)) return ESCAPES;
      const writes = this.written.has(object);
      return {
        escapes: false,
        // Compilers warn where a pointer to `const` is given something unset.
        reads: this.read.has(object) || type.target.const === true,
        writes,
        overwrites: writes ? this.surelyStored(index + 1) : undefined,
      };
    });
    const calls = this.calls.map((call): PointerCall => {
      const passed = call.arguments.map((argument) => pointers.of(argument));
      const isOwn = (object: ObjectId): boolean => !escaped.has(object) && (numbers.get(object) ?? Infinity) >= parameters.length;
      return {
        callee: call.callee.kind === 'pointer' ? '' : call.callee.name,
        arguments: passed.map(({ targets, isOpen }, index) => ({
          objects: targets.filter((object) => !escaped.has(object)).map((object) => obtain(numbers, object, () => numbers.size)),
          isPrivate:
            !isOpen &&
            targets.every(
              (object) => isOwn(object) && passed.every((other, at) => at === index || !other.targets.includes(object)),
            ),
        })),
      };
    });
    return { parameters, calls, plainCallees: [...this.plainCallees] };
  }

  private visit(instruction: Instruction): void {
    switch (instruction.kind) {
      case 'assign':
        this.access(instruction.place, this.written);
        if (instruction.place.kind !== 'variable' || !this.pointers.isCarrier(instruction.place.variable))
          this.escape(instruction.value, rootOf(instruction.place) === RESULT ? REASONS.returned : REASONS.stored);
        return;
      case 'call':
        return this.visitCall(instruction);
      // What is evaluated so comes back as an unknown value.
      case 'use':
      case 'opaque':
        return valuesOf(instruction).forEach((value) => this.escape(value, REASONS.address));
      case 'spawn':
        return void this.plainCallees.add(instruction.callee);
      case 'join':
      case 'parallel':
        return;
    }
  }

  private visitCall(call: Call): void {
    const { callee } = call;
    const passed = call.arguments.map((argument) => this.pointers.of(argument).targets);
    if (callee.kind === 'declared') {
      if (passed.every(({ length }) => length === 0)) return void this.plainCallees.add(callee.name);
      this.calls.push(call);
      // The callee could name a static as well.
      for (const objects of passed)
        for (const object of objects)
          if (this.definition.variables.at(object)?.key !== undefined) this.lose(object, REASONS.staticPassed);
    } else if (callee.kind === 'outside' && callee.memory) {
      const { fills, mayWrite } = callee.memory;
      passed.forEach((objects, index) => {
        for (const object of objects) {
          if (index !== fills) this.read.add(object);
          if (index === fills || mayWrite) this.written.add(object);
        }
      });
    } else {
      const why = passedTo(callee.kind === 'pointer' ? 'a function behind a pointer' : callee.name);
      for (const value of valuesOf(call)) this.escape(value, why);
    }
  }

  private visitValues(values: readonly Value[]): void {
    for (let i = 0; i < values.length; i++) this.visitValue(values[i]);
  }

  private visitValue(value: Value): void {
    if (value.kind === 'literal' || (value.kind === 'load' && value.place.kind === 'variable')) return;
    if (value.kind === 'load') this.access(value.place, this.read);
    // An address that serves as an index may lead anywhere.
    if (value.kind === 'offset') this.escape(value.operands[1], REASONS.number);
    // As a number it may be printed, and read back.
    if (value.kind === 'convert' && value.type.kind === 'integer') this.escape(value, REASONS.number);
    this.visitValues(operandsOf(value));
  }

  private access(place: Place, objects: Set<ObjectId>): void {
    if (place.kind === 'variable') return;
    const base = baseOf(place);
    const operands = operandsOfPlace(place);
    for (let i = base.kind === 'deref' ? 1 : 0; i < operands.length; i++) this.escape(operands[i], REASONS.number);
    if (base.kind === 'variable') return;
    const isPlain = !place.type.volatile && place.type.kind !== 'unknown';
    for (const object of this.pointers.of(base.pointer).targets) {
      if (isPlain) objects.add(object);
      else this.lose(object, REASONS.oddAccess);
    }
  }

  private escape(value: Value, why: string): void {
    const { targets } = this.pointers.of(value);
    for (let i = 0; i < targets.length; i++) this.lose(targets[i], why);
  }

  private lose(object: ObjectId, why: string): void {
    if (!this.escaped.has(object)) this.escaped.set(object, { why, span: this.span });
  }

  /** The shape of the scalar that the parameter points to, if every run that returns has stored all of it. */
  private surelyStored(parameter: VariableIndex): string | undefined {
    const { type } = this.definition.variables[parameter].entity ?? {};
    const shape = type?.kind === 'pointer' ? shapeOf(type.target) : undefined;
    const covers = ({ place, overwrites }: Assign): boolean => {
      if (!overwrites || place.kind !== 'deref' || shapeOf(place.type) !== shape) return false;
      const { targets, isExact, isOpen } = this.pointers.of(place.pointer);
      return isExact && !isOpen && targets.length === 1 && targets[0] === pointeeOf(this.definition, parameter);
    };
    return shape && !mayExitWithout(this.definition.bodies[0], (each) => each.kind === 'assign' && covers(each))
      ? shape
      : undefined;
  }
}

const ESCAPES: ParameterUse = { escapes: true, reads: true, writes: true, overwrites: undefined };

function mayExitWithout(blocks: Body, test: (instruction: Instruction) => boolean): boolean {
  const reached = new Set([0]);
  for (const block of reached) {
    const { instructions, terminator } = blocks[block];
    if (instructions.some(test)) continue;
    if (terminator.kind === 'exit') return true;
    for (const next of successorsOf(terminator)) reached.add(next);
  }
  return false;
}
