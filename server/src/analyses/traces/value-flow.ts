// The flow-insensitive value flow graph from which the exact tier starts: where each assignment can move a value.

import { targetOf, isAwaited, sharesLocals } from '../../graph/edges';
import { memoize } from '../../base/memo';
import type { Edge, Procedure } from '../../graph/flow-graph';
import { FIRST_PARAMETER, isGlobal, RESULT, type VariableId } from '../../graph/variables';
import { membersOf } from '../../solver/bit-set';
import { obtain } from '../../base/collections';
import { reach } from '../../solver/search';
import type { Solution } from '../analyser';
import type { Flow } from '../control/flow';

/** A global, a local of one procedure, or a fresh variable that stands for a source or a sink of a query. */
export interface AbstractLocation {
  readonly variable?: VariableId;
  readonly procedure?: Procedure;
  /** The locations that its value can move to directly, in some order of the statements, and those that it can come from. */
  readonly next: AbstractLocation[];
  readonly previous: AbstractLocation[];
}

export interface LocationMove {
  readonly target: AbstractLocation;
  readonly sources: readonly AbstractLocation[];
  readonly overwrites: boolean;
}

/** What one routine does to the locations. */
export interface Actions {
  /** The moves at the routine's entry. */
  readonly initial: LocationMove[];
  readonly onEdge: Map<Edge, LocationMove>;
  /** Moves into sinks, by node. A run can stop after such a move, so they are in prefixes only, and in no same-level run. */
  readonly probes: Map<number, LocationMove[]>;
}

/** The program, reduced to the moves that one kind of question is about. */
export class ValueFlow {
  readonly actions = new Map<number, Actions>();
  private readonly globals = new Map<VariableId, AbstractLocation>();
  private readonly localsOf = memoize((_procedure: Procedure) => new Map<VariableId, AbstractLocation>());
  /** The routines that move values into or out of each location. */
  private readonly users = new Map<AbstractLocation, Set<number>>();
  private readonly byRoutine = new Map<number, LocationMove[]>();

  constructor(readonly solution: Solution) {
    solution.flows.forEach(({ routine: { procedure }, invocations }, routine) => {
      for (const edge of invocations) {
        if (sharesLocals(edge)) continue;
        const callee = this.procedureOf(edge.callee);
        const pass = (from: AbstractLocation, to: AbstractLocation): void =>
          this.link(routine, { target: to, sources: [from], overwrites: true });
        edge.arguments.forEach((argument, i) =>
          pass(this.locationOf(procedure, argument), this.locationOf(callee, FIRST_PARAMETER + i)),
        );
        const result = targetOf(edge);
        if (result !== undefined) pass(this.locationOf(callee, RESULT), this.locationOf(procedure, result));
      }
    });
  }

  locationOf(procedure: Procedure, variable: VariableId): AbstractLocation {
    const owner = isGlobal(variable) ? undefined : procedure;
    return obtain(owner ? this.localsOf(owner) : this.globals, variable, () => ({
      variable,
      procedure: owner,
      next: [],
      previous: [],
    }));
  }

  procedureOf(key: string): Procedure {
    return this.solution.flows[this.solution.indexOf.get(key) as number].routine.procedure;
  }

  addInitial(routine: number, move: LocationMove): void {
    this.link(routine, move);
    this.actionsOf(routine).initial.push(move);
  }

  addEdge(routine: number, edge: Edge, move: LocationMove): void {
    this.link(routine, move);
    this.actionsOf(routine).onEdge.set(edge, move);
  }

  /** Adds a fresh sink that receives the values of the variables at a node, and returns it. */
  addProbe(routine: number, node: number, variables: readonly VariableId[]): AbstractLocation {
    const { procedure } = this.solution.flows[routine].routine;
    const move = {
      target: freshLocation(),
      sources: variables.map((variable) => this.locationOf(procedure, variable)),
      overwrites: false,
    };
    this.link(routine, move);
    obtain(this.actionsOf(routine).probes, node, () => []).push(move);
    return move.target;
  }

  /** All that a routine moves, its arguments and the results of its calls included. */
  movesIn(routine: number): readonly LocationMove[] {
    return this.byRoutine.get(routine) ?? [];
  }

  routinesUsing(locations: Iterable<AbstractLocation>): number[] {
    return [...locations].flatMap((location) => [...(this.users.get(location) ?? [])]);
  }

  /** The globals that threads touch which traces do not model. No value can be followed into or out of such a thread. */
  unmodelledLocations(): AbstractLocation[] {
    const { solution } = this;
    const touched = solution.flows.flatMap((flow, routine) =>
      unmodelledThreadsOf(solution, flow).flatMap((key) =>
        membersOf(solution.graphs[routine].footprints.callees.get(key)?.touched ?? []),
      ),
    );
    return [...new Set(touched)].flatMap((variable) => this.globals.get(variable) ?? []);
  }

  private actionsOf(routine: number): Actions {
    return obtain(this.actions, routine, () => ({ initial: [], onEdge: new Map(), probes: new Map() }));
  }

  private link(routine: number, move: LocationMove): void {
    const { target, sources } = move;
    obtain(this.byRoutine, routine, () => []).push(move);
    for (const location of [target, ...sources]) obtain(this.users, location, () => new Set()).add(routine);
    for (const source of sources) {
      source.next.push(target);
      target.previous.push(source);
    }
  }
}

/** Traces know neither joins, nor callbacks, nor thread-locals. PFL has none of these. */
export const unmodelledThreadsOf = ({ assumptions }: Solution, { invocations }: Flow): string[] =>
  invocations.flatMap((edge) =>
    !isAwaited(edge) && (edge.handle !== undefined || edge.borrowsThreads || assumptions.threadLocals.length > 0)
      ? [edge.callee]
      : [],
  );

export const freshLocation = (): AbstractLocation => ({ next: [], previous: [] });

/** Splits locations into connected components. The smallest come first, so that the budget decides as many as it can. */
export function independentGroups(locations: ReadonlySet<AbstractLocation>): AbstractLocation[][] {
  const left = new Set(locations);
  const groups: AbstractLocation[][] = [];
  for (const location of left) {
    const group = [...reach([location], ({ next, previous }) => [...next, ...previous].filter((other) => locations.has(other)))];
    for (const member of group) left.delete(member);
    groups.push(group);
  }
  return groups.sort((a, b) => a.length - b.length);
}
