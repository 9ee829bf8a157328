// The names and tags that are declared at file scope, and what compiled-out code says about them.

import { obtain } from '../../../base/collections';
import type { Entity } from '../syntax/ast';
import { type LibraryName, libraryName } from '../library/library';
import { encloses, sameBranch, type Branch } from '../preprocess/branches';
import { tagKey, type Environment } from '../preprocess/environment';
import type { Journal, Table } from '../preprocess/journal';
import type { OtherText } from '../unparsed/other-text';
import type { CType } from '../../../ir/types';
import { mayChangeType, restrictingAttributes } from '../unparsed/risks';
import { STANDARD_TYPES } from '../library/standard-types';
import { isRisky, sameType, varied } from './type-operations';
import { NAMED_LITERALS } from './constants';

interface Binding {
  readonly entity: Entity;
  /** Of a typedef or an enumerator. Outside it, another configuration may get the name from a system header. */
  readonly branch: Branch | undefined;
}

export class FileScope {
  private readonly names: Table<Binding>;
  private readonly tags: Table<CType>;
  /** What `extern` declarations in blocks say. */
  private readonly hidden: Table<Entity>;
  /** For a name that a macro gives a typedef in other configurations, the typedef's name in this one. */
  private readonly renamings: Table<string>;
  /** Which names and texts are risky. The answers hold for one chunk, whose look-ups were recorded, and until it declares a type. */
  private readonly risks = new Map<string | OtherText, boolean>();
  private risksChunk = 0;

  constructor(
    private readonly journal: Journal,
    private readonly environment: Environment,
  ) {
    this.names = journal.table({
      same: (left, right) => sameEntity(left.entity, right.entity) && sameBranch(left.branch, right.branch),
    });
    this.tags = journal.table({ same: (left, right) => sameType(left, right) });
    this.hidden = journal.table({ same: sameEntity });
    this.renamings = journal.table();
  }

  lookup(name: string, from: Branch): Entity | undefined {
    const binding = this.names.get(name);
    return binding && this.inAllConfigurations(binding.entity, binding.branch !== undefined && !encloses(binding.branch, from));
  }

  /** After the whole file has been read. */
  finalEntity(name: string): Entity | undefined {
    const visible = this.names.get(name)?.entity;
    const hidden = this.hidden.get(name);
    const entity = visible && hidden ? merged(hidden, visible) : (visible ?? hidden);
    return entity && this.inAllConfigurations(entity, false);
  }

  /** Gives the entity with all that earlier declarations have said. */
  declare(declared: Entity, branch: Branch): Entity {
    const hasLinkage = declared.kind === 'variable' || declared.kind === 'function';
    const previous = hasLinkage ? this.names.get(declared.name)?.entity : undefined;
    const entity = previous ? merged(previous, declared) : declared;
    if (entity.kind === 'typedef') this.risks.clear();
    this.names.set(entity.name, { entity, branch: hasLinkage || !branch.parent ? undefined : branch });
    return this.inAllConfigurations(entity, false);
  }

  declareInBlock(declared: Entity): Entity {
    const hidden = this.hidden.get(declared.name);
    const entity = hidden ? merged(hidden, declared) : declared;
    this.hidden.set(entity.name, entity);
    const visible = this.names.get(entity.name)?.entity;
    return this.inAllConfigurations(visible ? merged(visible, entity) : entity, false);
  }

  noteRenaming(name: string, otherName: string): void {
    this.risks.clear();
    this.renamings.set(otherName, name);
  }

  standardType(name: string): CType | undefined {
    const type = STANDARD_TYPES.get(name);
    return type && this.typeInAllConfigurations(type, this.otherTypedefs(name));
  }

  /** What the library has of this name, where the headers that were included make it the library's. */
  libraryName(name: string): LibraryName | undefined {
    const known = libraryName(name);
    const isDeclared =
      known?.headers.length === 0 || known?.headers.some((header) => this.environment.standardHeaders.get(header));
    return isDeclared ? known : undefined;
  }

  /** Whether the program may test the flags that floating-point operations raise. */
  get mayTestFloatingFlags(): boolean {
    return this.environment.hasUnknownPragma.get() || this.environment.standardHeaders.get('fenv.h') === true;
  }

