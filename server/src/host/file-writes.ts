// Writes files so that none is ever lost or left half written.

import fs from 'node:fs';

import writeFileAtomic from 'write-file-atomic';

import { causeOf } from './errors';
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

/** Replaces all the files, or throws a `WriteError` and leaves them all as they were. */
export function replaceFiles(replacements: readonly Replacement[]): void {
  for (const { path, before } of replacements) naming(path, () => assertReplaceable(path, before));
  const done: Replacement[] = [];
  try {
    for (const replacement of replacements) {
      naming(replacement.path, () => writeAtomically(replacement.path, replacement.after));
      done.push(replacement);
    }
  } catch (error) {
    for (const { path, before } of done) naming(path, () => writeAtomically(path, before));
    throw error;
  }
}

/** Writes through a symbolic link, and keeps the file's mode and owner. */
export function writeAtomically(path: string, bytes: Uint8Array): void {
  // The library would not notice a partial write, as on a full disk. `writeFileSync` throws instead.
  writeFileAtomic.sync(path, '', { tmpfileCreated: (temporary) => fs.writeFileSync(temporary, bytes) });
}

function assertReplaceable(path: string, expected: Uint8Array): void {
  // A rename would replace even a read-only file, and root may write to any.
  if ((fs.statSync(path).mode & 0o222) === 0) throw new Error('it is read-only');
  fs.accessSync(path, fs.constants.W_OK);
  if (!fs.readFileSync(path).equals(expected)) throw new Error('it changed after it was read');
}

function naming(path: string, action: () => void): void {
  try {
    action();
  } catch (error) {
    throw new WriteError(path, error);
  }
}
