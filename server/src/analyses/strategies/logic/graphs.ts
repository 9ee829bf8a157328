// The interprocedural control flow graph of a logic program (Seidl and Fecht, section 3).

import type { Clause, LogicProgram, LogicStep, Predicate } from '../../../graph/logic-program';
import { groupBy } from '../../../base/collections';
import { postorder } from '../../../solver/search';
import type { Edge, Point } from '../behaviour';

/** A clause with more variables is not analysed, and so guarantees nothing. */
const MOST_VARIABLES = 500;

export interface Action {
  readonly step: LogicStep;
  readonly callees: readonly LogicPoint[];
  /** The variables that matter after the step. Forgetting the others keeps the states small. */
  readonly live: ReadonlySet<number>;
}

export type LogicPoint = Point<Action>;

interface GrowingPoint extends LogicPoint {
  readonly edges: Edge<Action>[];
}

const ENTRY = 0;
const EXIT = 1;
const SKIP: LogicStep = { kind: 'skip' };

export const argumentsOf = ({ arity }: Predicate): number[] => Array.from({ length: arity }, (_, index) => index);

export class LogicGraphs {
  private readonly entries = new Map<string, GrowingPoint>();
  private readonly points = new Map<Clause, readonly LogicPoint[]>();

  constructor({ predicates }: LogicProgram) {
    for (const key of predicates.keys()) this.entries.set(key, newPoint());
    for (const predicate of predicates.values()) this.addPredicate(predicate);
  }

  entryOf({ key }: Predicate): LogicPoint {
    return this.entries.get(key) as LogicPoint;
  }

  /** Undefined in a clause that is not analysed. */
  pointOf(clause: Clause, node: number): LogicPoint | undefined {
    return this.points.get(clause)?.[node];
  }

  private addPredicate(predicate: Predicate): void {
    const entry = this.entries.get(predicate.key) as GrowingPoint;
    const exit: LogicPoint = { edges: [], isExit: true };
    const variables = argumentsOf(predicate);
    const head = new Set(variables);
    const clauses = predicate.clauses.filter(({ variableCount }) => !predicate.changesTerms && variableCount <= MOST_VARIABLES);
    if (predicate.unknown !== undefined || clauses.length < predicate.clauses.length) {
      entry.edges.push(this.edgeOf({ kind: 'unknown', variables, isGoal: true }, exit, head));
    }
    for (const clause of clauses) {
      const points = Array.from({ length: clause.nodeCount }, newPoint);
      const live = liveVariables(clause, head);
      for (const edge of clause.edges)
        points[edge.from].edges.push(this.edgeOf(edge, points[edge.to], live.get(edge.to) ?? head));
      entry.edges.push(this.edgeOf(SKIP, points[ENTRY], head));
      points[EXIT].edges.push(this.edgeOf(SKIP, exit, head));
      this.points.set(clause, points);
    }
  }

  private edgeOf(step: LogicStep, to: LogicPoint, live: ReadonlySet<number>): Edge<Action> {
    if (step.kind !== 'call') return { action: { step, callees: [], live }, isCall: false, to };
    const callee = this.entries.get(step.predicate);
    if (!callee) return this.edgeOf({ kind: 'unknown', variables: step.arguments, isGoal: true }, to, live);
    return { action: { step, callees: [callee], live }, isCall: true, to };
  }
}

export function variablesOf(step: LogicStep): readonly number[] {
  switch (step.kind) {
    case 'skip':
      return [];
    case 'unify':
      return [step.variable, ...step.term];
    case 'call':
      return step.arguments;
    case 'ground':
    case 'unknown':
      return step.variables;
  }
}

const newPoint = (): GrowingPoint => ({ edges: [], isExit: false });

/** The live variables at each node. An occurrence counts as a use, so that its variable can be queried there. */
function liveVariables(clause: Clause, head: ReadonlySet<number>): Map<number, Set<number>> {
  const leaving = groupBy(clause.edges, ({ from }) => from);
  const occurring = groupBy(clause.occurrences, ({ node }) => node);
  const live = new Map<number, Set<number>>();
  for (const node of postorder(ENTRY, (from) => leaving.get(from)?.map(({ to }) => to) ?? [])) {
    const used = leaving.get(node)?.flatMap((edge) => [...variablesOf(edge), ...(live.get(edge.to) ?? [])]) ?? [];
    const shown = occurring.get(node)?.map(({ variable }) => variable) ?? [];
    live.set(node, new Set([...head, ...used, ...shown]));
  }
  return live;
}
