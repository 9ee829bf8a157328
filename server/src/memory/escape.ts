// The escape analysis of one definition: it splits each variable into cells, or pins it and says why. A pinned variable
// counts as always live and never constant. `statics.ts` adds what the rest of the program does to a static.

import { obtain } from '../base/collections';
import type { Span } from '../graph/flow-graph';
import { memoize } from '../base/memo';
import { RESULT } from '../graph/variables';
import { hasFileScope } from '../ir/entity';
import type { Assign, Block, Call, Definition, Hazard, Instruction, Opaque, Place, Value, VariableIndex } from '../ir/ir';
import { isScalar } from '../ir/types';
import { operandsOf, rootOf, valuesOf } from '../ir/values';
import { type Cell, cellsAt, isAggregate, layoutOf, PADDING } from './cells';
import { isJoinedBetweenSpawns } from './handles';
import { Objects } from './objects';
import { overwritesIn } from './overwrites';
import { type ObjectId, pointeeOf, PointerAnalysis } from './points-to';
import { CAPTURED_BY, type Escape, REASONS } from './reasons';
import { type NameUse, nameUse, type Summary } from './summary';

export interface Memory {
  /** By `VariableIndex`. */
  readonly variables: readonly VariableMemory[];
  readonly summary: Summary;
  readonly pointers: PointerAnalysis;
  /** The variables and blocks that are not tracked, whatever the callees do. */
  readonly escaped: ReadonlyMap<ObjectId, Escape>;
  /** The calls by name that are given some object. */
  readonly calls: readonly Call[];
  /** For each store that the next one through its access path overwrites unread, that next one. */
  readonly overwrites: ReadonlyMap<Assign, Assign>;
  /** The locals whose address is taken, and that nothing else would pin. */
  readonly plainAddressed: readonly VariableIndex[];
}

export interface VariableMemory {
  /** Empty where the declaration rules out tracking, and for a temporary that holds the result of unknown code. */
  cells: readonly Cell[];
  /** Why the variable cannot be tracked, as a clause. */
  pinned?: string;
  /** The text that pins it. Summaries lack this, so that an edit which moves the text leaves them equal. */
  pinnedAt?: Span;
  /** The variable is a thread handle, and a join on it surely waits for the thread that this definition spawned with it. */
  isHandle: boolean;
  isAddressed: boolean;
}

export const memoryOf = memoize((definition: Definition): Memory => new EscapeAnalysis(definition).run(), { storeOnKey: true });

/** The reason with which a hazard pins all variables of its definition, if it does. */
const PINS_EVERYTHING: Readonly<Record<Hazard, string | undefined>> = {
  'jumps between calls': REASONS.nonLocalJump,
  'has an unknown pragma': REASONS.unknownPragma,
  'raises floating-point flags': REASONS.floatingFlags,
  'works on registers': REASONS.registers,
  'nests a function': REASONS.nestedFunction,
  'uses OpenMP': undefined,
  approximates: undefined,
};

const hasHiddenEffects = ({ hazards }: Definition): boolean => [...hazards].some((hazard) => hazard !== 'approximates');

const isVolatile = ({ type }: Cell): boolean => type.volatile === true;

const NOT_FOLLOWED: Escape = { why: REASONS.notFollowed };
const TEMPORARY_CELLS: readonly Cell[] = [{ path: '', type: { kind: 'unknown' } }];

class EscapeAnalysis {
  private readonly variables: VariableMemory[];
  private readonly uses = new Map<string, NameUse>();
  /** For each variable, how many references it has other than as the handle of a spawn or a join. */
  private readonly references: number[];
  private readonly instructions: Instruction[] = [];
  private readonly addressed = new Set<VariableIndex>();
  private readonly handles = new Set<VariableIndex>();
  /** Set where an opaque instruction may name any variable: the reason to pin them all. */
  private namesAnything: string | undefined = undefined;

