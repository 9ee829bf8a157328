// One table of a journal. It tells the journal of each look-up and each write.

import { obtain } from '../../../base/collections';
import { memoize } from '../../../base/memo';
import type { Journal } from './journal';

export interface Access {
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

/** What a table knows of one key. */
interface Cell<Value> {
  value: Value | undefined;
  /** The last recording that touched it. Only the first touch can tell anything about earlier chunks. */
  touchedBy: number;
  /** The last read that was recorded. Recordings that find the same value share it. */
  read: Access | undefined;
}

/** Its values never change once they are in it. */
export class Table<Value> {
  private readonly cells = new Map<string, Cell<Value>>();
  /** They hold the values of the keys that have no cell. The newest comes first. */
  private readonly layers: ReadonlyMap<string, Value>[] = [];

  constructor(
    private readonly journal: Journal,
    private readonly id: number,
    readonly rules: TableRules<Value>,
  ) {}

  get(key: string): Value | undefined {
    const { recordingNumber } = this.journal;
    if (recordingNumber === 0) return this.peek(key);
    const cell = this.cells.get(key) ?? this.newCell(key);
    if (cell.touchedBy === recordingNumber) return cell.value;
    const value = (cell.value = this.update(key, cell.value));
    cell.touchedBy = recordingNumber;
    if (!cell.read || cell.read.value !== value) cell.read = { table: this.id, key, value };
    this.journal.noteRead(cell.read);
    return value;
  }

  set(key: string, value: Value): void {
    const cell = this.cells.get(key) ?? this.newCell(key);
    cell.value = value;
    cell.touchedBy = this.journal.recordingNumber;
    if (cell.touchedBy !== 0) this.journal.noteWrite(this.id, key, value);
  }

  /** Looks up what the chunks before the present one have left, without recording. */
  peek(key: string): Value | undefined {
    const cell = this.cells.get(key);
    const stored = cell ? cell.value : this.inLayers(key);
    const value = this.update(key, stored);
    if (value !== stored) (cell ?? this.newCell(key)).value = value;
    return value;
  }

  /** Sets many keys at once, outside any recording. */
  lay(layer: ReadonlyMap<string, Value>): void {
    this.layers.unshift(layer);
    const fewer = layer.size < this.cells.size ? layer : this.cells;
    for (const key of fewer.keys()) {
      const [cell, value] = [this.cells.get(key), layer.get(key)];
      if (cell && value !== undefined) cell.value = value;
    }
  }

  /** Whether none of many keys has a value. It sees no write that a replay has left out. */
  lacksAll(keys: ReadonlySet<string>): boolean {
    if (!this.layers.every((layer) => obtain(layersWithout(keys), layer, () => areDisjoint(keys, layer)))) return false;
    for (const key of (keys.size < this.cells.size ? keys : this.cells).keys())
      if (keys.has(key) && this.cells.get(key)?.value !== undefined) return false;
    return true;
  }

  private inLayers(key: string): Value | undefined {
    for (const layer of this.layers) {
      const value = layer.get(key);
      if (value !== undefined) return value;
    }
    return undefined;
  }

  /** Catches up with the writes that replays have left out, or with the world outside. */
  private update(key: string, stored: Value | undefined): Value | undefined {
    const skipped = this.journal.skippedWrite(this.id, key);
    return (skipped ? (skipped.value as Value) : stored) ?? this.rules.compute?.(key);
  }

  private newCell(key: string): Cell<Value> {
    const cell = { value: this.inLayers(key), touchedBy: 0, read: undefined };
    this.cells.set(key, cell);
    return cell;
  }
}

function areDisjoint(one: Keys, other: Keys): boolean {
  if (one.size > other.size) return areDisjoint(other, one);
  for (const key of one.keys()) if (other.has(key)) return false;
  return true;
}

type Keys = ReadonlySet<string> | ReadonlyMap<string, unknown>;

/** By layer, whether it has none of the keys. Many files ask this of the same two. */
const layersWithout = memoize((_keys: ReadonlySet<string>) => new WeakMap<Keys, boolean>());
