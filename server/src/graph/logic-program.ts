import type { Span } from './flow-graph';

/** A logic program whose clauses are reduced to graphs of a few kinds of step. */
export interface LogicProgram {
  /** By name/arity. */
  readonly predicates: ReadonlyMap<string, Predicate>;
  readonly problems: readonly UnreadClause[];
  /** Includes the clauses that could not be read. */
  readonly clauseCount: number;
  readonly unreadCount: number;
}

export interface UnreadClause {
  readonly message: string;
  readonly span: Span;
  /** Where it is wrong. Absent where an operator from another file, or a dialect's own syntax, may make it right. */
  readonly error?: Span;
}

export interface Predicate {
  /** Name/arity. */
  readonly key: string;
  readonly arity: number;
  /** Why the clauses do not tell all that it does, such as 'it is dynamic'. */
  readonly unknown?: string;
  /** Whether it may change a term in place. What was ground then need not stay so, and its clauses prove nothing. */
  readonly changesTerms: boolean;
  readonly clauses: readonly Clause[];
}

export interface Clause {
  readonly span: Span;
  /** Variables 0 to arity - 1 are the head's arguments. The clause's own variables and temporaries follow. */
  readonly variableCount: number;
  readonly names: readonly (string | undefined)[];
  readonly nodeCount: number;
  /**
   * An acyclic graph from ENTRY (0) to EXIT (1). Alternatives branch and meet. A goal whose bindings are undone, as under
   * negation or findall, is a dead-end branch. Nothing leaves a goal that cannot succeed.
   */
  readonly edges: readonly LogicEdge[];
  /** The node lies just before the variable's goal or, in the head, after head unification. */
  readonly occurrences: readonly { readonly variable: number; readonly span: Span; readonly node: number }[];
  /** The head's name and each goal's. */
  readonly mentions: readonly { readonly predicate: string; readonly span: Span }[];
}

export type LogicEdge = { readonly from: number; readonly to: number } & LogicStep;

export type LogicStep =
  | { readonly kind: 'skip' }
  /** `term` lists the variables of the other side, with repeats. */
  | { readonly kind: 'unify'; readonly variable: number; readonly term: readonly number[] }
  | { readonly kind: 'ground'; readonly variables: readonly number[] }
  /** May bind and alias the variables in any way. A goal may also link them with what the global variables hold. */
  | { readonly kind: 'unknown'; readonly variables: readonly number[]; readonly isGoal: boolean }
  /** The arguments are distinct variables. */
  | { readonly kind: 'call'; readonly predicate: string; readonly arguments: readonly number[] };
