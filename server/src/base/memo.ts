// Caching. A result is reused while its inputs are the same immutable objects, so nothing is ever invalidated by hand.

import { sameElements } from './collections';
import type { Work } from './work';

/** The first argument is the key. A function without arguments has one result. */
type Arguments = [key?: object, ...others: unknown[]];

export interface MemoOptions<Args extends Arguments> {
  /** What the result depends on besides its key, compared by identity. Only the newest result is kept for each key. */
  readonly dependsOn?: (...args: Args) => readonly unknown[];
  /**
   * Keeps the result in a hidden property of its key, for keys that every edit makes anew. V8 frees a `WeakMap` entry
   * whose value refers to its key only in a full collection, and copies it twice until then.
   * The key holds the result even after the function is gone, so use this at the top of a module only.
   */
  readonly storeOnKey?: boolean;
}

/** Caches a pure function for as long as its key lives. An undefined result is computed again. */
export function memoize<Args extends Arguments, Result>(
  compute: (...args: Args) => Result,
  options?: NoInfer<MemoOptions<Args>>,
): (...args: Args) => Result {
  if (options?.dependsOn) return memoizeNewest(compute, options.dependsOn, options.storeOnKey);
  let table: Table<Result> | undefined;
  let withoutKey: Result | undefined;
  return (...args) => {
    const key = args[0];
    if (key === undefined) return (withoutKey ??= compute(...args));
    table ??= options?.storeOnKey ? new HiddenProperty() : new WeakMap();
    let result = table.get(key);
    if (result === undefined) table.set(key, (result = compute(...args)));
    return result;
  };
}

/** `memoize` for work that pauses. Only work that ran to its end is remembered. */
export function memoizeWork<Args extends Arguments, Result>(
  start: (...args: Args) => Work<Result>,
): (...args: Args) => Work<Result> {
  const slotOf = memoize((..._args: Args): { finished?: { result: Result } } => ({}));
  return function* (...args) {
    return (slotOf(...args).finished ??= { result: yield* start(...args) }).result;
  };
}

function memoizeNewest<Args extends Arguments, Result>(
  compute: (...args: Args) => Result,
  dependsOn: (...args: Args) => readonly unknown[],
  storeOnKey: boolean | undefined,
): (...args: Args) => Result {
  const slotOf = memoize((..._args: Args): { newest?: { inputs: readonly unknown[]; result: Result } } => ({}), { storeOnKey });
  return (...args) => {
    const slot = slotOf(...args);
    const inputs = dependsOn(...args);
    if (!slot.newest || !sameElements(slot.newest.inputs, inputs, Object.is)) slot.newest = { inputs, result: compute(...args) };
    return slot.newest.result;
  };
}

interface Table<Value> {
  get(key: object): Value | undefined;
  set(key: object, value: Value): unknown;
}

class HiddenProperty<Value> implements Table<Value> {
  private readonly property = Symbol();

  get(key: object): Value | undefined {
    return (key as Record<symbol, Value>)[this.property];
  }

  set(key: object, value: Value): void {
    Object.defineProperty(key, this.property, { value, writable: true });
  }
}
