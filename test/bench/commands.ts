// Runs the built command and its peers from cold.

import { spawnSync } from 'node:child_process';
import path from 'node:path';
import { pathToFileURL } from 'node:url';

import { COMMAND } from '../cli/support';

/** The product, with a probe that tells its memory. */
export const FAINT = [
  process.execPath,
  '--expose-gc',
  '--import',
  pathToFileURL(path.join(__dirname, 'memory-probe.mjs')).href,
  COMMAND,
];

const DEAD_STORES_ONLY = [
  '--analyze',
  '--analyzer-no-default-checks',
  '-Xanalyzer',
  '-analyzer-checker=deadcode.DeadStores',
  '--analyzer-output',
  'text',
];
const COLD_RUNS = 3;
const NEWEST_LLVM = 25;
const OLDEST_LLVM = 14;

export const median = (values: readonly number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1];

/** The name under which an LLVM tool is installed. Debian adds the version. */
export function installed(tool: string): string | undefined {
  const versioned = Array.from({ length: NEWEST_LLVM - OLDEST_LLVM + 1 }, (_, age) => `${tool}-${NEWEST_LLVM - age}`);
  return [tool, ...versioned].find((name) => spawnSync(name, ['--version']).status === 0);
}

/** The median time and peak memory of `faint check`. */
export function coldCheck(files: readonly string[]): { milliseconds: number; bytes: number } {
  const peaks: number[] = [];
  const milliseconds = medianTime(() => {
    const { status, signal, stderr } = spawnSync(FAINT[0], [...FAINT.slice(1), 'check', '--no-cache', '--exit-zero', ...files], {
      cwd: path.dirname(files[0]),
      stdio: ['ignore', 'ignore', 'pipe'],
      encoding: 'utf8',
    });
    if (status !== 0) throw new Error(`faint check ended with ${status ?? signal}: ${stderr}`);
    peaks.push(Number(stderr.split('\n').at(-1)) * 1024);
  });
  return { milliseconds, bytes: median(peaks) };
}

/** Returns whether Clang could compile the file. */
export const checkDeadStores = (clang: string, file: string): boolean =>
  spawnSync(clang, [...DEAD_STORES_ONLY, file], { stdio: 'ignore' }).status === 0;

export function medianTime(work: () => void): number {
  const times = Array.from({ length: COLD_RUNS }, () => {
    const start = performance.now();
    work();
    return performance.now() - start;
  });
  return median(times);
}
