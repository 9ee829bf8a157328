import { appended, obtain } from '../../../base/collections';
import { type Entity, hasFileScope } from '../../../ir/entity';
import type { Place, Variable, VariableIndex } from '../../../ir/ir';
import type { CType } from '../../../ir/types';

type GrowingVariable = { -readonly [Key in keyof Variable]: Variable[Key] };

const ANY_TYPE: CType = { kind: 'unknown' };

/** The variables of one definition, and which of them are in scope. */
export class Variables {
  readonly all: GrowingVariable[] = [];
  /** What the enclosing blocks have declared so far, the hidden ones included. */
  readonly inScope: VariableIndex[] = [];
  /** A file-scope variable has several entities, so it goes by its name. */
  private readonly indices = new Map<Entity | string, VariableIndex>();
  private readonly localsByName = new Map<string, VariableIndex[]>();

  constructor(private readonly functionName: string) {
    this.temporary();
  }

  indexOf(entity: Entity): VariableIndex {
    return obtain(this.indices, hasFileScope(entity) ? entity.name : entity, () => this.create(entity));
  }

  placeOf(variable: VariableIndex): Place {
    return { kind: 'variable', variable, type: this.all[variable].entity?.type ?? ANY_TYPE };
  }

  nameOf(variable: VariableIndex): string {
    return this.all[variable].entity?.name ?? '';
  }

  /** Brings a variable into scope. */
  declare(entity: Entity, declaration: Variable['declaration']): VariableIndex {
    const variable = this.indexOf(entity);
    if (entity.storage === 'automatic') this.all[variable].declaration = declaration;
    if (!hasFileScope(entity)) this.inScope.push(variable);
    return variable;
  }

  /** Forgets, afterwards, what `lower` declares. */
  scoped<Result>(lower: () => Result): Result {
    const { length } = this.inScope;
    const result = lower();
    this.inScope.length = length;
    return result;
  }

  temporary(): VariableIndex {
    return this.all.push({ entity: undefined, key: undefined, declaration: undefined, initialValue: undefined }) - 1;
  }

  /** Those in scope that have one of the names. */
  inScopeAmong(names: ReadonlySet<string>): VariableIndex[] {
    return this.inScope.filter((variable) => names.has(this.nameOf(variable)));
  }

  /** Every variable of this name that a block has declared so far. */
  localsNamed(name: string): readonly VariableIndex[] {
    return this.localsByName.get(name) ?? [];
  }

  private create(entity: Entity): VariableIndex {
    const { name, storage } = entity;
    const variable = this.temporary();
    this.all[variable].entity = entity;
    if (hasFileScope(entity)) this.all[variable].key = name;
    else if (storage === 'static') this.all[variable].key = `${this.functionName}/${name}/${this.localsNamed(name).length}`;
    if (!hasFileScope(entity)) this.localsByName.set(name, appended(this.localsByName.get(name), variable));
    return variable;
  }
}
