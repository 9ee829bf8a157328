#!/usr/bin/env node
// A file of its own, since these settings of V8 serve only what is loaded after them.

import Module from 'node:module';
import { setFlagsFromString } from 'node:v8';
import { isMainThread } from 'node:worker_threads';

// Node has had this since version 22.
(Module as { enableCompileCache?(): void }).enableCompileCache?.();

// The V8 of Node 20 has no middle tier, and its top tier warms up too slowly for a run of a second or a first edit.
// Without inlining it compiles sooner and is deoptimised less often.
if (isMainThread && process.versions.v8.startsWith('11.')) {
  setFlagsFromString('--no-turbo-inlining');
  setFlagsFromString('--semi-space-growth-factor=16');
  if (process.argv[2] === 'lsp') setFlagsFromString('--interrupt-budget=20000');
}

void import('./main.js').then(({ main, help }) => (isMainThread ? main(process.argv) : help()));
