import fs from 'node:fs';
import path from 'node:path';

import { changedNamesIn, onDisk } from './earlier-files';

const SKIPPED_FOLDERS = new Set(['.git', 'node_modules']);

type OnUnreadable = (folder: string, error: unknown) => void;

/** The files in a folder, at any depth. A link to a folder is not followed, so cycles do no harm. */
export function* filesUnder(
  root: string,
  onUnreadable: OnUnreadable,
  enters: (folder: string) => boolean = () => true,
): Generator<string> {
  const folders = [root];
  for (const folder of folders) {
    const { files, subfolders } = entriesOf(folder, onUnreadable);
    yield* files;
    for (const subfolder of subfolders) if (enters(subfolder)) folders.push(subfolder);
  }
}

/** What lies directly in a folder, without links to folders and the folders that are never searched. `links` are among `files`. */
export function entriesOf(folder: string, onUnreadable: OnUnreadable): Record<'files' | 'links' | 'subfolders', string[]> {
  const found = { files: [] as string[], links: [] as string[], subfolders: [] as string[] };
  try {
    const listed = fs.readdirSync(onDisk(folder), { withFileTypes: true });
    const entries = new Map<string, fs.Dirent | fs.Stats | undefined>(listed.map((entry) => [entry.name, entry]));
    for (const name of changedNamesIn(folder) ?? []) entries.set(name, statusOf(path.join(folder, name)));
    for (const [name, entry] of entries) {
      const child = path.join(folder, name);
      if (!entry) continue;
      if (entry.isDirectory() && !SKIPPED_FOLDERS.has(name)) found.subfolders.push(child);
      if (!(entry.isSymbolicLink() ? statusOf(child) : entry)?.isFile()) continue;
      found.files.push(child);
      if (entry.isSymbolicLink()) found.links.push(child);
    }
  } catch (error) {
    onUnreadable(folder, error);
  }
  return found;
}

/** Whether `filesUnder(root)` looks at this path. */
export function isSearched(root: string, file: string): boolean {
  return (
    isInside(root, file) &&
    !path
      .relative(root, file)
      .split(path.sep)
      .some((segment) => SKIPPED_FOLDERS.has(segment))
  );
}

export function isInside(folder: string, file: string): boolean {
  return file.startsWith(folder.endsWith(path.sep) ? folder : folder + path.sep);
}

export const isWithin = (folder: string, other: string): boolean => folder === other || isInside(folder, other);

/** In a submodule or a linked work tree, `.git` is a file. */
export function isRepository(folder: string): boolean {
  return statusOf(path.join(folder, '.git')) !== undefined;
}

/** It changes when the file does. */
export const stampOf = (status: fs.Stats | undefined): string | undefined =>
  status && `${status.ino} ${status.size} ${status.ctimeMs} ${status.mtimeMs}`;

/** Follows links. Undefined where nothing can be reached at the path. */
export function statusOf(file: string): fs.Stats | undefined {
  try {
    return fs.statSync(onDisk(file), { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}
