// Settings of V8. They serve only the code that is loaded after them.

import fs from 'node:fs';
import os from 'node:os';
import { setFlagsFromString } from 'node:v8';

/** The V8 of Node 20 has no middle tier, and its top tier warms up too slowly for a run of a second or a first edit. */
const warmsUpSlowly = process.versions.v8.startsWith('11.');

export function tuneForShortRuns(): void {
  if (!warmsUpSlowly) return;
  // Without inlining it compiles sooner and is deoptimised less often.
  setFlagsFromString('--no-turbo-inlining');
  setFlagsFromString('--semi-space-growth-factor=16');
}

export function tuneForEdits(): void {
  yieldHelperThreads();
  if (!warmsUpSlowly) return;
  setFlagsFromString('--interrupt-budget=20000');
  // All that the first analysis makes lives on, so V8 would go on to allocate each edit's objects as if they did too.
  setFlagsFromString('--no-allocation-site-pretenuring');
}

/**
 * Node gives V8 four threads to compile on, however few cores there are, and an edit then waits for a core behind them.
 * Only Linux lets a thread's priority be set from here.
 */
function yieldHelperThreads(): void {
  if (process.platform !== 'linux' || os.availableParallelism() > HELPER_THREADS) return;
  try {
    for (const thread of fs.readdirSync('/proc/self/task').map(Number)) {
      if (thread !== process.pid) os.setPriority(thread, os.constants.priority.PRIORITY_LOW);
    }
  } catch {
    // A sandbox may forbid it, which only costs speed.
  }
}

const HELPER_THREADS = 4;
