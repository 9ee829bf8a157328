interface Store<Key, Value> {
  get(key: Key): Value | undefined;
  set(key: Key, value: Value): unknown;
}

/** The value under a key, which is made on first use. */
export function obtain<Key, Value>(store: Store<Key, Value>, key: Key, make: (key: Key) => NoInfer<Value>): Value {
  let value = store.get(key);
  if (value === undefined) store.set(key, (value = make(key)));
  return value;
}

/**
 * Returns a list with one more element. A short list is copied, since the first `push` would reserve room for 17 elements.
 * A longer one is changed in place, so use only the result.
 */
export function appended<Element>(list: Element[] | undefined, element: Element): Element[] {
  if (!list?.length) return [element];
  if (list.length === 1) return [list[0], element];
  if (list.length === 2) return [list[0], list[1], element];
  if (list.length === 3) return [list[0], list[1], list[2], element];
  list.push(element);
  return list;
}

export const listOf = <Element>(element: Element | undefined): Element[] => (element === undefined ? [] : [element]);

export function groupBy<Item, Key>(items: Iterable<Item>, keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    groups.set(key, appended(groups.get(key), item));
  }
  return groups;
}

/** How many of the first `count` indices pass a test that holds up to some index and not beyond. */
export function partitionPoint(count: number, passes: (index: number) => boolean): number {
  let low = 0;
  let high = count;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (passes(middle)) low = middle + 1;
    else high = middle;
  }
  return low;
}

export function sameElements<Element>(
  left: readonly Element[],
  right: readonly Element[],
  same: (left: Element, right: Element) => boolean,
): boolean {
  return left.length === right.length && left.every((element, index) => same(element, right[index]));
}

/** A call takes only so many arguments. */
const MOST_SPLICED = 10_000;

/** Changes the list, and gives it back. */
export function replaceRange<Element>(list: Element[], first: number, after: number, elements: readonly Element[]): Element[] {
  list.splice(first, after - first, ...elements.slice(0, MOST_SPLICED));
  for (let done = MOST_SPLICED; done < elements.length; done += MOST_SPLICED)
    list.splice(first + done, 0, ...elements.slice(done, done + MOST_SPLICED));
  return list;
}
