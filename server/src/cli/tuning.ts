// V8 flags that speed up a short run, and a server's first edits. They affect only code that is loaded afterwards.

import fs from 'node:fs';
import os from 'node:os';
import { setFlagsFromString } from 'node:v8';

/** The V8 of Node 20 has no mid-tier JIT compiler. With its slowest passes off, the optimising compiler serves as one. */
const QUICK_WARM_UP = [
  '--no-turbo-inlining',
  '--no-turbo-inline-array-builtins',
  '--no-turbo-escape',
  '--no-turbo-load-elimination',
  '--no-turbo-loop-peeling',
  '--semi-space-growth-factor=16',
];

const FOR_EDITS = [
  // The first analysis makes long-lived objects, so V8 would put each later edit's short-lived ones in the old generation.
  '--no-allocation-site-pretenuring',
];

/** Node gives V8 this many background threads, however few cores there are. */
const HELPER_THREADS = 4;

export function tune(isServer: boolean): void {
  if (process.platform === 'linux' && os.availableParallelism() <= HELPER_THREADS) lowerHelperThreads();
  if (!process.versions.v8.startsWith('11.')) return;
  for (const flag of isServer ? QUICK_WARM_UP.concat(FOR_EDITS) : QUICK_WARM_UP) setFlagsFromString(flag);
}

/** Lowers the priority of V8's background threads, so the analysis need not wait for a core. Linux takes a thread id for that. */
function lowerHelperThreads(): void {
  try {
    for (const thread of fs.readdirSync('/proc/self/task').map(Number)) {
      if (thread !== process.pid) os.setPriority(thread, os.constants.priority.PRIORITY_BELOW_NORMAL);
    }
  } catch {
    // A sandbox may forbid it, which only costs speed.
  }
}
