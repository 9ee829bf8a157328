import { memoize } from '../base/memo';
import { type Cell, Numbering, Readers, RisingValues, type Table, type Values } from './cells';
import { appended, sameElements } from '../base/collections';
import type { Lattice } from './lattice';
import { RecordedReads, type Run, sameWrites, stillHolds } from './runs';
import { type SweepDirection, Sweeps } from './sweeps';
import type { Work } from '../base/work';

export type { Table };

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
const SPARE_CELLS = 10_000;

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
  private last?: Solved<Item, Result>;

  /** `firstSweep` should be the way in which most values travel. */
  constructor(
    private readonly constraints: Constraints<Item, Result>,
    private readonly firstSweep: SweepDirection = 'ascending',
  ) {}

  /** Gives each item's result under the least solution. Several calls may be under way at once. */
  *solve(items: readonly Item[]): Work<readonly Result[]> {
    return (yield* this.attempt(items, Infinity)) as readonly Result[];
  }

  /** Like `solve`, but gives up where the work grows far beyond the size of the system. */
  *attempt(items: readonly Item[], allowance = PATIENCE.accesses): Work<readonly Result[] | undefined> {
    const last = this.last && !isCluttered(this.last) ? this.last : undefined;
    const repeated = new Map<Item, History<Result>>();
    const confirmed = last && (yield* this.confirm(items, last, repeated));
    const solved = confirmed ?? (yield* this.solveFromBottom(items, last, repeated, allowance));
    if (solved) this.last = solved;
    return solved?.results;
  }

  /** Leaves its evaluations in `repeated`, since they still serve if it fails. */
  private *confirm(
    items: readonly Item[],
    last: Solved<Item, Result>,
    repeated: Map<Item, History<Result>>,
  ): Work<Solved<Item, Result> | undefined> {
    if (items.length !== last.items.length) return undefined;
    let results: Result[] | undefined;
    for (let index = 0; index < items.length; index++) {
      if (items[index] === last.items[index]) continue;
      const { history, isSame } = this.repeat(items[index], last.runs[index], last.numbering);
      repeated.set(items[index], history);
      if (!isSame) return undefined;
      (results ??= [...last.results])[index] = history.result;
      yield;
    }
    return results ? { ...last, items, results } : last;
  }

  /** Evaluates an item on the reads of earlier runs, until it reads anything else or writes differently. */
  private repeat(item: Item, oldRuns: readonly Run[], numbering: Numbering): { history: History<Result>; isSame: boolean } {
    const runs: Run[] = [];
    for (;;) {
      const old = oldRuns[runs.length];
      const known = new RecordedReads(old, numbering.lattices);
      const { run, result } = this.evaluate(item, known, numbering);
      runs.push(run);
      const isSame = !known.isIncomplete && sameWrites(run, old, numbering.lattices);
      if (!isSame || runs.length === oldRuns.length) return { history: { runs, result }, isSame };
    }
  }

  private *solveFromBottom(
    items: readonly Item[],
    last: Solved<Item, Result> | undefined,
    repeated: ReadonlyMap<Item, History<Result>>,
    allowance: number,
  ): Work<Solved<Item, Result> | undefined> {
    const numbering = last?.numbering ?? new Numbering();
    const { lattices } = numbering;
    const historyAt = historiesOf(items, last, repeated);
    const values = new RisingValues(lattices);
    const readers = new Readers();
    const runs = new Array<Run[]>(items.length);
    const results = new Array<Result | undefined>(items.length);
    const sweeps = new Sweeps(items.length, this.firstSweep);
    let visits = 0;

    const visit = (index: number): void => {
      const earlier: Run[] | undefined = runs[index];
      const { run, result } =
        recall(historyAt(index), earlier?.length ?? 0, values, lattices) ?? this.evaluate(items[index], values, numbering);
      const { readCells, writtenCells, writtenValues } = run;
      const cost = readCells.length + writtenCells.length;
      sweeps.noteVisit(index, cost);
      allowance += cost * (earlier ? -1 : PATIENCE.sweeps);
      if (!earlier || !sameElements(readCells, earlier[earlier.length - 1].readCells, Object.is)) {
        for (let i = 0; i < readCells.length; i++) readers.add(readCells[i], index);
      }
      runs[index] = appended(earlier, run);
      results[index] = result;
      for (let i = 0; i < writtenCells.length; i++) {
        if (values.raise(writtenCells[i], writtenValues[i])) readers.flag(writtenCells[i], sweeps.pending);
      }
    };

    for (const index of sweeps) {
      visit(index);
      if (allowance < 0) return undefined;
      if (++visits % ITEMS_BETWEEN_PAUSES === 0) yield;
    }

    return {
      items,
      runs,
      results: items.map((item, index) => results[index] ?? this.evaluate(item, values, numbering).result),
      numbering,
      firstCellCount: last?.firstCellCount ?? lattices.length,
    };
  }

  private evaluate(item: Item, values: Values, numbering: Numbering): { run: Run; result: Result } {
    const [readCells, writtenCells]: Cell[][] = [[], []];
    const [readValues, writtenValues]: unknown[][] = [[], []];
    const result = this.constraints(item, {
      get<T>(table: Table<T>, key: string): T {
        const cell = numbering.cellOf(table, key);
        const value = values.at(cell);
        readCells.push(cell);
        readValues.push(value);
        return value as T;
      },
      add<T>(table: Table<T>, key: string, value: T): void {
        if (table.lattice.equal(value, table.lattice.bottom)) return;
        writtenCells.push(numbering.cellOf(table, key));
        writtenValues.push(value);
      },
    });
    const run = {
      readCells: trimmed(readCells),
      readValues: trimmed(readValues),
      writtenCells: trimmed(writtenCells),
      writtenValues: trimmed(writtenValues),
    };
    return { run, result };
  }
}

