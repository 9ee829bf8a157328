// Where the pointers of one definition lose their type and gain one. `project/bytes.ts` draws the conclusions.

import { listOf, obtain } from '../../../base/collections';
import { hasFileScope, isVariable } from '../../../ir/entity';
import { keyOfRecord } from '../../../ir/members';
import type { CType } from '../../../ir/types';
import { INERT_ON_VARIABLES } from '../../../memory/attributes';
import {
  BYTES,
  isUndeclared,
  localKey,
  memberKey,
  MEMORY,
  OUT_OF_SIGHT,
  parameterKey,
  resultKey,
  undeclaredKey,
  UNPARSED,
} from '../../../project/keys';
import type { FactSet } from '../../../project/summary';
import { IGNORES_POINTERS, RETURNS_ARGUMENT } from '../library/memory';
import type { Declarator, Entity, Expression, ExpressionOf, FunctionDefinition, Item, SyntaxNode } from '../syntax/ast';
import { withoutCasts, withoutParentheses } from '../syntax/queries';
import { ASM_KEYWORDS } from '../syntax/keywords';
import type { TokenRange } from '../syntax/tokens';
import { calleeOf, linkCallee, moveArguments, recordsMeasuredIn } from './pointer-calls';
import {
  calleeOfType,
  functionBehind,
  holderOf,
  isByte,
  isUntyped,
  membersOf,
  partsOf,
  pointeeOf,
  recordBehind,
  targetOf,
} from './pointees';

export const hasOffsetof = ({ tokens }: Item, { first, after }: TokenRange): boolean =>
  tokens.slice(first, after).some(({ text }) => text === 'offsetof' || text === '__builtin_offsetof');

export const memberKeyOf = ({ operand, arrow, member }: ExpressionOf<'member'>): string =>
  memberKey(keyOfRecord((arrow && targetOf(operand.type)) || operand.type), member);

/** Without one of these, text that is not parsed shows no way to get at the bytes behind a pointer. */
const SIGNS_OF_BYTES = ['sizeof', 'char', 'void', 'uint8_t', ...ASM_KEYWORDS];

export const placeOfUnparsed = (words: ReadonlySet<string>): string =>
  SIGNS_OF_BYTES.some((word) => words.has(word)) ? UNPARSED : OUT_OF_SIGHT;

const MAX_SENTINEL = 16n;

export class PointerFlow {
  /** The nodes whose parent has said all there is about them. */
  readonly explained = new Set<SyntaxNode>();
  private readonly declared: Entity[] = [];
  private readonly assigned = new Map<Entity, Expression[]>();
  /** The locals whose pointer is stored elsewhere too. */
  private readonly shared = new Set<Entity | undefined>();
  private readonly returned: Expression[] = [];
  private readonly owner: string;

  constructor(
    readonly item: Item,
    readonly facts: FactSet,
    /** Another file includes its own, and may declare what that does not. */
    private readonly isIncluded: boolean,
    private readonly definition?: FunctionDefinition,
  ) {
    this.owner = definition?.declarator.entity.name ?? '';
    for (const { declarator, parameters } of definition ? [definition, ...definition.otherHeads] : []) {
      parameters.forEach(({ entity }, index) => {
        this.declared.push(entity);
        // A caller that has no prototype, or casts the function, may give a record for a `char *`.
        const target = holderOf(this.placeOfVariable(entity), entity.type) ?? pointeeOf(entity.type);
        if (target) this.move([parameterKey(declarator.entity.name, index)], target);
      });
      if (functionBehind(declarator.entity.type)?.variadic) this.move([parameterKey(declarator.entity.name, '...')], MEMORY);
    }
  }

