import { memoizeWork } from '../base/memo';
import type { Program, Safety } from '../graph/flow-graph';
import type { SourceQueries } from '../graph/source-facts';
import { type BitSet, equal, setOf } from '../solver/bit-set';
import { ConstraintSystem } from '../solver/constraint-system';
import { HEAP_MEGABYTES, heapLimit } from '../solver/heap';
import type { Work } from '../base/work';
import type { Flow } from './control/flow';
import { Reachability, type Reachable } from './control/reachability';
import { type Constant, copyConstants } from './dependence/constants';
import { type Contents, contentsConstraints } from './dependence/contents';
import { footprintConstraints, type Footprints } from './dependence/footprint';
import { type Needs, needsConstraints, relevantReads, unaidedReads } from './dependence/needs';
import { RetainedValues } from './dependence/retained';
import type { Scope } from './dependence/scope';
import { type LinkedGraph, Summaries } from './dependence/summaries';
import { uninitializedVariables } from './dependence/uninitialized';
import { buildValueGraphs } from './dependence/value-graph';
import { KillGen, type KillGenFacts } from './kill-gen/framework';
import { liveTargets, liveVariables } from './kill-gen/live';
import type { Refinement } from './refinement';

/** What is known after every edit. Each list has one entry for each of `flows`, which stays the same object while it holds. */
export interface Solution extends Reachable, Dependences {
  readonly program: Program;
  readonly source: SourceQueries;
  /** Liveness, for the variables that each routine assigns. */
  readonly liveTargets: readonly KillGenFacts[];
  /** Liveness of all variables. It waits until it is asked for, as one edit can change it in every routine. */
  live(): Work<readonly KillGenFacts[]>;
  /** Present once the exact tier has had its say. */
  readonly refinement?: Refinement;
}

interface Dependences {
  readonly scope: Scope;
  readonly graphs: readonly LinkedGraph[];
  readonly needs: readonly Needs[];
  readonly constants: readonly Contents<Constant>[];
  readonly uninitialized: readonly Contents<number>[];
  /** The values that have to stay because text that stays reads them, where fixes of up to this safety may be made. */
  retained(safety: Safety): Work<readonly Needs[]>;
  /** What is needed with neither interference nor suppression comments. */
  unaidedNeeds(): Work<readonly Needs[]>;
  /** The answers without interference. Where the fast tier agrees with them, it is exact. */
  readonly undisturbed: { needs(): Work<readonly Needs[]>; constants(): Work<readonly Contents<Constant>[]> };
}

/** The summed `Footprints.cost` up to which globals are followed: a fixed part, and a part for each routine. */
const FOOTPRINT_BUDGET = { fixed: 1_000_000, perRoutine: 200 };

/** For the value graphs of one program. They then fill about a third of the heap. */
const MAX_MERGED_VALUES = 10_000 * HEAP_MEGABYTES;

/** For the links from what calls return to what they pass, in one program. */
const MAX_DEPENDENCES = 10_000 * HEAP_MEGABYTES;

/** Solves one program again and again as it is edited, and redoes only what an edit changes. */
export class Analyser {
  private readonly reachability = new Reachability();
  private systems?: Systems;

  *solve(program: Program, source: SourceQueries): Work<Solution> {
    const reachable = yield* this.reachability.solve(program);
    const { flows } = reachable;
    const systems = this.systemsFor(program.start, setOf(program.threadLocals));
    const liveTargets = yield* systems.liveTargets.solve(flows);
    const dependences =
      (yield* solveDependences(systems.precise, flows, source)) ?? (yield* solveDependences(systems.coarse, flows, source));
    const live = memoizeWork(() => systems.live.solve(flows));
    return { ...reachable, ...(dependences as Dependences), program, source, liveTargets, live };
  }

  private systemsFor(start: string, threadLocals: BitSet): Systems {
    const old = this.systems;
    if (old?.precise.scope.start === start && equal(old.precise.scope.threadLocals, threadLocals)) return old;
    return (this.systems = {
      liveTargets: new KillGen(liveTargets, threadLocals),
      live: new KillGen(liveVariables, threadLocals),
      precise: dependenceSystems({ start, threadLocals, followsGlobals: true }),
      coarse: dependenceSystems({ start, threadLocals, followsGlobals: false }),
    });
  }
}

