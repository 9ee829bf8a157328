// All that one chunk of a file passes on to the next lives in tables, so that its look-ups and effects can be replayed.

import { memoize } from '../../../base/memo';
import type { Work } from '../../../base/work';
import { appended, groupBy, partitionPoint, sameElements } from '../../../base/collections';
import { type Access, Table, type TableRules } from './table';

/** What a chunk read from the chunks before it, and what it left for those after it. */
export interface Recording {
  readonly reads: readonly Access[];
  readonly writes: readonly Access[];
  /** Those of the reads that went to a table which mirrors the world outside. */
  readonly outsideReads: readonly Access[];
}

const NO_ACCESSES: readonly Access[] = [];

/** From this many on, the files that replay a recording share its writes. Each look-up then costs more, and each write nothing. */
const LEAST_SHARED_WRITES = 1000;
const LEAST_GROUPED_READS = 300;

/** The recordings that a finished parse applied, in order. */
export interface Transcript {
  readonly applied: readonly Recording[];
  /** For each key of a table, the writes in order. */
  readonly versions: (table: number) => ReadonlyMap<string, readonly Version[]>;
}

interface Version {
  /** That of the recording which wrote it. */
  readonly position: number;
  readonly value: unknown;
}

/** The tables of one parse. Every parse creates the same tables in the same order, so recordings fit them all. */
export class Journal {
  /** Counts the recordings, and is 0 between them. */
  recordingNumber = 0;
  /** The recordings that have made the present state, in order. */
  private readonly applied: Recording[] = [];
  private recordings = 0;
  private readonly tables: Table<unknown>[] = [];
  private current: { reads: Access[]; writes: Access[] } | undefined = undefined;

  /**
   * `expected` is the transcript of an earlier parse from the same initial state, for as long as this parse has had the same
   * effects. Its next recording is then sure to fit, and it tells what the tables hold. So an edit inside a function spares the
   * rest of the file both its look-ups and its writes.
   */
  constructor(private expected: Transcript | undefined) {}

  /** The tables hold what they held when the earlier parse finished. */
  get hasEndedAsExpected(): boolean {
    return this.expected?.applied.length === this.applied.length;
  }

  /** Once the parse has finished. */
  get transcript(): Transcript {
    return { applied: this.applied, versions: this.expected?.versions ?? lazyVersions(this.applied) };
  }

  table<Value>(rules: TableRules<Value> = {}): Table<Value> {
    const table = new Table(this, this.tables.length, rules);
    this.tables.push(table);
    return table;
  }

  slot<Value>(initial: Value, rules: TableRules<Value> = {}): Slot<Value> {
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
    const recording = this.recordingOf(reads, writes);
    this.noteApplied(recording);
    return { result, recording };
  }

  /** Makes one recording of all that the work records and replays. */
  *recordAll(work: Work<void>): Work<Recording> {
    this.stopExpecting();
    const first = this.applied.length;
    yield* work;
    const reads: Access[] = [];
    const touched = this.tables.map(() => new Map<string, Access | undefined>());
    for (const recording of this.applied.splice(first)) {
      for (const read of recording.reads) {
        if (touched[read.table].has(read.key)) continue;
        touched[read.table].set(read.key, undefined);
        reads.push(read);
      }
      for (const write of recording.writes) touched[write.table].set(write.key, write);
    }
    const writes: Access[] = [];
    for (const keys of touched) keys.forEach((write) => write && writes.push(write));
    const recording = this.recordingOf(reads, writes);
    this.applied.push(recording);
    return recording;
  }

  /** Applies a recording's effects if its look-ups would give the same now, and tells whether they do. */
  replay(recording: Recording): boolean {
    const isExpected = this.expected?.applied[this.applied.length] === recording;
    if (!(isExpected ? recording.outsideReads.every(this.stillHolds) : this.fits(recording))) return false;
    if (!this.expected) this.write(recording);
    if (isExpected) this.applied.push(recording);
    else this.noteApplied(recording);
    return true;
  }

