import type { Work } from '../base/work';

const SLICE_MILLISECONDS = 5;

/** What a run ends with when its result is no longer wanted. */
export const DROPPED = Symbol('dropped');

/** Runs one time slice, and returns whether the job is over. */
type Job = () => boolean;

/** Shares the one thread between jobs, and lets messages in between any two slices. */
export class Scheduler {
  private readonly waiting: Job[] = [];
  private isTurnPlanned = false;

  constructor(private readonly sliceMilliseconds = SLICE_MILLISECONDS) {}

  get isBusy(): boolean {
    return this.waiting.length > 0;
  }

  /** The first slice runs at once, so short work never waits behind long work. `isWanted` is asked before each slice. */
  run<Result>(work: Work<Result>, isWanted: () => boolean): Promise<Result | typeof DROPPED> {
    return new Promise((resolve, reject) => {
      this.takeTurn(() => {
        try {
          const step = isWanted() ? this.slice(work) : drop(work);
          if (step.done) resolve(step.value);
          return step.done === true;
        } catch (error) {
          reject(error);
          return true;
        }
      });
    });
  }

  private slice<Result>(work: Work<Result>): IteratorResult<void, Result> {
    const deadline = performance.now() + this.sliceMilliseconds;
    for (;;) {
      const step = work.next();
      if (step.done || performance.now() >= deadline) return step;
    }
  }

  private takeTurn(job: Job | undefined): void {
    if (job && !job()) this.waiting.push(job);
    if (this.isTurnPlanned || this.waiting.length === 0) return;
    this.isTurnPlanned = true;
    setImmediate(() => {
      this.isTurnPlanned = false;
      this.takeTurn(this.waiting.shift());
    });
  }
}

function drop(work: Generator): IteratorReturnResult<typeof DROPPED> {
  work.return(undefined);
  return { done: true, value: DROPPED };
}