  lookupTag(tag: string): CType | undefined {
    const type = this.tags.get(tag);
    return type && this.typeInAllConfigurations(type, this.otherTexts(tagKey(tag)));
  }

  declareTag(tag: string, type: CType): CType {
    this.tags.set(tag, type);
    return this.typeInAllConfigurations(type, this.otherTexts(tagKey(tag)));
  }

  /** One of the names is not the system's, and no configuration declares it, as far as its headers are read. */
  lacksAny(names: ReadonlySet<string> | undefined): boolean {
    for (const name of names ?? []) {
      if (this.libraryName(name) || STANDARD_TYPES.has(name) || NAMED_LITERALS.has(name) || RESERVED.test(name)) continue;
      if (!this.names.get(name) && this.otherTexts(name).length === 0) return true;
    }
    return false;
  }

  /** See `TypeJudge`. */
  isRiskyType(name: string, standsAsType: boolean): boolean {
    return obtain(this.presentRisks(), standsAsType ? name : ` ${name}`, () => this.leadsToRisk(name, standsAsType, new Set()));
  }

  private presentRisks(): Map<string | OtherText, boolean> {
    if (this.risksChunk !== this.journal.recordingNumber) this.risks.clear();
    this.risksChunk = this.journal.recordingNumber;
    return this.risks;
  }

  private leadsToRisk(name: string, standsAsType: boolean, visited: Set<string>): boolean {
    if (visited.has(name)) return false;
    const entity = this.names.get(name)?.entity;
    if (entity && entity.kind !== 'typedef') return false;
    const type = entity?.type ?? STANDARD_TYPES.get(name);
    const original = type ? undefined : this.renamings.get(name);
    if (original !== undefined) return this.leadsToRisk(original, false, visited.add(name));
    if (!type && !standsAsType) return false;
    const others = this.otherTypedefs(name);
    if ((type ? isRisky(type) : others.length === 0) || visited.add(name).size > MAX_FOLLOWED_TYPEDEFS) return true;
    return others.some((text) => mayChangeType(text, (word, isType) => this.leadsToRisk(word, isType, visited)));
  }

  private otherTexts(key: string): readonly OtherText[] {
    const declarations = this.environment.otherDeclarations.get(key);
    if (!declarations) return NO_TEXTS;
    // A header that was compiled after all has told the truth about itself then.
    return declarations
      .filter(({ header }) => header === undefined || !this.environment.visits.get(header)?.wasCompiled)
      .map(({ text }) => text);
  }

  /** Other text only seems to declare a type's name, as that of a parameter's type does. */
  private otherTypedefs(name: string): readonly OtherText[] {
    const texts = this.otherTexts(name);
    return texts.length === 0 ? texts : texts.filter(({ names }) => names.has('typedef'));
  }

  private typeInAllConfigurations(type: CType, others: readonly OtherText[]): CType {
    if (others.length === 0) return type;
    const isRiskyText = (text: OtherText): boolean =>
      obtain(this.presentRisks(), text, () => mayChangeType(text, (name, standsAsType) => this.isRiskyType(name, standsAsType)));
    return varied(type, others.some(isRiskyText));
  }

  private inAllConfigurations(entity: Entity, isConditional: boolean): Entity {
    const others = entity.kind === 'typedef' ? this.otherTypedefs(entity.name) : this.otherTexts(entity.name);
    if (others.length === 0 && !isConditional) return entity;
    const attributes = new Set([...entity.attributes, ...others.flatMap(restrictingAttributes)]);
    if (others.length > 0) attributes.delete('noreturn');
    const type =
      entity.type.kind === 'function'
        ? { ...entity.type, result: varied(entity.type.result, false) }
        : varied(this.typeInAllConfigurations(entity.type, others), false);
    return { ...entity, type, attributes, varies: true, value: undefined };
  }
}

/** Names of the system, such as `_isatty` and `_I64_MAX`. */
const RESERVED = /^(offsetof$|_[a-z]|_U?I\d+_M)/;
const NO_TEXTS: readonly OtherText[] = [];
const MAX_FOLLOWED_TYPEDEFS = 32;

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