  constructor(private readonly definition: Definition) {
    this.references = definition.variables.map(() => 0);
    this.variables = definition.variables.map(({ entity }) => {
      const layout = entity ? layoutOf(entity) : TEMPORARY_CELLS;
      return typeof layout === 'string'
        ? { cells: [], pinned: layout, pinnedAt: undefined, isHandle: false, isAddressed: false }
        : { cells: layout, pinned: undefined, pinnedAt: undefined, isHandle: false, isAddressed: false };
    });
  }

  run(): Memory {
    const { kind, name, bodies, hazards, conditions, parameterCount } = this.definition;
    if (kind === 'function' && name) this.use(name.text).isDefined = true;
    for (const blocks of bodies) for (let i = 0; i < blocks.length; i++) this.visitBlock(blocks[i]);
    for (const hazard of hazards) this.pinAll(PINS_EVERYTHING[hazard]);
    this.pinAll(this.namesAnything);
    const plainAddressed = hasHiddenEffects(this.definition)
      ? []
      : [...this.addressed].filter(this.isPlainAddressed).sort((a, b) => a - b);
    const { pointers, objects } = this.followPointers();
    this.markThreadHandles();
    this.summarizeStatics();
    const summary = {
      parameterCount: kind === 'function' ? parameterCount : undefined,
      conditions,
      hazards,
      namesAnything: this.namesAnything !== undefined,
      uses: [...this.uses.values()],
      pointers: objects.summarize(),
    };
    const isPrivate = (variable: VariableIndex): boolean =>
      this.isPrivate(variable) && !this.variables[variable].cells.some(isAggregate);
    const overwrites = hasHiddenEffects(this.definition) ? new Map<Assign, Assign>() : overwritesIn(this.definition, isPrivate);
    return {
      variables: this.variables,
      summary,
      pointers,
      escaped: objects.escaped,
      calls: objects.calls,
      overwrites,
      plainAddressed,
    };
  }

  /** Only its own name leads to it. */
  private isPrivate(variable: VariableIndex): boolean {
    const memory = this.variables[variable];
    return memory !== undefined && !memory.pinned && !memory.isAddressed && this.definition.variables[variable].key === undefined;
  }

  private readonly isPlainAddressed = (variable: VariableIndex): boolean => {
    const { pinned, cells } = this.variables[variable];
    return !pinned && this.definition.variables[variable].key === undefined && !cells.some(isVolatile);
  };

  private followPointers(): { pointers: PointerAnalysis; objects: Objects } {
    const { definition, variables, instructions } = this;
    const carriers = definition.variables.map(
      ({ entity }, variable) => variable !== RESULT && this.isPrivate(variable) && (!entity || isScalar(entity.type)),
    );
    const pointers = new PointerAnalysis(definition, (variable) => carriers[variable], instructions);
    const objects = new Objects(definition, pointers, instructions);
    // Under OpenMP a variable's name may mean a thread's own copy, and a pointer to it the original.
    const isFollowed = pointers.isComplete && !this.namesAnything && !hasHiddenEffects(definition);
    variables.forEach(({ isAddressed, cells }, variable) => {
      if (!isFollowed) objects.escaped.set(pointeeOf(definition, variable), NOT_FOLLOWED);
      if (!isAddressed) return;
      const escape = objects.escaped.get(variable) ?? (isFollowed ? undefined : NOT_FOLLOWED);
      if (escape) this.pin(variable, escape.why, escape.span);
      if (cells.some(isVolatile)) this.pin(variable, REASONS.complexStruct);
      const { pinned: why, pinnedAt: span } = variables[variable];
      if (why) objects.escaped.set(variable, { why, span });
      else if (this.isLocalStruct(variable)) variables[variable].cells = [...cells, PADDING];
    });
    return { pointers, objects };
  }

  private isLocalStruct(variable: VariableIndex): boolean {
    const { entity, key } = this.definition.variables[variable];
    return key === undefined && entity?.type.kind === 'struct';
  }

