// Finds the stores of a value that their variable already holds, on every run. It is "available expressions" for claims such
// as `rc is 0` and `shown is n`, which stores and tests establish. Only a local whose address is never taken has claims, so
// no call, thread, signal or store through a pointer can undo one.

import { groupBy, obtain } from '../base/collections';
import { memoize } from '../base/memo';
import { inRange } from '../graph/expression';
import type { Span } from '../graph/flow-graph';
import type { RepeatedStore } from '../graph/source-facts';
import type { Assign, Block, BlockIndex, Definition, Instruction, Place, Value, VariableIndex } from '../ir/ir';
import { NULL_POINTER, rootOf, successorsOf } from '../ir/values';
import { iterate } from '../base/worklist';
import { memoryOf } from './escape';

/** The variable holds a constant, or what another variable holds. A null pointer is the constant 0. */
interface Claim {
  readonly variable: VariableIndex;
  readonly holds: bigint | VariableIndex;
}

/** A store or a test after which a claim is true. */
interface Origin extends Claim {
  readonly span: Span;
  /** Of a test: which of its targets it is true at. */
  readonly arm?: number;
}

/** One bit for each claim. */
type Claims = bigint;
const ALL: Claims = -1n;

/** By site. */
export const repeatedStoresIn = memoize(
  (definition: Definition): ReadonlyMap<number, RepeatedStore> =>
    definition.bodies.length === 1 && !definition.hazards.has('uses OpenMP') ? new HeldValues(definition).run() : new Map(),
  { storeOnKey: true },
);

class HeldValues {
  private readonly blocks: readonly Block[];
  private readonly isPrivate: readonly boolean[];
  /** A block stands for its test. */
  private readonly origins = new Map<Instruction | Block, Origin>();
  private readonly bits = new Map<Instruction | Block, Claims>();
  /** The blocks with a store that makes a claim. */
  private readonly storing = new Set<BlockIndex>();
  /** The claims about each variable. */
  private readonly about = new Map<VariableIndex, Claims>();

  constructor(private readonly definition: Definition) {
    [this.blocks] = definition.bodies;
    this.isPrivate = memoryOf(definition).variables.map(({ pinned, isAddressed }, variable) => {
      const { entity } = definition.variables[variable];
      if (pinned || isAddressed || entity?.storage !== 'automatic') return false;
      // Floating-point numbers can be equal without being the same, and a type that varies may be one of those.
      return entity.type.kind === 'integer'
        ? entity.type.holds !== undefined
        : entity.type.kind === 'pointer' && !entity.type.varies;
    });
  }

  run(): Map<number, RepeatedStore> {
    this.numberClaims();
    if (this.bits.size === 0) return new Map();
    const atStart = this.solve();
    const repeating = new Map<Instruction, RepeatedStore>();
    for (const block of this.storing) {
      let held = atStart[block];
      this.blocks[block].instructions.forEach((each, index) => {
        if (held === undefined) return;
        if (each.kind === 'assign' && each.site !== undefined && held & (this.bits.get(each) ?? 0n))
          repeating.set(each, this.describe(each, block, index));
        held = this.after(each, held);
      });
    }
    if (repeating.size === 0) return new Map();

    // A site has a store for each configuration that parses it differently, and all that a run gets to must repeat.
    const found = new Map<number, RepeatedStore>();
    const matter = new Set<number>();
    for (const each of this.blocks.flatMap(({ instructions }, block) => (atStart[block] === undefined ? [] : instructions))) {
      if (each.kind !== 'assign' || each.site === undefined) continue;
      const repeated = repeating.get(each);
      if (repeated) found.set(each.site, repeated);
      else matter.add(each.site);
    }
    for (const site of matter) found.delete(site);
    return found;
  }

