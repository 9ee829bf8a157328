// The automata for pre* and post* of a pushdown system, by saturation. Their states include the control locations, and
// they accept a configuration where its stack, top first, leads from its control location to a final state.

import type { Budget } from '../../solver/budget';
import { obtain } from '../../base/collections';

export type Control = number;

/** What a rule puts in place of the control location and the top symbol. */
export interface RightSide<Letter> {
  readonly control: Control;
  /** At most two symbols, top first. */
  readonly word: readonly Letter[];
}

export type PushdownRules<Letter> = (control: Control, top: Letter) => readonly RightSide<Letter>[];

/** The transitions from one control location under one symbol. */
interface Head {
  readonly targets: Set<Control>;
  readonly listeners: ((target: Control) => void)[];
}

/** pre* of the configurations whose control location is `goal`, which is the final state. It saturates what is asked for. */
export class Predecessors<Letter> {
  private readonly heads = new Map<Letter, Map<Control, Head>>();
  private readonly tasks: (() => void)[] = [];

  constructor(
    private readonly moves: PushdownRules<Letter>,
    private readonly goal: Control,
    private readonly budget: Budget,
  ) {}

  after(control: Control, letter: Letter): ReadonlySet<Control> {
    const { targets } = this.headOf(control, letter);
    for (let task; (task = this.tasks.pop()); this.budget.spend(1)) task();
    return targets;
  }

  private headOf(control: Control, letter: Letter): Head {
    const byControl = obtain(this.heads, letter, () => new Map());
    return obtain(byControl, control, () => {
      const head: Head = { targets: new Set(), listeners: [] };
      const moves = control === this.goal ? [{ control, word: [] }] : this.moves(control, letter);
      for (const move of moves) this.tasks.push(() => this.follow(head, move.control, move.word));
      return head;
    });
  }

  /** The saturation rule: a rule's head leads wherever its right side does. */
  private follow(head: Head, control: Control, word: readonly Letter[]): void {
    if (word.length > 0) {
      const { targets, listeners } = this.headOf(control, word[0]);
      const goOn = (target: Control): void => void this.tasks.push(() => this.follow(head, target, word.slice(1)));
      listeners.push(goOn);
      targets.forEach(goOn);
    } else if (!head.targets.has(control)) {
      head.targets.add(control);
      for (const listener of head.listeners) listener(control);
    }
  }
}

/** A state of post* that is no control location. It stands for what can lie under a pushed symbol. */
export interface Below<Letter> {
  readonly transitions: Map<Letter, Set<Below<Letter>>>;
  /** The control locations in which runs pop down to it. */
  readonly poppedIn: Set<Control>;
}

/** post* of one configuration with one symbol. */
export class Successors<Letter> {
  readonly final = newState<Letter>();
  private readonly tops = new Map<Letter, Map<Control, Set<Below<Letter>>>>();
  private readonly pushed = new Map<Letter, Map<Control, Below<Letter>>>();
  private readonly pending: [Control, Letter, Below<Letter>][] = [];

  constructor(moves: PushdownRules<Letter>, control: Control, letter: Letter, budget: Budget) {
    this.add(control, letter, this.final);
    for (let next; (next = this.pending.pop()); budget.spend(1)) {
      for (const move of moves(next[0], next[1])) this.apply(move, next[2]);
    }
  }

  after(control: Control, letter: Letter): Below<Letter>[] {
    return [...(this.tops.get(letter)?.get(control) ?? [])];
  }

  private apply({ control, word }: RightSide<Letter>, below: Below<Letter>): void {
    if (word.length === 0) this.pop(control, below);
    else this.add(control, word[0], word.length === 1 ? below : this.push(control, word, below));
  }

  private pop(control: Control, below: Below<Letter>): void {
    below.poppedIn.add(control);
    for (const [letter, targets] of below.transitions) for (const target of targets) this.add(control, letter, target);
  }

  private push(control: Control, [top, second]: readonly Letter[], below: Below<Letter>): Below<Letter> {
    const byControl = obtain(this.pushed, top, () => new Map());
    const between = obtain(byControl, control, newState<Letter>);
    obtain(between.transitions, second, () => new Set()).add(below);
    for (const popped of between.poppedIn) this.add(popped, second, below);
    return between;
  }

  private add(control: Control, letter: Letter, below: Below<Letter>): void {
    const byControl = obtain(this.tops, letter, () => new Map());
    const targets = obtain(byControl, control, () => new Set());
    if (!targets.has(below)) this.pending.push([control, letter, below]);
    targets.add(below);
  }
}

const newState = <Letter>(): Below<Letter> => ({ transitions: new Map(), poppedIn: new Set() });