  /** The last write so far, where replays have left it out. */
  skippedWrite(table: number, key: string): Version | undefined {
    const versions = this.applied.length > 0 ? this.expected?.versions(table).get(key) : undefined;
    return versions && lastBefore(versions, this.applied.length);
  }

  noteRead(read: Access): void {
    this.current?.reads.push(read);
  }

  noteWrite(table: number, key: string, value: unknown): void {
    this.current?.writes.push({ table, key, value });
  }

  private recordingOf(reads: readonly Access[], writes: readonly Access[]): Recording {
    const outsideReads = reads.filter(({ table }) => this.tables[table].rules.compute);
    return { reads, writes, outsideReads: outsideReads.length > 0 ? outsideReads : NO_ACCESSES };
  }

  private stopExpecting(): void {
    if (!this.expected) return;
    this.expected = undefined;
    for (const each of this.applied) this.write(each);
  }

  private write(recording: Recording): void {
    if (recording.writes.length >= LEAST_SHARED_WRITES)
      for (const [table, layer] of layersOf(recording)) this.tables[table].lay(layer);
    else for (const { table, key, value } of recording.writes) this.tables[table].set(key, value);
  }

  /** Nearly all that a long header looks up is not there, which is quicker told from what is. */
  private fits(recording: Recording): boolean {
    if (this.expected || recording.reads.length < LEAST_GROUPED_READS) return recording.reads.every(this.stillHolds);
    const { found, missed } = groupedReadsOf(recording);
    return found.every(this.stillHolds) && missed.every(([table, keys]) => this.tables[table].lacksAll(keys));
  }

  private readonly stillHolds = (read: Access): boolean => {
    const value = this.tables[read.table].peek(read.key);
    if (value === read.value) return true;
    if (!this.areSame(read.table, value, read.value)) return false;
    // Next time, comparing identities is enough.
    read.value = value;
    return true;
  };

  private noteApplied(recording: Recording): void {
    const position = this.applied.push(recording) - 1;
    if (!this.expected) return;
    const other = this.expected.applied.at(position);
    if (!other || !sameElements(recording.writes, other.writes, this.sameWrite)) this.stopExpecting();
  }

  private readonly sameWrite = (left: Access, right: Access): boolean =>
    left.table === right.table && left.key === right.key && this.areSame(left.table, left.value, right.value);

  private areSame(table: number, left: unknown, right: unknown): boolean {
    return left === right || (left !== undefined && right !== undefined && this.tables[table].rules.same?.(left, right) === true);
  }
}

export interface Slot<Value> {
  get(): Value;
  set(value: Value): void;
}

function lastBefore(versions: readonly Version[], position: number): Version | undefined {
  const count = partitionPoint(versions.length, (index) => versions[index].position < position);
  return count > 0 ? versions[count - 1] : undefined;
}

function lazyVersions(applied: readonly Recording[]): Transcript['versions'] {
  const tables: Map<string, Version[]>[] = [];
  const versionsIn = (table: number): Map<string, Version[]> => {
    const versions = new Map<string, Version[]>();
    applied.forEach(({ writes }, position) => {
      for (const write of writes)
        if (write.table === table) versions.set(write.key, appended(versions.get(write.key), { position, value: write.value }));
    });
    return versions;
  };
  return (table) => (tables[table] ??= versionsIn(table));
}

/** By table, what a recording leaves under each key. */
const layersOf = memoize(
  ({ writes }: Recording) =>
    new Map(
      [...groupBy(writes, ({ table }) => table)].map(([table, own]) => [
        table,
        new Map(own.map(({ key, value }) => [key, value])),
      ]),
    ),
);

/** The look-ups that found a value, and by table the keys of the others. A table that mirrors the world outside has every key. */
const groupedReadsOf = memoize(({ reads }: Recording) => {
  const missed = groupBy(
    reads.filter(({ value }) => value === undefined),
    ({ table }) => table,
  );
  return {
    found: reads.filter(({ value }) => value !== undefined),
    missed: [...missed].map(([table, own]) => [table, new Set(own.map(({ key }) => key))] as const),
  };
});
