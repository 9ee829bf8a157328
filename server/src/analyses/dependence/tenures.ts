import type { VariableId } from '../../graph/variables';
import { partitionPoint } from '../../solver/collections';

/** The id of the value that a variable holds at a time, or undefined where it still holds its first. */
export type Lookup = (variable: VariableId, time: number) => number | undefined;

/**
 * Which value each variable holds during a walk of a dominator tree. A value's tenure is the part of the tree below
 * the node that sets it. Tenures are numbered in the order in which they begin.
 */
export class Tenures {
  private time = 0;
  private readonly variables: VariableId[] = [];
  private readonly values: number[] = [];
  private readonly from: number[] = [];
  private readonly until: number[] = [];
  /** The tenure of the same variable that each interrupts, or -1. */
  private readonly previous: number[] = [];
  private readonly current = new Map<VariableId, number>();
  private readonly open: number[] = [];

  /** Moves on to the next node. Gives the time there, and a mark to pass to `leave`. */
  enter(): { time: number; mark: number } {
    return { time: ++this.time, mark: this.open.length };
  }

  /** Ends the tenures that began since the mark was made. */
  leave(mark: number): void {
    if (mark === this.open.length) return;
    for (const tenure of this.open.splice(mark).reverse()) {
      this.until[tenure] = this.time;
      this.current.set(this.variables[tenure], this.previous[tenure]);
    }
  }

  begin(variable: VariableId, value: number): void {
    const tenure = this.variables.push(variable) - 1;
    this.values.push(value);
    this.from.push(this.time);
    this.until.push(this.time);
    this.previous.push(this.current.get(variable) ?? -1);
    this.current.set(variable, tenure);
    this.open.push(tenure);
  }

  valueOf(variable: VariableId): number | undefined {
    const tenure = this.current.get(variable) ?? -1;
    return tenure < 0 ? undefined : this.values[tenure];
  }

  /** Packs the finished walk into little memory, since a solution keeps one for each routine. */
  finish(): Lookup {
    const { variables } = this;
    const byVariable = [...variables.keys()].sort((a, b) => variables[a] - variables[b] || a - b);
    return lookupIn(
      Int32Array.from(byVariable.concat(variables, this.values, this.from, this.until, this.previous)),
      variables.length,
    );
  }
}

function lookupIn(table: Int32Array, count: number): Lookup {
  const [variables, values, from, until, previous] = [count, 2 * count, 3 * count, 4 * count, 5 * count];
  return (variable, time) => {
    const isNoLater = (tenure: number): boolean => (table[variables + tenure] - variable || table[from + tenure] - time) <= 0;
    const last = partitionPoint(count, (index) => isNoLater(table[index])) - 1;
    let tenure = last >= 0 && table[variables + table[last]] === variable ? table[last] : -1;
    while (tenure >= 0 && table[until + tenure] < time) tenure = table[previous + tenure];
    return tenure < 0 ? undefined : table[values + tenure];
  };
}
