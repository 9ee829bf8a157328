// Runs the tests that need no build and take seconds. Its arguments go to mocha.

import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

const ROOT = fileURLToPath(new URL('..', import.meta.url));

/** Folders that test the whole product, compare it with an oracle or another tool, or run an expensive analysis. */
const SLOW_FOLDERS = [
  'cli',
  'differential',
  'editor',
  'fuzz',
  'grammars',
  'lsp',
  'oracle',
  'programs',
  'properties',
  'strategies',
  'traces',
];
/** A file with such an import runs the built product, or tries many random inputs. */
const SLOW_IMPORT = /from '(\.\.\/cli\/support|\.\.\/lsp\/client|fast-check)'/;

const files = fs
  .readdirSync(path.join(ROOT, 'test'), { recursive: true })
  .filter((file) => file.endsWith('.test.ts') && file.includes(path.sep) && !SLOW_FOLDERS.includes(file.split(path.sep)[0]))
  .map((file) => path.join('test', file))
  .filter((file) => !SLOW_IMPORT.test(fs.readFileSync(path.join(ROOT, file), 'utf8')));

const mocha = createRequire(import.meta.url).resolve('mocha/bin/mocha.js');
const { status } = spawnSync(process.execPath, [mocha, ...files, ...process.argv.slice(2)], { cwd: ROOT, stdio: 'inherit' });
process.exitCode = status ?? 1;
