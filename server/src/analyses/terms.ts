// The terms that an edge computes: the candidates for available and for very busy expressions.

import { evaluatedBy } from '../graph/edges';
import { type Expression, type Operation, variablesOf } from '../graph/expression';
import type { Edge, Procedure } from '../graph/flow-graph';
import type { VariableId } from '../graph/variables';
import { isNamed } from './control/routine';

/** A binary operation with at least one variable. One with a local belongs to one call of its procedure. */
export interface ComputedTerm {
  /** The same wherever a procedure computes the term. */
  readonly key: string;
  readonly operation: Operation;
  readonly variables: readonly VariableId[];
}

/** The terms that every run along the edge computes. */
export function termsComputedBy(edge: Edge, procedure: Procedure): ComputedTerm[] {
  const terms: ComputedTerm[] = [];
  for (const value of evaluatedBy(edge)) collect(value, procedure, terms);
  return terms;
}

/** Adds the terms in an expression. Returns its key, or undefined where users could not write the expression down. */
function collect(expression: Expression, procedure: Procedure, terms: ComputedTerm[]): string | undefined {
  switch (expression.kind) {
    case 'literal':
      return expression.spelling ?? `${expression.value}`;
    case 'variable':
      return isNamed(procedure, expression.variable) ? `#${expression.variable}` : undefined;
    case 'operation':
      return collectOperation(expression, procedure, terms);
    case 'convert':
      collect(expression.operands[0], procedure, terms);
      return undefined;
    case 'unknown':
    case 'unset':
      return undefined;
  }
}

function collectOperation(expression: Operation, procedure: Procedure, terms: ComputedTerm[]): string | undefined {
  const operands = expression.operands.map((operand) => collect(operand, procedure, terms));
  if (operands.includes(undefined)) return undefined;
  const key = `(${expression.operator} ${expression.range?.max} ${operands.join(' ')})`;
  const variables = variablesOf([expression]);
  if (operands.length === 2 && variables.length > 0) terms.push({ key, operation: expression, variables });
  return key;
}
