// How values flow between the members, statics, parameters and results that one definition touches, in any order.

import { appended } from '../../../base/collections';
import { RESULT } from '../../../graph/variables';
import type { Span } from '../../../graph/flow-graph';
import type { Assign, Call, Definition, Instruction, Place, Value, VariableIndex } from '../../../ir/ir';
import { keysOfMembers } from '../../../ir/members';
import { isScalar } from '../../../ir/types';
import { baseOf, operandsOf, operandsOfPlace, valuesOf } from '../../../ir/values';
import { memoryOf } from '../../../memory/escape';
import { REASONS } from '../../../memory/reasons';
import { hasFileScope } from '../../../ir/entity';
import { nameOf, NEEDED, parameterKey, resultKey } from '../../../project/keys';
import type { FactSet } from '../../../project/summary';
import { reach } from '../../../solver/search';

/** A key, or a local, which the summary leaves out. */
type Node = string | VariableIndex;

/** What feeds the stores that start in the `kept` spans counts as needed. */
export function addValueFlow(definition: Definition, facts: FactSet, kept: readonly Span[], suspects: ReadonlySet<number>): void {
  new ValueFlow(definition, facts, kept, suspects).run();
}

class ValueFlow {
  private readonly readParameters = new Set<VariableIndex>();
  private readonly sources = new Map<Node, Node[]>();

  constructor(
    private readonly definition: Definition,
    private readonly facts: FactSet,
    private readonly kept: readonly Span[],
    private readonly suspects: ReadonlySet<number>,
  ) {}

  run(): void {
    const { kind, name, parameterCount, bodies } = this.definition;
    for (const blocks of bodies) {
      for (const { instructions, terminator } of blocks) {
        for (const instruction of instructions) this.visit(instruction);
        this.flow(NEEDED, valuesOf(terminator));
      }
    }
    memoryOf(this.definition).variables.forEach(({ pinned, isAddressed }, variable) => {
      const node = this.nodeOf(variable);
      const isOfUnknownType = typeof node === 'string' && (pinned === REASONS.unknownType || pinned === REASONS.varies);
      if (isOfUnknownType) this.facts.add('mayBeVolatile', node);
      if (isAddressed || (pinned && !isOfUnknownType)) this.pin(node);
    });
    if (kind === 'function' && name) {
      this.link(resultKey(name.text), RESULT);
      for (let index = 0; index < parameterCount; index++) {
        // A function that never mentions a parameter may be a stub for one that does.
        this.link(this.readParameters.has(index + 1) ? index + 1 : NEEDED, parameterKey(name.text, index));
      }
    }
    const needed = this.nodesBehind(NEEDED, new Set());
    for (const target of this.sources.keys()) {
      if (typeof target !== 'string') continue;
      for (const source of target === NEEDED ? needed : this.nodesBehind(target, needed))
        if (typeof source === 'string') this.facts.add('flows', target, source);
    }
  }

  /** What flows into a key through locals alone. */
  private nodesBehind(target: string, known: ReadonlySet<Node>): Set<Node> {
    const before = (node: Node): Node[] => (this.sources.get(node) ?? []).filter((source) => !known.has(source));
    return reach(before(target), (node) => (typeof node === 'string' ? [] : before(node)));
  }

  private visit(instruction: Instruction): void {
    switch (instruction.kind) {
      case 'assign':
        return this.visitAssign(instruction);
      case 'call':
        return this.visitCall(instruction);
      case 'use':
        // `(void)parameter` marks a parameter as needed, and does not depend on its value.
        if (instruction.reason === 'assumed' && instruction.values.every(this.isParameter))
          return instruction.values.forEach((value) => this.link(NEEDED, this.parameterIn(value) as VariableIndex));
        return this.flow(NEEDED, instruction.values);
      case 'opaque':
        if (instruction.names !== 'anything') for (const name of instruction.names) this.facts.add('names', name);
        return this.flow(NEEDED, valuesOf(instruction));
      case 'spawn':
        return this.link(NEEDED, resultKey(instruction.callee));
      case 'join':
      case 'parallel':
        return;
    }
  }

