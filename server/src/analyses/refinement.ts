// Runs the exact tier on what the fast tier left undecided, and puts its answers into the solution.

import type { Node } from '../graph/flow-graph';
import { isStandaloneStore } from '../graph/source-facts';
import type { VariableId } from '../graph/variables';
import { Budget } from '../solver/budget';
import { groupBy } from '../base/collections';
import type { Work } from '../base/work';
import type { Solution } from './analyser';
import type { Constant } from './dependence/constants';
import type { AbstractValues } from './dependence/propagation';
import { type Needs, siteOf } from './dependence/needs';
import type { Value } from './dependence/value-graph';
import { decideConstants, decideStores, type Undecided, type Probe } from './traces/exact';
import { isDead, routineAt } from './verdicts';

export interface Refinement {
  /** The steps that each kind of question may take. */
  readonly budget: number;
  /** The assignments that only interference seemed to need, and what became of them. */
  readonly verdicts: ReadonlyMap<Value, 'faint' | 'needed' | Undecided>;
  /** The steps that deciding the assignments took. */
  readonly spent: number;
}

export const hasParallelEdges = ({ flows }: Solution): boolean => flows.some(({ routine }) => routine.isBranch);

/** Whether some assignment may be faint although the solution has it needed. */
export function mayBeImprecise({ assumptions, flows, refinement }: Solution): boolean {
  if (!assumptions.globalsAreFlowSensitive) return true;
  if (!refinement) return flows.some(({ routine, spawns }) => routine.isBranch || spawns);
  return [...refinement.verdicts.values()].some((verdict) => verdict === 'budget' || verdict === 'spawn');
}

export function* refine(solution: Solution, steps: number): Work<Solution> {
  if (!solution.assumptions.globalsAreFlowSensitive) return solution;
  const undecided = yield* undecidedStores(solution);
  const budget = new Budget(steps);
  const canDecide = hasParallelEdges(solution);
  const verdicts =
    canDecide && undecided.size > 0
      ? yield* decideStores(solution, undecided, budget)
      : new Map([...undecided].map((store) => [store, 'spawn'] as const));
  const constants = canDecide
    ? yield* exactConstants(solution, yield* undecidedReads(solution), steps)
    : new Map<Probe, bigint>();
  const probesByRoutine = groupBy(constants.keys(), ({ routine }) => routine);
  return {
    ...solution,
    needs: canDecide ? solution.needs.map((needs) => withoutFaint(needs, verdicts)) : solution.needs,
    constants: solution.constants.map((fast, routine) => withConstants(fast, probesByRoutine.get(routine), constants)),
    refinement: { budget: steps, verdicts, spent: budget.spent },
  };
}

export function* exactConstants(solution: Solution, probes: readonly Probe[], steps: number): Work<Map<Probe, bigint>> {
  return probes.length === 0 ? new Map() : yield* decideConstants(solution, probes, new Budget(steps));
}

function* undecidedStores(solution: Solution): Work<Set<Value>> {
  const certain = yield* solution.withoutInterference.needs();
  const undecided = new Set<Value>();
  for (const [routine, { graph, isNeeded }] of solution.needs.entries()) {
    for (const store of graph.stores) {
      if (!isNeeded(store) || certain[routine].isNeeded(store)) continue;
      const site = siteOf(store);
      if (
        site !== undefined &&
        isStandaloneStore(solution.source, graph.flow.routine.procedure, site) &&
        !isDead(solution, routine, store)
      )
        undecided.add(store);
    }
    if (routine % 256 === 0) yield;
  }
  return undecided;
}

function* undecidedReads(solution: Solution): Work<Probe[]> {
  const certain = yield* solution.withoutInterference.constants();
  return solution.program.procedures.flatMap((procedure) =>
    procedure.occurrences.flatMap((occurrence) => {
      const { node, variable, role } = occurrence;
      const routine = routineAt(solution, procedure, occurrence);
      if (routine === undefined || variable === undefined || role !== 'read') return [];
      const isUndecided =
        solution.constants[routine].at(node, variable) === 'varies' && certain[routine].at(node, variable) !== 'varies';
      return isUndecided ? [{ routine, node, variable }] : [];
    }),
  );
}

/** A routine without a newly faint store keeps its result object, and so its cached findings. */
function withoutFaint(needs: Needs, verdicts: Refinement['verdicts']): Needs {
  if (!needs.graph.stores.some((store) => verdicts.get(store) === 'faint')) return needs;
  return { ...needs, isNeeded: (value) => needs.isNeeded(value) && verdicts.get(value) !== 'faint' };
}

function withConstants(
  fast: AbstractValues<Constant>,
  probes: readonly Probe[] | undefined,
  exact: ReadonlyMap<Probe, bigint>,
): AbstractValues<Constant> {
  if (!probes) return fast;
  const keyOf = (node: Node, variable: VariableId): string => `${node} ${variable}`;
  const known = new Map(probes.map((probe) => [keyOf(probe.node, probe.variable), exact.get(probe)]));
  return { ...fast, at: (node, variable) => known.get(keyOf(node, variable)) ?? fast.at(node, variable) };
}
