// What a definition does with functions and with static variables. Whole-program decisions see a definition only through its
// summary, so an edit that leaves the summary equal leaves them valid.

import type { Definition, Hazard } from '../ir/ir';

export interface Summary {
  /** Present where the definition is a function. */
  readonly parameterCount?: number;
  readonly conditions: Definition['conditions'];
  readonly hazards: ReadonlySet<Hazard>;
  /** The definition has opaque code that may name any static and any function of its file. */
  readonly namesAnything: boolean;
  readonly uses: readonly NameUse[];
  readonly pointers: PointerSummary;
}

export interface PointerSummary {
  /** What the function's own code does with what each parameter points to. */
  readonly parameters: readonly ParameterUse[];
  readonly calls: readonly PointerCall[];
  /** The functions of which some call passes no object that is followed. */
  readonly plainCallees: readonly string[];
}

export interface ParameterUse {
  /** The pointer is kept, returned, or reaches what is not modelled. */
  readonly escapes: boolean;
  readonly reads: boolean;
  readonly writes: boolean;
  /** The shape of the scalar that every returning run has stored, if there is one. */
  readonly overwrites: string | undefined;
}

export interface PointerCall {
  readonly callee: string;
  readonly arguments: readonly {
    /** A parameter's index stands for what that points to. The higher numbers are the caller's own objects. */
    readonly objects: readonly number[];
    /** It points to none but the caller's own objects, and no other argument points to those. */
    readonly isPrivate: boolean;
  }[];
}

/** What one definition does with one name. */
export interface NameUse {
  /** The name, or the key of a static local. */
  readonly key: string;
  /** Present where the definition declares or uses the name as a variable. */
  variable?: { readonly isStaticLocal: boolean; readonly isThreadLocal: boolean; readonly pinned?: string };
  /** Why the name escapes, if it does: a variable is then pinned, and a function may be called by unknown code. */
  escapes?: string;
  isDefined: boolean;
  /** An expression refers to the name. A function's calls to itself do not count. */
  isReferenced: boolean;
  isRead: boolean;
  /** The number of arguments in the calls to the name. Where calls disagree, the name escapes. */
  arity?: number;
  isSpawned: boolean;
  /** The definition uses the variable only as the handle of spawns and joins. */
  isHandle: boolean;
}

/** An empty entry. It has every property, since linking reads all entries after each edit and V8 is fastest on one shape. */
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
