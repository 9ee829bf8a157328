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

/** Wraps a result that is already known as work. */
// eslint-disable-next-line require-yield
export function* done<Result>(result: Result): Work<Result> {
  return result;
}
