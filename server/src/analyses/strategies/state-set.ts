import type { Budget } from '../../solver/budget';
import { type Domain, isBelow, joinOf } from './behaviour';

export interface Bounds {
  /** How many states a set keeps apart. A functional system keeps one. */
  readonly mostStates: number;
  /** Output subsumption (section 12): only the maximal states are kept. */
  readonly subsumes: boolean;
}

/** A growing set of states. Past its bound it is widened to their join, and stays one state. */
export class StateSet<State> {
  private readonly byKey = new Map<string, State>();
  isJoined = false;

  constructor(
    private readonly domain: Domain<State>,
    private readonly bounds: Bounds,
  ) {}

  get states(): State[] {
    return [...this.byKey.values()];
  }

  /** Returns whether the set grew. */
  addAll(states: readonly State[], budget?: Budget): boolean {
    return states.reduce((grew, state) => this.add(state, budget) || grew, false);
  }

  private add(state: State, budget?: Budget): boolean {
    const { domain, bounds, byKey } = this;
    const key = domain.keyOf(state);
    if (byKey.has(key)) return false;
    if (bounds.subsumes || this.isJoined) {
      // The state is compared with each known one, which in a large set costs far more than computing it did.
      if (byKey.size > 1) budget?.spend(byKey.size);
      if (this.states.some((known) => isBelow(domain, state, known))) return false;
      for (const [knownKey, known] of byKey) if (isBelow(domain, known, state)) byKey.delete(knownKey);
    }
    byKey.set(key, state);
    if (byKey.size > (this.isJoined ? 1 : bounds.mostStates)) {
      const joined = joinOf(domain, this.states) as State;
      byKey.clear();
      byKey.set(domain.keyOf(joined), joined);
      this.isJoined = true;
    }
    return true;
  }
}
