import type { Program, Safety } from '../graph/flow-graph';
import { type BitSet, equal, setOf } from '../solver/bit-set';
import { ConstraintSystem } from '../solver/constraint-system';
import { once, type Work } from '../solver/work';
import type { Flow } from './control/flow';
import { Reachability, type Reachable } from './control/reachability';
import { type Constant, copyConstants } from './dependence/constants';
import { type Contents, contentsConstraints } from './dependence/contents';
import { footprintConstraints, type Footprints } from './dependence/footprint';
import { type Needs, needsConstraints, readsThatStay, relevantReads } from './dependence/needs';
import type { Scope } from './dependence/scope';
import { type LinkedGraph, summaryConstraints } from './dependence/summaries';
import { uninitializedVariables } from './dependence/uninitialized';
import { KillGen, type KillGenFacts } from './kill-gen/framework';
import { liveVariables } from './kill-gen/live';

/** What is known after every edit. Each list has one entry for each of `flows`, which stays the same object while it holds. */
export interface Solution extends Reachable {
  readonly program: Program;
  readonly scope: Scope;
  readonly live: readonly KillGenFacts[];
  readonly graphs: readonly LinkedGraph[];
  readonly needs: readonly Needs[];
  readonly constants: readonly Contents<Constant>[];
  readonly uninitialized: readonly Contents<number>[];
  /** The values that have to stay because text that stays reads them, where fixes of up to this safety may be made. */
  retained(safety: Safety): Work<readonly Needs[]>;
}

/** The summed `Footprints.cost` up to which globals are followed: a fixed part, and a part for each routine. */
const FOOTPRINT_BUDGET = { fixed: 1_000_000, perRoutine: 200 };

/** Solves one program again and again as it is edited, and redoes only what an edit changes. */
export class Analyser {
  private readonly reachability = new Reachability();
  private systems?: Systems;

  *solve(program: Program): Work<Solution> {
    const reachable = yield* this.reachability.solve(program);
    const { flows } = reachable;
    const systems = this.systemsFor(program.start, setOf(program.threadLocals));
    const live = yield* systems.live.solve(flows);

    let dependence = systems.precise;
    let footprints = yield* dependence.footprints.solve(flows);
    const cost = footprints.reduce((sum, routine) => sum + routine.cost, 0);
    if (cost > FOOTPRINT_BUDGET.fixed + FOOTPRINT_BUDGET.perRoutine * flows.length) {
      dependence = systems.coarse;
      footprints = yield* dependence.footprints.solve(flows);
    }
    const graphs = yield* dependence.summaries.solve(footprints);
    const needs = yield* dependence.needs.solve(graphs);
    const constants = yield* dependence.constants.solve(graphs);
    const uninitialized = yield* dependence.uninitialized.solve(graphs);
    const retained = once((safety: Safety) => dependence.retained[safety].solve(graphs));
    return { ...reachable, program, scope: dependence.scope, live, graphs, needs, constants, uninitialized, retained };
  }

  private systemsFor(start: string, threadLocals: BitSet): Systems {
    const old = this.systems;
    if (old?.precise.scope.start === start && equal(old.precise.scope.threadLocals, threadLocals)) return old;
    return (this.systems = {
      live: new KillGen(liveVariables, threadLocals),
      precise: dependenceSystems({ start, threadLocals, followsGlobals: true }),
      coarse: dependenceSystems({ start, threadLocals, followsGlobals: false }),
    });
  }
}

interface Systems {
  readonly live: KillGen;
  readonly precise: DependenceSystems;
  readonly coarse: DependenceSystems;
}

interface DependenceSystems {
  readonly scope: Scope;
  readonly footprints: ConstraintSystem<Flow, Footprints>;
  readonly summaries: ConstraintSystem<Footprints, LinkedGraph>;
  readonly needs: ConstraintSystem<LinkedGraph, Needs>;
  readonly constants: ConstraintSystem<LinkedGraph, Contents<Constant>>;
  readonly uninitialized: ConstraintSystem<LinkedGraph, Contents<number>>;
  readonly retained: Record<Safety, ConstraintSystem<LinkedGraph, Needs>>;
}

const dependenceSystems = (scope: Scope): DependenceSystems => ({
  scope,
  footprints: new ConstraintSystem(footprintConstraints(scope)),
  summaries: new ConstraintSystem(summaryConstraints(scope)),
  needs: new ConstraintSystem(needsConstraints(scope, relevantReads)),
  constants: new ConstraintSystem(contentsConstraints(scope, copyConstants)),
  uninitialized: new ConstraintSystem(contentsConstraints(scope, uninitializedVariables)),
  retained: {
    safe: new ConstraintSystem(needsConstraints(scope, readsThatStay((site) => site.removal !== 'safe'))),
    unsafe: new ConstraintSystem(needsConstraints(scope, readsThatStay((site) => site.removal === 'impossible'))),
  },
});
