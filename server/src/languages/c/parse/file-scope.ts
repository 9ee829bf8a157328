// The names and tags that are declared at file scope, in all configurations.

import { obtain, sameElements } from '../../../base/collections';
import { memoize } from '../../../base/memo';
import type { CType } from '../../../ir/types';
import { INCLUDING_FILE } from '../preprocess/includers';
import { type LibraryName, libraryName } from '../library/library';
import { STANDARD_TYPES } from '../library/standard-types';
import type { Environment, UnreadInclude } from '../preprocess/environment';
import type { Journal } from '../preprocess/journal';
import type { Table } from '../preprocess/table';
import type { Entity, UnreadHeader } from '../syntax/ast';
import { ALWAYS, commonPart, excludes, implies, sameCondition, type Condition } from '../syntax/conditions';
import { joinedEntity, joinedType } from './joins';
import { sameType, varied } from './type-operations';

/** What a name or a tag is declared as, in the configurations that meet the condition. */
interface Binding<Meaning> {
  readonly meaning: Meaning;
  readonly condition: Condition;
}

type Bindings<Meaning> = readonly Binding<Meaning>[];

export class FileScope {
  private readonly names: Table<Bindings<Entity>>;
  private readonly tags: Table<Bindings<CType>>;
  /** By a record's key, the configurations in which the project's own text defines it. */
  private readonly ownRecords: Table<readonly Condition[]>;
  /** What `extern` declarations in blocks say. */
  private readonly hidden: Table<Entity>;
  /** The undeclared names in the declarations that could not be parsed. */
  readonly unparsedNames: Table<true>;
  private lastUnread?: { headers: readonly UnreadInclude[]; use: Condition; worst: UnreadHeader | undefined };

  constructor(
    journal: Journal,
    private readonly environment: Environment,
  ) {
    this.names = journal.table({ same: sameBindings(sameEntity) });
    this.tags = journal.table({ same: sameBindings<CType>((left, right) => sameType(left, right)) });
    this.ownRecords = journal.table({ same: (left, right) => sameElements(left, right, sameCondition) });
    this.hidden = journal.table({ same: sameEntity });
    this.unparsedNames = journal.table({ same: Object.is });
  }

  lookup(name: string, use: Condition): Entity | undefined {
    const bindings = this.names.get(name);
    return bindings && this.meaningAt(bindings, use, entityAmong);
  }

  /** After the whole file has been read. */
  finalEntity(name: string): Entity | undefined {
    const [visible, hidden] = [this.lookup(name, ALWAYS), this.hidden.get(name)];
    return visible && hidden ? merged(hidden, visible) : (visible ?? hidden);
  }

  /** Gives the entity with all that earlier declarations have said. */
  declare(declared: Entity, condition: Condition): Entity {
    const bindings = this.names.get(declared.name) ?? [];
    const hasLinkage = declared.kind === 'variable' || declared.kind === 'function';
    const previous = hasLinkage ? bindings.findLast((binding) => implies(condition, binding.condition)) : undefined;
    const meaning = previous ? merged(previous.meaning, declared) : declared;
    this.names.set(declared.name, [
      ...bindings.filter((other) => !sameCondition(other.condition, condition)),
      { meaning, condition },
    ]);
    const entity = this.lookup(declared.name, condition);
    return entity?.kind === declared.kind ? entity : meaning;
  }

  declareInBlock(declared: Entity): Entity {
    const hidden = this.hidden.get(declared.name);
    const entity = hidden ? joinedEntity(hidden, merged(hidden, declared)) : declared;
    this.hidden.set(entity.name, entity);
    const visible = this.lookup(entity.name, ALWAYS);
    return visible ? merged(visible, entity) : entity;
  }

  standardType(name: string): CType | undefined {
    return STANDARD_TYPES.get(name);
  }

  /** What the library has of this name, where the headers that were included make it the library's. */
  libraryName(name: string): LibraryName | undefined {
    const known = libraryName(name);
    const isDeclared =
      known?.headers.length === 0 || known?.headers.some((header) => this.environment.standardHeaders.get(header));
    return isDeclared ? known : undefined;
  }

