// Keeps the threads of a run within one size together. It changes when they work, and never what they find.

import { setTimeout } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

import { memoize } from '../base/memo';

const MB = 2 ** 20;

/** What a thread takes with its headers and an ordinary file. */
const BYTES_OF_A_THREAD = 320 * MB;

/** What a thread may add where the budget cannot be kept. It is little, since V8 may only be late in giving pages back. */
const ROOM_PAST_BUDGET = 80 * MB;

/** Summaries and their link take about this many times the size of the source. */
const BYTES_FOR_EACH_OF_SOURCE = 10;

/** Below this resident size, time counts for more than memory. */
const SMALL_PROCESS = 250 * MB;

/** From this size on, one program may fill the budget of a run by itself. */
const HUGE_PROGRAM = MB / 2;

/** By how many percent a heap may outgrow what is alive in it. Where the machine has room, V8 would allow 300. */
const GROWTH = { large: 30, full: 10 };

const PAUSE = 50;
/** A thread that has crashed would be waited for without end. */
const MOST_PAUSES = 1200;

/** Plain data, which the threads share. */
export interface Budget {
  readonly bytes: number;
  readonly mostThreads: number;
  /** How many threads are at work. */
  readonly working: Int32Array;
}

/** It has room for two threads, and a huge file comes on top. More source, or a user who asks for more threads, allows more. */
export function budgetFor(sourceBytes: number, jobs = 0): Budget {
  const bytes = Math.max(jobs, 2) * BYTES_OF_A_THREAD + sourceBytes * BYTES_FOR_EACH_OF_SOURCE;
  return { bytes, mostThreads: Math.floor(bytes / BYTES_OF_A_THREAD), working: new Int32Array(new SharedArrayBuffer(4)) };
}

/** One thread's part in keeping to a budget, from when it is made until `leave`. */
export class BudgetKeeper {
  private limit: number;

  constructor(
    private readonly budget: Budget,
    private readonly dropCaches: () => void,
    private readonly residentSize = (): number => process.memoryUsage.rss(),
  ) {
    this.limit = budget.bytes;
    Atomics.add(budget.working, 0, 1);
  }

  /** For before a program, since there is no pause while it is analysed. */
  expect(sourceBytes: number): void {
    if (sourceBytes >= HUGE_PROGRAM) setGrowth(GROWTH.full);
  }

  /** For after a program. Past the budget, the thread gives back what it can, and waits for the others to do so. */
  async makeRoom(): Promise<void> {
    const { working } = this.budget;
    if (!this.isOver()) return collectSoonerIfLarge();
    setGrowth(GROWTH.full);
    this.dropCaches();
    garbageCollector()();
    // V8 gives pages back in the background.
    await setTimeout(PAUSE);
    Atomics.sub(working, 0, 1);
    for (let pauses = 0; pauses < MOST_PAUSES && this.isOver() && Atomics.load(working, 0) > 0; pauses++) await setTimeout(PAUSE);
    Atomics.add(working, 0, 1);
    // What is left is needed, and to drop the caches for each program would gain nothing.
    if (this.isOver()) this.limit = this.residentSize() + ROOM_PAST_BUDGET;
  }

  leave(): void {
    Atomics.sub(this.budget.working, 0, 1);
  }

  private isOver(): boolean {
    return this.residentSize() > this.limit;
  }
}

export function collectSoonerIfLarge(): void {
  if (process.memoryUsage.rss() > SMALL_PROCESS) setGrowth(GROWTH.large);
}

/** It holds for all threads. */
const setGrowth = (percent: number): void => setFlagsFromString(`--heap-growing-percent=${percent}`);

const garbageCollector = memoize(() => {
  setFlagsFromString('--expose-gc');
  return runInNewContext('gc') as () => void;
});
