// What the server hands to the flow graph panel. The client and its page read these types too, so this imports nothing.

export interface Drawing {
  readonly name: string;
  /** The whole procedure. */
  readonly place: Place;
  readonly analysis: string;
  readonly analyses: readonly string[];
  readonly graph: { readonly dot: string } | { readonly refusal: string };
  readonly links: readonly Link[];
  readonly sheet: ConstraintSheet;
}

export interface Place {
  readonly path: string;
  readonly start: number;
  readonly end: number;
}

/** Ties a step, by its id in the DOT and in the SVG, to the source. */
export interface Link {
  readonly step: string;
  readonly description: string;
  readonly source: Place;
  readonly callee?: Place;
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
