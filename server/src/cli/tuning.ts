// Settings of V8 for a run of a second, and for a server's first edits. They serve only code that is loaded after them.

import fs from 'node:fs';
import os from 'node:os';
import { setFlagsFromString } from 'node:v8';

/** The V8 of Node 20 has no middle tier. Without its dearest passes, its top tier stands in for one. */
const QUICK_WARM_UP = [
  '--no-turbo-inlining',
  '--no-turbo-inline-array-builtins',
  '--no-turbo-escape',
  '--no-turbo-load-elimination',
  '--no-turbo-loop-peeling',
  '--semi-space-growth-factor=16',
];

const FOR_EDITS = [
  // All that the first analysis makes lives on, and V8 would go on to allocate each edit's objects as if they did too.
  '--no-allocation-site-pretenuring',
];

/** Node gives V8 this many, however few cores there are. */
const HELPER_THREADS = 4;

export function tune(isServer: boolean): void {
  if (process.platform === 'linux' && os.availableParallelism() <= HELPER_THREADS) lowerHelperThreads();
  if (!process.versions.v8.startsWith('11.')) return;
  for (const flag of isServer ? QUICK_WARM_UP.concat(FOR_EDITS) : QUICK_WARM_UP) setFlagsFromString(flag);
}

/** Otherwise the analysis waits for a core behind V8's compilers. On Linux a thread's priority is set like a process's. */
function lowerHelperThreads(): void {
  try {
    for (const thread of fs.readdirSync('/proc/self/task').map(Number)) {
      if (thread !== process.pid) os.setPriority(thread, os.constants.priority.PRIORITY_BELOW_NORMAL);
    }
  } catch {
    // A sandbox may forbid it, which only costs speed.
  }
}
