// The intermediate representation of C: basic blocks of instructions on places, as plain data. It says what the code
// does, and not which variables can be tracked. `print.ts` shows it as text, and `validate.ts` checks its invariants.

import type { Range } from '../graph/expression';
import type { Site as GraphSite, Span, UseReason } from '../graph/flow-graph';
import type { OccurrenceFacts, SiteFacts, StatementFacts } from '../graph/source-facts';
import type { Entity } from './entity';
import type { CType } from './types';

/** One top-level definition. It knows nothing of the others, and its spans count from its own start. */
export interface Definition {
  /** The code of a `declaration` is its initialisers. That of `unparsed` text is one opaque instruction. */
  readonly kind: 'function' | 'declaration' | 'unparsed';
  /** The function, or the first variable that is initialised. */
  readonly name?: { readonly text: string; readonly span: Span };
  readonly span: Span;
  /** What holds of the configurations that have it, one clause each. */
  readonly conditions: readonly string[];
  readonly parameterCount: number;
  /** Of a function that has one head in all configurations, which no macro writes. */
  readonly plainHead?: { readonly hasResult: boolean };
  /** The result, the parameters, and then the rest. */
  readonly variables: readonly Variable[];
  /** Its own body first, then one for each branch of its parallel instructions. */
  readonly bodies: readonly Body[];
  readonly sites: readonly Site[];
  readonly statements: readonly Statement[];
  readonly occurrences: readonly Occurrence[];
  readonly hazards: ReadonlySet<Hazard>;
}

/** What a definition may do that its instructions cannot show. */
export type Hazard =
  | 'jumps between calls'
  | 'nests a function'
  | 'uses OpenMP'
  | 'has an unknown pragma'
  | 'raises floating-point flags'
  | 'works on registers'
  /** The instructions allow more than the code can do, so a faint assignment may be missed. */
  | 'approximates';

/** An index into `Definition.variables`. */
export type VariableIndex = number;

export interface Variable {
  /** Absent for the result and for temporaries. */
  readonly entity?: Entity;
  /** Of a static: its name, and for a static local its function's too. */
  readonly key?: string;
  /** Of a local. */
  readonly declaration?: { readonly span: Span; readonly scope: Span };
  /** Of a static that is defined here: what it holds when the program starts. `assigned` is by this definition's code. */
  readonly initialValue?: bigint | 'zero' | 'unknown' | 'assigned';
}

/** Names memory. */
export type Place = { readonly type: CType } & (
  | { readonly kind: 'variable'; readonly variable: VariableIndex }
  | { readonly kind: 'deref'; readonly pointer: Value }
  | { readonly kind: 'member'; readonly of: Place; readonly name: string }
  | { readonly kind: 'index'; readonly of: Place; readonly index: Value }
);

/** It has no effects: calls, stores and volatile reads are instructions of their own. */
export type Value =
  | { readonly kind: 'literal'; readonly value: bigint }
  | { readonly kind: 'load'; readonly place: Place }
  | { readonly kind: 'address'; readonly place: Place }
  /** A function's address, or what an undeclared name stands for. */
  | { readonly kind: 'symbol'; readonly name: string }
  /** Where `range` is given, the operator is that of mathematics while its operands and result lie in it. */
  | { readonly kind: 'operation'; readonly operator: string; readonly operands: readonly Value[]; readonly range?: Range }
  /** A pointer, moved by a number of elements within the object that it points into. */
  | { readonly kind: 'offset'; readonly operands: readonly [Value, Value] }
  | Conversion
  /** A struct, by its members. Those that are left out are zero. */
  | { readonly kind: 'aggregate'; readonly members: ReadonlyMap<string, Value> }
  /** Some value, which may depend on the operands. Not every run needs to evaluate them. */
  | { readonly kind: 'unknown'; readonly operands: readonly Value[] }
  /** What a variable holds before its first assignment. */
  | { readonly kind: 'unset' };

export interface Conversion {
  readonly kind: 'convert';
  readonly operands: readonly [Value];
  readonly type: CType;
  /** Where given, it keeps the values in this range. */
  readonly range?: Range;
  /** It keeps all that its operand's type holds on every target, and so every constant, as from `long` to `int`. */
  readonly keepsConstants?: boolean;
}

export type Instruction = Assign | Use | Call | Spawn | Join | Parallel | Opaque;

export interface Assign {
  readonly kind: 'assign';
  readonly place: Place;
  readonly value: Value;
  /** False where the place may keep its old value. */
  readonly overwrites: boolean;
  /** It starts the variable's life, so the variable is not referenced by it. */
  readonly initializes: boolean;
  /** An index into `Definition.sites`. */
  readonly site?: number;
  readonly span: Span;
}

