// Finds the files that `#include` a `.c` file, as unity builds and tests do. They can use its statics.

import path from 'node:path';

import { type PossibleInclude, possibleIncludesIn } from '../languages/c/preprocess/possible-includes';
import { obtain } from '../base/collections';
import { foldersAbove } from '../workspace/compile-commands';
import { entriesOf, isInside, isRepository, statusOf } from './folders';
import { readTextFile } from './text-file';

/** One search looks at this much, nearest first, so that a file of a huge tree is still checked at once. */
export const SEARCH_LIMITS = { entries: 20_000, sources: 2_000 };

const SOURCE = /\.(?:c|cc|cpp|cxx|h|hh|hpp|inc|m)$/;

interface Folder {
  readonly entryCount: number;
  readonly sourceCount: number;
  readonly subfolders: readonly string[];
  readonly inclusions: readonly Inclusion[];
}

interface Inclusion extends PossibleInclude {
  readonly includer: string;
  /** How the path of the included file must end. */
  readonly ending: string;
}

export class IncluderSearch {
  private readonly folders = new Map<string, Folder>();
  private readonly answers = new Map<string, readonly string[]>();

  constructor(
    private readonly roots: readonly string[],
    private readonly limits = SEARCH_LIMITS,
    private readonly encoding?: string,
  ) {}

  includersOf(file: string): readonly string[] {
    return path.extname(file) === '.c' ? obtain(this.answers, file, () => this.search(file)) : [];
  }

  /** Takes note of a file or folder that has changed, come or gone. */
  forget(changed: string): void {
    const matters = SOURCE.test(changed) || this.folders.has(changed) || statusOf(changed)?.isDirectory();
    if (!matters) return;
    this.folders.delete(changed);
    this.folders.delete(path.dirname(changed));
    this.answers.clear();
  }

  private search(file: string): string[] {
    const includers = new Set<string>();
    let { entries, sources } = this.limits;
    for (const folder of this.nearestFirst(file)) {
      for (const inclusion of folder.inclusions) if (mayGive(inclusion, file)) includers.add(inclusion.includer);
      entries -= folder.entryCount;
      sources -= folder.sourceCount;
      if (entries <= 0 || sources <= 0) break;
    }
    return [...includers].sort();
  }

  /** The file's folder with all below it, then the folder above with the rest below that, and so on to the project's top. */
  private *nearestFirst(file: string): Generator<Folder> {
    const above = foldersAbove(file);
    const isInRoots = (folder: string): boolean => this.roots.some((root) => root === folder || isInside(root, folder));
    const top = Math.max(above.findIndex(isRepository), above.findLastIndex(isInRoots), 0);
    for (let level = 0; level <= top; level++) {
      const pending = [above[level]];
      for (const next of pending) {
        const folder = obtain(this.folders, next, () => readFolder(next, this.encoding));
        yield folder;
        for (const subfolder of folder.subfolders) if (subfolder !== above[level - 1]) pending.push(subfolder);
      }
    }
  }
}

function mayGive({ includer, name, isQuoted, ending }: Inclusion, file: string): boolean {
  if (!file.endsWith(ending) || includer === file) return false;
  // A compiler looks beside the includer first, and a file there hides all others of that name.
  const beside = isQuoted ? statusOf(path.resolve(path.dirname(includer), name)) : undefined;
  return !beside?.isFile() || beside.ino === statusOf(file)?.ino;
}

function readFolder(folder: string, encoding: string | undefined): Folder {
  const { files, subfolders } = entriesOf(folder, () => undefined);
  const sources = files.filter((file) => SOURCE.test(file));
  const inclusions = sources.flatMap((source) => inclusionsOfCFilesIn(source, encoding));
  return { entryCount: files.length + subfolders.length, sourceCount: sources.length, subfolders, inclusions };
}

function inclusionsOfCFilesIn(includer: string, encoding: string | undefined): Inclusion[] {
  try {
    return possibleIncludesIn(readTextFile(includer, { encoding }).text)
      .filter(({ name }) => name.endsWith('.c'))
      .map((include) => ({ ...include, includer, ending: path.sep + path.normalize(include.name.replace(/^(\.{0,2}\/)+/, '')) }));
  } catch {
    // A file that is not valid in the project's encoding can still use a static.
    return encoding ? inclusionsOfCFilesIn(includer, undefined) : [];
  }
}
