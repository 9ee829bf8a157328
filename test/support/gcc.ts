import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import path from 'node:path';

const FLAGS = ['-std=gnu11', '-pthread', '-Wall', '-Wextra', '-Wno-unknown-pragmas'];

export const hasGcc = spawnSync('gcc', ['--version']).status === 0;

/** Builds a program beside its folder, and runs it with none, one and two arguments. */
export function behaviourOf(folder: string, args: string[]) {
  const program = path.join(folder, '../program');
  const built = spawnSync('gcc', [...FLAGS, ...args, '-o', program, '-lm'], { cwd: folder, encoding: 'utf8' });
  assert.equal(built.status, 0, built.stderr);
  const runs = args.includes('-c') ? [] : [[], ['a'], ['a', 'b']].map((words) => spawnSync(program, words, { timeout: 10_000 }));
  return {
    output: runs.map(({ status, stdout }) => `${status} ${stdout}`),
    warnings: new Set(built.stderr.match(/\[-W[\w=-]+\]/g)),
  };
}

export function assertUnharmed(before: ReturnType<typeof behaviourOf>, after: ReturnType<typeof behaviourOf>, message?: string) {
  assert.deepEqual(after.output, before.output, message);
  assert.deepEqual(
    [...after.warnings].filter((warning) => !before.warnings.has(warning)),
    [],
    message,
  );
}
