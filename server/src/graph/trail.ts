// What a procedure does with memory, where its edges do not show it. No verdict depends on this: it lets hovers, explanations
// and slices name what a pointer leads to, follow what is not tracked, and say where they stop.

import type { Occurrence, Span } from './flow-graph';
import type { VariableId } from './variables';

export interface Trail {
  /** The calls, the stores, and whatever else reads memory that is not tracked. */
  readonly steps: readonly Step[];
  readonly mentions: readonly Mention[];
  readonly objects: readonly MemoryObject[];
  /** Where each step lies among the basic blocks. */
  readonly points: ReadonlyMap<Step, { readonly block: number; readonly index: number }>;
  /** For each block, from the entry on. Absent where branches run in parallel, so that steps have no order. */
  readonly successors?: readonly (readonly number[])[];
}

/** A variable, the blocks of one allocating call, or what a parameter points to. */
export interface MemoryObject {
  readonly kind: 'variable' | 'block' | 'pointee';
  /** Of the variable, the allocating function or the parameter. */
  readonly name: string;
  /** Of a block: the call. */
  readonly origin?: Span;
  readonly parameter?: VariableId;
  /** Of a static whose address escapes: the same in each procedure that names it. */
  readonly symbol?: string;
  /** The edges show all that happens to it. */
  readonly isTracked: boolean;
  /** Why other code may use it at any time, as a clause, and the text of this procedure that is to blame. */
  readonly escape?: { readonly why: string; readonly span?: Span };
}

/** What one access may touch. */
export interface Reach {
  readonly objects: readonly MemoryObject[];
  /** It may also touch memory of which nothing is known. */
  readonly isOpen: boolean;
  /** The member of a struct that it keeps to. */
  readonly member?: string;
}

export interface Step {
  /** The very object that is the span of its edges. The steps of a macro may share one. */
  readonly span: Span;
  readonly kind: 'store' | 'declaration' | 'call' | 'other';
  /** A store's target as users write it, or a callee's name. */
  readonly name?: string;
  /** An index into `Procedure.sites`. */
  readonly site?: number;
  /** It stores a constant, which may be there to erase a secret. */
  readonly mayBeWipe?: boolean;
  readonly reads: readonly Reach[];
  readonly writes: readonly Reach[];
  /** Of a call that is followed: for each parameter, whether it may read and write through that. */
  readonly parameters: readonly { readonly reads: boolean; readonly writes: boolean }[];
}

/** An expression in the source that names memory. */
export interface Mention extends Reach, Pick<Occurrence, 'name' | 'span' | 'role'> {
  /** It has an index or a pointer. */
  readonly isIndirect: boolean;
  /** It is all of one variable of the graph. */
  readonly isWhole: boolean;
}
