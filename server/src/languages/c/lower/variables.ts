import type { Local, Span } from '../../../graph/flow-graph';
import { FIRST_GLOBAL, type VariableId } from '../../../graph/variables';
import type { Entity } from '../syntax/ast';
import { type Cell, type NameUse, nameUse, type Variable } from './draft';
import { layoutOf } from './layout';

/** The variables and the file-scope names of one definition. */
export class Variables {
  readonly all: Variable[] = [];
  readonly locals: Local[] = [{ name: 'result' }];
  readonly staticCells: Cell[] = [];
  readonly uses = new Map<string, NameUse>();
  /** What the enclosing blocks have declared so far, the hidden ones included. */
  readonly inScope: Variable[] = [];
  private readonly declaredInBlocks = new Map<Entity, Variable>();
  private readonly byName = new Map<string, Variable[]>();

  constructor(private readonly functionName: string) {}

  of(entity: Entity): Variable {
    if (hasFileScope(entity)) return (this.use(entity.name).variable ??= this.create(entity, entity.name));
    return this.declaredInBlocks.get(entity) ?? this.createInBlock(entity);
  }

  /** Brings a variable into scope. A scalar parameter gives the local that it arrives in. */
  declare(entity: Entity, declaration: { span: Span; scope: Span }, slot?: VariableId): Variable {
    const variable = slot === undefined ? this.of(entity) : this.createInBlock(entity, slot);
    if (!variable.key) for (const { id, path } of variable.cells) this.locals[id] = { name: entity.name + path, declaration };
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

  temporary(): VariableId {
    return this.locals.push({ name: 'temporary' }) - 1;
  }

  use(key: string): NameUse {
    let use = this.uses.get(key);
    if (!use) this.uses.set(key, (use = nameUse(key)));
    return use;
  }

  /** Pins the file-scope variable of this name, or lets unknown code call the function. */
  escape(name: string, reason: string): void {
    this.use(name).escapes ??= reason;
  }

  pin(entity: Entity, reason: string): void {
    if (isVariable(entity)) this.of(entity).pinned ??= reason;
    else if (entity.kind === 'function') this.escape(entity.name, reason);
  }

  /** Pins whatever the name may mean, among the variables that were declared so far and at file scope. */
  pinName(name: string, reason: string): void {
    for (const variable of this.byName.get(name) ?? []) variable.pinned ??= reason;
    this.escape(name, reason);
  }

  private createInBlock(entity: Entity, slot?: VariableId): Variable {
    const namesakes = this.byName.get(entity.name) ?? [];
    const key = entity.storage === 'static' ? `${this.functionName}/${entity.name}/${namesakes.length}` : undefined;
    const variable = this.create(entity, key, slot);
    if (key) this.use(key).variable = variable;
    this.declaredInBlocks.set(entity, variable);
    namesakes.push(variable);
    this.byName.set(entity.name, namesakes);
    return variable;
  }

  private create(entity: Entity, key: string | undefined, slot?: VariableId): Variable {
    const layout = layoutOf(entity);
    const owner: Variable = { entity, key, cells: [], stores: [], pinned: typeof layout === 'string' ? layout : undefined };
    for (const { path, type } of typeof layout === 'string' ? [] : layout) {
      const id = key ? FIRST_GLOBAL + this.staticCells.length : (slot ?? this.temporary());
      const cell = { id, owner, path, type };
      owner.cells.push(cell);
      if (key) this.staticCells.push(cell);
    }
    this.all.push(owner);
    return owner;
  }
}

export const isVariable = (entity: Entity): boolean => entity.kind === 'variable' || entity.kind === 'parameter';
export const hasFileScope = (entity: Entity): boolean => entity.storage === 'internal' || entity.storage === 'external';
export const isStatic = (entity: Entity): boolean => entity.kind === 'variable' && entity.storage !== 'automatic';
