import { sharedByVariable, type VariableId } from './variables';

/** What an edge computes. It has no effects: calls and nested assignments are edges of their own. */
export type Expression =
  | { readonly kind: 'literal'; readonly value: bigint; readonly spelling?: string }
  | { readonly kind: 'variable'; readonly variable: VariableId }
  | Operation
  /** The first operand's value where that lies in the range, and otherwise an unknown one. Any others only lead to its memory. */
  | { readonly kind: 'convert'; readonly operands: readonly [Expression, ...Expression[]]; readonly range: Range }
  /** Some value, which may depend on the operands. Not every run needs to evaluate them. */
  | { readonly kind: 'unknown'; readonly operands: readonly Expression[] }
  /** What a variable holds before its first assignment. */
  | { readonly kind: 'unset' };

/** A unary or binary operator, as the language spells it, that evaluates all its operands. */
export interface Operation {
  readonly kind: 'operation';
  readonly operator: string;
  readonly operands: readonly Expression[];
  /** Where given, the operator is plain integer arithmetic only while its operands and result lie in this range. */
  readonly range?: Range;
}

export interface Range {
  readonly min: bigint;
  readonly max: bigint;
}

export const UNKNOWN: Expression = { kind: 'unknown', operands: [] };
export const UNSET: Expression = { kind: 'unset' };

export const inRange = (value: bigint, { min, max }: Range): boolean => min <= value && value <= max;

const NO_OPERANDS: readonly Expression[] = [];

export function operandsOf(expression: Expression): readonly Expression[] {
  switch (expression.kind) {
    case 'operation':
    case 'convert':
    case 'unknown':
      return expression.operands;
    case 'literal':
    case 'variable':
    case 'unset':
      return NO_OPERANDS;
  }
}

/** The expressions and all that is nested in them, in no particular order. */
export function subexpressions(expressions: readonly Expression[]): Expression[] {
  const all = [...expressions];
  for (const expression of all) {
    for (const operand of operandsOf(expression)) all.push(operand);
  }
  return all;
}

/** The variables that the expressions read, each once. */
export function variablesOf(expressions: readonly Expression[]): readonly VariableId[] {
  if (expressions.length === 1) return variablesIn(expressions[0]);
  return distinctVariablesOf(expressions);
}

export function variablesIn(expression: Expression): readonly VariableId[] {
  if (expression.kind === 'variable') return alone(expression.variable);
  const operands = operandsOf(expression);
  return operands.length === 0 ? NO_VARIABLES : variablesOf(operands);
}

function distinctVariablesOf(expressions: readonly Expression[]): readonly VariableId[] {
  const variables: VariableId[] = [];
  collectVariables(expressions, variables);
  if (variables.length === 0) return NO_VARIABLES;
  if (variables.length === 1) return alone(variables[0]);
  return variables.length > SHORT_LIST ? [...new Set(variables)] : variables.filter(isFirst).slice(); // A copy has no spare room.
}

const NO_VARIABLES: readonly VariableId[] = [];
const alone = sharedByVariable((variable): readonly VariableId[] => [variable]);

/** Up to this length, searching a list is quicker than building a set. */
const SHORT_LIST = 16;

const isFirst = (variable: VariableId, index: number, all: readonly VariableId[]): boolean => all.indexOf(variable) === index;

function collectVariables(expressions: readonly Expression[], variables: VariableId[]): void {
  for (let i = 0; i < expressions.length; i++) {
    const expression = expressions[i];
    if (expression.kind === 'variable') variables.push(expression.variable);
    else collectVariables(operandsOf(expression), variables);
  }
}
