// The scopes inside one item, with the file's scope round them.

import type { Entity } from '../syntax/ast';
import type { Branch } from '../preprocess/branches';
import type { CType } from '../../../ir/types';
import type { FileScope } from './file-scope';
import { isRisky, partOf } from './type-operations';

interface Scope {
  names: Map<string, Entity> | undefined;
  tags: Map<string, CType> | undefined;
  /** The unique names of its `__label__`s. */
  labels: Map<string, string> | undefined;
}

export class Scopes {
  private readonly stack: Scope[] = [];
  /** The parser asks about one name several times running. */
  private lastName = '';
  private lastEntity: Entity | undefined = undefined;

  constructor(
    readonly file: FileScope,
    private readonly branch: Branch,
  ) {}

  /** It is 0 at file scope. */
  get depth(): number {
    return this.stack.length;
  }

  open(): void {
    this.stack.push({ names: undefined, tags: undefined, labels: undefined });
  }

  close(): void {
    this.closeTo(this.stack.length - 1);
  }

  closeTo(depth: number): void {
    while (this.stack.length > depth) this.stack.pop();
    this.lastName = '';
  }

  lookup(name: string): Entity | undefined {
    if (name !== this.lastName) {
      this.lastEntity = this.lookupInBlocks(name) ?? this.file.lookup(name, this.branch);
      this.lastName = name;
    }
    return this.lastEntity;
  }

  /** The type for which the name stands, if it is a typedef's. */
  typeNamed(name: string): CType | undefined {
    const entity = this.lookup(name);
    if (!entity) return this.file.standardType(name);
    return entity.kind === 'typedef' ? entity.type : undefined;
  }

  /** See `TypeJudge`. */
  isRiskyType(name: string, standsAsType: boolean): boolean {
    const entity = this.lookupInBlocks(name);
    return entity ? entity.kind === 'typedef' && isRisky(entity.type) : this.file.isRiskyType(name, standsAsType);
  }

  /** Gives the entity that the name has from here on. */
  declare(declared: Entity): Entity {
    this.lastName = '';
    const scope = this.stack.at(-1);
    if (!scope) return this.file.declare(declared, this.branch);
    const entity = declared.storage === 'external' ? this.file.declareInBlock(declared) : declared;
    (scope.names ??= new Map()).set(entity.name, entity);
    return entity;
  }

  lookupTag(tag: string): CType | undefined {
    for (let level = this.stack.length - 1; level >= 0; level--) {
      const type = this.stack[level].tags?.get(tag);
      if (type) return type;
    }
    return this.file.lookupTag(tag);
  }

  tagOfInnermostBlock(tag: string): CType | undefined {
    return this.stack.at(-1)?.tags?.get(tag);
  }

  declareTag(tag: string, type: CType): CType {
    const scope = this.stack.at(-1);
    if (!scope) return this.file.declareTag(tag, type);
    (scope.tags ??= new Map()).set(tag, type);
    return type;
  }

  /** File-scope types never change, so one that was named before its definition finds its members by its tag. */
  completed(type: CType): CType {
    if ((type.kind !== 'struct' && type.kind !== 'union') || type.record.members || type.record.tag === undefined) return type;
    const defined = this.file.lookupTag(type.record.tag);
    return defined ? { ...partOf(type, defined), spelling: type.spelling } : type;
  }

  declareLabel(name: string, token: number): void {
    const scope = this.stack.at(-1);
    if (scope) (scope.labels ??= new Map()).set(name, `${name}#${token}`);
  }

  label(name: string): string {
    return this.stack.findLast((scope) => scope.labels?.has(name))?.labels?.get(name) ?? name;
  }

  private lookupInBlocks(name: string): Entity | undefined {
    for (let level = this.stack.length - 1; level >= 0; level--) {
      const entity = this.stack[level].names?.get(name);
      if (entity) return entity;
    }
    return undefined;
  }
}
