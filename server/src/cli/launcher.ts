#!/usr/bin/env node
// A file of its own, since V8's compile cache serves only what is loaded after it is turned on.

import Module from 'node:module';

// Node has had this since version 22.
(Module as { enableCompileCache?(): void }).enableCompileCache?.();

void import('./main.js').then(({ main }) => main(process.argv));
