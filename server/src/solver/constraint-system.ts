import { memoize } from '../base/memo';
import { Numbering, Dependents, GrowingValuation, type Table, type Valuation } from './unknowns';
import { appended } from '../base/collections';
import type { Lattice } from './lattice';
import { AccessLog, type Evaluation, RecordedReads, sameWrites, stillHolds } from './evaluation';
import { type PassDirection, TwoWayWorklist } from './two-way-worklist';
import type { Waiting } from '../base/worklist';
import type { Work } from '../base/work';

export type { Table };

export const tableOf = <T>(lattice: Lattice<T>): Table<T> => ({ lattice });

/** An item's access to the unknowns. The solver learns an item's dependences from what it reads here. */
export interface Unknowns {
  get<T>(table: Table<T>, key: string): T;
  /** States that the unknown is at least this value. */
  add<T>(table: Table<T>, key: string, value: T): void;
}

/** States the constraints of one item. It must be pure and monotone, and must not keep `unknowns`. */
export type Constraints<Item, Result> = (item: Item, unknowns: Unknowns) => Result;

/** Watches a system that is solved from bottom. Only a system's first solution evaluates, and does not replay, each visit. */
export interface SystemObserver<Result> {
  beforeVisit?(index: number, waiting: Waiting): void;
  afterVisit?(index: number, result: Result, waiting: Waiting): void;
}

export interface SystemOptions<Item, Result> {
  /** The direction in which most facts flow through the list of items. The default is ascending. */
  readonly firstPass?: PassDirection;
  /** What an evaluation costs, for a system in which facts flow both ways. A giant item then waits for the others. */
  sizeOf?(item: Item): number;
  readonly observer?: SystemObserver<Result>;
}

const ITEMS_BETWEEN_PAUSES = 16;
const SPARE_IDS = 10_000;

/** How many reads and writes `attempt` allows: a fixed number, and a multiple of those of one pass over all items. */
const WORK_LIMIT = { accesses: 500_000, passes: 12 };

/**
 * Finds least solutions, again and again as the items change. It records what each evaluation read and wrote.
 *
 * - If each changed item, given the reads of the item that it replaces, makes the same writes, then the whole old
 *   computation still holds, and nothing else is looked at.
 * - Otherwise it starts from bottom, since facts can shrink too, but replays each evaluation whose reads are as before.
 *
 * Either way the solution is that of a fresh run, and an item that sees the same values keeps its result object.
 *
 * Variants of one system that change side by side each take a `series` of their own, which starts from series 0.
 */
export class ConstraintSystem<Item extends object, Result> {
  /** By series. */
  private readonly last: (Solved<Item, Result> | undefined)[] = [];

  constructor(
    private readonly constraints: Constraints<Item, Result>,
    private readonly options: SystemOptions<Item, Result> = {},
  ) {}

  /** Gives each item's result under the least solution. Several calls may be under way at once. */
  *solve(items: readonly Item[], series = 0): Work<readonly Result[]> {
    return (yield* this.attempt(items, Infinity, series)) as readonly Result[];
  }

  /** Like `solve`, but gives up where the work grows far beyond the size of the system. */
  *attempt(items: readonly Item[], allowance = WORK_LIMIT.accesses, series = 0): Work<readonly Result[] | undefined> {
    const known = this.last[series] ?? this.last[0];
    const last = known && !hasManyUnusedIds(known) ? known : undefined;
    const repeated = new Map<Item, History<Result>>();
    const confirmed = last && (yield* this.confirm(items, last, repeated));
    const solved = confirmed ?? (yield* this.solveFromBottom(items, last, repeated, allowance));
    if (solved) this.last[series] = solved;
    return solved?.results;
  }

  /**
   * Checks whether the changed items still write what their predecessors wrote, so that the last solution stands.
   * The evaluations are left in `repeated`, where solving from bottom can reuse them.
   */
  private *confirm(
    items: readonly Item[],
    last: Solved<Item, Result>,
    repeated: Map<Item, History<Result>>,
  ): Work<Solved<Item, Result> | undefined> {
    if (items.length !== last.items.length) return undefined;
    let results: Result[] | undefined;
    for (let index = 0; index < items.length; index++) {
      if (items[index] === last.items[index]) continue;
      const { history, isSame } = this.repeat(items[index], last.evaluations[index], last.numbering);
      repeated.set(items[index], history);
      if (!isSame) return undefined;
      (results ??= [...last.results])[index] = history.result;
      yield;
    }
    return results ? { ...last, items, results } : last;
  }

