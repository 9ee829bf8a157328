// The syntax tree of one top-level item. Its spans count from the item's start.

import type { Span } from '../../../graph/flow-graph';
import type { Problem } from '../../language';

/** The procedure where a program starts. */
export const MAIN = 'main';

/** How deep blocks, parentheses, chains of operators and chains of `else if` may nest, since passes over the tree recurse. */
export const MAX_NESTING = 1000;

export function nestingProblem({ start, end }: Span): Problem {
  return { rule: 'limit', message: `this is nested deeper than the limit of ${MAX_NESTING} levels`, span: { start, end } };
}

export type Definition = Variables | Procedure;

export interface Procedure {
  readonly kind: 'procedure';
  readonly name: Name;
  readonly parameters: readonly Name[];
  readonly body: Block;
  readonly span: Span;
}

export interface Variables {
  readonly kind: 'variables';
  readonly bindings: readonly Binding[];
  readonly span: Span;
}

export interface Binding {
  readonly kind: 'binding';
  readonly name: Name;
  readonly value?: Expression | Call;
  readonly span: Span;
}

export type Statement =
  | Variables
  | Assignment
  | If
  | While
  /** Several calls, or several blocks, run in parallel. */
  | { readonly kind: 'calls'; readonly calls: readonly Call[]; readonly span: Span }
  | { readonly kind: 'blocks'; readonly blocks: readonly Block[]; readonly span: Span }
  | { readonly kind: 'spawn'; readonly call: Call; readonly span: Span }
  | { readonly kind: 'read'; readonly target: Name; readonly span: Span }
  | { readonly kind: 'write'; readonly values: readonly Expression[]; readonly span: Span }
  | { readonly kind: 'return'; readonly value?: Expression; readonly span: Span }
  | { readonly kind: 'skip'; readonly span: Span };

export interface Block {
  readonly kind: 'block';
  readonly statements: readonly Statement[];
  readonly span: Span;
}

export interface Assignment {
  readonly kind: 'assignment';
  readonly target: Name;
  readonly value: Expression | Call;
  readonly span: Span;
}

export interface If {
  readonly kind: 'if';
  /** Absent for `*`. */
  readonly condition?: Expression;
  readonly consequence: Block;
  readonly alternative?: Block | If;
  readonly span: Span;
}

export interface While {
  readonly kind: 'while';
  /** Absent for `*`. */
  readonly condition?: Expression;
  readonly body: Block;
  readonly span: Span;
}

export interface Call {
  readonly kind: 'call';
  readonly callee: Name;
  readonly arguments: readonly Expression[];
  readonly span: Span;
}

export type Expression =
  | Name
  | { readonly kind: 'number'; readonly value: bigint; readonly span: Span }
  | { readonly kind: 'boolean'; readonly value: boolean; readonly span: Span }
  | { readonly kind: 'parenthesized'; readonly operands: readonly [Expression]; readonly span: Span }
  | { readonly kind: 'operation'; readonly operator: string; readonly operands: readonly Expression[]; readonly span: Span };

export interface Name {
  readonly kind: 'name';
  readonly text: string;
  readonly span: Span;
}

/** The names in an expression, in source order. */
export function namesIn(expression: Expression, found: Name[] = []): Name[] {
  switch (expression.kind) {
    case 'name':
      found.push(expression);
      return found;
    case 'parenthesized':
    case 'operation':
      for (const operand of expression.operands) namesIn(operand, found);
      return found;
    case 'number':
    case 'boolean':
      return found;
  }
}
