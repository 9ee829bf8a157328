// What lowering gives and linking takes. A draft knows only its own item, so it assumes that every static can be
// tracked and that every function it calls is defined, and it records what would make that wrong.

import type { Occurrence, Procedure, Site, Statement } from '../../../graph/flow-graph';
import type { OccurrenceFacts, Removability, SiteFacts, StatementFacts } from '../../../graph/source-facts';
import type { VariableId } from '../../../graph/variables';
import type { Entity, Item } from '../syntax/ast';
import type { Store } from '../syntax/store';
import type { CType } from '../../../ir/types';

export interface Draft {
  readonly item: Item;
  readonly definition: Item['definitions'][number];
  /** A function's body, or a declaration's initialisers. */
  readonly code?: Code;
  readonly names: readonly NameUse[];
  /** The statics that it declares or names, and its own locals. */
  readonly variables: readonly Variable[];
  readonly hazards: ReadonlySet<Hazard>;
}

/** Calls and spawns name their callee by its key, and the number of a static is `FIRST_GLOBAL` plus an index into `staticCells`. */
export interface Code extends Omit<Procedure, 'symbol' | 'sites' | 'statements' | 'occurrences'> {
  /** The key of the function, or of the first variable that is initialised. */
  readonly owner: string;
  readonly sites: readonly DraftSite[];
  readonly statements: readonly (Statement & StatementFacts)[];
  readonly occurrences: readonly DraftOccurrence[];
  readonly staticCells: readonly Cell[];
  /** One for each site. */
  readonly stores: readonly Store[];
  /** For each handle of a thread, the key of its variable if that is a static. */
  readonly handles: readonly (string | undefined)[];
}

export interface DraftSite extends Site, SiteFacts {
  readonly removal: () => Removability;
}

export interface DraftOccurrence {
  readonly occurrence: Occurrence & OccurrenceFacts;
  readonly owner: Variable;
  readonly type: CType;
}

/** A C object with a name. */
export interface Variable {
  readonly entity: Entity;
  /** Of a static: its name, and for a static local its function's too. */
  readonly key?: string;
  /** One for a scalar, and one for each scalar in a struct. None where its declaration rules out tracking it. */
  readonly cells: Cell[];
  readonly stores: Store[];
  /** Why it cannot be tracked, as a clause. */
  pinned?: string;
  /** Of a static that is defined here, and that no initialiser's procedure sets: what it holds when the program starts. */
  initialValue?: bigint | 'implicit' | 'unknown';
}

/** A variable of the flow graph. */
export interface Cell {
  readonly id: VariableId;
  readonly owner: Variable;
  /** What follows the owner's name: nothing, or `.size.height`. */
  readonly path: string;
  readonly type: CType;
}

/** All that one draft does with a name that outlives it. */
export interface NameUse {
  readonly key: string;
  /** Why a variable of this name is pinned. A function of this name may be called by unknown code. */
  escapes?: string;
  /** Where the draft declares or names it as a variable. */
  variable?: Variable;
  isDefined: boolean;
  /** It is named in an expression, other than in its own definition. */
  isReferenced: boolean;
  /** Some edge reads the variable. */
  isRead: boolean;
  /** With how many arguments it is called, or started as a thread. */
  arity?: number;
  isSpawned: boolean;
}

/** Every property is there from the start, since linking reads all uses after each edit, and objects of one shape read fastest. */
export function nameUse(key: string, escapes?: string): NameUse {
  return {
    key,
    escapes,
    variable: undefined,
    isDefined: false,
    isReferenced: false,
    isRead: false,
    arity: undefined,
    isSpawned: false,
  };
}

export type Hazard =
  /** It holds code that may name any static and any function of its file. */
  | 'names anything'
  | 'jumps between calls'
  | 'nests a function'
  | 'uses OpenMP'
  /** Something in it was assumed, so a faint assignment may be missed. */
  | 'inexact';
