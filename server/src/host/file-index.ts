import path from 'node:path';

import { filesUnder, isSearched, statusOf } from './folders';

const MAX_INDEXED_FILES = 200_000;

/** The files of some folders, by name. */
export class FileIndex {
  private readonly pathsByName = new Map<string, Set<string>>();
  private size = 0;

  constructor(
    private readonly roots: readonly string[],
    private readonly limit = MAX_INDEXED_FILES,
  ) {
    for (const root of roots) this.addFolder(root);
  }

  /** Past the limit nothing is found, since a match could look unique without being so. */
  find(suffix: string): string[] {
    if (this.size > this.limit) return [];
    const ending = path.sep + path.normalize(suffix);
    const candidates = [...(this.pathsByName.get(path.basename(suffix)) ?? [])];
    // The deletion of a folder is not reported for each of its files.
    return candidates.filter((file) => file.endsWith(ending) && statusOf(file)).sort();
  }

  /** Takes in a new file or folder, and returns the files that it brought. */
  add(created: string): string[] {
    const status = this.roots.some((root) => isSearched(root, created)) ? statusOf(created) : undefined;
    if (status?.isDirectory()) return this.addFolder(created);
    return status?.isFile() ? this.addFiles([created]) : [];
  }

  private addFolder(folder: string): string[] {
    // A header in a folder that cannot be read is reported as missing.
    return this.addFiles(filesUnder(folder, () => undefined));
  }

  private addFiles(files: Iterable<string>): string[] {
    const added: string[] = [];
    for (const file of files) {
      if (this.size > this.limit) break;
      const name = path.basename(file);
      const paths = this.pathsByName.get(name) ?? new Set<string>();
      if (!paths.has(file)) this.size++;
      this.pathsByName.set(name, paths.add(file));
      added.push(file);
    }
    return added;
  }
}
