import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import path from 'node:path';

const FLAGS = ['-std=gnu11', '-pthread', '-Wall', '-Wextra', '-Wno-unknown-pragmas'];

export const hasGcc = spawnSync('gcc', ['--version']).status === 0;

/** Builds a program beside its folder, and runs it with none, one and two arguments. */
export function behaviourOf(folder: string, args: string[]) {
  const program = path.join(folder, '../program');
  const built = spawnSync('gcc', [...FLAGS, ...args, '-o', program, '-lm'], {
    cwd: folder,
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
  });
  assert.equal(built.status, 0, built.stderr.match(/.*\berror\b.*/g)?.join('\n') ?? built.stderr);
  const runs = args.includes('-c') ? [] : [[], ['a'], ['a', 'b']].map((words) => spawnSync(program, words, { timeout: 10_000 }));
  return {
    output: runs.map(({ status, stdout }) => `${status} ${stdout}`),
    warnings: warningsIn(built.stderr),
    messages: built.stderr,
  };
}

/** The kinds of warning among gcc's messages. */
export const warningsIn = (messages: string): Set<string> => new Set(messages.match(/\[-W[\w=-]+\]/g));

type Behaviour = Pick<ReturnType<typeof behaviourOf>, 'output' | 'warnings'>;

export function assertUnharmed(before: Behaviour, after: Behaviour, message?: string) {
  assert.deepEqual(after.output, before.output, message);
  assert.deepEqual(
    [...after.warnings].filter((warning) => !before.warnings.has(warning)),
    [],
    message,
  );
}