  /** It takes each node before its children. */
  visit(node: SyntaxNode): void {
    if (node.kind === 'name' && this.isUndeclared(node)) this.facts.add('mayBeMacros', node.name);
    if (this.explained.has(node)) return;
    switch (node.kind) {
      case 'declaration':
        return node.declarators.forEach((declarator) => this.declare(declarator));
      case 'assignment':
        return node.operator === '=' ? this.assign(node.left, node.right) : undefined;
      case 'return':
        return void (node.value && this.returned.push(node.value));
      case 'call':
        if (!IGNORES_POINTERS.has(calleeOf(node)))
          for (const each of node.arguments) this.shared.add(localAt(baseOfPointer(each)));
        return moveArguments(this, node);
      case 'cast':
        return this.cast(node);
      case 'binary':
        // What lies before an object, such as an allocator's header, is no part of it.
        if (node.operator === '-') for (const operand of [node.left, node.right]) this.explainByteCast(operand);
        return;
      case 'conditional':
      case 'choice':
      case 'selection':
        return isUntyped(node.type) ? undefined : armsOf(node).forEach((arm) => this.convert(arm, node.type, []));
      case 'unary':
        return node.operator === '&' ? this.takeAddress(node.operand) : undefined;
      case 'member':
        // It is read as a record that has no name here. A header's own summary goes by the includer's names instead.
        return isUntyped(node.operand.type) && !this.isIncluded
          ? this.move(this.sourcesOf(node.operand), OUT_OF_SIGHT)
          : undefined;
      case 'name':
        return this.useName(node);
      default:
        return;
    }
  }

  /** `unparsed` has the words of the definition's text that is not parsed. */
  finish(unparsed: ReadonlySet<string>): void {
    const end = placeOfUnparsed(unparsed);
    for (const entity of this.declared) {
      if (unparsed.has(entity.name)) this.move(listOf(holderOf(this.placeOfVariable(entity), entity.type)), end);
    }
    for (const { declarator } of this.definition ? [this.definition, ...this.definition.otherHeads] : []) {
      const { name, type } = declarator.entity;
      const result = functionBehind(type)?.result ?? type;
      if (pointeeOf(result) === BYTES) this.move([BYTES], resultKey(name));
      for (const value of this.returned) {
        const block =
          isUntyped(result) && this.sourcesOf(value).includes(BYTES) ? this.blocksBehind(value, new Set()) : undefined;
        if (block) this.move(block, resultKey(name));
        else this.pass(value, result, resultKey(name));
      }
    }
  }

  move(sources: readonly string[], target: string): void {
    for (const source of sources) this.facts.add('moves', source, target);
  }

  /** The other side may know the type by another name or not at all, so a pointer to a record is followed too. */
  pass(value: Expression, type: CType, place: string): void {
    this.convert(value, type, [place]);
    const record = recordBehind(type);
    if (record) this.move([record], place);
  }

  /** The places are those that hold the value if the type does not say what it points to. */
  convert(value: Expression, type: CType, places: readonly string[]): void {
    if (value.kind === 'list') return this.fill(value, type);
    const [from, to] = [functionBehind(value.type), functionBehind(type)];
    if (from && to) return linkCallee(this, calleeOfType(to), calleeOfType(from), to);
    const [inner, other] = [targetOf(value.type), targetOf(type)];
    // As `(void **)&node` does.
    if (inner?.kind === 'pointer' && other?.kind === 'pointer' && isUntyped(inner) !== isUntyped(other))
      return this.share(pointeeOf(inner) ?? pointeeOf(other) ?? BYTES, MEMORY);
    const pointee = pointeeOf(type);
    const sources = pointee !== undefined && isNumericAddress(value) ? [BYTES] : this.sourcesOf(value);
    for (const target of isUntyped(type) ? places : pointee ? [pointee] : []) this.move(sources, target);
  }

