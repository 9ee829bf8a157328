// Available and very busy terms (Esparza and Knoop, section 4). They hold on every run, so a fact says that a term fails.
//
// A callee that writes a global invalidates its caller's `local + global`, but cannot name that term. So the term stays
// on the stack, and the callee is given a fact that watches for a write of the global.

import { edgesOf, type Edge, type Procedure, type Program } from '../../graph/flow-graph';
import { isGlobal, type VariableId } from '../../graph/variables';
import { obtain } from '../../base/collections';
import { type ComputedTerm, termsComputedBy } from '../terms';
import { FactTable } from './fact-table';
import type { Invocation, RuleAction } from './process-system';
import { type Fact, NONE, type CallTransition, type Question, GOAL } from './question';

const watchOn = (variable: VariableId): Fact => GOAL + variable;

/**
 * Forward, a term fails where it was invalidated and not computed since. Backward, where it is invalidated before it is
 * computed.
 */
export class TermQuestion implements Question {
  readonly terms = new FactTable<ComputedTerm>();
  readonly factsIn = this.terms.factsIn;
  private readonly computed = new Map<Edge, Fact[]>();

  constructor(
    private readonly program: Program,
    readonly direction: Question['direction'],
  ) {
    const globalFacts = new Map<string, Fact>();
    for (const procedure of program.procedures) {
      const localFacts = new Map<string, Fact>();
      const factOf = (term: ComputedTerm): Fact =>
        term.variables.every(isGlobal)
          ? obtain(globalFacts, term.key, () => this.terms.add(term))
          : obtain(localFacts, term.key, () => this.terms.add(term, procedure));
      for (const edge of edgesOf(procedure)) this.computed.set(edge, termsComputedBy(edge, procedure).map(factOf));
    }
  }

  after(step: RuleAction, fact: Fact, procedure: Procedure): Fact[] {
    const isForward = this.direction === 'forward';
    if (fact === NONE) return isForward ? this.factsIn(procedure).filter((term) => this.invalidates(step, term, procedure)) : [];
    if (fact > GOAL) return step.kind === 'write' && watchOn(step.edge.target) === fact ? [isForward ? NONE : GOAL] : [fact];
    if (step.kind === 'read' && this.computed.get(step.edge)?.includes(fact)) return [];
    return !isForward && this.invalidates(step, fact, procedure) ? [GOAL] : [fact];
  }

  extraTransitionsAt(_call: Invocation, fact: Fact, procedure: Procedure): CallTransition[] {
    const isForward = this.direction === 'forward';
    if (isForward !== (fact === NONE)) return [];
    return (isForward ? this.factsIn(procedure) : [fact])
      .filter((term) => !isGlobal(term))
      .flatMap((term) => {
        const watched = this.terms.meaningOf(term, procedure).variables.filter(isGlobal);
        return watched.map((variable) => ({ inside: watchOn(variable), waiting: term }));
      });
  }

  /**
   * Whether a step writes a variable of the term, or begins or ends its lifetime. Globals live as long as the start
   * procedure.
   */
  private invalidates(step: RuleAction, term: Fact, procedure: Procedure): boolean {
    if (step.kind === 'write') return this.terms.meaningOf(term, procedure).variables.includes(step.edge.target);
    const boundary = this.direction === 'forward' ? 'enter' : 'leave';
    return step.kind === boundary && (!isGlobal(term) || procedure.symbol === this.program.start);
  }
}
