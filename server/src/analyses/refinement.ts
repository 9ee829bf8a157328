// Runs the exact tier on what the fast tier left undecided, and puts its answers into the solution.

import { isAwaited } from '../graph/edges';
import type { Expression } from '../graph/expression';
import type { Node, Safety } from '../graph/flow-graph';
import { isStandaloneStore } from '../graph/source-facts';
import type { VariableId } from '../graph/variables';
import { Budget } from '../solver/budget';
import { groupBy } from '../base/collections';
import { memoizeWork } from '../base/memo';
import type { Work } from '../base/work';
import type { Solution } from './analyser';
import { type Constant, copyConstants } from './dependence/constants';
import type { AbstractValues, ValueDomain } from './dependence/propagation';
import { type Needs, siteOf } from './dependence/needs';
import { SET, uninitializedVariables, UNSET } from './dependence/uninitialized';
import type { Value } from './dependence/value-graph';
import { decideStores, decideValues, type Undecided, type Probe } from './traces/exact';
import { unmodelledThreadsOf } from './traces/value-flow';
import { isDead, routineAt } from './verdicts';

/** A question about what variables hold, which both tiers answer. */
export interface ValueQuestion<T> {
  readonly domain: ValueDomain<T>;
  fast(solution: Solution): readonly AbstractValues<T>[];
  withoutInterference(solution: Solution): Work<readonly AbstractValues<T>[]>;
  /** Whether the value is one that too many dependences can cause. */
  isDoubtful(value: T): boolean;
}

export const COPY_CONSTANTS: ValueQuestion<Constant> = {
  domain: copyConstants,
  fast: (solution) => solution.constants,
  withoutInterference: (solution) => solution.withoutInterference.constants(),
  isDoubtful: (value) => value === 'varies',
};

export const UNINITIALIZED: ValueQuestion<number> = {
  domain: uninitializedVariables,
  fast: (solution) => solution.uninitialized,
  withoutInterference: (solution) => solution.withoutInterference.uninitialized(),
  isDoubtful: (flags) => (flags & UNSET) !== 0,
};

export interface Refinement {
  /** The steps that each kind of question may take. */
  readonly budget: number;
  /** The assignments that only interference seemed to need, and what became of them. */
  readonly verdicts: ReadonlyMap<Value, 'faint' | 'needed' | Undecided>;
  /** The steps that deciding the assignments took. */
  readonly spent: number;
}

/** Whether the program has parallel code of a kind that traces model. */
export const hasModelledThreads = (solution: Solution): boolean =>
  solution.flows.some(
    (flow) =>
      flow.routine.isBranch ||
      (flow.spawns && flow.invocations.filter((edge) => !isAwaited(edge)).length > unmodelledThreadsOf(solution, flow).length),
  );

/** Whether some assignment may be faint although the solution has it needed. */
export function mayBeImprecise({ assumptions, flows, refinement }: Solution): boolean {
  if (!assumptions.globalsAreFlowSensitive) return true;
  if (!refinement) return flows.some(({ routine, spawns }) => routine.isBranch || spawns);
  return [...refinement.verdicts.values()].some((verdict) => verdict === 'budget' || verdict === 'unmodelled');
}

export function* refine(solution: Solution, steps: number): Work<Solution> {
  if (!solution.assumptions.globalsAreFlowSensitive) return solution;
  const undecided = yield* undecidedStores(solution);
  const reported = new Set([...undecided].flatMap(([store, isReported]) => (isReported ? [store] : [])));
  if (!hasModelledThreads(solution)) {
    const verdicts = new Map([...reported].map((store) => [store, 'unmodelled'] as const));
    return { ...solution, refinement: { budget: steps, verdicts, spent: 0 } };
  }
  const budget = new Budget(steps);
  const all: Refinement['verdicts'] =
    reported.size > 0 ? yield* decideStores(solution, new Set(undecided.keys()), budget) : new Map();
  const isFaint = (store: Value): boolean => all.get(store) === 'faint';
  const verdicts = new Map([...all].filter(([store]) => reported.has(store)));
  const retainedAt = (safety: Safety): (() => Work<readonly Needs[]>) =>
    memoizeWork(() => retainedWithout(solution, isFaint, safety, steps));
  const retained = { safe: retainedAt('safe'), unsafe: retainedAt('unsafe') };
  const constants = yield* decideReads(solution, COPY_CONSTANTS, steps);
  // A constant is set, even if the budget does not reach to show that a second time.
  const set = [...constants.keys()].map((probe): [Probe, number] => [probe, SET]);
  const flags = new Map([...(yield* decideReads(solution, UNINITIALIZED, steps)), ...set]);
  return {
    ...solution,
    needs: solution.needs.map((needs) => without(needs, isFaint)),
    retained: (safety) => retained[safety](),
    constants: withDecided(solution.constants, constants),
    uninitialized: withDecided(solution.uninitialized, flags),
    refinement: { budget: steps, verdicts, spent: budget.spent },
  };
}

