import fs from 'node:fs';
import path from 'node:path';

const SKIPPED_FOLDERS = new Set(['.git', 'node_modules']);

/** The files in a folder, at any depth. A link to a folder is not followed, so cycles do no harm. */
export function* filesUnder(
  root: string,
  onUnreadable: (folder: string, error: unknown) => void,
  enters: (folder: string) => boolean = () => true,
): Generator<string> {
  const folders = [root];
  for (const folder of folders) {
    let entries: fs.Dirent[] = [];
    try {
      entries = fs.readdirSync(folder, { withFileTypes: true });
    } catch (error) {
      onUnreadable(folder, error);
    }
    for (const entry of entries) {
      const child = path.join(folder, entry.name);
      if (entry.isDirectory() && !SKIPPED_FOLDERS.has(entry.name) && enters(child)) folders.push(child);
      else if (entry.isFile() || (entry.isSymbolicLink() && statusOf(child)?.isFile())) yield child;
    }
  }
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

/** Follows links. Undefined where nothing can be reached at the path. */
export function statusOf(file: string): fs.Stats | undefined {
  try {
    return fs.statSync(file, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}
