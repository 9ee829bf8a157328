#!/usr/bin/env node
// A bundle of its own, so that V8 is set up before it loads the rest.

import Module from 'node:module';
import { isMainThread } from 'node:worker_threads';

import { tune } from './tuning';

// Node has had this since version 22.
(Module as { enableCompileCache?(): void }).enableCompileCache?.();

if (isMainThread) tune(process.argv[2] === 'lsp');

void import('./main.js').then(({ main, runWorker }) => (isMainThread ? main(process.argv) : runWorker()));
