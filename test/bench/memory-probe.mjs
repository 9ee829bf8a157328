// Loaded into the product's process, so that the benchmark can learn its memory on any system.

import process from 'node:process';
import { isMainThread } from 'node:worker_threads';

if (isMainThread && process.send) {
  process.on('message', () => {
    globalThis.gc();
    process.send(process.memoryUsage());
  });
} else if (isMainThread) {
  process.on('exit', () => process.stderr.write(`\n${process.resourceUsage().maxRSS}`));
}
