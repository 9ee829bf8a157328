// The meta-language of Seidl and Fecht (sections 2 and 4.1): control flow, and what happens to data along it.

/** A procedure is its entry point. */
export interface Point<Action> {
  readonly edges: readonly Edge<Action>[];
  readonly isExit: boolean;
}

export interface Edge<Action> {
  readonly action: Action;
  readonly isCall: boolean;
  readonly to: Point<Action>;
}

/** A lattice without its bottom, in which every ascending chain ends. The functions of a behaviour give undefined for bottom. */
export interface Domain<State> {
  /** Two states have the same key exactly if they are equal. */
  keyOf(state: State): string;
  join(first: State, second: State): State;
  /** The order, where that is quicker to tell than by a join. */
  isBelow?(lower: State, upper: State): boolean;
}

/** Each function has to be monotonic. */
export interface Behaviour<State, Action> extends Domain<State> {
  transfer(action: Action, state: State): State | undefined;
  /** The entry points of what a call edge may call in this state. */
  callees(action: Action, state: State): readonly Point<Action>[];
  entry(action: Action, state: State, callee: Point<Action>): State | undefined;
  exit(point: Point<Action>, state: State): State | undefined;
  combine(action: Action, returned: State, before: State): State | undefined;
}

/** A procedure, and the state in which it is entered. */
export interface Call<State, Action> {
  readonly entry: Point<Action>;
  readonly state: State;
}

export const isBelow = <State>(domain: Domain<State>, lower: State, upper: State): boolean =>
  domain.isBelow?.(lower, upper) ?? domain.keyOf(domain.join(lower, upper)) === domain.keyOf(upper);

export const joinOf = <State>(domain: Domain<State>, states: readonly State[]): State | undefined =>
  states.length === 0 ? undefined : states.reduce((joined, state) => domain.join(joined, state));

/** A state as a list, which is empty for bottom. */
export const listed = <State>(state: State | undefined): State[] => (state === undefined ? [] : [state]);

export function callsAt<State, Action>(
  behaviour: Behaviour<State, Action>,
  edge: Edge<Action>,
  before: State,
): Call<State, Action>[] {
  const callees = edge.isCall ? behaviour.callees(edge.action, before) : [];
  return callees.flatMap((entry) => listed(behaviour.entry(edge.action, before, entry)).map((state) => ({ entry, state })));
}
