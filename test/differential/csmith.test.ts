// A random C program prints a checksum of its state, and has to print the same after `--fix`.
// A seed is skipped where `--fix` changes nothing. `CSMITH_FIRST` and `CSMITH_COUNT` choose the seeds.

import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';

import { faint, folderWith } from '../cli/support';

const FIRST = Number(process.env.CSMITH_FIRST ?? 1);
const COUNT = Number(process.env.CSMITH_COUNT ?? 9);
const HEADERS = ['/usr/include/csmith', '/usr/local/include/csmith'].find((folder) =>
  fs.existsSync(path.join(folder, 'csmith.h')),
);

/** Pointers pin most variables, and the checksum reads every global, so some programs do without. */
const FLAVOURS = [
  [],
  ['--no-pointers', '--no-structs', '--no-unions', '--no-arrays', '--no-volatiles'],
  ['--no-pointers', '--no-unions', '--no-arrays'],
];
const WARNINGS = /\[-W(unused-[a-z-]+|uninitialized|empty-body)\]/g;

function run(folder) {
  const built = spawnSync('gcc', ['-Wall', '-Wextra', '-fno-diagnostics-show-caret', '-I', HEADERS, 'p.c', '-o', 'p'], {
    cwd: folder,
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
  });
  assert.equal(built.status, 0, built.stderr.match(/.*error.*/)?.[0]);
  const { status, stdout } = spawnSync('./p', { cwd: folder, encoding: 'utf8', timeout: 1000 });
  return { status, stdout, warnings: built.stderr.match(WARNINGS)?.length ?? 0 };
}

describe('--fix on random programs', () => {
  before(function () {
    if (!HEADERS && !process.env.CI) this.skip();
  });

  for (let seed = FIRST; seed < FIRST + COUNT; seed++) {
    it(`keeps the checksum of seed ${seed}`, function () {
      const folder = folderWith({});
      spawnSync('csmith', ['--seed', String(seed), '--max-funcs', '4', ...FLAVOURS[seed % FLAVOURS.length], '-o', 'p.c'], {
        cwd: folder,
      });
      const original = fs.readFileSync(path.join(folder, 'p.c'), 'utf8');
      const { status, stderr } = faint(folder, 'check', 'p.c', '-I', HEADERS, '--fix');
      assert.notEqual(status, 2, stderr);
      if (fs.readFileSync(path.join(folder, 'p.c'), 'utf8') === original) this.skip();

      // Csmith does not promise that its programs end.
      const before = run(folderWith({ 'p.c': original }));
      if (before.status === null) this.skip();
      const after = run(folder);
      assert.deepEqual([after.status, after.stdout], [before.status, before.stdout]);
      assert.ok(after.warnings <= before.warnings, `${after.warnings} compiler warnings instead of ${before.warnings}`);
    });
  }
});
