// The escape analysis of one definition: it splits each variable into cells, or pins it and says why. A pinned variable
// counts as always live and never constant. `statics.ts` adds what the rest of the program does to a static.

import { obtain } from '../base/collections';
import { hasFileScope } from '../ir/entity';
import type { Call, Definition, Hazard, Instruction, Opaque, Place, Value, VariableIndex } from '../ir/ir';
import { isScalar } from '../ir/types';
import { operandsOf, rootOf, valuesOf } from '../ir/values';
import { type Cell, cellsAt, layoutOf } from './cells';
import { isUsedInTurn } from './handles';
import { CAPTURED_BY, REASONS } from './reasons';
import { type NameUse, nameUse, type Summary } from './summary';

export interface Memory {
  /** By `VariableIndex`. */
  readonly variables: readonly VariableMemory[];
  readonly summary: Summary;
}

export interface VariableMemory {
  /** None where its declaration rules out tracking it, and for the result of unknown code, which holds nothing to track. */
  cells: readonly Cell[];
  /** Why it cannot be tracked, as a clause. */
  pinned?: string;
  /** A join on it surely waits for the thread that this definition started with it. */
  isHandle: boolean;
}

export const analyseMemory = (definition: Definition): Memory => new EscapeAnalysis(definition).run();

const PINS_EVERYTHING: Readonly<Record<Hazard, string | undefined>> = {
  'jumps between calls': REASONS.nonLocalJump,
  'has an unknown pragma': REASONS.unknownPragma,
  'raises floating-point flags': REASONS.floatingFlags,
  'nests a function': REASONS.nestedFunction,
  'uses OpenMP': undefined,
  approximates: undefined,
};

const TEMPORARY: readonly Cell[] = [{ path: '', type: { kind: 'unknown' } }];

class EscapeAnalysis {
  private readonly variables: VariableMemory[];
  private readonly uses = new Map<string, NameUse>();
  /** How often each variable is named, less the times that it is a thread's handle. */
  private readonly mentions: Int32Array;
  private readonly handles = new Set<VariableIndex>();
  private namesAnything: string | undefined = undefined;

  constructor(private readonly definition: Definition) {
    this.mentions = new Int32Array(definition.variables.length);
    this.variables = definition.variables.map(({ entity }) => {
      const layout = entity ? layoutOf(entity) : TEMPORARY;
      return typeof layout === 'string'
        ? { cells: [], pinned: layout, isHandle: false }
        : { cells: layout, pinned: undefined, isHandle: false };
    });
  }

  run(): Memory {
    const { kind, name, bodies, hazards, conditions, parameterCount } = this.definition;
    if (kind === 'function' && name) this.use(name.text).isDefined = true;
    for (const blocks of bodies) {
      for (const { instructions, terminator } of blocks) {
        for (const instruction of instructions) this.visitInstruction(instruction);
        for (const value of valuesOf(terminator)) this.visitValue(value);
      }
    }
    for (const reason of [...[...hazards].map((hazard) => PINS_EVERYTHING[hazard]), this.namesAnything])
      if (reason) this.pinAll(reason);
    this.proveHandles();
    this.summarizeStatics();
    const summary = {
      parameterCount: kind === 'function' ? parameterCount : undefined,
      conditions,
      hazards,
      namesAnything: this.namesAnything !== undefined,
      uses: [...this.uses.values()],
    };
    return { variables: this.variables, summary };
  }

  private visitInstruction(instruction: Instruction): void {
    for (const value of valuesOf(instruction)) this.visitValue(value);
    switch (instruction.kind) {
      case 'assign':
        if (!instruction.initializes) this.access(instruction.place);
        return;
      case 'call':
        return this.visitCall(instruction);
      case 'spawn':
        this.use(instruction.callee).isSpawned = this.use(instruction.callee).isReferenced = true;
        return this.visitHandle(instruction.handle);
      case 'join':
        return this.visitHandle(instruction.handle);
      case 'opaque':
        return this.visitOpaque(instruction);
      case 'use':
      case 'parallel':
        return;
    }
  }

