import { partitionPoint } from '../../base/collections';
import { isGlobal, type VariableId } from '../../graph/variables';

/** The id of the value that a variable holds at a time of the walk, or undefined where it still holds its entry value. */
export type DefinitionLookup = (variable: VariableId, time: number) => number | undefined;

/** A definition is the offset of a record in one flat table of numbers. These are the record's fields. */
const VARIABLE = 0;
const VALUE = 1;
/** The first and the last time at which the walk is in the subtree that the definition dominates. */
const FROM = 2;
const UNTIL = 3;
/** The definition of the same variable that it hides, or `NONE`. */
const HIDDEN = 4;
const RECORD_LENGTH = 5;

const NONE = -1;

/**
 * The stacks of SSA renaming (Cytron et al.): each variable's current definition during a walk of the dominator tree.
 * Popped definitions stay on record, so that the one which reaches any node can be looked up afterwards.
 */
export class DefinitionStacks {
  private time = 0;
  private readonly table: number[] = [];
  private readonly topsOfLocals: number[];
  private readonly topsOfGlobals = new Map<VariableId, number>();
  /** The definitions on all stacks, in the order in which they were pushed. */
  private readonly pushed: number[] = [];

  constructor(localCount: number) {
    this.topsOfLocals = new Array<number>(localCount).fill(NONE);
  }

  /** Moves on to the next node, and returns the time there. */
  enter(): number {
    return ++this.time;
  }

  /** Pops the definitions that were pushed at the time `since` or later. */
  leave(since: number): void {
    const { pushed, table } = this;
    while (pushed.length > 0 && table[pushed[pushed.length - 1] + FROM] >= since) {
      const definition = pushed.pop() as number;
      table[definition + UNTIL] = this.time;
      this.setTop(table[definition + VARIABLE], table[definition + HIDDEN]);
    }
  }

  push(variable: VariableId, value: number): void {
    const definition = this.table.length;
    this.table.push(variable, value, this.time, this.time, this.topOf(variable));
    this.setTop(variable, definition);
    this.pushed.push(definition);
  }

  valueOf(variable: VariableId): number | undefined {
    const definition = this.topOf(variable);
    return definition === NONE ? undefined : this.table[definition + VALUE];
  }

  /** Packs the finished walk into little memory, since a solution keeps one for each routine. */
  finish(): DefinitionLookup {
    return lookupIn(new Int32Array(this.table));
  }

  private topOf(variable: VariableId): number {
    return isGlobal(variable) ? (this.topsOfGlobals.get(variable) ?? NONE) : this.topsOfLocals[variable];
  }

  private setTop(variable: VariableId, definition: number): void {
    if (isGlobal(variable)) this.topsOfGlobals.set(variable, definition);
    else this.topsOfLocals[variable] = definition;
  }
}

function sortedIn(table: Int32Array): number[] {
  const definitions = new Array<number>(table.length / RECORD_LENGTH);
  for (let index = 0; index < definitions.length; index++) definitions[index] = index * RECORD_LENGTH;
  return definitions.sort((a, b) => table[a + VARIABLE] - table[b + VARIABLE] || a - b);
}

function lookupIn(table: Int32Array): DefinitionLookup {
  const count = table.length / RECORD_LENGTH;
  let byVariableAndTime: number[] | undefined;
  return (variable, time) => {
    const sorted = (byVariableAndTime ??= sortedIn(table));
    const isNoLater = (definition: number): boolean =>
      (table[definition + VARIABLE] - variable || table[definition + FROM] - time) <= 0;
    const last = partitionPoint(count, (index) => isNoLater(sorted[index])) - 1;
    let definition = last >= 0 && table[sorted[last] + VARIABLE] === variable ? sorted[last] : NONE;
    while (definition !== NONE && table[definition + UNTIL] < time) definition = table[definition + HIDDEN];
    return definition === NONE ? undefined : table[definition + VALUE];
  };
}
