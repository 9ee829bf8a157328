// Forward problems on a value graph, solved on demand. Most values lead to nothing that anybody asks about.

import { iterate } from '../../base/worklist';
import type { Value } from './value-graph';

export interface ForwardProblem {
  /** The values that `update` looks at. They are among those of which the value is a user. */
  inputsOf(value: Value): readonly Value[];
  /** Joins what the inputs give into the value's answer, and returns whether that changed it. */
  update(value: Value): boolean;
}

interface Users {
  readonly values: readonly Value[];
  usersOf(value: Value): readonly Value[];
}

/** The turns of a value whose inputs are still being searched, and of such a one to which the search has come back. */
const OPEN = -1;
const IN_CYCLE = -2;

export class Demand {
  /** By id: in which order the values were first updated. */
  private readonly turns: (number | undefined)[];
  private readonly order: Value[] = [];

  constructor(
    private readonly graph: Users,
    private readonly problem: ForwardProblem,
  ) {
    this.turns = new Array<number | undefined>(graph.values.length);
  }

  /** Makes the answer of a value final, with those of all that it is made from. */
  settle(root: Value): void {
    if (this.turns[root.id] !== undefined) return;
    const first = this.order.length;
    if (!this.updateInPostorder(root)) this.repeatFrom(first);
  }

  /** False where a value changed after one of its users was updated. */
  private updateInPostorder(root: Value): boolean {
    const { turns, order, problem } = this;
    const path = [root];
    const tried = [0];
    let isFinal = true;
    turns[root.id] = OPEN;
    for (let depth = 0; depth >= 0;) {
      const value = path[depth];
      const inputs = problem.inputsOf(value);
      let next = tried[depth];
      for (; next < inputs.length && turns[inputs[next].id] !== undefined; next++)
        if (turns[inputs[next].id] === OPEN) turns[inputs[next].id] = IN_CYCLE;
      if (next < inputs.length) {
        tried[depth++] = next + 1;
        path[depth] = inputs[next];
        tried[depth] = 0;
        turns[inputs[next].id] = OPEN;
      } else {
        if (problem.update(value) && turns[value.id] === IN_CYCLE) isFinal = false;
        turns[value.id] = order.push(value) - 1;
        depth--;
      }
    }
    return isFinal;
  }

  private repeatFrom(first: number): void {
    const { turns, order, problem, graph } = this;
    iterate(order.length - first, (index, schedule) => {
      const value = order[first + index];
      if (!problem.update(value)) return;
      for (const user of graph.usersOf(value)) {
        const turn = turns[user.id] ?? OPEN;
        if (turn >= first) schedule(turn - first);
      }
    });
  }
}
