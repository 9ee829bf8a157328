// All that one chunk of a file passes on to the next lives in tables, so that its look-ups and effects can be replayed.

/** What a chunk read from the chunks before it, and what it left for those after it. */
export interface Recording {
  readonly reads: readonly Access[];
  readonly writes: readonly Access[];
  /** It read a table that mirrors the world outside. */
  readonly readsOutside: boolean;
}

interface Access {
  readonly table: number;
  readonly key: string;
  value: unknown;
}

export interface TableRules<Value> {
  /** No chunk can tell the two values apart. Without it, values are compared by identity. */
  same?(left: Value, right: Value): boolean;
  /** Gives the values of a table that mirrors the world outside. */
  compute?(key: string): Value;
}

/** The tables of one parse. Every parse creates the same tables in the same order, so recordings fit them all. */
export class Journal {
  /** Counts the recordings, and is 0 between them. */
  recordingNumber = 0;
  /** The recordings that have made the present state, in order. */
  readonly applied: Recording[] = [];
  private recordings = 0;
  private readonly tables: Table<unknown>[] = [];
  private current: { reads: Access[]; writes: Access[] } | undefined = undefined;

  /**
   * `expected` is what an earlier parse applied to the same initial state. As long as this parse has had the same effects,
   * the next of those is sure to fit, so an edit inside a function spares the rest of the file its look-ups.
   */
  constructor(private expected: readonly Recording[]) {}

  table<Value>(rules: TableRules<Value> = {}): Table<Value> {
    const table = new Table(this, this.tables.length, rules);
    this.tables.push(table);
    return table;
  }

  cell<Value>(initial: Value, rules: TableRules<Value> = {}): Cell<Value> {
    const table = this.table(rules);
    table.set('', initial);
    return { get: () => table.get('') ?? initial, set: (value) => table.set('', value) };
  }

  record<Result>(action: () => Result): { result: Result; recording: Recording } {
    const reads: Access[] = [];
    const writes: Access[] = [];
    this.current = { reads, writes };
    this.recordingNumber = ++this.recordings;
    const result = action();
    this.current = undefined;
    this.recordingNumber = 0;
    const recording = { reads, writes, readsOutside: reads.some(({ table }) => this.tables[table].rules.compute) };
    this.noteApplied(recording);
    return { result, recording };
  }

  /** Applies a recording's effects if its look-ups would give the same now, and tells whether they do. */
  replay(recording: Recording): boolean {
    const isExpected = this.applied.length < this.expected.length && this.expected[this.applied.length] === recording;
    if ((!isExpected || recording.readsOutside) && !recording.reads.every((read) => this.stillHolds(read))) return false;
    const { writes } = recording;
    for (let index = 0; index < writes.length; index++)
      this.tables[writes[index].table].set(writes[index].key, writes[index].value);
    this.noteApplied(recording);
    return true;
  }

  noteRead(table: number, key: string, value: unknown): void {
    this.current?.reads.push({ table, key, value });
  }

  noteWrite(table: number, key: string, value: unknown): void {
    this.current?.writes.push({ table, key, value });
  }

  private stillHolds(read: Access): boolean {
    const value = this.tables[read.table].peek(read.key);
    if (value === read.value) return true;
    if (!this.areSame(read.table, value, read.value)) return false;
    // Next time, comparing identities is enough.
    read.value = value;
    return true;
  }

  private noteApplied(recording: Recording): void {
    const position = this.applied.push(recording) - 1;
    if (position >= this.expected.length || this.expected[position] === recording) return;
    const sameWrite = (left: Access, right: Access): boolean =>
      left.table === right.table && left.key === right.key && this.areSame(left.table, left.value, right.value);
    if (!sameElements(recording.writes, this.expected[position].writes, sameWrite)) this.expected = [];
  }

  private areSame(table: number, left: unknown, right: unknown): boolean {
    return left === right || (left !== undefined && right !== undefined && this.tables[table].rules.same?.(left, right) === true);
  }
}

export interface Cell<Value> {
  get(): Value;
  set(value: Value): void;
}

/** Its values never change once they are in it. */
export class Table<Value> {
  private readonly values = new Map<string, Value>();
  /** The last recording that touched each key. Only the first touch can tell anything about earlier chunks. */
  private readonly touchedBy = new Map<string, number>();

  constructor(
    private readonly journal: Journal,
    private readonly id: number,
    readonly rules: TableRules<Value>,
  ) {}

  get(key: string): Value | undefined {
    const value = this.peek(key);
    const { recordingNumber } = this.journal;
    if (recordingNumber !== 0 && this.touchedBy.get(key) !== recordingNumber) {
      this.touchedBy.set(key, recordingNumber);
      this.journal.noteRead(this.id, key, value);
    }
    return value;
  }

  set(key: string, value: Value): void {
    this.values.set(key, value);
    if (this.journal.recordingNumber === 0) return;
    this.touchedBy.set(key, this.journal.recordingNumber);
    this.journal.noteWrite(this.id, key, value);
  }

  /** Looks up without recording. */
  peek(key: string): Value | undefined {
    const value = this.values.get(key);
    if (value !== undefined || !this.rules.compute) return value;
    const computed = this.rules.compute(key);
    this.values.set(key, computed);
    return computed;
  }
}

export function sameElements<Element>(
  left: readonly Element[],
  right: readonly Element[],
  same: (left: Element, right: Element) => boolean,
): boolean {
  return left.length === right.length && left.every((element, index) => same(element, right[index]));
}
