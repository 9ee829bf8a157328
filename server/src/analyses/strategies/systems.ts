// The systems of inequations for effects, with forward and with backward accumulation (sections 7 and 8). Each is
// relational or functional according to how many states the solver's sets keep apart.

import { obtain } from '../../base/collections';
import { reach } from '../../solver/search';
import { type Behaviour, type Call, callsAt, type Edge, joinOf, listed, type Point } from './behaviour';
import type { LocalSolver, Unknown } from './local-solver';

export interface Limits {
  readonly isFunctional: boolean;
  /** How many arguments of a procedure, or with backward accumulation of a point, are kept apart. */
  readonly mostContexts: number;
}

/** A procedure or a point applied to a state. Its effect is what the procedure then returns. */
export interface Application<State, Action> {
  readonly point: Point<Action>;
  readonly state: State;
  readonly effect: Unknown<State>;
}

interface Arguments<State, Action> {
  readonly byKey: Map<string, Application<State, Action>>;
  /** The join of all so far. */
  all: State;
}

export abstract class System<State, Action> {
  hasWidenedContext = false;
  private readonly arguments = new Map<Point<Action>, Arguments<State, Action>>();

  constructor(
    protected readonly behaviour: Behaviour<State, Action>,
    protected readonly solver: LocalSolver<State>,
    private readonly limits: Limits,
  ) {}

  /** The states that get to each point of the procedure. The solver has to be done. */
  abstract sameLevel(application: Application<State, Action>): Map<Point<Action>, State[]>;

  protected abstract create(point: Point<Action>, state: State): Application<State, Action>;

  /** Past the bound, a new argument is widened to the join of all, and those form an ascending chain. */
  apply({ entry: point, state }: Call<State, Action>): Application<State, Action> {
    const { behaviour } = this;
    const known = obtain(this.arguments, point, () => ({ byKey: new Map(), all: state }));
    return obtain(known.byKey, behaviour.keyOf(state), () => {
      known.all = behaviour.join(known.all, state);
      if (known.byKey.size < this.limits.mostContexts) return this.create(point, state);
      this.hasWidenedContext = true;
      return obtain(known.byKey, behaviour.keyOf(known.all), () => this.create(point, known.all));
    });
  }

  protected after(edge: Edge<Action>, before: State): State[] {
    const { behaviour } = this;
    if (!edge.isCall) return listed(behaviour.transfer(edge.action, before));
    const states = callsAt(behaviour, edge, before)
      .flatMap((call) => this.solver.read(this.apply(call).effect))
      .flatMap((returned) => listed(behaviour.combine(edge.action, returned, before)));
    return this.limits.isFunctional ? listed(joinOf(behaviour, states)) : states;
  }

  protected returnedAt(point: Point<Action>, state: State): State[] {
    return point.isExit ? listed(this.behaviour.exit(point, state)) : [];
  }
}

/** An unknown ⟨v, d⟩ hands its states on along v's edges. So a point that leads to no exit is solved too (example 8). */
export class ForwardSystem<State, Action> extends System<State, Action> {
  private readonly arriving = new Map<Unknown<State>, Map<Point<Action>, Unknown<State>>>();

  sameLevel({ effect }: Application<State, Action>): Map<Point<Action>, State[]> {
    return new Map([...(this.arriving.get(effect) ?? [])].map(([point, { value }]) => [point, value.states]));
  }

  protected create(entry: Point<Action>, state: State): Application<State, Action> {
    const { solver } = this;
    const byPoint = new Map<Point<Action>, Unknown<State>>();
    const effect = solver.create(() => arrive(entry, [state]));
    const arrive = (point: Point<Action>, states: readonly State[]): void => {
      if (states.length === 0) return;
      const unknown = obtain(byPoint, point, () => solver.create((own) => handOn(point, solver.read(own))));
      solver.include(unknown, states);
    };
    const handOn = (point: Point<Action>, states: readonly State[]): void => {
      for (const each of states) {
        solver.include(effect, this.returnedAt(point, each));
        for (const edge of point.edges) arrive(edge.to, this.after(edge, each));
      }
    };
    this.arriving.set(effect, byPoint);
    return { point: entry, state, effect };
  }
}

/** Every point is a procedure that takes its edges and then calls their targets, so states are joined only at the end. */
export class BackwardSystem<State, Action> extends System<State, Action> {
  /** What each unknown depended on in its own procedure when it was last evaluated. */
  private readonly successors = new Map<Unknown<State>, Application<State, Action>[]>();

  sameLevel(application: Application<State, Action>): Map<Point<Action>, State[]> {
    const states = new Map<Point<Action>, State[]>();
    for (const { point, state } of reach([application], ({ effect }) => this.successors.get(effect) ?? [])) {
      obtain(states, point, () => []).push(state);
    }
    return states;
  }

  protected create(point: Point<Action>, state: State): Application<State, Action> {
    const { solver } = this;
    const effect = solver.create((own) => {
      const next = point.edges.flatMap((edge) =>
        this.after(edge, state).map((each) => this.apply({ entry: edge.to, state: each })),
      );
      this.successors.set(own, next);
      solver.include(own, [...this.returnedAt(point, state), ...next.flatMap((application) => solver.read(application.effect))]);
    });
    return { point, state, effect };
  }
}