  /** Of the unread headers that a configuration with this code may have included, the one that is to be feared most. */
  unreadHeaderAt(use: Condition): UnreadHeader | undefined {
    const headers = this.environment.unreadHeaders.get();
    if (this.lastUnread?.headers !== headers || this.lastUnread.use !== use)
      this.lastUnread = { headers, use, worst: worstOf(headers, use) };
    return this.lastUnread.worst;
  }

  /** Stands for the includer, if that may have defined a macro of this name. */
  includerDefining(name: string, isKnownMacro: boolean): UnreadHeader | undefined {
    return this.environment.isMacroOfIncluder(name, isKnownMacro)
      ? { name: INCLUDING_FILE, kind: 'missing', isIncluded: true }
      : undefined;
  }

  /** Whether a configuration with the use may lack the file's own declarations of the name, and get one from a library. */
  mayBeForeign(name: string, use: Condition): boolean {
    const declared = (this.names.get(name) ?? []).map(({ condition }) => condition);
    return !isCovered(declared, use) && this.mayComeFromLibrary(name, declared, use, use.size === 0);
  }

  /** An unread header counts where it stands in for the declarations, or where no `#if` ties the use to them. */
  mayComeFromLibrary(name: string, declared: readonly Condition[], use: Condition, isUnconditional: boolean): boolean {
    const mayDeclare = ({ condition }: { condition: Condition }): boolean =>
      !excludes(condition, use) && (isUnconditional || declared.every((each) => excludes(each, condition)));
    return this.libraryName(name) !== undefined || this.environment.unreadHeaders.get().some(mayDeclare);
  }

  /** Whether the program may test the flags that floating-point operations raise. */
  get mayTestFloatingFlags(): boolean {
    return this.environment.hasUnknownPragma.get() || this.environment.standardHeaders.get('fenv.h') === true;
  }

  lookupTag(tag: string, use: Condition): CType | undefined {
    const bindings = this.tags.get(tag);
    return bindings && this.meaningAt(bindings, use, (types) => types.reduce((left, right) => joinedType(left, right)));
  }

  declareTag(tag: string, meaning: CType, condition: Condition): CType {
    const others = this.tags.get(tag)?.filter((other) => !implies(other.condition, condition)) ?? [];
    this.tags.set(tag, [...others, { meaning, condition }]);
    return meaning;
  }

  defineRecord(key: string, condition: Condition): void {
    if (this.environment.branch.get().isInLibrary) return;
    const others = this.ownRecords.get(key)?.filter((other) => !implies(other, condition)) ?? [];
    this.ownRecords.set(key, [...others, condition]);
  }

  /** Whether the project defines the record, but not in every configuration with the use. The others get it from elsewhere. */
  mayLackRecord(key: string, use: Condition): boolean {
    const defined = this.ownRecords.get(key);
    if (!defined || defined.some((condition) => implies(use, condition))) return false;
    return !isCovered(defined, this.environment.withStandIns(use, defined));
  }

  private meaningAt<Meaning>(bindings: Bindings<Meaning>, use: Condition, join: Join<Meaning>): Meaning | undefined {
    if (bindings.length === 1 && implies(use, bindings[0].condition)) return bindings[0].meaning;
    const conditions = bindings.map(({ condition }) => condition);
    return joinAt(bindings, this.environment.withStandIns(use, conditions), join);
  }
}

function worstOf(includes: readonly UnreadInclude[], use: Condition): UnreadHeader | undefined {
  const headers = includes
    .filter(({ condition }) => !excludes(condition, use))
    .map(({ name, kind, isIncluded, condition }) => ({ name, kind, isIncluded: isIncluded || goesWith(condition, use) }));
  const rank = ({ kind, isIncluded }: UnreadHeader): number => 2 * Number(isIncluded) + Number(kind === 'missing');
  return headers.sort((left, right) => rank(right) - rank(left)).at(0);
}

