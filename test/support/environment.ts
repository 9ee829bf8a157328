// Mocha loads this first, so that no test, and no process that one starts, depends on this machine's headers or uses its cache.

import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

process.env.FAINT_LIBRARY_FOLDERS = '';

const cache = fs.mkdtempSync(path.join(os.tmpdir(), 'faint-cache-'));
process.env.XDG_CACHE_HOME = cache;
process.on('exit', () => fs.rmSync(cache, { recursive: true, force: true }));
