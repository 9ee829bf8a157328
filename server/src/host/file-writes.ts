// Writes files so that none is ever lost or left half written.

import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import { dirname, join } from 'node:path';

import writeFileAtomic from 'write-file-atomic';

import { createDurably, flushFolder } from './durable';
import { causeOf } from './errors';
import { statusOf } from './folders';
import { abandonedJournals, type Journal, type Step, takeOver, writeJournal } from './journal';
import { encodeLike, type TextFile } from './text-file';

/** New contents for a file. It is plain data, so it can pass between threads. */
export interface Replacement {
  readonly path: string;
  readonly before: Uint8Array;
  readonly after: Uint8Array;
}

export class WriteError extends Error {
  constructor(
    readonly path: string,
    cause: unknown,
  ) {
    super(causeOf(cause), { cause });
  }
}

/** Throws where the file's encoding cannot hold the text. */
export function replacementOf(file: TextFile, text: string): Replacement {
  return { path: file.path, before: encodeLike(file, file.text), after: encodeLike(file, text) };
}

/**
 * Replaces all the files, or throws a `WriteError` and leaves them all as they were. If the process dies, the replacements are made up
 * to some point, in their order, and `recoverFiles` takes them back. A file may be replaced several times.
 */
export function replaceFiles(replacements: readonly Replacement[]): void {
  if (replacements.length === 0) return;
  const steps = replacements.map((replacement) => naming(replacement.path, () => stepOf(replacement)));
  const forEachStep = (action: (step: Step) => void): void =>
    steps.forEach((step, index) => naming(replacements[index].path, () => action(step)));
  forEachStep(({ path }) => assertWritable(path));
  const journal = naming(replacements[0].path, () => writeJournal(steps));
  let isStaged = false;
  try {
    // A full disk or a read-only folder shows before any file has changed.
    forEachStep(stage);
    isStaged = true;
    forEachStep(take);
  } catch (error) {
    // Only the steps that this process took go back. Another one may have written the same bytes.
    if (isStaged) undo(steps.filter(({ staged }) => !statusOf(staged)));
    close(journal);
    throw error;
  }
  close(journal);
}

/** What became of a change whose process died. */
export interface Recovery {
  readonly outcome: 'complete' | 'undone';
  /** The file at which undoing stopped, because it has been edited or deleted since. */
  readonly edited?: string;
}

/** Settles the changes that dead processes left, of those that touch a wanted file. Throws a `WriteError`. */
export function recoverFiles(isWanted: (realPath: string) => boolean): Recovery[] {
  return abandonedJournals().flatMap((abandoned): Recovery | [] => {
    const { steps } = abandoned;
    if (steps.length === 0) close(abandoned);
    const journal = steps.some(({ path }) => isWanted(path)) && takeOver(abandoned);
    if (!journal) return [];
    const lastSteps = new Map(steps.map((step) => [step.path, step]));
    // It is not carried on, since code that was written in the meantime may need what it would remove.
    const isComplete = [...lastSteps.values()].every(({ path, after }) => holds(path, after));
    const recovery: Recovery = isComplete ? { outcome: 'complete' } : { outcome: 'undone', edited: undo(steps) };
    close(journal);
    return recovery;
  });
}

/** Writes through a symbolic link, and keeps the file's mode and owner. */
export function writeAtomically(path: string, bytes: Uint8Array): void {
  // The library would not notice a partial write, as on a full disk. `writeFileSync` throws instead.
  writeFileAtomic.sync(path, '', { tmpfileCreated: (temporary) => fs.writeFileSync(temporary, bytes) });
}

function stepOf({ path, before, after }: Replacement): Step {
  const real = fs.realpathSync.native(path);
  const staged = join(dirname(real), `.faint-${randomBytes(8).toString('hex')}.tmp`);
  return { path: real, staged, before: Buffer.from(before), after: Buffer.from(after) };
}

function assertWritable(path: string): void {
  // A rename would replace even a read-only file, and root may write to any.
  if ((fs.statSync(path).mode & 0o222) === 0) throw new Error('it is read-only');
  fs.accessSync(path, fs.constants.W_OK);
}

function stage({ path, staged, after }: Step): void {
  createDurably(staged, after, fs.statSync(path));
}

function take({ path, staged, before }: Step): void {
  if (!holds(path, before)) throw new Error('it changed after it was read');
  fs.renameSync(staged, path);
  flushFolder(dirname(path));
}

/** Goes back through the states that the change went through. It cannot pass a file that was replaced and then edited, and names that. */
function undo(steps: readonly Step[]): string | undefined {
  const edited = steps.findLast(({ path, staged, before, after }, index) =>
    naming(path, () => {
      if (holds(path, after)) {
        const back = { path, staged, before: after, after: before };
        fs.rmSync(staged, { force: true });
        stage(back);
        take(back);
        return false;
      }
      const isAsEarlier = steps.slice(0, index + 1).some((step) => step.path === path && holds(path, step.before));
      return !isAsEarlier && !statusOf(staged);
    }),
  );
  return edited?.path;
}

function close({ path, steps }: Journal): void {
  for (const file of [...steps.map(({ staged }) => staged), path]) naming(file, () => fs.rmSync(file, { force: true }));
}

const holds = (path: string, bytes: Buffer): boolean => statusOf(path)?.isFile() === true && fs.readFileSync(path).equals(bytes);

function naming<Result>(path: string, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    throw new WriteError(path, error);
  }
}
