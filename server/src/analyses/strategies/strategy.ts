// The four strategies of Seidl and Fecht, and reachability on top of each (section 9).

import { Budget } from '../../solver/budget';
import { obtain } from '../../base/collections';
import type { Work } from '../../base/work';
import { type Behaviour, type Call, callsAt, type Edge, type Point } from './behaviour';
import { LocalSolver } from './local-solver';
import { StateSet } from './state-set';
import { type Application, BackwardSystem, ForwardSystem, type System } from './systems';

export const STRATEGIES = ['relational-forward', 'relational-backward', 'functional-forward', 'functional-backward'] as const;
export type Strategy = (typeof STRATEGIES)[number];

/** How many states at a point, and how many contexts, are kept apart. Past that they are joined, so every strategy stops. */
export const DEFAULT_BOUND = 32;

export interface Options {
  readonly bound?: number;
  /** Output subsumption, for the relational strategies. On by default. */
  readonly subsumes?: boolean;
  /** Makes the solver throw `OverBudget`. */
  readonly budget?: Budget;
}

/** A procedure in one context. */
export interface Activation<State, Action> extends Call<State, Action> {
  readonly returned: readonly State[];
  readonly statesAt: ReadonlyMap<Point<Action>, readonly State[]>;
  /** The call edges that lead to it. */
  readonly callers: Set<Edge<Action>>;
}

export interface Cost {
  readonly unknowns: number;
  readonly steps: number;
  /** Whether a bound was passed, so that the answer may be less precise than the system's least solution. */
  readonly isWidened: boolean;
}

/** One strategy on one program. It solves what it is asked about, and keeps that for later questions. */
export class Analysis<State, Action> {
  private readonly solver: LocalSolver<State>;
  private readonly system: System<State, Action>;
  private readonly budget: Budget;
  private readonly isFunctional: boolean;
  private readonly newSet: () => StateSet<State>;
  /** The unknowns ⟨v⟩ of section 9.2. */
  private readonly added: StateSet<State>[] = [];

  constructor(
    private readonly behaviour: Behaviour<State, Action>,
    strategy: Strategy,
    { bound = DEFAULT_BOUND, subsumes = true, budget = new Budget(Infinity) }: Options = {},
  ) {
    const isFunctional = strategy.startsWith('functional');
    const bounds = { mostStates: isFunctional ? 1 : bound, subsumes };
    const Accumulation = strategy.endsWith('forward') ? ForwardSystem : BackwardSystem;
    this.budget = budget;
    this.isFunctional = isFunctional;
    this.newSet = () => new StateSet(behaviour, bounds);
    this.solver = new LocalSolver(behaviour, bounds, budget);
    this.system = new Accumulation(behaviour, this.solver, { isFunctional, mostContexts: bound });
  }

  get cost(): Cost {
    const sets = [...this.solver.unknowns.map(({ value }) => value), ...this.added];
    const hasWidenedSet = !this.isFunctional && sets.some(({ isJoined }) => isJoined);
    return { unknowns: sets.length, steps: this.budget.spent, isWidened: hasWidenedSet || this.system.hasWidenedContext };
  }

  /** The states that a call may return. A functional strategy gives at most one. */
  *effectOf(call: Call<State, Action>): Work<State[]> {
    return (yield* this.solved(call)).effect.value.states;
  }

  /** Reachability from the dependences of the final solution (section 9.1). The roots come first. */
  *activationsFrom(roots: readonly Call<State, Action>[]): Work<Activation<State, Action>[]> {
    const found = new Map<Application<State, Action>, Activation<State, Action>>();
    const calls = roots.map((call): [Call<State, Action>, Edge<Action>?] => [call]);
    for (const [call, caller] of calls) {
      const application = yield* this.solved(call);
      const activation = obtain(found, application, ({ point: entry, state, effect }) => {
        const statesAt = this.system.sameLevel(application);
        for (const made of this.callsFrom(statesAt)) calls.push(made);
        return { entry, state, returned: effect.value.states, statesAt, callers: new Set<Edge<Action>>() };
      });
      if (caller) activation.callers.add(caller);
    }
    return [...found.values()];
  }

  /** Reachability by added inequations (section 9.2). A functional strategy then joins the contexts of each procedure. */
  *statesByInequations(roots: readonly Call<State, Action>[]): Work<Map<Point<Action>, State[]>> {
    const reaching = new Map<Point<Action>, StateSet<State>>();
    const contexts = new Map<Point<Action>, StateSet<State>>();
    const pending = new Set<Point<Action>>();
    const enter = ({ entry, state }: Call<State, Action>): unknown =>
      obtain(contexts, entry, this.newSet).addAll([state]) && pending.add(entry);
    roots.forEach(enter);
    for (const entry of pending) {
      pending.delete(entry);
      for (const state of contexts.get(entry)?.states ?? []) {
        for (const [point, states] of this.system.sameLevel(yield* this.solved({ entry, state }))) {
          const set = obtain(reaching, point, this.newSet);
          this.budget.spend(states.length);
          if (set.addAll(states, this.budget)) for (const [call] of this.callsFrom([[point, set.states]])) enter(call);
        }
        if (this.budget.isTimeToPause()) yield;
      }
    }
    for (const set of reaching.values()) this.added.push(set);
    return new Map([...reaching].map(([point, { states }]) => [point, states]));
  }

  private *solved(call: Call<State, Action>): Work<Application<State, Action>> {
    const application = this.system.apply(call);
    yield* this.solver.solve();
    return application;
  }

  private *callsFrom(statesAt: Iterable<[Point<Action>, readonly State[]]>): Iterable<[Call<State, Action>, Edge<Action>]> {
    for (const [{ edges }, states] of statesAt) {
      for (const edge of edges)
        for (const call of states.flatMap((state) => callsAt(this.behaviour, edge, state))) yield [call, edge];
    }
  }
}
