// What a definition does with the names that outlive it. Whole-program decisions see a definition only through its
// summary, so an edit that leaves the summary equal leaves them valid.

import type { Definition, Hazard } from '../ir/ir';

export interface Summary {
  /** Of a function. */
  readonly parameterCount?: number;
  readonly conditions: Definition['conditions'];
  readonly hazards: ReadonlySet<Hazard>;
  /** It holds code that may name any static and any function of its file. */
  readonly namesAnything: boolean;
  readonly uses: readonly NameUse[];
}

export interface NameUse {
  /** The name, or the key of a static local. */
  readonly key: string;
  /** Where the definition declares or names it as a variable. */
  variable?: { readonly isStaticLocal: boolean; readonly isThreadLocal: boolean; readonly pinned?: string };
  /** Why a variable of this name is pinned. A function of this name may be called by unknown code. */
  escapes?: string;
  isDefined: boolean;
  /** It is named in an expression, other than in its own definition. */
  isReferenced: boolean;
  isRead: boolean;
  /** With how many arguments it is called. */
  arity?: number;
  isSpawned: boolean;
  /** Only the creation and the joining of threads name it here. */
  isHandle: boolean;
}

/** Every property is there from the start, since linking reads all uses after each edit, and objects of one shape read fastest. */
export function nameUse(key: string): NameUse {
  return {
    key,
    variable: undefined,
    escapes: undefined,
    isDefined: false,
    isReferenced: false,
    isRead: false,
    arity: undefined,
    isSpawned: false,
    isHandle: false,
  };
}