  /** Evaluates an item on the reads of earlier evaluations, until it reads anything else or writes differently. */
  private repeat(
    item: Item,
    oldEvaluations: readonly Evaluation[],
    numbering: Numbering,
  ): { history: History<Result>; isSame: boolean } {
    const evaluations: Evaluation[] = [];
    for (;;) {
      const old = oldEvaluations[evaluations.length];
      const known = new RecordedReads(old.reads, numbering.lattices);
      const { evaluation, result } = this.evaluate(item, known, numbering);
      evaluations.push(evaluation);
      const isSame = !known.isIncomplete && sameWrites(evaluation, old, numbering.lattices);
      if (!isSame || evaluations.length === oldEvaluations.length) return { history: { evaluations, result }, isSame };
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
    const values = new GrowingValuation(lattices);
    const dependents = new Dependents();
    const evaluations = new Array<Evaluation[]>(items.length);
    const results = new Array<Result | undefined>(items.length);
    const { firstPass = 'ascending', sizeOf, observer } = this.options;
    const worklist = new TwoWayWorklist(items.length, firstPass, sizeOf && items.map(sizeOf));
    let visits = 0;

    const visit = (index: number): void => {
      const earlier: Evaluation[] | undefined = evaluations[index];
      const { evaluation, result } =
        recall(historyAt(index), earlier?.length ?? 0, values, lattices) ?? this.evaluate(items[index], values, numbering);
      const { reads, writes } = evaluation;
      const cost = reads.length + writes.length;
      worklist.noteVisit(index, cost);
      allowance += cost * (earlier ? -1 : WORK_LIMIT.passes);
      if (!earlier || !reads.hasSameIds(earlier[earlier.length - 1].reads)) {
        for (let i = 0; i < reads.length; i++) dependents.add(reads.idAt(i), index);
      }
      evaluations[index] = appended(earlier, evaluation);
      results[index] = result;
      for (let i = 0; i < writes.length; i++) {
        if (values.raise(writes.idAt(i), writes.valueAt(i))) dependents.flag(writes.idAt(i), worklist.pending);
      }
    };

    for (const index of worklist) {
      observer?.beforeVisit?.(index, worklist.waitingAfter(index));
      visit(index);
      observer?.afterVisit?.(index, results[index] as Result, worklist.waitingAfter(index));
      if (allowance < 0) return undefined;
      if (++visits % ITEMS_BETWEEN_PAUSES === 0 || worklist.isGiant(index)) yield;
    }

    return {
      items,
      evaluations,
      results: items.map((item, index) => results[index] ?? this.evaluate(item, values, numbering).result),
      numbering,
      firstIdCount: last?.firstIdCount ?? lattices.length,
    };
  }

  private evaluate(item: Item, values: Valuation, numbering: Numbering): { evaluation: Evaluation; result: Result } {
    const reads = new AccessLog();
    const writes = new AccessLog();
    const result = this.constraints(item, {
      get<T>(table: Table<T>, key: string): T {
        const id = numbering.idOf(table, key);
        const value = values.at(id);
        reads.push(id, value);
        return value as T;
      },
      add<T>(table: Table<T>, key: string, value: T): void {
        if (table.lattice.equal(value, table.lattice.bottom)) return;
        writes.push(numbering.idOf(table, key), value);
      },
    });
    return { evaluation: { reads: reads.trimmed(), writes: writes.trimmed() }, result };
  }
}

interface Solved<Item, Result> {
  readonly items: readonly Item[];
  readonly evaluations: readonly (readonly Evaluation[])[];
  readonly results: readonly Result[];
  readonly numbering: Numbering;
  /** How many unknowns there were after the first solution with this numbering. */
  readonly firstIdCount: number;
}

interface History<Result> {
  readonly evaluations: readonly Evaluation[];
  /** The result of the last evaluation. */
  readonly result: Result;
}

/** Unknowns keep their ids when their procedures are renamed or deleted. Only solving from scratch frees those ids. */
const hasManyUnusedIds = ({ numbering, firstIdCount }: Solved<unknown, unknown>): boolean =>
  numbering.lattices.length > 2 * firstIdCount + SPARE_IDS;

/** Finds the recorded evaluations of the item at each position. Most items have not moved, so the index is built lazily. */
function historiesOf<Item, Result>(
  items: readonly Item[],
  last: Solved<Item, Result> | undefined,
  repeated: ReadonlyMap<Item, History<Result>>,
): (index: number) => History<Result> | undefined {
  if (!last) return () => undefined;
  const positions = memoize(() => new Map(last.items.map((item, index) => [item, index])));
  return (index) => {
    const old = last.items[index] === items[index] ? index : positions().get(items[index]);
    return old === undefined ? repeated.get(items[index]) : { evaluations: last.evaluations[old], result: last.results[old] };
  };
}

/** A recorded evaluation whose reads match the current values: the last one, which has its result, or one near `position`. */
function recall<Result>(
  history: History<Result> | undefined,
  position: number,
  values: Valuation,
  lattices: Numbering['lattices'],
): { evaluation: Evaluation; result?: Result } | undefined {
  if (!history) return undefined;
  const { evaluations, result } = history;
  const last = evaluations.length - 1;
  if (stillHolds(evaluations[last], values, lattices)) return { evaluation: evaluations[last], result };
  for (let near = Math.max(0, position - 1); near < Math.min(last, position + 2); near++) {
    if (stillHolds(evaluations[near], values, lattices)) return { evaluation: evaluations[near] };
  }
  return undefined;
}
