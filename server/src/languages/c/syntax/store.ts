import type { Declaration, Declarator, Expression, FunctionDefinition, Item } from './ast';
import type { CType } from '../../../ir/types';

/** The syntax behind a `Site`. */
export type Store = { readonly item: Item; readonly definition: FunctionDefinition | Declaration } &
  /** The node is an assignment or an increment. */
  (
    | { readonly kind: 'assignment'; readonly node: Expression }
    | { readonly kind: 'initializer'; readonly declaration: Declaration; readonly declarator: Declarator }
    /** The type is that of the parameter, or of the function's result. */
    | { readonly kind: 'argument' | 'result'; readonly node: Expression; readonly type: CType }
  );

export type StoreOf<Kind extends Store['kind']> = Store & { readonly kind: Kind };
