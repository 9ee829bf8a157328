// The oracle's one algorithm: a fact holds in a state if a path of steps carries it there from where it arose.

import type { Runs, Step } from './runs';

export interface Flow {
  readonly direction: 'forward' | 'backward';
  /** The facts of the first state. */
  readonly initial?: readonly string[];
  /** The facts that arise on the far side of a step. */
  arising(step: Step): readonly string[];
  /** What one fact becomes on the far side of a step. */
  across(step: Step, fact: string): readonly string[];
}

/** For each state, the facts that some run gives it. */
export function spread({ positions, steps }: Runs, flow: Flow): Set<string>[] {
  const [near, far] = flow.direction === 'forward' ? (['from', 'to'] as const) : (['to', 'from'] as const);
  const stepsAt = positions.map((): Step[] => []);
  for (const step of steps) stepsAt[step[near]].push(step);

  const facts = positions.map(() => new Set<string>());
  const pending: [state: number, fact: string][] = [];
  const add = (state: number, found: readonly string[]) => {
    for (const fact of found) {
      if (!facts[state].has(fact)) pending.push([state, fact]);
      facts[state].add(fact);
    }
  };

  add(0, flow.initial ?? []);
  for (const step of steps) add(step[far], flow.arising(step));
  for (const [state, fact] of pending) {
    for (const step of stepsAt[state]) add(step[far], flow.across(step, fact));
  }
  return facts;
}