  /** A claim with a single origin is never repeated, and gets no bit. So most functions need no solving. */
  private numberClaims(): void {
    const { origins, bits, about } = this;
    const stored = new Set<VariableIndex>();
    this.blocks.forEach(({ instructions }, block) => {
      for (let i = 0; i < instructions.length; i++) {
        const each = instructions[i];
        const origin = each.kind === 'assign' && this.claimOfStore(each);
        if (!origin) continue;
        origins.set(each, origin);
        stored.add(origin.variable);
        this.storing.add(block);
      }
    });
    if (stored.size === 0) return;
    for (const block of this.blocks) {
      const origin = this.claimOfTest(block);
      if (origin && stored.has(origin.variable)) origins.set(block, origin);
    }
    let bit = 1n;
    for (const group of groupBy(origins, ([, claim]) => keyOf(claim)).values()) {
      if (group.length === 1 || group.every(([, { arm }]) => arm !== undefined)) continue;
      for (const [action] of group) bits.set(action, bit);
      const [[, { variable, holds }]] = group;
      for (const each of typeof holds === 'number' ? [variable, holds] : [variable])
        about.set(each, (about.get(each) ?? 0n) | bit);
      bit <<= 1n;
    }
  }

  private claimOfStore({ place, value, overwrites, span }: Assign): Origin | undefined {
    if (place.kind !== 'variable' || !overwrites || !this.isPrivate[place.variable]) return undefined;
    const { variable } = place;
    const constant = constantOf(value);
    if (constant !== undefined) return { variable, holds: constant, span };
    const isPointerCopy = value.kind === 'convert' && place.type.kind === 'pointer' && isPointer(value.operands[0]);
    const source = variableOf(isPointerCopy ? value.operands[0] : value);
    // `x = x` is written on purpose, to quiet a compiler.
    return source !== undefined && source !== variable && this.isPrivate[source] ? { variable, holds: source, span } : undefined;
  }

  private claimOfTest({ instructions, terminator }: Block): Origin | undefined {
    if (terminator.kind !== 'branch') return undefined;
    const { tested, constant, arm } = comparisonOf(terminator.value);
    let variable = variableOf(tested);
    // `if ((rc = f()))` tests the temporary that it has just stored.
    const last = instructions.at(-1);
    if (variable !== undefined && !this.definition.variables[variable].entity && last?.kind === 'assign' && last.overwrites)
      variable = variableOf(last.value) === variable && last.place.kind === 'variable' ? last.place.variable : undefined;
    return variable !== undefined && this.isPrivate[variable]
      ? { variable, holds: constant, span: terminator.span, arm }
      : undefined;
  }

  /** The claims that are true at the start of each block that a run gets to. */
  private solve(): (Claims | undefined)[] {
    const { blocks, origins, bits } = this;
    const inScope = this.claimsInScope();
    const atStart = new Array<Claims | undefined>(blocks.length);
    atStart[0] = 0n;
    iterate(blocks.length, (index, schedule) => {
      let atEnd = atStart[index];
      if (atEnd === undefined) return;
      const block = blocks[index];
      for (let i = 0; i < block.instructions.length; i++) atEnd = this.after(block.instructions[i], atEnd);
      if (inScope[index] !== undefined) atEnd &= inScope[index];
      const tested = block.terminator.kind === 'branch' ? bits.get(block) : undefined;
      const successors = successorsOf(block.terminator);
      for (let arm = 0; arm < successors.length; arm++) {
        const arriving = tested !== undefined && origins.get(block)?.arm === arm ? atEnd | tested : atEnd;
        const known = atStart[successors[arm]];
        const held = known === undefined || known === arriving ? arriving : known & arriving;
        if (held === known) continue;
        atStart[successors[arm]] = held;
        schedule(successors[arm]);
      }
    });
    return atStart;
  }

  /** By block. A `goto` can lead back into a scope that has ended, past the declaration. */
  private claimsInScope(): (Claims | undefined)[] {
    const { statements, variables } = this.definition;
    const lastStatements = new Array<Span | undefined>(this.blocks.length);
    statements.forEach(({ point, span }) => (lastStatements[point.block] = span));
    const scoped = [...this.about].map(([variable, claims]) => ({
      scope: variables[variable].declaration?.scope,
      others: ~claims,
    }));
    return lastStatements.map((span, block) => {
      if (!span || this.blocks[block].terminator.kind !== 'goto') return undefined;
      let inScope: Claims | undefined;
      for (let i = 0; i < scoped.length; i++) {
        const { scope, others } = scoped[i];
        if (scope && (span.end <= scope.start || scope.end <= span.start)) inScope = (inScope ?? ALL) & others;
      }
      return inScope;
    });
  }

