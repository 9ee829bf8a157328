// Pair sharing, after Søndergaard: which variables may be bound to terms that have a variable in common.

import type { LogicProgram, LogicStep, Predicate } from '../../../graph/logic-program';
import type { Work } from '../../../base/work';
import { type Behaviour, joinOf } from '../behaviour';
import { DEFAULT_METHOD, type Solver, solverFor } from '../method';
import { type Action, LogicGraphs, variablesOf } from './graphs';

/** The lower variable comes first. A variable is paired with itself where its term may be non-linear. */
export type Pair = readonly [number, number];

/** Both lists are sorted, and no ground variable is in a pair. */
export interface SharingState {
  readonly ground: readonly number[];
  readonly pairs: readonly Pair[];
}

/** Stands for all that the global variables hold, as after `b_setval/2`. Every call is passed it, and any unknown goal may use it. */
const GLOBALS = -1;

export class Sharing {
  readonly solver: Solver<SharingState, Action>;
  private readonly graphs: LogicGraphs;

  constructor(program: LogicProgram, method = DEFAULT_METHOD) {
    this.graphs = new LogicGraphs(program);
    this.solver = solverFor(BEHAVIOUR, method);
  }

  /** For a call whose arguments are linear and share nothing, not with a global variable either. Undefined where it cannot succeed. */
  *successOf(predicate: Predicate): Work<SharingState | undefined> {
    const call = { entry: this.graphs.entryOf(predicate), state: stateOf([], [[GLOBALS, GLOBALS]]) };
    const returned = joinOf(BEHAVIOUR, yield* this.solver.effectOf(call));
    return returned && { ...returned, pairs: returned.pairs.filter((pair) => !pair.includes(GLOBALS)) };
  }
}

const BEHAVIOUR: Behaviour<SharingState, Action> = {
  keyOf: ({ ground, pairs }) => `${ground.join()}/${pairs.join()}`,
  join: (first, second) =>
    stateOf(
      first.ground.filter((variable) => second.ground.includes(variable)),
      [...first.pairs, ...second.pairs],
    ),
  transfer: ({ step, live }, state) => projected(after(step, state), live),
  callees: ({ callees }) => callees,
  entry({ step }, state) {
    const passed = variablesOf(step);
    return renamed(projected(state, new Set(passed)), (variable) => passed.indexOf(variable));
  },
  exit: (_point, state) => state,
  combine({ step, live }, returned, before) {
    const passed = variablesOf(step);
    const { ground, pairs } = renamed(returned, (argument) => passed[argument]);
    const spread = pairs.flatMap(([first, second]) => product(relatedTo([first], before), relatedTo([second], before)));
    // For pairs of two arguments, the callee's result is more precise than what held before.
    const others = [...before.pairs, ...spread].filter(
      (pair) => !pair.every((variable) => variable === GLOBALS || passed.includes(variable)),
    );
    return projected(stateOf([...before.ground, ...ground], [...pairs, ...others]), live);
  },
};

function after(step: LogicStep, state: SharingState): SharingState {
  switch (step.kind) {
    case 'unify':
      return unified(step.variable, step.term, state);
    case 'ground':
      return stateOf([...state.ground, ...step.variables], state.pairs);
    case 'skip':
    case 'call':
      return state;
    case 'unknown': {
      const touched = relatedTo(step.isGoal ? [GLOBALS, ...step.variables] : step.variables, state);
      return stateOf(state.ground, [...state.pairs, ...product(touched, touched)]);
    }
  }
}

function unified(variable: number, term: readonly number[], state: SharingState): SharingState {
  const left = relatedTo([variable], state);
  const right = relatedTo(term, state);
  if (left.length === 0 || right.length === 0) return stateOf([...state.ground, variable, ...term], state.pairs);
  // A variable that is repeated on one side aliases whatever it meets on the other.
  const overlap = right.includes(variable);
  const onLeft = overlap || !isLinear(term, state) ? product(left, left) : [];
  const onRight = overlap || !isLinear([variable], state) ? product(right, right) : [];
  return stateOf(state.ground, [...state.pairs, ...product(left, right), ...onLeft, ...onRight]);
}

function isLinear(term: readonly number[], { ground, pairs }: SharingState): boolean {
  const open = term.filter((variable) => !ground.includes(variable));
  const distinct = new Set(open);
  return distinct.size === open.length && !pairs.some((pair) => pair.every((variable) => distinct.has(variable)));
}

/** Those of the variables that may not be ground, and all that may share with them. */
function relatedTo(variables: readonly number[], { ground, pairs }: SharingState): number[] {
  const open = new Set(variables.filter((variable) => !ground.includes(variable)));
  return [...new Set([...open, ...pairs.filter((pair) => pair.some((variable) => open.has(variable))).flat()])];
}

function product(firsts: readonly number[], seconds: readonly number[]): Pair[] {
  return firsts.flatMap((first) => seconds.map((second): Pair => [first, second]));
}

function projected({ ground, pairs }: SharingState, kept: ReadonlySet<number>): SharingState {
  const isKept = (variable: number): boolean => variable === GLOBALS || kept.has(variable);
  return { ground: ground.filter(isKept), pairs: pairs.filter((pair) => pair.every(isKept)) };
}

function renamed({ ground, pairs }: SharingState, rename: (variable: number) => number): SharingState {
  const nameOf = (variable: number): number => (variable === GLOBALS ? GLOBALS : rename(variable));
  return stateOf(
    ground.map(nameOf),
    pairs.map(([first, second]) => [nameOf(first), nameOf(second)]),
  );
}

function stateOf(groundVariables: readonly number[], pairs: readonly Pair[]): SharingState {
  const ground = new Set(groundVariables);
  const ordered = pairs
    .filter(([first, second]) => !ground.has(first) && !ground.has(second))
    .map((pair): Pair => (pair[0] <= pair[1] ? pair : [pair[1], pair[0]]))
    .sort(compare);
  return {
    ground: [...ground].sort((a, b) => a - b),
    pairs: ordered.filter((pair, index) => index === 0 || compare(ordered[index - 1], pair) !== 0),
  };
}

function compare(first: Pair, second: Pair): number {
  return first[0] - second[0] || first[1] - second[1];
}
