import { memoize } from '../../base/memo';
import { isAwaited } from '../../graph/edges';
import { isGlobal, type VariableId } from '../../graph/variables';
import { type Budget, OverBudget } from '../../solver/budget';
import { groupBy, obtain } from '../../base/collections';
import { reach } from '../../solver/search';
import type { Solution } from '../analyser';
import type { Flow } from '../control/flow';
import { isShared, routinesOf } from '../control/routine';
import type { ParallelContext } from './antichain';
import type { Move } from './operators';
import type { Actions, AbstractLocation, LocationMove, ValueFlow } from './value-flow';

/** A trace holds a location's number in one character. */
const MAX_LOCATIONS = 2 ** 16;

/** Where some code can move the value of each location: in one step, and in any number. */
interface ParallelMoves {
  readonly next: ReadonlyMap<number, readonly number[]>;
  onwards(from: number): ReadonlySet<number>;
  readonly written: ReadonlySet<number>;
}

/**
 * One connected component of the value flow graph: its numbered locations, the routines that use them, and what runs in
 * parallel with each.
 */
export class Group {
  /** The routines that use the locations, and their callers. Callees come first. */
  readonly routines: readonly number[];
  private readonly numbers: ReadonlyMap<AbstractLocation, number>;
  private readonly users: ReadonlySet<number>;
  /** Those of the routines that are spawned. */
  private readonly threads: ReadonlySet<number>;
  private readonly besideByRoutine = new Map<number, readonly number[]>();
  private readonly context = new Map<string, ParallelContext>();
  /** Most routines have the same code beside them. */
  private readonly movesByRunning = new Map<string, ParallelMoves>();

  constructor(
    private readonly moves: ValueFlow,
    private readonly locations: readonly AbstractLocation[],
    private readonly budget: Budget,
  ) {
    // There can be a trace for each pair of variables, so a huge group would only use up the budget.
    const variables = locations.filter(({ variable }) => variable !== undefined).length;
    if (locations.length > MAX_LOCATIONS || variables ** 2 > budget.limit) throw new OverBudget();
    this.numbers = new Map(locations.map((location, number) => [location, number]));
    this.users = reach(moves.routinesUsing(locations), (routine) => this.callersOf(routine));
    this.routines = [...this.users].sort((a, b) => a - b);
    const spawned = this.routines.flatMap((routine) =>
      this.flowOf(routine).invocations.flatMap((edge) => (isAwaited(edge) ? [] : [this.indexOf(edge.callee)])),
    );
    this.threads = new Set(spawned.filter((thread) => this.users.has(thread)));
    budget.spend(this.routines.length);
  }

  flowOf(routine: number): Flow {
    return this.moves.solution.flows[routine];
  }

  indexOf(key: string): number {
    return this.moves.solution.indexOf.get(key) as number;
  }

  actionsOf(routine: number): Actions | undefined {
    return this.moves.actions.get(routine);
  }

  callersOf(routine: number): number[] {
    return (callsIn(this.moves.solution).get(this.flowOf(routine).routine.key) ?? []).map(({ caller }) => caller);
  }

  /** The move in this group's numbers, or undefined where its target is outside the group. */
  numbered({ target, sources, overwrites }: LocationMove): Move | undefined {
    const number = this.numbers.get(target);
    return number === undefined
      ? undefined
      : { target: number, sources: sources.flatMap((location) => this.numbers.get(location) ?? []), overwrites };
  }

  numberOfLocal(routine: number, local: VariableId | undefined): number | undefined {
    return local === undefined
      ? undefined
      : this.numbers.get(this.moves.locationOf(this.flowOf(routine).routine.procedure, local));
  }

  localIn(location: number): VariableId | undefined {
    const { variable } = this.locations[location];
    return variable === undefined || isGlobal(variable) ? undefined : variable;
  }

  isFresh(location: number): boolean {
    return this.locations[location].variable === undefined;
  }

