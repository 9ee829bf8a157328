import { groupBy, lazily } from './collections';
import type { Lattice } from './lattice';
import type { Work } from './work';

/** A family of unknowns, one for each key. It holds no values: each solution has its own. */
export interface Table<T> {
  readonly lattice: Lattice<T>;
}

export const tableOf = <T>(lattice: Lattice<T>): Table<T> => ({ lattice });

/** How a group of constraints sees the unknowns. What it reads is what it depends on. */
export interface Unknowns {
  get<T>(table: Table<T>, key: string): T;
  /** States that the unknown is at least this value. */
  add<T>(table: Table<T>, key: string, value: T): void;
}

/** States the constraints of one item. It must be pure and monotone, and must not keep `unknowns`. */
export type Constraints<Item, Result> = (item: Item, unknowns: Unknowns) => Result;

const ITEMS_BETWEEN_PAUSES = 16;

/** How many reads and writes `attempt` allows: a fixed number, and a multiple of those of one sweep over all items. */
const PATIENCE = { accesses: 500_000, sweeps: 12 };

/**
 * Finds least solutions, again and again as the items change. It records what each evaluation read and wrote.
 *
 * - If each changed item, given the reads of the item that it replaces, makes the same writes, then the whole old
 *   computation still holds, and nothing else is looked at.
 * - Otherwise it starts from bottom, since facts can shrink too, but replays each evaluation whose reads are as before.
 *
 * Either way the solution is that of a fresh run, and an item that sees the same values keeps its result object.
 */
export class ConstraintSystem<Item extends object, Result> {
  private last: Solved<Item, Result> = { items: [], runs: [], results: [] };

  /** Sweeps alternate in direction. `firstSweep` should be the way in which most values travel. */
  constructor(
    private readonly constraints: Constraints<Item, Result>,
    private readonly firstSweep: 'ascending' | 'descending' = 'ascending',
  ) {}

  /** Gives each item's result under the least solution. Several calls may be under way at once. */
  *solve(items: readonly Item[]): Work<readonly Result[]> {
    return (yield* this.attempt(items, Infinity)) as readonly Result[];
  }

  /** Like `solve`, but gives up where the work grows far beyond the size of the system. */
  *attempt(items: readonly Item[], allowance = PATIENCE.accesses): Work<readonly Result[] | undefined> {
    const solved = (yield* this.confirm(items)) ?? (yield* this.solveFromBottom(items, allowance));
    if (solved) this.last = solved;
    return solved?.results;
  }

  private *confirm(items: readonly Item[]): Work<Solved<Item, Result> | undefined> {
    const { last } = this;
    if (items.length !== last.items.length) return undefined;
    let results: Result[] | undefined;
    for (let index = 0; index < items.length; index++) {
      if (items[index] === last.items[index]) continue;
      const history = this.repeat(items[index], last.runs[index]);
      if (!history) return undefined;
      (results ??= [...last.results])[index] = history.result;
      yield;
    }
    return results ? { items, runs: last.runs, results } : last;
  }

  /** Evaluates an item on the reads of earlier runs. Fails where it reads anything else, or writes differently. */
  private repeat(item: Item, oldRuns: readonly Run[]): History<Result> | undefined {
    let history: History<Result> | undefined;
    for (const old of oldRuns) {
      const known = new RecordedReads(old.reads);
      const { run, result } = this.evaluate(item, known);
      if (known.isIncomplete || !sameWrites(run.writes, old.writes)) return undefined;
      history = { runs: oldRuns, result };
    }
    return history;
  }

  private *solveFromBottom(items: readonly Item[], allowance: number): Work<Solved<Item, Result> | undefined> {
    const historyAt = historiesOf(items, this.last);
    const cells = new Cells();
    const runs = items.map((): Run[] => []);
    const results = new Array<Result | undefined>(items.length);
    const pending = new Uint8Array(items.length).fill(1);
    let visits = 0;

    const visit = (index: number): void => {
      const { run, result } = recall(historyAt(index), runs[index].length, cells) ?? this.evaluate(items[index], cells);
      allowance += (run.reads.length + run.writes.length) * (runs[index].length === 0 ? PATIENCE.sweeps : -1);
      runs[index].push(run);
      results[index] = result;
      for (const { table, key } of run.reads) (cells.at(table, key).readers ??= new Set()).add(index);
      for (const { table, key, value } of run.writes) {
        const cell = cells.at(table, key);
        const joined = table.lattice.join(cell.value, value);
        if (joined === cell.value) continue;
        cell.value = joined;
        for (const reader of cell.readers ?? []) pending[reader] = 1;
      }
    };

    for (let ascending = this.firstSweep === 'ascending'; pending.includes(1); ascending = !ascending) {
      let index = ascending ? pending.indexOf(1) : pending.lastIndexOf(1);
      for (; index >= 0; index = ascending ? pending.indexOf(1, index + 1) : index > 0 ? pending.lastIndexOf(1, index - 1) : -1) {
        pending[index] = 0;
        visit(index);
        if (allowance < 0) return undefined;
        if (++visits % ITEMS_BETWEEN_PAUSES === 0) yield;
      }
    }

    return { items, runs, results: items.map((item, index) => results[index] ?? this.evaluate(item, cells).result) };
  }

