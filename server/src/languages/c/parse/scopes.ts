// The scopes inside one item, with the file's scope round them.

import { memoize } from '../../../base/memo';
import { isVariable } from '../../../ir/entity';
import { keyOfRecord } from '../../../ir/members';
import type { CType } from '../../../ir/types';
import type { Entity } from '../syntax/ast';
import { excludes, implies, type Condition } from '../syntax/conditions';
import type { Token } from '../syntax/tokens';
import type { FileScope } from './file-scope';
import { joinedEntity } from './joins';
import { partOf } from './type-operations';

interface Scope {
  /** That under which it was opened. */
  readonly condition: Condition;
  names: Map<string, Binding> | undefined;
  tags: Map<string, CType> | undefined;
  /** The unique names of its `__label__`s. */
  labels: Map<string, string> | undefined;
}

/** All declarations of a name in one scope share an entity. Each configuration has at most one of them. */
interface Binding {
  readonly entity: Entity;
  readonly conditions: readonly Condition[];
}

export interface ScopesState {
  readonly depth: number;
  readonly changes: number;
  readonly condition: Condition;
}

const SETTINGS_TRIED = 33;

export class Scopes {
  /** See `Item.ambiguousNames`. */
  readonly ambiguousNames = new Set<string>();
  /** See `Item.handles`. */
  readonly handles = new Set<string>();
  /** See `Item.foreignRecords`. */
  readonly foreignRecords = new Set<string>();
  private readonly stack: Scope[] = [];
  private readonly declaredNames = new Set<string>();
  /** What each declaration in a block has replaced, in order. */
  private readonly changes: { readonly scope: Scope; readonly name: string; readonly before: Binding | undefined }[] = [];
  /** By the offset of the declaring name, which hoisting may have copied. */
  private readonly written = new Map<number, Entity>();
  /** The parser asks about one name several times running. */
  private lastName = '';
  private lastEntity: Entity | undefined = undefined;

  /** `condition` is that of the code that is being parsed. */
  constructor(
    readonly file: FileScope,
    public condition: Condition,
    private readonly isHeader: boolean,
  ) {}

  /** It is 0 at file scope. */
  get depth(): number {
    return this.stack.length;
  }

  open(): void {
    this.stack.push({ condition: this.condition, names: undefined, tags: undefined, labels: undefined });
  }

  close(): void {
    this.stack.pop();
    this.lastName = '';
  }

  assume(condition: Condition): void {
    this.condition = condition;
    this.lastName = '';
  }

  /** What each alternative has declared is declared for sure. */
  leaveChoice(outer: Condition, alternatives: readonly Condition[]): void {
    this.assume(outer);
    const scope = this.stack.at(-1);
    for (const [name, { entity, conditions }] of scope?.names ?? []) {
      const holds = (given: Condition): boolean => conditions.some((condition) => implies(given, condition));
      if (scope && !holds(outer) && alternatives.every(holds))
        this.bind(scope, name, { entity, conditions: [...conditions, outer] });
    }
  }

  save(): ScopesState {
    return { depth: this.stack.length, changes: this.changes.length, condition: this.condition };
  }

  restore({ depth, changes, condition }: ScopesState): void {
    for (const { scope, name, before } of this.changes.splice(changes).reverse()) {
      if (before) scope.names?.set(name, before);
      else scope.names?.delete(name);
    }
    this.stack.length = depth;
    this.assume(condition);
  }

  lookup(name: string): Entity | undefined {
    if (name !== this.lastName) {
      this.lastEntity = this.lookupFrom(this.stack.length - 1, name);
      this.lastName = name;
    }
    return this.lastEntity;
  }

  /** Some block has declared the name. */
  hasDeclared(name: string): boolean {
    return this.declaredNames.has(name);
  }

  /** Pins the variables that match. File-scope names cannot be listed, so there a `*` is tried as a small number. */
  noteHiddenUse(pattern: string): void {
    const matcher = new RegExp(`^${pattern.replaceAll('$', '\\$').replaceAll('*', '.+')}$`);
    for (const name of this.declaredNames) if (matcher.test(name)) this.ambiguousNames.add(name);
    for (let setting = 0; setting < (pattern.includes('*') ? SETTINGS_TRIED : 1); setting++) {
      const entity = this.file.lookup(pattern.replaceAll('*', String(setting)), this.condition);
      if (entity?.storage === 'internal' && entity.kind !== 'typedef') this.ambiguousNames.add(entity.name);
    }
  }

  /** The type for which the name stands, if it is a typedef's. */
  typeNamed(name: string): CType | undefined {
    const entity = this.lookup(name);
    if (!entity) return this.file.standardType(name);
    return entity.kind === 'typedef' ? entity.type : undefined;
  }