  hasInterference(routine: number): boolean {
    return this.beside(routine).length > 0;
  }

  /** What can run beside a routine. With `branches`, what can run beside the other branches of one of its parallel edges. */
  parallelContextOf(routine: number, branches?: readonly number[]): ParallelContext {
    return obtain(this.context, `${routine} ${branches}`, () => {
      const { procedure } = this.flowOf(routine).routine;
      const observer = { procedure, isBranch: branches !== undefined || this.flowOf(routine).routine.isBranch };
      const isVisible = (location: number): boolean => {
        const { variable, procedure: owner = procedure } = this.locations[location];
        return variable !== undefined && owner === procedure && isShared(observer, variable);
      };
      const beside = this.beside(routine);
      const running = beside === this.routines ? beside : [...beside, ...(branches ?? [])];
      const key = running === this.routines ? 'all' : running.join();
      const { written, next, onwards } = obtain(this.movesByRunning, key, () => this.movesOf(running));
      return {
        fillsGap: (from, to, isKeptToMark) => (isKeptToMark || isVisible(from)) && isVisible(to) && onwards(from).has(to),
        writes: (location) => written.has(location) && isVisible(location),
        reads: (location) => next.has(location) && isVisible(location),
      };
    });
  }

  /**
   * What can run beside a routine: the siblings of the branches that it lies in or is called from, and the threads. Beside
   * a thread, and so beside what a routine leaves running, there can be anything.
   */
  private beside(routine: number): readonly number[] {
    return obtain(this.besideByRoutine, routine, () => {
      const above = reach([routine], (inner) => this.callersOf(inner));
      this.budget.spend(above.size);
      const isThreaded = this.flowOf(routine).spawns || [...above].some((inner) => this.threads.has(inner));
      if (isThreaded && this.threads.size > 0) return this.routines;
      return [...this.threads, ...[...above].flatMap((inner) => this.siblingsOf(inner))];
    });
  }

  private siblingsOf(routine: number): number[] {
    const { procedure, isBranch, key } = this.flowOf(routine).routine;
    if (!isBranch) return [];
    const own = routinesOf(procedure).findIndex((each) => each.key === key);
    const edge = this.flowOf(this.callersOf(routine)[0]).invocations.find(
      (each) => each.kind === 'parallel' && each.branches.includes(own),
    );
    const siblings = edge?.kind === 'parallel' ? edge.branches.filter((branch) => edge.replicated || branch !== own) : [];
    return siblings.map((branch) => this.indexOf(routinesOf(procedure)[branch].key));
  }

  /** Approximates what the branches can do by where their moves lead, in any order. */
  private movesOf(branches: readonly number[]): ParallelMoves {
    const calleesOf = (routine: number): number[] => this.flowOf(routine).callees.map((key) => this.indexOf(key));
    const running = reach(
      branches.filter((branch) => this.users.has(branch)),
      (routine) => calleesOf(routine).filter((callee) => this.users.has(callee)),
    );
    const next = new Map<number, number[]>();
    for (const move of [...running].flatMap((routine) => this.moves.movesIn(routine))) {
      const { target, sources = [] } = this.numbered(move) ?? {};
      this.budget.spend(1);
      for (const source of sources) obtain(next, source, () => []).push(target as number);
    }
    const reached = new Map<number, Set<number>>();
    const targetsOf = (location: number): readonly number[] => {
      const targets = next.get(location) ?? [];
      this.budget.spend(targets.length);
      return targets;
    };
    return {
      next,
      written: new Set([...next.values()].flat()),
      onwards: (from) => obtain(reached, from, () => reach(targetsOf(from), targetsOf)),
    };
  }
}

const callsIn = memoize(({ flows }: Solution) =>
  groupBy(
    flows.flatMap(({ callees }, caller) => callees.map((callee) => ({ caller, callee }))),
    ({ callee }) => callee,
  ),
);