/** The stores that only interference seems to need, and whether each can be reported. A fix may take the others along. */
function* undecidedStores(solution: Solution): Work<Map<Value, boolean>> {
  const certain = yield* solution.withoutInterference.needs();
  const undecided = new Map<Value, boolean>();
  for (const [routine, { graph, isNeeded }] of solution.needs.entries()) {
    for (const store of graph.stores) {
      if (store.kind !== 'assigned' || !isNeeded(store) || certain[routine].isNeeded(store)) continue;
      const site = siteOf(store);
      if (!isDead(solution, routine, store))
        undecided.set(store, site !== undefined && isStandaloneStore(solution.source, graph.flow.routine.procedure, site));
    }
    if (routine % 256 === 0) yield;
  }
  return undecided;
}

/** The reads whose value is doubtful for the fast tier alone. */
function* decideReads<T>(solution: Solution, question: ValueQuestion<T>, steps: number): Work<Map<Probe, T>> {
  const { domain, isDoubtful } = question;
  const [fast, certain] = [question.fast(solution), yield* question.withoutInterference(solution)];
  const probes = solution.program.procedures.flatMap((procedure) =>
    procedure.occurrences.flatMap((occurrence) => {
      const { node, variable, role } = occurrence;
      const routine = routineAt(solution, procedure, occurrence);
      if (routine === undefined || variable === undefined || role !== 'read') return [];
      const isUndecided = isDoubtful(fast[routine].at(node, variable)) && !isDoubtful(certain[routine].at(node, variable));
      return isUndecided ? [{ routine, node, variable }] : [];
    }),
  );
  const { values } = yield* decideValues(solution, domain, fast, probes, new Budget(steps));
  return new Map([...values].filter(([, value]) => !isDoubtful(value)));
}

/**
 * A faint store can go although a needed one reads it: no run in which that happens carries the value any further. The
 * reader then takes whatever is there instead.
 */
function* retainedWithout(
  solution: Solution,
  isFaint: (store: Value) => boolean,
  safety: Safety,
  steps: number,
): Work<readonly Needs[]> {
  const { source } = solution;
  const retained = yield* solution.retained(safety);
  if (safety === 'safe' && !source.allValuesAreHarmless) return retained;
  const removable = retained.flatMap((needs) =>
    needs.graph.stores.filter((store) => isFaint(store) && canGo(solution, needs, store)),
  );
  const dropped = source.allValuesAreHarmless
    ? new Set(removable)
    : yield* onlyCopied({ ...solution, needs: retained }, new Set(removable), new Budget(steps));
  return retained.map((needs) => without(needs, (store) => dropped.has(store)));
}

/** Those of the stores whose value no run carries into a computation that stays. With another, `n / x` or `a[x]` may crash. */
function* onlyCopied(solution: Solution, stores: ReadonlySet<Value>, budget: Budget): Work<ReadonlySet<Value>> {
  if (stores.size === 0) return stores;
  const stays = (store: Value, needs: Needs): boolean =>
    !stores.has(store) && (needs.isNeeded(store) || !canGo(solution, needs, store));
  const verdicts = yield* decideStores(
    solution,
    stores,
    budget,
    (store, needs) => store.kind === 'assigned' && !isCopy(store.edge.value) && stays(store, needs),
  );
  const left = new Set([...stores].filter((store) => verdicts.get(store) === 'faint'));
  // One that has to stay may itself compute with another.
  return left.size === stores.size ? stores : yield* onlyCopied(solution, left, budget);
}

function canGo({ source }: Solution, { graph }: Needs, store: Value): boolean {
  const site = siteOf(store);
  return site === undefined || source.removabilityOf(graph.flow.routine.procedure, site) !== 'impossible';
}

const isCopy = (value: Expression): boolean =>
  value.kind === 'convert' ? value.operands.length === 1 && isCopy(value.operands[0]) : value.kind === 'variable';

/** A routine without such a store keeps its result object, and so its cached findings. */
function without(needs: Needs, isDropped: (store: Value) => boolean): Needs {
  return needs.graph.stores.some(isDropped)
    ? { ...needs, isNeeded: (value) => needs.isNeeded(value) && !isDropped(value) }
    : needs;
}

function withDecided<T>(fast: readonly AbstractValues<T>[], decided: ReadonlyMap<Probe, T>): AbstractValues<T>[] {
  const byRoutine = groupBy(decided, ([{ routine }]) => routine);
  const keyOf = (node: Node, variable: VariableId): string => `${node} ${variable}`;
  return fast.map((values, routine) => {
    const known = new Map(byRoutine.get(routine)?.map(([probe, value]) => [keyOf(probe.node, probe.variable), value]));
    return known.size === 0
      ? values
      : { ...values, at: (node, variable) => known.get(keyOf(node, variable)) ?? values.at(node, variable) };
  });
}
