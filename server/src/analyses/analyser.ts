import { sameData } from '../base/same-data';
import { memoize, memoizeWork } from '../base/memo';
import type { Program, Safety } from '../graph/flow-graph';
import type { SourceQueries } from '../graph/source-facts';
import { setOf } from '../solver/bit-set';
import { ConstraintSystem } from '../solver/constraint-system';
import { HEAP_MEGABYTES, heapLimit } from '../base/heap';
import { finish, type Work } from '../base/work';
import type { Flow } from './control/flow';
import { type PerRoutine, Reachability, type Reachable } from './control/reachability';
import { type Constant, copyConstants } from './dependence/constants';
import { type AbstractValues, propagationConstraints, type ValueDomain } from './dependence/propagation';
import { footprintConstraints, type Footprints } from './dependence/footprint';
import { type Needs, needsConstraints, relevantReads, readsWithoutSuppressions } from './dependence/needs';
import { RetainedValues } from './dependence/retained';
import type { Assumptions } from './dependence/assumptions';
import { type SummarisedGraph, Summaries } from './dependence/summaries';
import { uninitializedVariables } from './dependence/uninitialized';
import { buildValueGraphs } from './dependence/value-graph';
import { KillGen, type KillGenFacts, type KillGenSolver, solveKillGen } from './kill-gen/framework';
import { liveTargets, liveVariables } from './kill-gen/live';
import type { Refinement } from './refinement';

/** What is known after every edit. A routine's result stays the same object for as long as it holds. */
export interface Solution extends Reachable, Dependences {
  readonly program: Program;
  readonly source: SourceQueries;
  /** Liveness, for the variables that each routine assigns. */
  readonly liveTargets: PerRoutine<KillGenFacts>;
  /** Liveness of all variables. It is solved on demand, since one edit can change it in every routine. */
  live(): Work<PerRoutine<KillGenFacts>>;
  /** Solves the other problems that are asked for on demand. `observation.ts` swaps in one that is watched. */
  readonly killGen: KillGenSolver;
  /** Present once the exact tier has run. */
  readonly refinement?: Refinement;
}

/** The answers that the exact tier can sharpen. */
type Decidable = 'needs' | 'constants' | 'uninitialized';

interface Dependences {
  readonly assumptions: Assumptions;
  readonly graphs: PerRoutine<SummarisedGraph>;
  readonly needs: PerRoutine<Needs>;
  readonly constants: PerRoutine<AbstractValues<Constant>>;
  readonly uninitialized: PerRoutine<AbstractValues<number>>;
  /** The values that have to stay because text that stays reads them, where fixes of up to this safety may be made. */
  retained(safety: Safety): Work<PerRoutine<Needs>>;
  /** What is needed with neither interference nor suppression comments. */
  needsWithoutSuppressions(): Work<PerRoutine<Needs>>;
  /** The answers without interference. Where the fast tier agrees with them, it is exact. */
  readonly withoutInterference: { readonly [Name in Decidable]: () => Work<Dependences[Name]> };
}

/** The summed `Footprints.cost` up to which globals are flow-sensitive: a fixed part, and a part for each routine. */
const FOOTPRINT_BUDGET = { fixed: 1_000_000, perRoutine: 200 };

/** The most that the phis of one program may cost. Its value graphs then fill about a third of the heap. */
const MAX_PHI_COST = 10_000 * HEAP_MEGABYTES;

/** The most summary edges in one program. */
const MAX_DEPENDENCES = 10_000 * HEAP_MEGABYTES;

/** Solves one program again and again as it is edited, and redoes only what an edit changes. */
export class Analyser {
  private readonly reachability = new Reachability();
  /** By series. */
  private readonly systems: Systems[] = [];

  /**
   * A variant of the program takes a `series` of its own, and then costs only what is different in it. It is asked about
   * its stores, so its constants and unset values are solved on demand.
   */
  *solve(program: Program, source: SourceQueries, series = 0): Work<Solution> {
    const reachable = yield* this.reachability.solve(program, series);
    const { flows } = reachable;
    const systems = (this.systems[series] = this.systemsFor({ start: program.start, threadLocals: setOf(program.threadLocals) }));
    const liveTargets = yield* systems.liveTargets.solve(flows, series);
    const dependences =
      (yield* solveDependences(systems.precise, flows, source, series)) ??
      (yield* solveDependences(systems.coarse, flows, source, series));
    const live = memoizeWork(() => systems.live.solve(flows, series));
    return Object.assign(dependences as Dependences, reachable, { program, source, liveTargets, live, killGen: solveKillGen });
  }

  private systemsFor(inputs: SystemInputs): Systems {
    const known = this.systems.find((systems) => sameData(systems.inputs, inputs));
    if (known) return known;
    const { threadLocals } = inputs;
    return {
      inputs,
      liveTargets: new KillGen(liveTargets, threadLocals),
      live: new KillGen(liveVariables, threadLocals),
      precise: dependenceSystems({ ...inputs, globalsAreFlowSensitive: true }),
      coarse: dependenceSystems({ ...inputs, globalsAreFlowSensitive: false }),
    };
  }
}

