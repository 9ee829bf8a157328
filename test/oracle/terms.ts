// Terms: binary expressions with at least one variable.

import { type Expression, subexpressions, variablesOf } from '../../server/src/graph/expression';
import type { Procedure } from '../../server/src/graph/flow-graph';
import type { VariableId } from '../../server/src/graph/variables';
import { type Cell, cellOf, type Frame } from './runs';

/** A term within one call. */
export interface Term {
  readonly key: string;
  readonly expression: Expression;
  readonly variables: readonly VariableId[];
  readonly cells: readonly Cell[];
}

export function termsOf(values: readonly Expression[], frame: Frame): Term[] {
  return subexpressions(values).flatMap((expression) => {
    const variables = variablesOf([expression]);
    if (!isBinary(expression) || variables.length === 0) return [];
    const cell = (variable: VariableId) => cellOf(frame, variable);
    return { key: print(expression, cell), expression, variables, cells: variables.map(cell) };
  });
}

export function expressionsOf({ bodies }: Procedure): Expression[] {
  const edges = bodies.flatMap((body) => body.edges);
  return edges.flatMap((edge) => (edge.kind === 'assign' ? edge.value : edge.kind === 'use' ? edge.values : []));
}

export function print(expression: Expression, nameOf: (variable: VariableId) => string): string {
  if (expression.kind === 'literal') return expression.spelling ?? `${expression.value}`;
  if (expression.kind === 'variable') return nameOf(expression.variable);
  if (expression.kind !== 'operation') return '?';
  const { operator } = expression;
  const operands = expression.operands.map((operand) =>
    isBinary(operand) ? `(${print(operand, nameOf)})` : print(operand, nameOf),
  );
  return isBinary(expression) ? operands.join(` ${operator} `) : `${operator}${operator === 'not' ? ' ' : ''}${operands[0]}`;
}

const isBinary = (expression: Expression) => expression.kind === 'operation' && expression.operands.length === 2;