/** Evaluates values that have to stay, whatever becomes of them. */
export interface Use {
  readonly kind: 'use';
  readonly values: readonly Value[];
  readonly reason: UseReason;
  readonly span: Span;
}

export interface Call {
  readonly kind: 'call';
  readonly callee: Callee;
  readonly arguments: readonly Value[];
  /** A temporary. */
  readonly result?: VariableIndex;
  readonly span: Span;
}

export type Callee =
  /** The program may define it. Each argument is a load of a temporary, and any for `...` are in a `use` before the call. */
  | { readonly kind: 'declared'; readonly name: string }
  /** A function of the library, or an undeclared name. */
  | { readonly kind: 'outside'; readonly name: string; readonly memory?: LibraryMemory }
  | { readonly kind: 'pointer'; readonly value: Value };

/** What a function of the library does through its arguments, where it keeps none of them and calls nothing back. */
export interface LibraryMemory {
  /** The index of an argument through which it only writes. Through the others it reads. */
  readonly fills?: number;
  /** It only writes through its arguments from this index on, as `scanf` does. */
  readonly scansInto?: number;
  /** It may also write through the arguments that it reads through. */
  readonly mayWrite: boolean;
  /** A new block, a pointer into what an argument points to, or neither. */
  readonly result?: 'block' | 'inside';
}

/** Starts a thread. It follows the call that does so, whose arguments include the address of the handle. */
export interface Spawn {
  readonly kind: 'spawn';
  readonly callee: string;
  readonly handle?: VariableIndex;
  readonly span: Span;
}

/** Waits for the thread that the handle names. It follows the call that does so. */
export interface Join {
  readonly kind: 'join';
  readonly handle: VariableIndex;
  readonly span: Span;
}

export interface Parallel {
  readonly kind: 'parallel';
  /** Indices into `Definition.bodies`. */
  readonly branches: readonly number[];
  /** Each branch also runs beside any number of copies of itself. */
  readonly replicated: boolean;
  /** Locals through which the branches, and their copies, do not see each other. */
  readonly privates: readonly VariableIndex[];
  readonly span: Span;
}

/** Text that is not parsed, or whose meaning is not known. Where it may jump, a `goto` with several targets follows. */
export interface Opaque {
  readonly kind: 'opaque';
  readonly cause: OpaqueCause;
  readonly reads: readonly Place[];
  readonly writes: readonly Place[];
  /** It may keep the addresses of these, and use them at any time. */
  readonly captures: readonly VariableIndex[];
  /** The file-scope names that it may use in any way, at any time. `anything` covers the definition's locals too. */
  readonly names: readonly string[] | 'anything';
  readonly span: Span;
}

export type OpaqueCause = 'assembly' | 'macro' | 'pragma' | 'other declaration' | 'unparsed';

/** Block 0 is its entry. */
export type Body = readonly Block[];

/** An index into a `Body`. */
export type BlockIndex = number;

export interface Block {
  readonly instructions: readonly Instruction[];
  readonly terminator: Terminator;
  /** The assumption under which no run enters it, as a clause: "the macro REPORT of config.h does not read or jump". */
  readonly doubt?: string;
  /** The `case` or `default` label that it starts at. */
  readonly caseLabel?: Span;
}

export type Terminator =
  /** To any one of the targets. With none, no run goes on. */
  | { readonly kind: 'goto'; readonly targets: readonly BlockIndex[] }
  /** To the first target where the value is not zero, and otherwise to the second. */
  | { readonly kind: 'branch'; readonly value: Value; readonly targets: readonly [BlockIndex, BlockIndex]; readonly span: Span }
  /** To the target that the value selects. */
  | { readonly kind: 'switch'; readonly value: Value; readonly targets: readonly BlockIndex[]; readonly span: Span }
  /** Ends the body. */
  | { readonly kind: 'exit' };

/** Just before an instruction, or before the terminator where `index` is the block's length. */
export interface Point {
  readonly body: number;
  readonly block: BlockIndex;
  readonly index: number;
}

/** A store as the source has it: what a finding is about, and what a fix removes. */
export type Site = GraphSite & SiteFacts;

export interface Statement extends StatementFacts {
  readonly span: Span;
  /** Just before it; for a loop, before each test. */
  readonly point: Point;
}

/** A variable or a member of one in the source, or a scalar that an index or a pointer leads to. */
export interface Occurrence extends OccurrenceFacts {
  readonly name: string;
  readonly span: Span;
  /** Just before a read, and just after anything else. */
  readonly point: Point;
  readonly place: Place;
  readonly role: 'read' | 'write' | 'declaration';
}
