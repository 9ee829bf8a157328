// Bottom-up automata for sets of process terms, and pre* on them, after Lugiez and Schnoebelen.

import { memoize } from '../../base/memo';
import { obtain } from '../../base/collections';
import type { Process, ProcessSystem, RewriteRule } from './process-system';

type Operator = 'then' | 'beside';

/** A state that a term can get, with the labels that it may come from. */
export interface Label {
  readonly state: number;
  from: Label[];
  /** The process that `withActive` picked. */
  readonly picked?: Process;
}

/** Only its leaves are nondeterministic. */
export interface TreeAutomaton {
  readonly stateCount: number;
  /** The state of ε. */
  readonly ended: number;
  labelsOf(process: Process): readonly Label[];
  combine(operator: Operator, left: number, right: number): number | undefined;
  accepts(state: number): boolean;
}

const [ENDED, RUNNING, PICKED] = [0, 1, 2];

/** The terms in which one of these processes can take the next step. */
export const withActive = (isWanted: (process: Process) => boolean): TreeAutomaton => ({
  stateCount: 3,
  ended: ENDED,
  labelsOf: memoize((process: Process) => [
    { state: RUNNING, from: [] },
    ...(isWanted(process) ? [{ state: PICKED, from: [], picked: process }] : []),
  ]),
  combine: (operator, left, right) =>
    right === PICKED && (operator === 'then' ? left !== ENDED : left === PICKED) ? undefined : Math.max(left, right),
  accepts: (state) => state === PICKED,
});

export function intersection(first: TreeAutomaton, second: TreeAutomaton): TreeAutomaton {
  const pair = (a: number, b: number): number => a * second.stateCount + b;
  const firstOf = (state: number): number => Math.floor(state / second.stateCount);
  const secondOf = (state: number): number => state % second.stateCount;
  return {
    stateCount: first.stateCount * second.stateCount,
    ended: pair(first.ended, second.ended),
    labelsOf: memoize((process: Process) =>
      first
        .labelsOf(process)
        .flatMap((a) => second.labelsOf(process).map((b) => ({ state: pair(a.state, b.state), from: [a, b] }))),
    ),
    combine(operator, left, right) {
      const a = first.combine(operator, firstOf(left), firstOf(right));
      const b = second.combine(operator, secondOf(left), secondOf(right));
      return a === undefined || b === undefined ? undefined : pair(a, b);
    },
    accepts: (state) => first.accepts(firstOf(state)) && second.accepts(secondOf(state)),
  };
}

/** The rules that runs may use, and how many steps they take. */
export interface Constraint {
  readonly steps: 'any' | 'one';
  allows(rule: RewriteRule, process: Process): boolean;
}

const [TERMINATED, REWRITTEN, FLAGS] = [1, 2, 4];
const inputOf = (state: number): number => Math.floor(state / FLAGS);

/**
 * The terms from which a run leads into a set. A state pairs the input's state for what a term becomes with whether it
 * was rewritten on the way, and whether it has terminated.
 */
export class TreePredecessors implements TreeAutomaton {
  readonly stateCount: number;
  readonly ended: number;
  private readonly labels = new Map<Process, Map<number, Label>>();

  /** `users` has every process, with those whose rules mention it. */
  constructor(
    private readonly system: ProcessSystem,
    users: ReadonlyMap<Process, readonly Process[]>,
    private readonly input: TreeAutomaton,
    private readonly constraint: Constraint,
  ) {
    this.stateCount = input.stateCount * FLAGS;
    this.ended = input.ended * FLAGS + TERMINATED;
    for (const process of users.keys()) {
      const unchanged = input.labelsOf(process).map((label) => ({ state: label.state * FLAGS, from: [label] }));
      this.labels.set(process, new Map(unchanged.map((label) => [label.state, label])));
    }
    const pending = new Set([...users.keys()].reverse());
    for (const process of pending) {
      pending.delete(process);
      if (this.saturate(process)) for (const user of users.get(process) ?? []) pending.add(user);
    }
  }

  labelsOf(process: Process): Label[] {
    return [...(this.labels.get(process)?.values() ?? [])];
  }

  combine(operator: Operator, left: number, right: number): number | undefined {
    if (right & REWRITTEN && operator === 'then' && !(left & TERMINATED)) return undefined;
    if (right & left & REWRITTEN && this.constraint.steps === 'one') return undefined;
    const state = this.input.combine(operator, inputOf(left), inputOf(right));
    return state === undefined ? undefined : state * FLAGS + ((left | right) & REWRITTEN) + (left & right & TERMINATED);
  }

  accepts(state: number): boolean {
    return this.input.accepts(inputOf(state)) && (this.constraint.steps === 'any' || (state & REWRITTEN) !== 0);
  }

  /** Gives a process the states of its rules' right sides, and says whether any is new. */
  private saturate(process: Process): boolean {
    const own = this.labels.get(process) as Map<number, Label>;
    const countBefore = own.size;
    for (const label of own.values()) if (label.state & REWRITTEN) label.from = [];
    for (const rule of process.rules.filter((each) => this.constraint.allows(each, process))) {
      for (const label of this.labelsOfRightSide(rule)) {
        if (this.constraint.steps === 'one' && label.state & REWRITTEN) continue;
        obtain(own, label.state | REWRITTEN, (state) => ({ state, from: [] })).from.push(label);
      }
    }
    return own.size > countBefore;
  }

  private labelsOfRightSide(rule: RewriteRule): Label[] {
    if (rule.kind === 'step') return rule.next ? this.labelsOf(rule.next) : [{ state: this.ended, from: [] }];
    const parts = rule.kind === 'call' ? [this.system.entryOf(rule.call.callee)] : rule.branches;
    const together = parts.map((part) => this.labelsOf(part)).reduce((left, right) => this.composed('beside', left, right));
    return this.composed('then', together, this.labelsOf(rule.next));
  }

  private composed(operator: Operator, lefts: readonly Label[], rights: readonly Label[]): Label[] {
    const labels = new Map<number, Label>();
    for (const left of lefts) {
      for (const right of rights) {
        const state = this.combine(operator, left.state, right.state);
        if (state !== undefined) obtain(labels, state, () => ({ state, from: [] })).from.push(left, right);
      }
    }
    return [...labels.values()];
  }
}