  private visitAssign(assign: Assign): void {
    const target = this.targetAt(assign.place);
    const { start } = assign.span;
    if (typeof target === 'string' && target !== NEEDED && this.suspects.has(assign.site ?? -1))
      this.facts.add('suspects', target);
    if (assign.site === undefined || !this.kept.some((span) => span.start <= start && start <= span.end))
      return this.flow(target, valuesOf(assign));
    // A counter that a comment keeps does not make itself needed, or the comment would seem to be of no use.
    const operands = this.definition.variables.length + assign.site;
    this.flow(operands, valuesOf(assign));
    for (const source of this.sources.get(operands) ?? []) if (source !== target) this.link(NEEDED, source);
  }

  private visitCall(call: Call): void {
    const { callee, result } = call;
    if (callee.kind === 'outside') this.facts.add('names', callee.name);
    const scansInto = (callee.kind === 'outside' && callee.memory?.scansInto) || Infinity;
    const isScanned = (value: Value, index: number): boolean =>
      index >= scansInto && value.kind === 'address' && value.place.kind === 'member' && isScalar(value.place.type);
    if (callee.kind !== 'declared')
      return valuesOf(call).forEach((value, index) => this.flow(NEEDED, isScanned(value, index) ? operandsOf(value) : [value]));
    this.facts.add('calls', callee.name);
    call.arguments.forEach((argument, index) => {
      this.facts.add('passes', parameterKey(callee.name, index));
      this.flow(parameterKey(callee.name, index), [argument]);
    });
    if (result !== undefined) this.read(result, resultKey(callee.name));
  }

  private targetAt(place: Place): Node {
    const base = baseOf(place);
    const members = keysOfMembers(place);
    const whole = base.kind === 'variable' ? this.nodeOf(base.variable) : NEEDED;
    const target = members.at(-1) ?? whole;
    if (!place.type.volatile) return target;
    if (typeof target === 'string' && target !== NEEDED && (place.type.isVolatileByDefault || place.type.varies)) {
      this.facts.add('mayBeVolatile', target);
      return target;
    }
    for (const node of [whole, ...members]) this.pin(node);
    return NEEDED;
  }

  private flow(target: Node, values: readonly Value[]): void {
    for (const value of values) {
      if (value.kind === 'symbol') this.facts.add('names', value.name);
      if (value.kind === 'load') this.readPlace(target, value.place);
      if (value.kind === 'address') {
        this.readPlace(NEEDED, value.place);
        for (const member of keysOfMembers(value.place)) this.pin(member);
      }
      this.flow(target, value.kind === 'load' ? operandsOfPlace(value.place) : operandsOf(value));
    }
  }

  private readPlace(target: Node, place: Place): void {
    const base = baseOf(place);
    if (base.kind === 'variable') this.read(target, this.nodeOf(base.variable));
    for (const member of keysOfMembers(place)) {
      if (member.startsWith('.')) this.facts.add('memberNames', nameOf(member));
      else this.read(target, member);
    }
  }

  private read(target: Node, source: Node): void {
    const { name, parameterCount } = this.definition;
    if (typeof source === 'string') this.facts.add('reads', source);
    else if (name && source !== RESULT && source <= parameterCount) {
      this.readParameters.add(source);
      this.facts.add('reads', parameterKey(name.text, source - 1));
    }
    this.link(target, source);
  }

  private pin(node: Node): void {
    if (typeof node === 'string' && node !== NEEDED) this.facts.add('pins', node);
    else this.link(NEEDED, node);
  }

  private link(target: Node, source: Node): void {
    this.sources.set(target, appended(this.sources.get(target), source));
  }

  private nodeOf(variable: VariableIndex): Node {
    const { entity } = this.definition.variables[variable];
    return entity && hasFileScope(entity) ? entity.name : variable;
  }

  private parameterIn(value: Value): VariableIndex | undefined {
    const variable = value.kind === 'load' && value.place.kind === 'variable' ? value.place.variable : RESULT;
    return variable !== RESULT && variable <= this.definition.parameterCount ? variable : undefined;
  }

  private readonly isParameter = (value: Value): boolean => this.parameterIn(value) !== undefined;
}
