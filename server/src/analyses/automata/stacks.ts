// The regular sets of call stacks under which facts hold, in a program without parallel edges.

import { memoize } from '../../base/memo';
import type { Budget } from '../../solver/budget';
import { obtain } from '../../base/collections';
import { reach } from '../../solver/search';
import type { Process, ProcessSystem } from './process-system';
import { type Below, type Control, Predecessors, Successors } from './pushdown';
import { type Fact, NONE, type Question, REACHABILITY, GOAL } from './question';
import { type Frame, ProductSystem } from './product-system';

/** A state of an automaton that reads the waiting calls, innermost first. Each word that it can read is a stack of some run. */
export interface Stacks {
  /** Whether the fact holds whatever the rest of the stack is. */
  readonly holds: boolean;
  /** Empty at the bottom of the stack. */
  readonly callers: () => readonly Caller[];
}

export interface Caller {
  readonly waiting: Process;
  readonly rest: Stacks;
}

export class StackSets {
  private readonly product: ProductSystem;
  private readonly predecessors: Predecessors<Frame>;
  private readonly successors: () => { readonly product: ProductSystem; readonly automaton: Successors<Frame> };
  private readonly states = new Map<Below<Frame>, Map<string, Stacks>>();

  constructor(
    system: ProcessSystem,
    private readonly question: Question,
    budget: Budget,
  ) {
    this.product = new ProductSystem(system, question);
    this.predecessors = new Predecessors(this.product.moves, GOAL, budget);
    this.successors = memoize(() => {
      const product = question.direction === 'forward' ? this.product : new ProductSystem(system, REACHABILITY);
      return { product, automaton: new Successors(product.moves, ...product.headOf(system.start, NONE), budget) };
    });
  }

  /** For a backward question: whether the answer depends on the callers. This needs no post*. */
  dependsOnCallers(process: Process, fact: Fact): boolean {
    const controls = this.predecessors.after(...this.product.headOf(process, fact));
    return controls.size > 0 && !controls.has(GOAL);
  }

  /** The initial states. Backward, that is post* of the start intersected with pre* of `GOAL`. `NONE` holds under every stack. */
  at(process: Process, fact: Fact): Stacks[] {
    const { product, automaton } = this.successors();
    const isAsked = this.question.direction === 'backward' && fact !== NONE;
    const controls = isAsked ? [...this.predecessors.after(...this.product.headOf(process, fact))] : [GOAL];
    return automaton.after(...product.headOf(process, isAsked ? NONE : fact)).map((below) => this.stateOf(below, controls));
  }

  private stateOf(below: Below<Frame>, controls: readonly Control[]): Stacks {
    const holds = controls.includes(GOAL);
    const left = holds ? [GOAL] : [...new Set(controls)].sort((a, b) => a - b);
    const byControls = obtain(this.states, below, () => new Map());
    return obtain(byControls, left.join(), () => ({ holds, callers: memoize(() => this.callersOf(below, left)) }));
  }

  private callersOf({ transitions }: Below<Frame>, controls: readonly Control[]): Caller[] {
    return [...transitions].flatMap(([{ process, fact }, targets]) => {
      if (fact !== NONE) return [];
      const next = controls.flatMap((control) => [...this.predecessors.after(control, this.product.frameOf(process, NONE))]);
      return [...targets].map((target) => ({ waiting: process, rest: this.stateOf(target, next) }));
    });
  }
}

/** Whether the fact holds for some rest of the stack, and whether it fails for some. */
export const outcomesOf = memoize((stacks: Stacks) => {
  const all = [...reach([stacks], ({ holds, callers }) => (holds ? [] : callers().map(({ rest }) => rest)))];
  return { mayHold: all.some(({ holds }) => holds), mayFail: all.some(({ holds, callers }) => !holds && callers().length === 0) };
});

/** Whether the fact holds under a stack whose waiting procedures have these names, innermost first. */
export function holdsUnder(stacks: readonly Stacks[], names: readonly string[]): boolean {
  const pastCalls = (states: Iterable<Stacks>, name?: string): Stacks[] =>
    [...states].flatMap(({ callers }) =>
      callers().flatMap(({ waiting, rest }) => (waiting.procedure.name?.text === name ? [rest] : [])),
    );
  // Users cannot name the procedures that a front end made up.
  const pastUnnamed = (states: readonly Stacks[]): Set<Stacks> => reach(states, (state) => pastCalls([state]));
  const last = names.reduce((states, name) => pastUnnamed(pastCalls(states, name)), pastUnnamed(stacks));
  return [...last].some(({ holds, callers }) => holds && callers().length === 0);
}