  /** Gives the entity that the name has from here on. */
  declare(declared: Entity, nameToken?: Token): Entity {
    this.lastName = '';
    const { condition } = this;
    const scope = this.stack.at(-1);
    if (!scope) return this.file.declare(declared, condition);
    const { name } = declared;
    this.declaredNames.add(name);
    if (!declared.inHeader && declared.type.kind === 'pointer' && isUndefined(this.completed(declared.type.target)))
      this.handles.add(name);
    const sibling = condition === scope.condition ? undefined : scope.names?.get(name);
    const twin = nameToken?.origin === 'source' ? this.written.get(nameToken.start) : undefined;
    const entity =
      declared.storage === 'external'
        ? this.file.declareInBlock(forAllConfigurations(declared, condition))
        : shared(sibling?.entity ?? twin, declared);
    if (sibling && sibling.entity !== entity && (entity.storage !== 'external' || sibling.entity.storage !== 'external'))
      this.ambiguousNames.add(name);
    if (nameToken?.origin === 'source') this.written.set(nameToken.start, entity);
    this.bind(scope, name, { entity, conditions: [...(sibling?.conditions ?? []), condition] });
    return entity;
  }

  lookupTag(tag: string): CType | undefined {
    for (let level = this.stack.length - 1; level >= 0; level--) {
      const type = this.stack[level].tags?.get(tag);
      if (type) return type;
    }
    return this.file.lookupTag(tag, this.condition);
  }

  tagOfInnermostBlock(tag: string): CType | undefined {
    return this.stack.at(-1)?.tags?.get(tag);
  }

  declareTag(tag: string, type: CType): CType {
    const scope = this.stack.at(-1);
    if (!scope) return this.file.declareTag(tag, type, this.condition);
    (scope.tags ??= new Map()).set(tag, type);
    return type;
  }

  /** File-scope types never change, so one that was named before its definition finds its members by its tag. */
  completed(type: CType): CType {
    const key = this.isHeader ? undefined : keyOfRecord(type);
    if (key !== undefined && this.file.mayLackRecord(key, this.condition)) this.foreignRecords.add(key);
    if ((type.kind !== 'struct' && type.kind !== 'union') || type.record.members || type.record.tag === undefined) return type;
    const defined = this.file.lookupTag(type.record.tag, this.condition);
    return defined ? completedBy(type, defined) : type;
  }

  declareLabel(name: string, token: number): void {
    const scope = this.stack.at(-1);
    if (scope) (scope.labels ??= new Map()).set(name, `${name}#${token}`);
  }

  label(name: string): string {
    return this.stack.findLast((scope) => scope.labels?.has(name))?.labels?.get(name) ?? name;
  }

  private bind(scope: Scope, name: string, binding: Binding): void {
    this.changes.push({ scope, name, before: scope.names?.get(name) });
    (scope.names ??= new Map()).set(name, binding);
  }

  private lookupFrom(innermost: number, name: string): Entity | undefined {
    const { condition } = this;
    for (let level = innermost; level >= 0; level--) {
      const binding = this.stack[level].names?.get(name);
      if (!binding) continue;
      if (binding.conditions.some((each) => implies(condition, each))) return binding.entity;
      if (binding.conditions.every((each) => excludes(condition, each))) continue;
      const isUnconditional = implies(this.stack[level].condition, condition);
      if (this.lookupFrom(level - 1, name) || this.file.mayComeFromLibrary(name, binding.conditions, condition, isUnconditional))
        this.ambiguousNames.add(name);
      return binding.entity;
    }
    const entity = this.file.lookup(name, condition);
    const isStatic = entity?.kind === 'variable' && entity.storage === 'internal';
    if (isStatic && this.stack.length > 0 && this.file.mayBeForeign(name, condition)) this.ambiguousNames.add(name);
    return entity;
  }
}

const completedBy = memoize((type: CType, defined: CType): CType => ({ ...partOf(type, defined), spelling: type.spelling }), {
  dependsOn: (_type, defined) => [defined],
});

const isUndefined = (type: CType): boolean => type.kind === 'unknown' || (type.kind === 'struct' && !type.record.members);

/** The `extern` declarations of blocks are kept without their conditions, so only a certain one may make code unreachable. */
function forAllConfigurations(declared: Entity, condition: Condition): Entity {
  if (condition.size === 0 || !declared.attributes.has('noreturn')) return declared;
  return { ...declared, attributes: new Set([...declared.attributes].filter((attribute) => attribute !== 'noreturn')) };
}

/** Widens the entity that another configuration has for the name, so that it serves both. */
function shared(known: Entity | undefined, declared: Entity): Entity {
  const isAlike = known && known.storage !== 'external' && (known.kind === declared.kind || [known, declared].every(isVariable));
  return isAlike ? Object.assign(known, joinedEntity(known, declared)) : declared;
}
