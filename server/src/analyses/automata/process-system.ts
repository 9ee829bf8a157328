// The flow graph as rewrite rules over process variables (Esparza and Knoop, sections 3 and 6).

import type { AccessEdge } from '../../graph/edges';
import { memoize } from '../../base/memo';
import { type Edge, type EdgeOf, ENTRY, EXIT, type Point, type Procedure, type Program } from '../../graph/flow-graph';

/** A process variable: a point of the graph, or one in the middle of an edge. */
export interface Process {
  readonly procedure: Procedure;
  readonly rules: RewriteRule[];
  /** Set where the process is a return address, which waits on the stack for this call to return. */
  readonly awaits?: Invocation;
}

export type Invocation = EdgeOf<'call' | 'spawn'>;

export type RewriteRule =
  /** X → Y, or X → ε */
  | { readonly kind: 'step'; readonly step: RuleAction; readonly next?: Process }
  /** X → Entry · Y */
  | { readonly kind: 'call'; readonly call: Invocation; readonly next: Process }
  /** X → (Y ‖ … ‖ Z) · W */
  | { readonly kind: 'parallel'; readonly branches: readonly Process[]; readonly next: Process };

/** The action of a rule. */
export type RuleAction =
  | { readonly kind: 'skip' | 'enter' | 'leave' }
  | { readonly kind: 'read'; readonly edge: AccessEdge }
  | { readonly kind: 'write'; readonly edge: EdgeOf<'assign'> }
  | { readonly kind: 'resume'; readonly call: EdgeOf<'call'> };

export class ProcessSystem {
  private readonly procedures: ReadonlyMap<string, Procedure>;
  readonly start: Process;

  constructor(readonly program: Program) {
    this.procedures = new Map(program.procedures.map((procedure) => [procedure.symbol, procedure]));
    this.start = this.entryOf(program.start);
  }

  entryOf(symbol: string): Process {
    return processesOf(this.procedures.get(symbol) as Procedure).entry;
  }
}

export const processAt = (procedure: Procedure, { body, node }: Point): Process => processesOf(procedure).points[body][node];

const SKIP: RuleAction = { kind: 'skip' };

const processesOf = memoize((procedure: Procedure) => {
  const points = procedure.bodies.map(({ nodeCount }) =>
    Array.from({ length: nodeCount }, (): Process => ({ procedure, rules: [] })),
  );
  for (const [body, { edges }] of procedure.bodies.entries()) {
    points[body][EXIT].rules.push({ kind: 'step', step: body === 0 ? { kind: 'leave' } : SKIP });
    for (const edge of edges) points[body][edge.from].rules.push(...rulesOf(edge, points[body][edge.to], points));
  }
  return { entry: before({ kind: 'enter' }, points[0][ENTRY]), points };
});

function rulesOf(edge: Edge, next: Process, points: readonly Process[][]): RewriteRule[] {
  switch (edge.kind) {
    case 'assign':
      return [{ kind: 'step', step: { kind: 'read', edge }, next: before({ kind: 'write', edge }, next) }];
    case 'use':
      return [{ kind: 'step', step: { kind: 'read', edge }, next }];
    case 'call':
      return [{ kind: 'call', call: edge, next: { ...before({ kind: 'resume', call: edge }, next), awaits: edge } }];
    case 'spawn':
      // A run goes on in the new thread or in the old one. That gives each thread's stacks, but no interleaving.
      return [
        { kind: 'call', call: edge, next: { procedure: next.procedure, rules: [], awaits: edge } },
        { kind: 'step', step: SKIP, next },
      ];
    case 'parallel':
      return [{ kind: 'parallel', branches: edge.branches.map((body) => points[body][ENTRY]), next }];
    case 'skip':
    case 'join':
      return [{ kind: 'step', step: SKIP, next }];
  }
}

const before = (step: RuleAction, next: Process): Process => ({
  procedure: next.procedure,
  rules: [{ kind: 'step', step, next }],
});