  private visitValue(value: Value): void {
    if (value.kind === 'symbol') this.use(value.name).escapes ??= REASONS.unanalysed;
    else if (value.kind === 'load') this.read(value.place);
    else if (value.kind === 'address') this.pin(this.access(value.place), REASONS.address);
    for (const operand of operandsOf(value)) this.visitValue(operand);
  }

  private visitCall({ callee, arguments: { length }, result }: Call): void {
    if (callee.kind !== 'declared' && result !== undefined) this.variables[result].cells = [];
    if (callee.kind === 'pointer') return;
    const use = this.use(callee.name);
    if (callee.kind === 'outside' || (use.arity ?? length) !== length) use.escapes ??= REASONS.unanalysed;
    if (callee.kind === 'outside') return;
    use.arity = length;
    use.isReferenced ||= this.definition.kind !== 'function' || this.definition.name?.text !== callee.name;
  }

  private visitOpaque({ cause, writes, captures, names }: Opaque): void {
    for (const place of writes) this.access(place);
    for (const variable of captures) {
      this.mentions[variable]++;
      this.pin(variable, CAPTURED_BY[cause]);
    }
    if (names === 'anything') this.namesAnything ??= CAPTURED_BY[cause];
    else for (const name of names) this.use(name).escapes ??= CAPTURED_BY[cause];
  }

  /** The call before a spawn or a join has named the handle once. */
  private visitHandle(handle: VariableIndex | undefined): void {
    if (handle === undefined) return;
    this.mentions[handle]--;
    this.handles.add(handle);
  }

  private read(place: Place): void {
    const variable = this.access(place);
    const key = variable === undefined ? undefined : this.definition.variables[variable].key;
    if (key !== undefined) this.use(key).isRead = true;
  }

  /** Gives the place's variable, unless the place lies behind a pointer. */
  private access(place: Place): VariableIndex | undefined {
    const variable = rootOf(place);
    const entity = variable === undefined ? undefined : this.definition.variables[variable].entity;
    if (variable === undefined || !entity) return variable;
    this.mentions[variable]++;
    if (hasFileScope(entity)) this.use(entity.name).isReferenced = true;
    // A volatile scalar is memory of its own, but a copy of the struct round it is an effect.
    const cells = cellsAt(place, this.variables[variable].cells);
    const isVolatileMember = place.kind === 'member' && place.of.kind !== 'index' && place.type.volatile && isScalar(place.type);
    if (cells.length === 0 ? !isVolatileMember : cells.some(({ type }) => type.volatile))
      this.pin(variable, isScalar(entity.type) ? REASONS.address : REASONS.complexStruct);
    return variable;
  }

  private pin(variable: VariableIndex | undefined, reason: string): void {
    if (variable !== undefined) this.variables[variable].pinned ??= reason;
  }

  private pinAll(reason: string): void {
    this.definition.variables.forEach(({ entity }, variable) => entity && this.pin(variable, reason));
  }

  private proveHandles(): void {
    const { bodies, hazards, variables } = this.definition;
    if (this.namesAnything || hazards.has('jumps between calls')) return;
    for (const handle of this.handles) {
      const isNamedElsewhere = this.mentions[handle] > 0 || this.uses.get(variables[handle].entity?.name ?? '')?.escapes;
      this.variables[handle].isHandle = !isNamedElsewhere && isUsedInTurn(bodies, handle);
    }
  }

  private summarizeStatics(): void {
    this.definition.variables.forEach(({ entity, key, initialValue }, variable) => {
      if (!entity || key === undefined) return;
      const { pinned, isHandle } = this.variables[variable];
      const use = this.use(key);
      use.variable = { isStaticLocal: entity.storage === 'static', isThreadLocal: entity.threadLocal, pinned };
      use.isDefined ||= initialValue !== undefined;
      use.isHandle = isHandle;
    });
  }

  private use(key: string): NameUse {
    return obtain(this.uses, key, nameUse);
  }
}
