import { memoize } from '../../base/memo';
import type { Body, Edge, Procedure } from '../../graph/flow-graph';
import { isGlobal, type VariableId } from '../../graph/variables';

/**
 * What the analyses solve one at a time: a procedure's own body, or a branch of one of its parallel edges.
 * A branch is the papers' procedure in a parallel call, except that it shares its caller's locals.
 */
export interface Routine {
  /** The key of its unknowns in a constraint system. For a procedure's own body it is the procedure's symbol. */
  readonly key: string;
  readonly procedure: Procedure;
  readonly body: Body;
  readonly isBranch: boolean;
}

/** The routines of a procedure, indexed like `Procedure.bodies`. */
export const routinesOf = memoize(
  (procedure: Procedure): readonly Routine[] =>
    procedure.bodies.map((body, index) => ({
      key: index === 0 ? procedure.symbol : `${procedure.symbol}\0${index}`,
      procedure,
      body,
      isBranch: index > 0,
    })),
  { storeOnKey: true },
);

const NONE: readonly string[] = [];

/** The keys of the routines that an edge starts. */
export function calleesOf({ procedure }: Routine, edge: Edge): readonly string[] {
  switch (edge.kind) {
    case 'call':
    case 'spawn':
      return [edge.callee];
    case 'parallel':
      return keysOf(procedure, edge.branches);
    case 'skip':
    case 'assign':
    case 'use':
    case 'join':
      return NONE;
  }
}

const keysOf = (procedure: Procedure, bodies: readonly number[]): string[] =>
  bodies.map((body) => routinesOf(procedure)[body].key);

/** Whether users can name the variable, which is false for the result and for temporaries. */
export const isNamed = (procedure: Procedure, variable: VariableId): boolean =>
  isGlobal(variable) || procedure.locals[variable].declaration !== undefined;

/** Whether the variable outlives a run of the routine, so that other routines can see it. */
export const isShared = ({ procedure, isBranch }: Pick<Routine, 'procedure' | 'isBranch'>, variable: VariableId): boolean =>
  isBranch ? isNamed(procedure, variable) : isGlobal(variable);
