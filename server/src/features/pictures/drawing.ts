// What the server hands to the flow graph panel. The client and its page read these types too, so this imports nothing.

export interface Drawing {
  readonly name: string;
  /** The whole procedure. */
  readonly place: FileSpan;
  readonly analysis: string;
  readonly analyses: readonly string[];
  readonly graph: { readonly dot: string } | { readonly refusal: string };
  readonly links: readonly SourceLink[];
  readonly points: readonly PointLink[];
  readonly sheet: ConstraintSheet;
}

export interface FileSpan {
  readonly path: string;
  readonly start: number;
  readonly end: number;
}

/** Ties a drawn edge, by its id in the DOT and in the SVG, to the source. */
export interface SourceLink {
  readonly step: string;
  /** The number of the point that it leaves. */
  readonly from: number;
  readonly description: string;
  readonly source: FileSpan;
  readonly callee?: FileSpan;
}

export interface PointLink {
  readonly id: string;
  readonly number: number;
  /** Its number, and its role if it has one: `1 entry`. */
  readonly name: string;
  readonly isReachable: boolean;
  /** An empty span, where the point lies. */
  readonly source?: FileSpan;
}

export interface ConstraintSheet {
  readonly legend: readonly string[];
  readonly constraints: readonly Constraint[];
  readonly solution: readonly { readonly unknown: string; readonly value: string }[];
}

export interface Constraint {
  readonly formula: string;
  readonly reason: string;
  readonly step?: string;
}

/** What the solver did, step by step. */
export interface Trace {
  /** The procedures that the steps are in. Their boxes are blank, with room for the facts of every step. */
  readonly drawings: readonly Drawing[];
  readonly steps: readonly TraceStep[];
  /** What the steps leave out, in sentences. */
  readonly notes: readonly string[];
}

export interface TraceStep {
  /** An index into `Trace.drawings`. */
  readonly drawing: number;
  readonly stage: 'summaries' | 'contexts' | 'exact tier';
  readonly title: string;
  /** The point in hand, where the step is about one. */
  readonly point?: number;
  readonly constraints: readonly Constraint[];
  /** Points whose facts the solver drops before the step, to solve them anew. */
  readonly forgotten: readonly number[];
  readonly changes: readonly FactChange[];
  /** The two worklists after the step. Only the first stage has one of points. */
  readonly waitingPoints?: Worklist;
  readonly waitingRoutines: Worklist;
}

export interface FactChange {
  readonly point: number;
  /** Such as `L[3]`. */
  readonly unknown: string;
  /** All the facts after the step. */
  readonly facts: readonly string[];
  readonly gained: readonly string[];
  readonly lost: readonly string[];
}

export interface Worklist {
  /** The first few, in the order of their turns. */
  readonly next: readonly string[];
  readonly length: number;
}
