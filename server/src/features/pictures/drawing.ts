// What the server hands to the flow graph panel. The client and its page read these types too, so this imports nothing.

export interface Drawing {
  readonly name: string;
  /** The whole procedure. */
  readonly place: FileSpan;
  readonly analysis: string;
  readonly analyses: readonly string[];
  readonly graph: { readonly dot: string } | { readonly refusal: string };
  readonly links: readonly SourceLink[];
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
  readonly description: string;
  readonly source: FileSpan;
  readonly callee?: FileSpan;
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