/** That both merely lack some flag, as most of a header may, does not tie them together. */
const goesWith = (header: Condition, use: Condition): boolean =>
  (header.size > 0 && implies(use, header)) || [...commonPart(header, use).values()].some((answer) => answer !== false);

/** It is told whether every configuration with the use has one of the declarations. */
type Join<Meaning> = (meanings: Meaning[], isCertain: boolean) => Meaning;

/** The joins that have been asked for, by which bindings take part. Equal questions get the same object. */
const joinsOf = memoize((_bindings: Bindings<unknown>) => new Map<string, unknown>());

function joinAt<Meaning>(bindings: Bindings<Meaning>, use: Condition, join: Join<Meaning>): Meaning | undefined {
  if (bindings.length === 1 && implies(use, bindings[0].condition)) return bindings[0].meaning;
  const possible = bindings.filter(({ condition }) => !excludes(condition, use));
  if (possible.length === 0) return undefined;
  const isCertain = isCovered(
    possible.map(({ condition }) => condition),
    use,
  );
  const key = `${isCertain} ${possible.map((binding) => bindings.indexOf(binding)).join()}`;
  return obtain(joinsOf(bindings), key, () =>
    join(
      possible.map(({ meaning }) => meaning),
      isCertain,
    ),
  ) as Meaning;
}

/** It tries both answers to a few questions, which is enough for a group with a declaration in each branch. */
function isCovered(conditions: readonly Condition[], use: Condition, splits = 4): boolean {
  const possible = conditions.filter((condition) => !excludes(condition, use));
  if (possible.some((condition) => implies(use, condition))) return true;
  const [question] = [...(possible[0] ?? [])].find(([key, answer]) => answer === !!answer && !use.has(key)) ?? [];
  if (question === undefined || splits === 0 || possible.length < 2) return false;
  return [true, false].every((answer) => isCovered(possible, new Map(use).set(question, answer), splits - 1));
}

/** Where no declaration is certain, another configuration may get the name from a system header. */
function entityAmong(entities: readonly Entity[], isCertain: boolean): Entity {
  const entity = entities.reduce(joinedEntity);
  if (isCertain || entity.kind === 'variable') return entity;
  if (entity.kind === 'function') return joinedEntity(entity, { ...entity, attributes: new Set() });
  const type = { ...joinedType(entity.type, STANDARD_TYPES.get(entity.name) ?? entity.type), spelling: entity.type.spelling };
  return { ...entity, type: type.kind === 'unknown' ? type : varied(type, false), varies: true, value: undefined };
}

const sameBindings =
  <Meaning>(same: (left: Meaning, right: Meaning) => boolean) =>
  (left: Bindings<Meaning>, right: Bindings<Meaning>): boolean =>
    sameElements(left, right, (one, other) => same(one.meaning, other.meaning) && sameCondition(one.condition, other.condition));

function merged(earlier: Entity, later: Entity): Entity {
  if (earlier.kind !== later.kind) return later;
  const keepsPrototype = later.type.kind === 'function' && !later.type.parameters && earlier.type.kind === 'function';
  const type = keepsPrototype ? earlier.type : later.type;
  return {
    name: later.name,
    kind: later.kind,
    type: earlier.type.varies ? varied(type, earlier.type.volatile) : type,
    storage: earlier.storage === 'internal' ? 'internal' : later.storage,
    threadLocal: earlier.threadLocal || later.threadLocal,
    attributes: earlier.attributes.size === 0 ? later.attributes : new Set([...earlier.attributes, ...later.attributes]),
    varies: earlier.varies || later.varies,
    inHeader: earlier.inHeader || later.inHeader,
    value: undefined,
  };
}

function sameEntity(left: Entity, right: Entity): boolean {
  return (
    left.kind === right.kind &&
    left.storage === right.storage &&
    left.threadLocal === right.threadLocal &&
    left.varies === right.varies &&
    left.inHeader === right.inHeader &&
    left.value === right.value &&
    sameType(left.type, right.type) &&
    left.attributes.size === right.attributes.size &&
    [...left.attributes].every((attribute) => right.attributes.has(attribute))
  );
}