  /** The records that a value may point to, and the untyped places that it may come from. */
  sourcesOf(value: Expression): readonly string[] {
    const { type } = value;
    if (value.kind === 'literal' && type.kind !== 'array') return [];
    if (value.kind === 'parenthesized') return this.sourcesOf(value.operand);
    if (value.kind === 'binary' && this.isContainerOf(value)) return recordsMeasuredIn(value.right);
    if (!isUntyped(type)) return listOf(pointeeOf(type));
    const among = (operands: readonly Expression[]): string[] => operands.flatMap((operand) => this.sourcesOf(operand));
    switch (value.kind) {
      case 'name':
        if (!value.entity) return this.isUndeclared(value) ? [undeclaredKey(value.name)] : value.unread ? [OUT_OF_SIGHT] : [];
        return isVariable(value.entity) ? [this.placeOfVariable(value.entity)] : [];
      case 'member':
        // An array of an undeclared type, such as `u8 data[]`, may well be a buffer.
        return [memberKeyOf(value), ...this.behindUndeclared(value), ...(holdsUndeclared(type) ? [BYTES] : [])];
      case 'call':
        if (RETURNS_ARGUMENT.has(calleeOf(value))) return among(value.arguments.slice(0, 1));
        return [calleeOf(value) === 'va_arg' ? MEMORY : resultKey(calleeOf(value))];
      case 'cast':
        return isNumericAddress(value.operand) ? [BYTES] : among([value.operand]);
      case 'unary':
        return value.operator === '*' ? this.loadedThrough(value.operand) : among([value.operand]);
      case 'index':
        return this.loadedThrough(value.left);
      case 'increment':
        return among([value.operand]);
      case 'assignment':
      case 'binary':
        return among(value.operator === ',' ? [value.right] : [value.left, value.right]);
      case 'conditional':
      case 'choice':
      case 'selection':
        return among(armsOf(value));
      case 'statement-expression': {
        const last = value.body.statements.at(-1);
        return last?.kind === 'expression' ? among([last.expression]) : [MEMORY];
      }
      default:
        return [];
    }
  }

  /** Where nothing is known of the pointer, what it leads to may be the very object that it was followed for. */
  private loadedThrough(pointer: Expression): readonly string[] {
    return [MEMORY, ...(isUntyped(pointer.type) ? this.sourcesOf(pointer) : [])];
  }

  /** A member whose type only an includer knows. Where its record has no name either, it stands for all of that. */
  private behindUndeclared(member: ExpressionOf<'member'>): readonly string[] {
    if (!this.isIncluded || (targetOf(member.type) ?? member.type).kind !== 'unknown') return [];
    const key = memberKeyOf(member);
    return key.startsWith('.') ? this.sourcesOf(member.operand) : [undeclaredKey(key)];
  }

  private isUndeclared({ entity, library }: ExpressionOf<'name'>): boolean {
    return this.isIncluded && !entity && !library;
  }

  private placeOfVariable(entity: Entity): string {
    return hasFileScope(entity) ? entity.name : localKey(this.owner, entity.name);
  }

  private share(one: string, other: string): void {
    this.move([one], other);
    this.move([other], one);
  }

  private useName({ name, type, entity }: ExpressionOf<'name'>): void {
    if (type.kind === 'function') return linkCallee(this, calleeOfType(type), name, type);
    // Another file may give the variable another type.
    const contents = entity?.storage === 'external' && (recordBehind(type) ?? (type.kind === 'array' && pointeeOf(type)));
    if (contents) this.share(contents, name);
  }

  private declare({ entity, initializer }: Declarator): void {
    const record = recordBehind(entity.type);
    // Text that is not parsed may get at a record through this name.
    if (record && hasFileScope(entity)) this.move([record], entity.name);
    if (entity.kind === 'variable' && hasFileScope(entity))
      this.move(listOf(holderOf(entity.name, entity.type)), undeclaredKey(entity.name));
    if (entity.kind === 'typedef' && record) this.facts.add('embeds', undeclaredKey(entity.name), record);
    // The linker, or a function that the compiler calls, may get at it.
    if (record && entity.kind === 'variable' && [...entity.attributes].some((each) => !INERT_ON_VARIABLES.has(each)))
      this.move([record], UNPARSED);
    this.declared.push(entity);
    if (!initializer) return;
    obtain(this.assigned, entity, () => []).push(initializer);
    this.convert(initializer, entity.type, [this.placeOfVariable(entity)]);
  }

  private assign(target: Expression, value: Expression): void {
    const local = localAt(target);
    if (local) obtain(this.assigned, local, () => []).push(value);
    else this.shared.add(localAt(baseOfPointer(value)));
    if (target.type.volatile) this.move(listOf(keyOfRecord(target.type)), BYTES);
    const places = isUntyped(target.type) ? this.sourcesOf(target) : [];
    // Nothing says who reads a place whose declaration is not seen.
    this.convert(
      value,
      target.type,
      places.map((place) => (isUndeclared(place) ? UNPARSED : place)),
    );
  }

