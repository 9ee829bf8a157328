// A question is a regular constraint on runs: a finite automaton over steps, whose states are facts.

import type { Procedure } from '../../graph/flow-graph';
import { FIRST_GLOBAL } from '../../graph/variables';
import type { Invocation, RuleAction } from './process-system';

/** Numbered like variables: one below `FIRST_GLOBAL` belongs to one call of its procedure. */
export type Fact = number;

/** No fact is being followed. */
export const NONE: Fact = -1;
/** The accepting state of a backward question: the run is a witness for the fact. */
export const GOAL: Fact = 2 * FIRST_GLOBAL;

export interface Question {
  /** A forward fact holds where some run from the start brings it. A backward one, where some run turns it into `GOAL`. */
  readonly direction: 'forward' | 'backward';
  /** One fact may turn into another, so it is no bit-vector problem. */
  readonly relatesVariables?: boolean;
  factsIn(procedure: Procedure): readonly Fact[];
  /** What becomes of a fact. For `NONE`, the facts that the step creates. */
  after(step: RuleAction, fact: Fact, procedure: Procedure): readonly Fact[];
  /**
   * Transitions at a call besides the usual ones, in which a global fact enters the callee and a local one stays on the
   * stack.
   */
  extraTransitionsAt?(call: Invocation, fact: Fact, procedure: Procedure): readonly CallTransition[];
}

export interface CallTransition {
  readonly inside: Fact;
  /** The fact that stays on the stack. It is resumed only if the callee returns with no fact. */
  readonly waiting: Fact;
}

/** Follows no fact, and so asks only where runs get to. */
export const REACHABILITY: Question = { direction: 'forward', factsIn: () => [], after: () => [] };
