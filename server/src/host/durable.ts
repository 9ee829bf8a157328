// Writes that a power cut does not take back.

import fs from 'node:fs';

/** The file must be new. It gets the mode and the owner of `like`, and is otherwise private. */
export function createDurably(path: string, bytes: Uint8Array, like?: fs.Stats): void {
  const file = fs.openSync(path, 'wx', 0o600);
  try {
    fs.writeFileSync(file, bytes);
    if (like) {
      wherePossible(() => fs.fchownSync(file, like.uid, like.gid));
      wherePossible(() => fs.fchmodSync(file, like.mode));
    }
    fs.fsyncSync(file);
  } catch (error) {
    fs.rmSync(path, { force: true });
    throw error;
  } finally {
    fs.closeSync(file);
  }
}

/** Puts the folder's names on the disk, so that a later rename cannot overtake an earlier one. */
export function flushFolder(path: string): void {
  wherePossible(() => {
    const folder = fs.openSync(path, 'r');
    try {
      fs.fsyncSync(folder);
    } finally {
      fs.closeSync(folder);
    }
  });
}

const UNSUPPORTED = new Set(['EPERM', 'EACCES', 'EINVAL', 'EISDIR', 'ENOSYS', 'ENOTSUP']);

/** Only root gives a file away, some file systems have no modes, and Windows flushes no folder. */
function wherePossible(action: () => void): void {
  try {
    action();
  } catch (error) {
    if (!UNSUPPORTED.has((error as NodeJS.ErrnoException).code ?? '')) throw error;
  }
}