interface Solved<Item, Result> {
  readonly items: readonly Item[];
  readonly runs: readonly (readonly Run[])[];
  readonly results: readonly Result[];
  readonly numbering: Numbering;
  /** How many cells there were after the first solution with this numbering. */
  readonly firstCellCount: number;
}

interface History<Result> {
  readonly runs: readonly Run[];
  /** That of the last run. */
  readonly result: Result;
}

/** Unknowns keep their cells when their procedures are renamed or deleted. Only a fresh start frees those. */
const isCluttered = ({ numbering, firstCellCount }: Solved<unknown, unknown>): boolean =>
  numbering.lattices.length > 2 * firstCellCount + SPARE_CELLS;

const NOTHING: readonly never[] = [];

/** A copy has no spare capacity, which counts when runs are kept for every item. */
const trimmed = <Element>(list: readonly Element[]): readonly Element[] => (list.length === 0 ? NOTHING : list.slice());

/** For each position in `items`, what is known of that item. Most have not moved. */
function historiesOf<Item, Result>(
  items: readonly Item[],
  last: Solved<Item, Result> | undefined,
  repeated: ReadonlyMap<Item, History<Result>>,
): (index: number) => History<Result> | undefined {
  if (!last) return () => undefined;
  const positions = memoize(() => new Map(last.items.map((item, index) => [item, index])));
  return (index) => {
    const old = last.items[index] === items[index] ? index : positions().get(items[index]);
    return old === undefined ? repeated.get(items[index]) : { runs: last.runs[old], result: last.results[old] };
  };
}

/** A recorded run that read what the cells now hold: the last one, which has its result, or one near `position`. */
function recall<Result>(
  history: History<Result> | undefined,
  position: number,
  values: Values,
  lattices: Numbering['lattices'],
): { run: Run; result?: Result } | undefined {
  if (!history) return undefined;
  const { runs, result } = history;
  const last = runs.length - 1;
  if (stillHolds(runs[last], values, lattices)) return { run: runs[last], result };
  for (let near = Math.max(0, position - 1); near < Math.min(last, position + 2); near++) {
    if (stillHolds(runs[near], values, lattices)) return { run: runs[near] };
  }
  return undefined;
}