/** Undefined where flow-sensitive globals cost too much. The caller then tries again with flow-insensitive ones. */
function* solveDependences(
  systems: DependenceSystems,
  flows: readonly Flow[],
  source: SourceQueries,
  series: number,
): Work<Dependences | undefined> {
  const { assumptions } = systems;
  const footprints = yield* systems.footprints.solve(flows, series);
  const cost = footprints.reduce((sum, routine) => sum + routine.cost, 0);
  if (assumptions.globalsAreFlowSensitive && cost > FOOTPRINT_BUDGET.fixed + FOOTPRINT_BUDGET.perRoutine * flows.length)
    return undefined;
  const tooLarge = yield* buildValueGraphs(footprints, MAX_PHI_COST);
  if (tooLarge && assumptions.globalsAreFlowSensitive) return undefined;
  if (tooLarge) {
    const { name, symbol } = tooLarge.flow.routine.procedure;
    const limit = heapLimit(MAX_PHI_COST, 'merged values');
    throw new Error(`in '${name?.text ?? symbol}', the variables that meet where branches join pass ${limit}`);
  }
  const graphs = yield* systems.summaries.solve(footprints, series);
  if (!graphs && assumptions.globalsAreFlowSensitive) return undefined;
  if (!graphs) throw new Error(`results depend on parameters in more ways than ${heapLimit(MAX_DEPENDENCES, 'dependences')}`);

  const solve = <Result>(system: ConstraintSystem<SummarisedGraph, Result>): Work<readonly Result[] | undefined> =>
    assumptions.globalsAreFlowSensitive ? system.attempt(graphs, undefined, series) : system.solve(graphs, series);
  function* valuesOf<Result>(system: ConstraintSystem<SummarisedGraph, Result>): Work<(() => readonly Result[]) | undefined> {
    if (series > 0) return memoize(() => finish(system.solve(graphs as PerRoutine<SummarisedGraph>, series)));
    const results = yield* solve(system);
    return results && (() => results);
  }
  const needs = yield* solve(systems.needs);
  const constants = needs && (yield* valuesOf(systems.constants));
  const uninitialized = constants && (yield* valuesOf(systems.uninitialized));
  if (!needs || !constants || !uninitialized) return undefined;
  const solveOnce = memoizeWork((system: RetainedValues) => system.solve(graphs, source));
  // Only the exact tier asks for values without interference. It starts afresh for each version, so their systems are not kept.
  const aloneIn = <T>(domain: ValueDomain<T>): Work<readonly AbstractValues<T>[]> =>
    new ConstraintSystem(propagationConstraints({ ...assumptions, ignoresInterference: true }, domain)).solve(graphs);
  const withoutInterference = {
    needs: () => systems.needsWithoutInterference.solve(graphs),
    constants: () => aloneIn(copyConstants),
    uninitialized: () => aloneIn(uninitializedVariables),
  };
  return {
    assumptions,
    graphs,
    needs,
    get constants() {
      return constants();
    },
    get uninitialized() {
      return uninitialized();
    },
    withoutInterference,
    needsWithoutSuppressions: () => systems.needsWithoutSuppressions.solve(graphs, series),
    retained: (safety) => solveOnce(systems.retained[safety]),
  };
}

/** All that the constraint systems are built from. When it changes, they are built again. */
type SystemInputs = Pick<Assumptions, 'start' | 'threadLocals'>;

interface Systems {
  readonly inputs: SystemInputs;
  readonly liveTargets: KillGen;
  readonly live: KillGen;
  readonly precise: DependenceSystems;
  readonly coarse: DependenceSystems;
}

interface DependenceSystems {
  readonly assumptions: Assumptions;
  readonly footprints: ConstraintSystem<Flow, Footprints>;
  readonly summaries: Summaries;
  readonly needs: ConstraintSystem<SummarisedGraph, Needs>;
  readonly constants: ConstraintSystem<SummarisedGraph, AbstractValues<Constant>>;
  readonly uninitialized: ConstraintSystem<SummarisedGraph, AbstractValues<number>>;
  readonly needsWithoutInterference: ConstraintSystem<SummarisedGraph, Needs>;
  readonly needsWithoutSuppressions: ConstraintSystem<SummarisedGraph, Needs>;
  readonly retained: Record<Safety, RetainedValues>;
}

const BY_VALUES = { sizeOf: ({ values }: SummarisedGraph): number => values.length };

const dependenceSystems = (assumptions: Assumptions): DependenceSystems => ({
  assumptions,
  footprints: new ConstraintSystem(footprintConstraints(assumptions)),
  summaries: new Summaries(MAX_DEPENDENCES),
  needs: new ConstraintSystem(needsConstraints(assumptions, relevantReads), BY_VALUES),
  constants: new ConstraintSystem(propagationConstraints(assumptions, copyConstants), BY_VALUES),
  uninitialized: new ConstraintSystem(propagationConstraints(assumptions, uninitializedVariables), BY_VALUES),
  needsWithoutInterference: new ConstraintSystem(needsConstraints({ ...assumptions, ignoresInterference: true }, relevantReads)),
  needsWithoutSuppressions: new ConstraintSystem(
    needsConstraints({ ...assumptions, ignoresInterference: true }, readsWithoutSuppressions),
  ),
  retained: {
    safe: new RetainedValues(assumptions, 'safe'),
    unsafe: new RetainedValues(assumptions, 'unsafe'),
  },
});
