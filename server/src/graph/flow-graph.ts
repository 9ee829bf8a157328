// The parallel flow graph, as plain immutable data. The analyses cache by object identity, so a front end
// hands back the same `Procedure` object for as long as its text and what it resolved stay the same.

import type { Expression } from './expression';
import type { VariableId } from './variables';

export interface Program {
  readonly procedures: readonly Procedure[];
  /** The symbol of the procedure that runs first. It initialises the globals, which are unset until then. */
  readonly start: string;
  /** Globals of which each thread has its own copy. */
  readonly threadLocals: readonly VariableId[];
}

/** Offsets in UTF-16 units. Inside a `Procedure` they count from its own start, so an edit elsewhere leaves them valid. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

export interface Procedure {
  /** What calls name it by. Unique in the program. */
  readonly symbol: string;
  /** Its name in the source. A procedure that the front end made up, such as a global's initialiser, has none. */
  readonly name?: { readonly text: string; readonly span: Span };
  readonly span: Span;
  readonly parameterCount: number;
  /** The result, the parameters, and then the rest. */
  readonly locals: readonly Local[];
  /** Its own body first, then one for each branch of its parallel edges. */
  readonly bodies: readonly Body[];
  readonly sites: readonly Site[];
  /** In source order, each before those nested in it. */
  readonly statements: readonly Statement[];
  readonly occurrences: readonly Occurrence[];
}

export const edgesOf = (procedure: Procedure): Edge[] => procedure.bodies.flatMap(({ edges }) => edges);

export interface Local {
  readonly name: string;
  /** Absent for the result and for temporaries, which users never see. A temporary serves one evaluation of an expression. */
  readonly declaration?: { readonly span: Span; readonly scope: Span };
}

/** Nodes are numbers from 0. No edge leads to `ENTRY`, and none leaves `EXIT`. */
export type Node = number;
export const ENTRY: Node = 0;
export const EXIT: Node = 1;

/** Only skip edges meet: every other edge is the only one that leads to its `to`. */
export interface Body {
  readonly nodeCount: number;
  readonly edges: readonly Edge[];
}

/** The outcomes of a condition that lead one way. A span is that of a `case` or `default` label. */
export type Arm = readonly ('true' | 'false' | 'no case' | Span)[];
export const WHEN_TRUE: Arm = ['true'];
export const WHEN_FALSE: Arm = ['false'];

/** An edge that leaves a condition has an `arm`. That is for pictures: the analyses let a run take any of them. */
export type Edge = Action & { readonly from: Node; readonly to: Node; readonly arm?: Arm };
export type EdgeOf<Kind extends Action['kind']> = Extract<Edge, { kind: Kind }>;
export type Action = Skip | Assign | Use | Call | Spawn | Join | Parallel;

export interface Skip {
  readonly kind: 'skip';
}

/** Reads its operands, and in a later step writes its target. */
export interface Assign {
  readonly kind: 'assign';
  readonly target: VariableId;
  readonly value: Expression;
  readonly reads: readonly VariableId[];
  /** False where the target may keep its old value. */
  readonly overwrites: boolean;
  /** An index into `Procedure.sites`. Several edges may share one, as the members of a struct do. */
  readonly site?: number;
  readonly span: Span;
}

/** Relevant reads. */
export interface Use {
  readonly kind: 'use';
  readonly values: readonly Expression[];
  readonly reads: readonly VariableId[];
  readonly reason: UseReason;
  readonly span: Span;
}

export type UseReason =
  | 'output'
  | 'condition'
  /** Handed to code that is not analysed, or an operand of another effect. */
  | 'effect'
  /** A callee may read it through a pointer. */
  | 'pointee'
  /** Stored where it is not tracked: through a pointer, or in a pinned variable. */
  | 'store'
  /** Possibly read, as by code of another configuration. */
  | 'assumed'
  /** The operands of an assignment that a comment keeps. */
  | 'kept'
  /** Useless code in another file reads it. That does not make it needed, but keeps a fix from removing it. */
  | 'elsewhere';

/** The callee is in the program. There is one argument for each parameter, and arguments and result are temporaries. */
export interface Call {
  readonly kind: 'call';
  readonly callee: string;
  readonly arguments: readonly VariableId[];
  readonly result?: VariableId;
  /** A compiler takes it to return, even where no run does. */
  readonly seemsToReturn?: boolean;
  readonly span: Span;
}

export interface Spawn {
  readonly kind: 'spawn';
  readonly callee: string;
  readonly arguments: readonly VariableId[];
  /** Given where each `Join` of this body with the same handle surely waits for this thread, if it is running. */
  readonly handle?: number;
  /** The callee may also run on any existing thread, as a callback does, so it sees thread-locals. */
  readonly borrowsThreads?: boolean;
  readonly span: Span;
}

export interface Join {
  readonly kind: 'join';
  readonly handle: number;
  readonly span: Span;
}

/** Runs its branches side by side, on the procedure's locals, and waits for all of them. */
export interface Parallel {
  readonly kind: 'parallel';
  /** Indices into `Procedure.bodies`. */
  readonly branches: readonly number[];
  /** Each branch also runs beside any number of copies of itself. */
  readonly replicated?: boolean;
  /** Locals through which the branches, and their copies, do not see each other. */
  readonly privates?: readonly VariableId[];
  readonly span: Span;
}

/** A place in a procedure's graph. */
export interface Point {
  readonly body: number;
  readonly node: Node;
}

/** A store as the source has it: what a finding is about, and what a fix removes. */
export interface Site {
  /** A fix replaces an argument or a returned expression by zero, and deletes the others. */
  readonly kind: 'assignment' | 'initializer' | 'argument' | 'result';
  /** The target, as users write it. */
  readonly name: string;
  /** Starts at the target. */
  readonly span: Span;
}

export type Safety = 'safe' | 'unsafe';

/** Its point lies just before it; for a loop, before each test. */
export interface Statement extends Point {
  readonly span: Span;
}

/** A variable's name in the source, or an expression such as `*p` that surely lies in it. Its point lies just before a read, and just after a write or a declaration. */
export interface Occurrence extends Point {
  readonly name: string;
  readonly span: Span;
  /** `x` in `x += 1` is a write. */
  readonly role: 'read' | 'write' | 'declaration';
  /** Absent where the variable is pinned. */
  readonly variable?: VariableId;
  /** Why it is not tracked, as a clause: "it is volatile or atomic". */
  readonly pinned?: string;
}