  /** It is not worked out which element sets which member, so each may set any. */
  private fill(list: ExpressionOf<'list'>, type: CType): void {
    const parts = [...partsOf(type)];
    const isUnknown = (part: CType): boolean => ('record' in part ? !part.record.members : part.kind === 'unknown');
    const places = parts.flatMap((part) =>
      membersOf(part).flatMap((member) => (isUntyped(member.type) ? memberKey(keyOfRecord(part), member.name) : [])),
    );
    if (isUnknown(parts[0]) || parts.some((part) => 'record' in part && isUnknown(part))) places.push(BYTES);
    if (parts.some((part) => part.kind === 'pointer' && isUntyped(part)) && type.kind !== 'struct') places.push(MEMORY);
    const pointees = parts.flatMap((part) => (part.kind === 'pointer' && pointeeOf(part)) || []);
    for (const element of leavesOf(list)) {
      if ('record' in element.type && places[places.length - 1] !== BYTES) continue;
      const sources = this.sourcesOf(element);
      for (const target of isUntyped(element.type) ? [...places, ...pointees] : places) this.move(sources, target);
    }
  }

  private cast(cast: ExpressionOf<'cast'>): void {
    const { operand, type } = cast;
    if (type.kind === 'integer' && !/bool/i.test(type.spelling ?? '') && targetOf(operand.type))
      this.move(this.sourcesOf(operand), BYTES);
    else this.convert(operand, type, []);
  }

  private explainByteCast(operand: Expression): void {
    const cast = withoutParentheses(operand);
    if (cast.kind === 'cast' && isByte(targetOf(cast.type))) this.explained.add(cast);
  }

  /** `(char *)member - offsetof(…)` gives the record round a member. */
  isContainerOf(value: Expression): boolean {
    return value.kind === 'binary' && value.operator === '-' && hasOffsetof(this.item, value.right);
  }

  private takeAddress(object: Expression): void {
    if (object.type.kind === 'pointer' && isUntyped(object.type))
      for (const place of this.sourcesOf(object)) this.share(place, MEMORY);
  }

  /** The results that a pointer is derived from, if it comes from nothing else and is not kept, as an allocator's is. */
  private blocksBehind(value: Expression, seen: Set<Entity>): string[] | undefined {
    const base = baseOfPointer(value);
    if (base.kind === 'call' || base.kind === 'literal') return [...this.sourcesOf(base)];
    const local = localAt(base);
    if (local && seen.has(local)) return [];
    if (local?.kind === 'parameter' || (local && this.shared.has(local))) return undefined;
    if (local) seen.add(local);
    const origins = local
      ? this.assigned.get(local)
      : base.kind === 'conditional' || base.kind === 'choice'
        ? armsOf(base)
        : undefined;
    const blocks = origins?.map((origin) => this.blocksBehind(origin, seen));
    return blocks?.every((each) => each !== undefined) ? blocks.flat() : undefined;
  }
}

const holdsUndeclared = (type: CType): boolean => type.kind === 'array' && targetOf(type)?.kind === 'unknown';

/** A small constant is a null pointer or a sentinel. Any other number may be the address of a device. */
function isNumericAddress(value: Expression): boolean {
  const inner = withoutCasts(value);
  return value.type.kind === 'integer' && !(inner.kind === 'literal' && inner.value !== undefined && inner.value <= MAX_SENTINEL);
}

function armsOf(node: ExpressionOf<'conditional' | 'choice' | 'selection'>): readonly Expression[] {
  if (node.kind === 'conditional') return [node.then ?? node.condition, node.otherwise];
  return node.kind === 'choice' ? node.alternatives : node.arms;
}

const leavesOf = (value: Expression): Expression[] =>
  value.kind === 'list'
    ? value.elements.flatMap(leavesOf)
    : value.kind === 'choice'
      ? value.alternatives.flatMap(leavesOf)
      : [value];

function localAt(value: Expression): Entity | undefined {
  const name = withoutParentheses(value);
  return name.kind === 'name' && name.entity?.storage === 'automatic' ? name.entity : undefined;
}

/** The pointer that a value is moved on from, by a cast, by arithmetic or to an array member. */
function baseOfPointer(value: Expression): Expression {
  const node = withoutCasts(value);
  if (node.kind === 'binary' && node.operator === '+' && targetOf(node.left.type)) return baseOfPointer(node.left);
  return node.kind === 'member' && node.arrow && node.type.kind === 'array' ? baseOfPointer(node.operand) : node;
}
