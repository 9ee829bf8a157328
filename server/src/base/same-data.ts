/**
 * Whether two values are equal as plain data: primitives, and arrays, object literals, sets and maps of plain data.
 * It serves where data is rebuilt, so that identity cannot tell whether anything changed. The data must have no cycle.
 *
 * - Anything else, such as a function or an instance of a class, equals only itself.
 * - A property that is undefined equals one that is absent.
 * - The order of a set or a map counts, since code that iterates over it can tell the difference.
 */
export function sameData<Data>(left: Data, right: Data): boolean {
  // Pairs, on a stack of our own, since data can be nested as deeply as the input is.
  const pending: unknown[] = [left, right];
  while (pending.length > 0) {
    const b = pending.pop();
    const a = pending.pop();
    if (!sameShape(a, b, pending)) return false;
  }
  return true;
}

/** Compares the outermost level, and adds the pairs of children that are not identical to `pending`. */
function sameShape(a: unknown, b: unknown, pending: unknown[]): boolean {
  if (typeof a !== 'object' || typeof b !== 'object' || a === null || b === null || a === b) return Object.is(a, b);
  if (Array.isArray(a)) {
    if (!Array.isArray(b) || a.length !== b.length) return false;
    for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) pending.push(a[i], b[i]);
    return true;
  }
  if (isRecord(a) && isRecord(b)) {
    for (const key in a) if (a[key] !== b[key]) pending.push(a[key], b[key]);
    for (const key in b) if (a[key] !== b[key] && !Object.hasOwn(a, key)) return false;
    return true;
  }
  if ((a instanceof Set && b instanceof Set) || (a instanceof Map && b instanceof Map)) {
    return a.size === b.size && sameShape([...a], [...b], pending);
  }
  return false;
}

const isRecord = (value: object): value is Record<string, unknown> => Object.getPrototypeOf(value) === Object.prototype;