  private after(instruction: Instruction, held: Claims): Claims {
    // Text that may read a variable without naming it may write it too.
    if (instruction.kind === 'opaque')
      return [...instruction.reads, ...instruction.writes].reduce((rest, place) => rest & ~(this.claimsAbout(place) ?? 0n), held);
    if (instruction.kind !== 'assign') return held;
    const claims = this.claimsAbout(instruction.place);
    if (claims === undefined) return held;
    const rest = held & ~claims;
    const bit = this.bits.get(instruction);
    return bit === undefined ? rest : rest | bit;
  }

  private claimsAbout(place: Place): Claims | undefined {
    const variable = rootOf(place);
    return variable === undefined ? undefined : this.about.get(variable);
  }

  private describe(store: Assign, block: BlockIndex, index: number): RepeatedStore {
    const { holds } = this.origins.get(store) as Origin;
    const { span, arm } = this.originBefore(store, block, index);
    const value =
      typeof holds === 'number'
        ? `the value of '${this.definition.variables[holds].entity?.name}'`
        : store.place.type.kind === 'pointer'
          ? 'a null pointer'
          : String(holds);
    return { value, origin: span, isTested: arm !== undefined };
  }

  /** The nearest other origin of a store's claim. Every path to the store has one. */
  private originBefore(store: Assign, block: BlockIndex, index: number): Origin {
    const { blocks, bits, origins } = this;
    const isOrigin = (action: Instruction | Block): boolean => action !== store && bits.get(action) === bits.get(store);
    let found: Instruction | Block | undefined = blocks[block].instructions.slice(0, index).findLast(isOrigin);
    const seen = new Set([block]);
    for (const next of seen) {
      for (const previous of this.predecessors().get(next) ?? []) {
        const { instructions, terminator } = blocks[previous];
        const isLearnt = isOrigin(blocks[previous]) && successorsOf(terminator)[origins.get(blocks[previous])?.arm ?? 0] === next;
        found ??= isLearnt ? blocks[previous] : instructions.findLast(isOrigin);
        seen.add(previous);
      }
      if (found) break;
    }
    return origins.get(found ?? store) as Origin;
  }

  private readonly predecessors = memoize(() => {
    const predecessors = new Map<BlockIndex, BlockIndex[]>();
    this.blocks.forEach(({ terminator }, block) => {
      for (const next of successorsOf(terminator)) obtain(predecessors, next, () => []).push(block);
    });
    return predecessors;
  });
}

/** `a = b` and `b = a` make the same claim. */
const keyOf = ({ variable, holds }: Claim): string =>
  typeof holds === 'number' ? `${Math.min(variable, holds)} ${Math.max(variable, holds)}` : `${variable}=${holds}`;

/** A condition, as "this is that constant in this arm". */
function comparisonOf(condition: Value): { tested: Value; constant: bigint; arm: number } {
  if (condition.kind === 'operation' && (condition.operator === '==' || condition.operator === '!=')) {
    const { operands, operator, range } = condition;
    const side = constantOf(operands[1]) === undefined ? 0 : 1;
    const constant = constantOf(operands[side]);
    // Outside the range, a conversion may make different numbers equal.
    if (constant === 0n || (constant !== undefined && range && inRange(constant, range)))
      return { tested: operands[1 - side], constant, arm: operator === '==' ? 0 : 1 };
  }
  return { tested: condition, constant: 0n, arm: 1 };
}

const constantOf = (value: Value): bigint | undefined =>
  value.kind === 'literal' ? value.value : value === NULL_POINTER ? 0n : undefined;

const variableOf = (value: Value): VariableIndex | undefined =>
  value.kind === 'load' && value.place.kind === 'variable' ? value.place.variable : undefined;

const isPointer = (value: Value): boolean => value.kind === 'load' && value.place.type.kind === 'pointer';
