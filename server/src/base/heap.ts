// A full heap would end the process, and with it the work on every other file. So some limits follow its size.

import { getHeapStatistics } from 'node:v8';

export const HEAP_MEGABYTES = Math.floor(getHeapStatistics().heap_size_limit / 2 ** 20);

/** The most tokens in one program. Dense code fills the heap at about twice this. */
export const MAX_TOKENS = 600 * HEAP_MEGABYTES;

/** The end of a message about one of these limits. */
export const heapLimit = (limit: number, unit: string): string =>
  `the limit of ${limit} ${unit} for a heap of ${HEAP_MEGABYTES} MB`;