/** Gives up, if it follows globals, where that costs too much. */
function* solveDependences(
  systems: DependenceSystems,
  flows: readonly Flow[],
  source: SourceQueries,
): Work<Dependences | undefined> {
  const { scope } = systems;
  const footprints = yield* systems.footprints.solve(flows);
  const cost = footprints.reduce((sum, routine) => sum + routine.cost, 0);
  if (scope.followsGlobals && cost > FOOTPRINT_BUDGET.fixed + FOOTPRINT_BUDGET.perRoutine * flows.length) return undefined;
  const tooLarge = yield* buildValueGraphs(footprints, MAX_MERGED_VALUES);
  if (tooLarge && scope.followsGlobals) return undefined;
  if (tooLarge) {
    const { name, symbol } = tooLarge.flow.routine.procedure;
    const limit = heapLimit(MAX_MERGED_VALUES, 'merged values');
    throw new Error(`in '${name?.text ?? symbol}', the variables that meet where branches join pass ${limit}`);
  }
  const graphs = yield* systems.summaries.solve(footprints);
  if (!graphs && scope.followsGlobals) return undefined;
  if (!graphs) throw new Error(`results depend on parameters in more ways than ${heapLimit(MAX_DEPENDENCES, 'dependences')}`);

  const solve = <Result>(system: ConstraintSystem<LinkedGraph, Result>): Work<readonly Result[] | undefined> =>
    scope.followsGlobals ? system.attempt(graphs) : system.solve(graphs);
  const needs = yield* solve(systems.needs);
  const constants = needs && (yield* solve(systems.constants));
  const uninitialized = constants && (yield* solve(systems.uninitialized));
  if (!needs || !constants || !uninitialized) return undefined;
  const solveOnce = memoizeWork((system: RetainedValues) => system.solve(graphs, source));
  const undisturbed = {
    needs: () => systems.undisturbed.needs.solve(graphs),
    constants: () => systems.undisturbed.constants.solve(graphs),
  };
  return {
    scope,
    graphs,
    needs,
    constants,
    uninitialized,
    undisturbed,
    unaidedNeeds: () => systems.unaidedNeeds.solve(graphs),
    retained: (safety) => solveOnce(systems.retained[safety]),
  };
}

interface Systems {
  readonly liveTargets: KillGen;
  readonly live: KillGen;
  readonly precise: DependenceSystems;
  readonly coarse: DependenceSystems;
}

interface DependenceSystems {
  readonly scope: Scope;
  readonly footprints: ConstraintSystem<Flow, Footprints>;
  readonly summaries: Summaries;
  readonly needs: ConstraintSystem<LinkedGraph, Needs>;
  readonly constants: ConstraintSystem<LinkedGraph, Contents<Constant>>;
  readonly uninitialized: ConstraintSystem<LinkedGraph, Contents<number>>;
  readonly undisturbed: Pick<DependenceSystems, 'needs' | 'constants'>;
  readonly unaidedNeeds: ConstraintSystem<LinkedGraph, Needs>;
  readonly retained: Record<Safety, RetainedValues>;
}

const dependenceSystems = (scope: Scope): DependenceSystems => ({
  scope,
  footprints: new ConstraintSystem(footprintConstraints(scope)),
  summaries: new Summaries(MAX_DEPENDENCES),
  needs: new ConstraintSystem(needsConstraints(scope, relevantReads)),
  constants: new ConstraintSystem(contentsConstraints(scope, copyConstants)),
  uninitialized: new ConstraintSystem(contentsConstraints(scope, uninitializedVariables)),
  undisturbed: {
    needs: new ConstraintSystem(needsConstraints({ ...scope, isUndisturbed: true }, relevantReads)),
    constants: new ConstraintSystem(contentsConstraints({ ...scope, isUndisturbed: true }, copyConstants)),
  },
  unaidedNeeds: new ConstraintSystem(needsConstraints({ ...scope, isUndisturbed: true }, unaidedReads)),
  retained: {
    safe: new RetainedValues(scope, 'safe'),
    unsafe: new RetainedValues(scope, 'unsafe'),
  },
});