  private evaluate(item: Item, values: Values): { run: Run; result: Result } {
    const run: Run = { reads: [], writes: [] };
    const result = this.constraints(item, {
      get<T>(table: Table<T>, key: string): T {
        const value = values.get(table, key);
        run.reads.push({ table, key, value });
        return value;
      },
      add<T>(table: Table<T>, key: string, value: T): void {
        if (!table.lattice.equal(value, table.lattice.bottom)) run.writes.push({ table, key, value });
      },
    });
    // A copy has no spare capacity, which counts when runs are kept for every item.
    return { run: { reads: run.reads.slice(), writes: run.writes.slice() }, result };
  }
}

interface Access {
  readonly table: Table<unknown>;
  readonly key: string;
  readonly value: unknown;
}

interface Run {
  readonly reads: Access[];
  readonly writes: Access[];
}

interface Solved<Item, Result> {
  readonly items: readonly Item[];
  readonly runs: readonly (readonly Run[])[];
  readonly results: readonly Result[];
}

interface History<Result> {
  readonly runs: readonly Run[];
  readonly result: Result;
}

/** For each position in `items`, what the last solution knows of that item. Most have not moved. */
function historiesOf<Item, Result>(
  items: readonly Item[],
  last: Solved<Item, Result>,
): (index: number) => History<Result> | undefined {
  const positions = lazily(() => new Map(last.items.map((item, index) => [item, index])));
  return (index) => {
    const old = last.items[index] === items[index] ? index : positions().get(items[index]);
    return old === undefined ? undefined : { runs: last.runs[old], result: last.results[old] };
  };
}

/** A recorded run that read what the cells now hold. Only the last one has its result. */
function recall<Result>(
  history: History<Result> | undefined,
  position: number,
  cells: Cells,
): { run: Run; result?: Result } | undefined {
  if (!history) return undefined;
  const holds = (run: Run): boolean =>
    run.reads.every(({ table, key, value }) => table.lattice.equal(value, cells.at(table, key).value));
  const last = history.runs[history.runs.length - 1];
  if (holds(last)) return { run: last, result: history.result };
  const run = history.runs.slice(Math.max(0, position - 1), position + 2).find(holds);
  return run && { run };
}

interface Cell<T> {
  value: T;
  readers: Set<number> | undefined;
}

interface Values {
  get<T>(table: Table<T>, key: string): T;
}

class Cells implements Values {
  private readonly tables = new Map<Table<unknown>, Map<string, Cell<unknown>>>();

  get<T>(table: Table<T>, key: string): T {
    return this.at(table, key).value;
  }

  at<T>(table: Table<T>, key: string): Cell<T> {
    let cells = this.tables.get(table);
    if (!cells) this.tables.set(table, (cells = new Map()));
    let cell = cells.get(key);
    if (!cell) cells.set(key, (cell = { value: table.lattice.bottom, readers: undefined }));
    return cell as Cell<T>;
  }
}

/** The values that an earlier run read. A new run mostly asks in the same order, and then they need no index. */
class RecordedReads implements Values {
  /** Something was asked for that the earlier run did not read. */
  isIncomplete = false;
  private next = 0;
  private index: Map<string, Access[]> | undefined;

  constructor(private readonly reads: readonly Access[]) {}

  get<T>(table: Table<T>, key: string): T {
    const expected = this.reads.at(this.next++);
    const read = expected?.table === table && expected.key === key ? expected : this.find(table, key);
    this.isIncomplete ||= !read;
    return read ? (read.value as T) : table.lattice.bottom;
  }

  private find(table: Table<unknown>, key: string): Access | undefined {
    this.index ??= groupBy(this.reads, (read) => read.key);
    return this.index.get(key)?.find((read) => read.table === table);
  }
}

function sameWrites(these: readonly Access[], those: readonly Access[]): boolean {
  const matches = ({ table, key, value }: Access, index: number): boolean =>
    table === those[index].table && key === those[index].key && table.lattice.equal(value, those[index].value);
  if (these.length === those.length && these.every(matches)) return true;
  const [a, b] = [these, those].map((writes) => {
    const cells = new Cells();
    for (const { table, key, value } of writes)
      cells.at(table, key).value = table.lattice.join(cells.at(table, key).value, value);
    return cells;
  });
  return [...these, ...those].every(({ table, key }) => table.lattice.equal(a.at(table, key).value, b.at(table, key).value));
}
