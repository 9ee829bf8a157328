/**
 * A computation that pauses now and then, so that its driver can answer a request or drop it.
 * It must leave its caches valid at every pause.
 */
export type Work<Result> = Generator<void, Result, void>;

/** Runs work to its end without pausing. */
export function finish<Result>(work: Work<Result>): Result {
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
  }
}

/** Work that has its result already. */
// eslint-disable-next-line require-yield
export function* done<Result>(result: Result): Work<Result> {
  return result;
}

/** Remembers the result of work that ran to its end, for each argument. For an object, as long as that lives. */
export function once<Key, Result>(start: (key: Key) => Work<Result>): (key: Key) => Work<Result> {
  const byValue = new Map<Key, Result>();
  const byObject = new WeakMap<object, Result>();
  return function* (key) {
    const known = (key instanceof Object ? byObject : byValue) as Pick<Map<Key, Result>, 'has' | 'get' | 'set'>;
    if (!known.has(key)) known.set(key, yield* start(key));
    return known.get(key) as Result;
  };
}
