// Reaching definitions (Esparza and Knoop, section 4).

import { edgesOf, type Edge, type Procedure, type Program, type Span } from '../../graph/flow-graph';
import { FIRST_PARAMETER, isGlobal, type VariableId } from '../../graph/variables';
import { isNamed } from '../control/routine';
import { FactTable } from './fact-table';
import type { RuleAction } from './process-system';
import { type Fact, NONE, type Question } from './question';

export interface ReachingDefinition {
  readonly variable: VariableId;
  readonly procedure: Procedure;
  readonly span: Span;
}

export class ReachingQuestion implements Question {
  readonly direction = 'forward';
  readonly definitions = new FactTable<ReachingDefinition>();
  readonly factsIn = this.definitions.factsIn;
  /** The definitions made by each assignment, and by the start of each procedure for its parameters. */
  private readonly created = new Map<Edge | Procedure, Fact[]>();

  constructor({ procedures }: Program) {
    for (const procedure of procedures) {
      const define = (variable: VariableId, span: Span): Fact =>
        this.definitions.add({ variable, procedure, span }, isGlobal(variable) ? undefined : procedure);
      const { parameterCount: length, span } = procedure;
      const parameters = Array.from({ length }, (_, index) => define(FIRST_PARAMETER + index, span));
      this.created.set(procedure, parameters);
      for (const edge of edgesOf(procedure)) {
        if (edge.kind === 'assign' && edge.value.kind !== 'unset' && isNamed(procedure, edge.target))
          this.created.set(edge, [define(edge.target, edge.span)]);
      }
    }
  }

  after(step: RuleAction, fact: Fact, procedure: Procedure): Fact[] {
    if (fact === NONE) {
      const creator = step.kind === 'write' ? step.edge : step.kind === 'enter' && procedure;
      return (creator && this.created.get(creator)) || [];
    }
    const { variable } = this.definitions.meaningOf(fact, procedure);
    return step.kind === 'write' && step.edge.overwrites && step.edge.target === variable ? [] : [fact];
  }
}