  private visitBlock({ instructions, terminator }: Block): void {
    for (let i = 0; i < instructions.length; i++) this.visitInstruction(instructions[i]);
    this.visitValues(valuesOf(terminator));
  }

  private visitInstruction(instruction: Instruction): void {
    this.instructions.push(instruction);
    this.visitValues(valuesOf(instruction));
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

  private visitValues(values: readonly Value[]): void {
    for (let i = 0; i < values.length; i++) {
      const value = values[i];
      if (value.kind === 'symbol') this.use(value.name).escapes ??= REASONS.unanalysed;
      else if (value.kind === 'load') this.read(value.place);
      else if (value.kind === 'address') this.takeAddress(value.place);
      const operands = operandsOf(value);
      if (operands.length > 0) this.visitValues(operands);
    }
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

  private visitOpaque({ cause, writes, captures, names, span }: Opaque): void {
    for (const place of writes) this.access(place);
    for (const variable of captures) {
      this.references[variable]++;
      this.pin(variable, CAPTURED_BY[cause], span);
    }
    if (names === 'anything') this.namesAnything ??= CAPTURED_BY[cause];
    else for (const name of names) this.use(name).escapes ??= CAPTURED_BY[cause];
  }

  /** A spawn or a join follows the library call that takes the handle, so that call's reference is taken off the count. */
  private visitHandle(handle: VariableIndex | undefined): void {
    if (handle === undefined) return;
    this.references[handle]--;
    this.handles.add(handle);
  }

  private takeAddress(place: Place): void {
    const variable = rootOf(place);
    if (variable !== undefined) {
      this.variables[variable].isAddressed = true;
      this.addressed.add(variable);
    }
    this.read(place);
  }

  private read(place: Place): void {
    const variable = this.access(place);
    const key = variable === undefined ? undefined : this.definition.variables[variable].key;
    if (key !== undefined) this.use(key).isRead = true;
  }

  /** Records a reference to a place, and returns its variable. Undefined where the place lies behind a pointer. */
  private access(place: Place): VariableIndex | undefined {
    const variable = rootOf(place);
    const entity = variable === undefined ? undefined : this.definition.variables[variable].entity;
    if (variable === undefined || !entity) return variable;
    this.references[variable]++;
    if (hasFileScope(entity)) this.use(entity.name).isReferenced = true;
    // Accessing a volatile scalar member leaves the other members tracked. Any other place without a cell pins the variable,
    // and so does a copy that includes a volatile member, since no fix may remove it.
    const cells = cellsAt(place, this.variables[variable].cells);
    const isVolatileMember = place.kind === 'member' && place.of.kind !== 'index' && place.type.volatile && isScalar(place.type);
    if (cells.length === 0 ? !isVolatileMember : cells.some(isVolatile))
      this.pin(variable, isScalar(entity.type) ? REASONS.address : REASONS.complexStruct);
    return variable;
  }

  private pin(variable: VariableIndex, reason: string, span?: Span): void {
    const memory = this.variables[variable];
    if (memory.pinned) return;
    memory.pinned = reason;
    memory.pinnedAt = span;
  }

  private pinAll(reason: string | undefined): void {
    if (reason) this.definition.variables.forEach(({ entity }, variable) => entity && this.pin(variable, reason));
  }

  private markThreadHandles(): void {
    const { bodies, hazards, variables } = this.definition;
    if (this.namesAnything || hazards.has('jumps between calls')) return;
    for (const handle of this.handles) {
      const isNamedElsewhere = this.references[handle] > 0 || this.uses.get(variables[handle].entity?.name ?? '')?.escapes;
      this.variables[handle].isHandle = !isNamedElsewhere && isJoinedBetweenSpawns(bodies, handle);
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

  /** The summary's entry for a name, which is created on first use. */
  private use(key: string): NameUse {
    return obtain(this.uses, key, nameUse);
  }
}
