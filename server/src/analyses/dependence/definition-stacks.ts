import { memoize } from '../../base/memo';
import type { VariableId } from '../../graph/variables';
import { partitionPoint } from '../../base/collections';

/** The id of the value that a variable holds at a time, or undefined where it still holds its first. */
export type DefinitionLookup = (variable: VariableId, time: number) => number | undefined;

/**
 * Which value each variable holds during a walk of a dominator tree. A value's tenure is the part of the tree below
 * the node that sets it. Tenures are numbered in the order in which they begin.
 */
export class DefinitionStacks {
  private time = 0;
  private readonly variables: VariableId[] = [];
  private readonly values: number[] = [];
  private readonly from: number[] = [];
  private readonly until: number[] = [];
  /** The tenure of the same variable that each interrupts, or -1. */
  private readonly previous: number[] = [];
  private readonly current = new Map<VariableId, number>();
  private readonly open: number[] = [];

  /** Moves on to the next node, and gives the time there. */
  enter(): number {
    return ++this.time;
  }

  /** Ends the tenures that began at this time or later. */
  leave(since: number): void {
    const { open, from } = this;
    while (open.length > 0 && from[open[open.length - 1]] >= since) {
      const definition = open.pop() as number;
      this.until[definition] = this.time;
      this.current.set(this.variables[definition], this.previous[definition]);
    }
  }

  begin(variable: VariableId, value: number): void {
    const definition = this.variables.push(variable) - 1;
    this.values.push(value);
    this.from.push(this.time);
    this.until.push(this.time);
    this.previous.push(this.current.get(variable) ?? -1);
    this.current.set(variable, definition);
    this.open.push(definition);
  }

  valueOf(variable: VariableId): number | undefined {
    const definition = this.current.get(variable) ?? -1;
    return definition < 0 ? undefined : this.values[definition];
  }

  /** Packs the finished walk into little memory, since a solution keeps one for each routine. */
  finish(): DefinitionLookup {
    const { variables } = this;
    return lookupIn(new Int32Array(variables.concat(this.values, this.from, this.until, this.previous)), variables.length);
  }
}

function lookupIn(table: Int32Array, count: number): DefinitionLookup {
  const [values, from, until, previous] = [count, 2 * count, 3 * count, 4 * count];
  const variables = table.subarray(0, count);
  const sorted = memoize(() => variables.map((_, definition) => definition).sort((a, b) => variables[a] - variables[b] || a - b));
  return (variable, time) => {
    const byVariable = sorted();
    const isNoLater = (definition: number): boolean => (variables[definition] - variable || table[from + definition] - time) <= 0;
    const last = partitionPoint(count, (index) => isNoLater(byVariable[index])) - 1;
    let definition = last >= 0 && variables[byVariable[last]] === variable ? byVariable[last] : -1;
    while (definition >= 0 && table[until + definition] < time) definition = table[previous + definition];
    return definition < 0 ? undefined : table[values + definition];
  };
}
