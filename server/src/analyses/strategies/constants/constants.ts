// Constants with arithmetic, by any of the four strategies.

import { memoize, memoizeWork } from '../../../base/memo';
import type { Node } from '../../../graph/flow-graph';
import type { VariableId } from '../../../graph/variables';
import { Budget, OverBudget } from '../../../solver/budget';
import { obtain } from '../../../base/collections';
import type { Work } from '../../../base/work';
import type { Solution } from '../../analyser';
import { joinOf } from '../behaviour';
import { type Arrival, type Method, nameOfMethod, solverFor } from '../method';
import type { Cost } from '../strategy';
import { FlowPoints, type RoutineEdge } from './points';
import { Propagation } from './propagation';
import { NO_VALUES, type KnownValues, VALUES } from './values';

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
export function constantsBy(solution: Solution, method: Method, mostSteps: number): Work<Constants | undefined> {
  const solver = obtain(solversOf(solution), `${nameOfMethod(method)} ${mostSteps}`, () =>
    memoizeWork((solved: Solution) => solve(solved, method, new Budget(mostSteps))),
  );
  return solver(solution);
}

const solversOf = memoize((_solution: Solution) => new Map<string, (solution: Solution) => Work<Constants | undefined>>());

function* solve(solution: Solution, method: Method, budget: Budget): Work<Constants | undefined> {
  const points = new FlowPoints(solution);
  const solver = solverFor<KnownValues, RoutineEdge>(new Propagation(solution, points, budget), method, budget);
  const roots = points.entriesOf([solution.assumptions.start]).map((entry) => ({ entry, state: NO_VALUES }));
  try {
    const arrivalsAt = yield* solver.arrivalsFrom(roots);
    return { cost: solver.cost(), ...answersFrom((routine, node) => arrivalsAt(points.at(routine, node))) };
  } catch (error) {
    if (error instanceof OverBudget) return undefined;
    throw error;
  }
}

function answersFrom(arrivalsAt: (routine: number, node: Node) => Arrival<KnownValues, RoutineEdge>[]): Omit<Constants, 'cost'> {
  return {
    at(routine, node) {
      const all = arrivalsAt(routine, node).flatMap(({ states }) => states);
      return joinOf(VALUES, all) ?? NO_VALUES;
    },
    byCaller: (routine, node, variable) =>
      arrivalsAt(routine, node).flatMap(({ callers, states }) => {
        const values = joinOf(VALUES, states);
        return values ? [...callers].map(({ action }) => ({ caller: action, value: values.get(variable) })) : [];
      }),
  };
}
