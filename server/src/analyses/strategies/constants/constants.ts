// Constants with arithmetic, by any of the four strategies.

import { memoize, memoizeWork } from '../../../base/memo';
import { ENTRY, type Node } from '../../../graph/flow-graph';
import type { VariableId } from '../../../graph/variables';
import { Budget, OverBudget } from '../../../solver/budget';
import { groupBy, obtain } from '../../../base/collections';
import type { Work } from '../../../base/work';
import type { Solution } from '../../analyser';
import { joinOf } from '../behaviour';
import { type Activation, Analysis, type Cost, type Strategy } from '../strategy';
import { FlowPoints, type RoutineEdge } from './points';
import { Propagation } from './propagation';
import { NO_VALUES, type KnownValues, VALUES } from './values';

export const DEFAULT_STRATEGY: Strategy = 'functional-forward';

/** How many steps a listing may take, and how many a hover, which someone is waiting for. */
export const MOST_STEPS = { listing: 2_000_000, hover: 30_000 };

export interface Constants {
  readonly cost: Cost;
  /** What holds on every run. Copy constants may know more, as about variables that other threads write. */
  at(routine: number, node: Node): KnownValues;
  /** For each edge that starts the routine, the variable's value in each context that the edge leads to. */
  byCaller(routine: number, node: Node, variable: VariableId): { caller: RoutineEdge; value?: bigint }[];
}

/** Solves the constants, or returns undefined past `mostSteps`. Either result is cached for as long as the solution lives. */
export function constantsBy(solution: Solution, strategy: Strategy, mostSteps: number): Work<Constants | undefined> {
  const solver = obtain(solversOf(solution), `${strategy} ${mostSteps}`, () =>
    memoizeWork((solved: Solution) => solve(solved, strategy, new Budget(mostSteps))),
  );
  return solver(solution);
}

const solversOf = memoize((_solution: Solution) => new Map<string, (solution: Solution) => Work<Constants | undefined>>());

function* solve(solution: Solution, strategy: Strategy, budget: Budget): Work<Constants | undefined> {
  const points = new FlowPoints(solution);
  const analysis = new Analysis<KnownValues, RoutineEdge>(new Propagation(solution, points, budget), strategy, { budget });
  const roots = points.entriesOf([solution.assumptions.start]).map((entry) => ({ entry, state: NO_VALUES }));
  try {
    const activations = yield* analysis.activationsFrom(roots);
    return { cost: analysis.cost, ...answersFrom(activations, points) };
  } catch (error) {
    if (error instanceof OverBudget) return undefined;
    throw error;
  }
}

function answersFrom(activations: readonly Activation<KnownValues, RoutineEdge>[], points: FlowPoints): Omit<Constants, 'cost'> {
  const byEntry = groupBy(activations, ({ entry }) => entry);
  const contextsAt = (routine: number, node: Node): { callers: RoutineEdge[]; states: readonly KnownValues[] }[] =>
    (byEntry.get(points.at(routine, ENTRY)) ?? []).map(({ callers, statesAt }) => ({
      callers: [...callers].map(({ action }) => action),
      states: statesAt.get(points.at(routine, node)) ?? [],
    }));
  return {
    at(routine, node) {
      const all = contextsAt(routine, node).flatMap(({ states }) => states);
      return joinOf(VALUES, all) ?? NO_VALUES;
    },
    byCaller: (routine, node, variable) =>
      contextsAt(routine, node).flatMap(({ callers, states }) => {
        const values = joinOf(VALUES, states);
        return values ? callers.map((caller) => ({ caller, value: values.get(variable) })) : [];
      }),
  };
}
