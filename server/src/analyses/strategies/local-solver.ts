// Solves only the unknowns that are asked for, and those that their evaluation comes across.

import type { Budget } from '../../solver/budget';
import type { Work } from '../../base/work';
import type { Domain } from './behaviour';
import { type Bounds, StateSet } from './state-set';

export interface Unknown<State> {
  readonly value: StateSet<State>;
  /** Applies its inequations, through `read` and `include`. */
  readonly evaluate: () => void;
  readonly readers: Set<Unknown<State>>;
}

export class LocalSolver<State> {
  readonly unknowns: Unknown<State>[] = [];
  private readonly pending = new Set<Unknown<State>>();
  private current: Unknown<State> | undefined;

  constructor(
    private readonly domain: Domain<State>,
    private readonly bounds: Bounds,
    private readonly budget: Budget,
  ) {}

  create(evaluate: (unknown: Unknown<State>) => void): Unknown<State> {
    const unknown: Unknown<State> = {
      value: new StateSet(this.domain, this.bounds),
      evaluate: () => evaluate(unknown),
      readers: new Set(),
    };
    this.unknowns.push(unknown);
    this.pending.add(unknown);
    return unknown;
  }

  /** The unknown that is being evaluated will be evaluated again if the value grows. */
  read(unknown: Unknown<State>): State[] {
    if (this.current) unknown.readers.add(this.current);
    return unknown.value.states;
  }

  include(unknown: Unknown<State>, states: readonly State[]): void {
    this.budget.spend(states.length);
    if (unknown.value.addAll(states, this.budget)) for (const reader of unknown.readers) this.pending.add(reader);
  }

  *solve(): Work<void> {
    for (const unknown of this.pending) {
      this.pending.delete(unknown);
      this.budget.spend(1);
      this.current = unknown;
      unknown.evaluate();
      this.current = undefined;
      if (this.budget.isTimeToPause()) yield;
    }
  }
}
