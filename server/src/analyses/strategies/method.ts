// A strategy with the further choices that the paper discusses. The analyses of programs solve through this file.

import { obtain } from '../../base/collections';
import type { Work } from '../../base/work';
import { Budget } from '../../solver/budget';
import type { Behaviour, Call, Edge, Point } from './behaviour';
import { disjunctiveCompletion } from './disjunctive';
import { Analysis, type Cost, type Strategy } from './strategy';

export const REACHABILITIES = ['dependences', 'inequations'] as const;

/** The settings have these names too, so they can be passed as they are. */
export interface Method {
  readonly strategy: Strategy;
  /** Whether the domain is replaced by its disjunctive completion (section 12). */
  readonly disjunctive: boolean;
  /** Output subsumption (section 12). */
  readonly subsumption: boolean;
  /** How the states at a point follow from the effects of procedures (sections 9.1 and 9.2). */
  readonly reachability: (typeof REACHABILITIES)[number];
}

export const DEFAULT_METHOD: Method = {
  strategy: 'functional-forward',
  disjunctive: false,
  subsumption: true,
  reachability: 'dependences',
};

/** The strategy, and the choices that are not the default: `functional-forward+disjunctive`. */
export function nameOfMethod({ strategy, disjunctive, subsumption, reachability }: Method): string {
  const choices = [
    disjunctive && 'disjunctive',
    !subsumption && 'no-subsumption',
    reachability === 'inequations' && reachability,
  ];
  return [strategy, ...choices.filter(Boolean)].join('+');
}

/** The states that get to a point in one context of its procedure. */
export interface Arrival<State, Action> {
  readonly states: readonly State[];
  /** The call edges that lead to the context. Inequations do not keep them. */
  readonly callers: Iterable<Edge<Action>>;
}

/** Solves what it is asked about, and keeps that for later questions. */
export interface Solver<State, Action> {
  cost(): Cost;
  /** The states that a call may return. */
  effectOf(call: Call<State, Action>): Work<State[]>;
  arrivalsFrom(roots: readonly Call<State, Action>[]): Work<(point: Point<Action>) => Arrival<State, Action>[]>;
}

export function solverFor<State, Action>(
  behaviour: Behaviour<State, Action>,
  method: Method,
  budget = new Budget(Infinity),
): Solver<State, Action> {
  return (method.disjunctive ? overCompletion : overDomain)(behaviour, method, budget);
}

function overDomain<State, Action>(behaviour: Behaviour<State, Action>, method: Method, budget: Budget): Solver<State, Action> {
  const analysis = new Analysis(behaviour, method.strategy, { budget, subsumes: method.subsumption });
  return {
    cost: () => analysis.cost,
    effectOf: (call) => analysis.effectOf(call),
    *arrivalsFrom(roots) {
      const contexts =
        method.reachability === 'inequations'
          ? [{ statesAt: yield* analysis.statesByInequations(roots), callers: [] }]
          : yield* analysis.activationsFrom(roots);
      const arrivals = new Map<Point<Action>, Arrival<State, Action>[]>();
      for (const { statesAt, callers } of contexts) {
        for (const [point, states] of statesAt) obtain(arrivals, point, () => []).push({ states, callers });
      }
      return (point) => arrivals.get(point) ?? [];
    },
  };
}

/** Takes and gives the states of the domain itself, so that no analysis needs to know of the completion. */
function overCompletion<State, Action>(base: Behaviour<State, Action>, method: Method, budget: Budget): Solver<State, Action> {
  const completion = disjunctiveCompletion(base, budget);
  const solver = overDomain(completion, method, budget);
  const lifted = ({ entry, state }: Call<State, Action>): Call<readonly State[], Action> => ({ entry, state: [state] });
  return {
    cost() {
      const cost = solver.cost();
      return { ...cost, isWidened: cost.isWidened || completion.hasWidened() };
    },
    *effectOf(call) {
      return (yield* solver.effectOf(lifted(call))).flat();
    },
    *arrivalsFrom(roots) {
      const arrivalsAt = yield* solver.arrivalsFrom(roots.map(lifted));
      return (point) => arrivalsAt(point).map(({ states, callers }) => ({ states: states.flat(), callers }));
    },
  };
}
