// Puts the answers of the exact tier in place of the fast tier's.

import type { Node } from '../graph/flow-graph';
import { isStandaloneStore } from '../graph/source-facts';
import type { VariableId } from '../graph/variables';
import { Budget } from '../solver/budget';
import { groupBy } from '../base/collections';
import type { Work } from '../base/work';
import type { Solution } from './analyser';
import type { Constant } from './dependence/constants';
import type { Contents } from './dependence/contents';
import { type Needs, siteOf } from './dependence/needs';
import type { Value } from './dependence/value-graph';
import { decideConstants, decideStores, type Doubt, type Probe } from './traces/exact';
import { isDead, routineAt } from './verdicts';

export interface Refinement {
  /** The steps that each kind of question may take. */
  readonly budget: number;
  /** The assignments that only interference seemed to need, and what became of them. */
  readonly verdicts: ReadonlyMap<Value, 'faint' | 'needed' | Doubt>;
  /** The steps that the assignments took. */
  readonly spent: number;
}

export const hasParallelEdges = ({ flows }: Solution): boolean => flows.some(({ routine }) => routine.isBranch);

/** Whether some assignment may be faint although the solution has it needed. */
export function isInDoubt({ scope, flows, refinement }: Solution): boolean {
  if (!scope.followsGlobals) return true;
  if (!refinement) return flows.some(({ routine, spawns }) => routine.isBranch || spawns);
  return [...refinement.verdicts.values()].some((verdict) => verdict === 'budget' || verdict === 'spawn');
}

export function* refine(solution: Solution, steps: number): Work<Solution> {
  if (!solution.scope.followsGlobals) return solution;
  const open = yield* openStores(solution);
  const budget = new Budget(steps);
  const canDecide = hasParallelEdges(solution);
  const verdicts =
    canDecide && open.size > 0
      ? yield* decideStores(solution, open, budget)
      : new Map([...open].map((store) => [store, 'spawn'] as const));
  const constants = canDecide ? yield* exactConstants(solution, yield* openReads(solution), steps) : new Map<Probe, bigint>();
  const probesByRoutine = groupBy(constants.keys(), ({ routine }) => routine);
  return {
    ...solution,
    needs: canDecide ? solution.needs.map((needs) => withoutFaint(needs, verdicts)) : solution.needs,
    constants: solution.constants.map((contents, routine) => withConstants(contents, probesByRoutine.get(routine), constants)),
    refinement: { budget: steps, verdicts, spent: budget.spent },
  };
}

export function* exactConstants(solution: Solution, probes: readonly Probe[], steps: number): Work<Map<Probe, bigint>> {
  return probes.length === 0 ? new Map() : yield* decideConstants(solution, probes, new Budget(steps));
}

function* openStores(solution: Solution): Work<Set<Value>> {
  const certain = yield* solution.undisturbed.needs();
  const open = new Set<Value>();
  for (const [routine, { graph, isNeeded }] of solution.needs.entries()) {
    for (const store of graph.stores) {
      if (!isNeeded(store) || certain[routine].isNeeded(store)) continue;
      const site = siteOf(store);
      if (
        site !== undefined &&
        isStandaloneStore(solution.source, graph.flow.routine.procedure, site) &&
        !isDead(solution, routine, store)
      )
        open.add(store);
    }
    if (routine % 256 === 0) yield;
  }
  return open;
}

function* openReads(solution: Solution): Work<Probe[]> {
  const certain = yield* solution.undisturbed.constants();
  return solution.program.procedures.flatMap((procedure) =>
    procedure.occurrences.flatMap((occurrence) => {
      const { node, variable, role } = occurrence;
      const routine = routineAt(solution, procedure, occurrence);
      if (routine === undefined || variable === undefined || role !== 'read') return [];
      const isOpen =
        solution.constants[routine].at(node, variable) === 'varies' && certain[routine].at(node, variable) !== 'varies';
      return isOpen ? [{ routine, node, variable }] : [];
    }),
  );
}

/** A routine that nothing changes in keeps its result, and so its cached findings. */
function withoutFaint(needs: Needs, verdicts: Refinement['verdicts']): Needs {
  if (!needs.graph.stores.some((store) => verdicts.get(store) === 'faint')) return needs;
  return { ...needs, isNeeded: (value) => needs.isNeeded(value) && verdicts.get(value) !== 'faint' };
}

function withConstants(
  contents: Contents<Constant>,
  probes: readonly Probe[] | undefined,
  values: ReadonlyMap<Probe, bigint>,
): Contents<Constant> {
  if (!probes) return contents;
  const keyOf = (node: Node, variable: VariableId): string => `${node} ${variable}`;
  const known = new Map(probes.map((probe) => [keyOf(probe.node, probe.variable), values.get(probe)]));
  return { ...contents, at: (node, variable) => known.get(keyOf(node, variable)) ?? contents.at(node, variable) };
}
