// What git knows of an earlier revision. Only its plumbing is run, which writes neither the working tree nor the index.

import { spawnSync } from 'node:child_process';
import path from 'node:path';

import { causeOf } from '../host/errors';
import { UsageError } from './terminal';

export interface Changes {
  /** By their real paths, the files that differ from the revision, with their bytes there if they had any. */
  readonly tracked: ReadonlyMap<string, Buffer | undefined>;
  /** The files that git neither tracks nor ignores. */
  readonly untracked: readonly string[];
}

/** Git sets these for a hook, and they hold only in the folder where that starts. */
const NOT_INHERITED = { GIT_DIR: undefined, GIT_WORK_TREE: undefined, GIT_INDEX_FILE: undefined };

const NO_FILE = '000000';
const REGULAR_FILE = /^100/;

/** The top of the working tree that holds a folder. */
export function repositoryOf(folder: string): string {
  return path.resolve(
    git(folder, ['rev-parse', '--show-toplevel'])
      .toString()
      .replace(/\r?\n$/, ''),
  );
}

/** From the point where `HEAD` left the revision's history, so that what others did there since does not count. */
export function changesSince(revision: string, repository: string): Changes {
  const fields = fieldsOf(git(repository, ['diff-index', '--raw', '-z', '--no-renames', baseOf(revision, repository), '--']));
  const tracked = new Map<string, Buffer | undefined>();
  const blobs = new Map<string, string>();
  for (let index = 0; index < fields.length; index += 2) {
    const [mode, , blob] = fields[index].slice(1).split(' ');
    const file = path.join(repository, fields[index + 1]);
    if (mode === NO_FILE) tracked.set(file, undefined);
    else if (REGULAR_FILE.test(mode)) blobs.set(file, blob);
  }
  const contents = contentsOf([...blobs.values()], repository);
  [...blobs.keys()].forEach((file, index) => tracked.set(file, contents[index]));
  const others = fieldsOf(git(repository, ['ls-files', '-z', '--others', '--exclude-standard']));
  return { tracked, untracked: others.map((name) => path.join(repository, name)).filter((file) => !tracked.has(file)) };
}

function baseOf(revision: string, repository: string): string {
  const answerTo = (...words: string[]): string => run(repository, words).stdout.toString().trim();
  const commit = revision.startsWith('-') ? '' : answerTo('rev-parse', '--verify', '--quiet', `${revision}^{commit}`);
  // A shallow clone may lack the common history.
  if (/^\w+$/.test(commit)) return answerTo('merge-base', commit, 'HEAD') || commit;
  // Before the first commit, everything is new.
  if (revision === 'HEAD') return answerTo('hash-object', '-t', 'tree', '--stdin');
  const advice = answerTo('rev-parse', '--is-shallow-repository') === 'true' ? ' This clone is shallow: fetch it first.' : '';
  throw new UsageError(`--changed-since: '${revision}' is no commit of the repository ${repository}.${advice}`);
}

function contentsOf(blobs: readonly string[], repository: string): Buffer[] {
  const output = git(repository, ['cat-file', '--batch'], blobs.map((blob) => `${blob}\n`).join(''));
  let end = -1;
  return blobs.map((blob) => {
    const start = output.indexOf('\n', end + 1) + 1;
    const [, type, size] = output.toString('latin1', end + 1, start).split(' ');
    if (type !== 'blob') throw new UsageError(`--changed-since: the repository ${repository} lacks the object ${blob}.`);
    end = start + Number(size);
    return output.subarray(start, end);
  });
}

const fieldsOf = (output: Buffer): string[] => output.toString().split('\0').slice(0, -1);

function git(folder: string, words: readonly string[], input?: string): Buffer {
  const { status, stdout, stderr } = run(folder, words, input);
  if (status === 0) return stdout;
  const [cause] = stderr
    .toString()
    .replace(/^fatal: /, '')
    .split('\n');
  throw new UsageError(`--changed-since needs a git repository, and in ${folder} git says: ${cause}`);
}

function run(folder: string, words: readonly string[], input = ''): { status: number | null; stdout: Buffer; stderr: Buffer } {
  const env = { ...process.env, ...NOT_INHERITED, GIT_OPTIONAL_LOCKS: '0' };
  const result = spawnSync('git', ['-C', folder, ...words], { input, env, maxBuffer: Infinity });
  if (result.error && result.status === null)
    throw new UsageError(`--changed-since needs git, which cannot be run: ${causeOf(result.error)}`);
  return result;
}
