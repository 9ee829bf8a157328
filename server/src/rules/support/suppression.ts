// Suppression comments, as rules see them. `workspace/suppression/` reads them from the text.

import type { Span } from '../../graph/flow-graph';

/** What the words of a comment say. */
export interface Directive {
  readonly isForFile: boolean;
  /** Absent where it names none, and so stands for all. */
  readonly rules?: readonly string[];
  /** Words that stand where a rule's name would, and are nearly one. They change nothing about what is hidden. */
  readonly nearMisses: readonly NearMiss[];
}

export interface NearMiss {
  readonly written: string;
  readonly rule: string;
}

export interface Suppression extends Directive {
  readonly comment: Span;
  /** Whole lines without the last line end, or a block. The comment applies to the findings that start there. */
  readonly target: Span;
  /** It is written for another tool, which may need it where Faint does not. */
  readonly isForeign?: boolean;
  /** Whether it hides the findings of a rule. */
  covers(rule: string): boolean;
}

/** The suppression comments of one file. */
export interface SuppressionComments {
  readonly all: readonly Suppression[];
  /** Those whose targets touch a span. */
  about(span: Span): Suppression[];
  at(offset: number): Suppression[];
}

/** An assignment under such a comment counts as needed. */
export const keepsAssignments = (suppression: Suppression): boolean => suppression.covers('dead-assignment');
