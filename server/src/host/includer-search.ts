// Finds the other ways in which a `.c` file is compiled: inside a file that includes it, as unity builds and tests do, and
// through a symbolic link, beside other headers.

import path from 'node:path';

import { isProjectPath } from '../languages';
import { type PossibleInclude, possibleIncludesIn } from '../languages/c/preprocess/possible-includes';
import { groupBy, obtain } from '../base/collections';
import { foldersAbove } from '../base/paths';
import type { CacheFolder } from './cache-folder';
import { realPathOf } from './earlier-files';
import { entriesOf, isRepository, isWithin, stampOf, statusOf } from './folders';
import { readTextFile } from './text-file';

/** One search lists this many files and folders, nearest first. A root that has more, such as a home folder, is no project. */
const MAX_ENTRIES = 200_000;

/** Fewer files are read as quickly as an entry of the cache. */
const FEWEST_CACHED_FILES = 8;

/** The coarsest clock of a file system. A file that changed more recently could change again and keep its stamp. */
const CLOCK_TICK = 2_000;

interface Folder {
  readonly entryCount: number;
  readonly subfolders: readonly string[];
  readonly inclusions: readonly Inclusion[];
  readonly links: readonly Link[];
}

interface Link {
  readonly path: string;
  readonly target: string;
}

/** All that a search from one folder finds. */
interface Found {
  readonly inclusions: readonly Inclusion[];
  /** By their target. */
  readonly links: ReadonlyMap<string, readonly Link[]>;
}

interface Inclusion extends PossibleInclude {
  readonly includer: string;
  /** How the path of the included file must end. */
  readonly ending: string;
}

/** The `.c` files that each source of a folder may include, by its stamp and its name. */
type KeptFolder = Record<string, readonly PossibleInclude[] | undefined>;

export class IncluderSearch {
  private readonly folders = new Map<string, Folder>();
  private readonly searches = new Map<string, Found>();

  constructor(
    private readonly roots: readonly string[],
    private readonly options: { readonly encoding?: string; readonly cache?: CacheFolder; readonly maxEntries?: number } = {},
  ) {}

  includersOf(file: string): readonly string[] {
    if (path.extname(file) !== '.c') return [];
    const paths = [file, ...this.otherPathsOf(file)];
    const inclusions = this.foundFrom(file).inclusions.filter((inclusion) => paths.some((each) => mayGive(inclusion, each)));
    return [...new Set(inclusions.map(({ includer }) => includer))].sort();
  }

  otherPathsOf(file: string): readonly string[] {
    const links = path.extname(file) === '.c' ? this.foundFrom(file).links : undefined;
    if (!links?.size) return [];
    const target = realPathOf(file);
    const paths = links.get(target)?.map((link) => link.path) ?? [];
    // A target outside the project, such as one in a store of packages, is not compiled where it lies.
    const top = this.topOf(file);
    const realTop = realPathOf(top);
    if (paths.includes(file) && isWithin(realTop, target)) paths.push(path.join(top, path.relative(realTop, target)));
    return paths.filter((each) => each !== file).sort();
  }

  /** Takes note of a file or folder that has changed, come or gone. */
  forget(changed: string): void {
    const matters = isProjectPath(changed) || this.folders.has(changed) || statusOf(changed)?.isDirectory();
    if (!matters) return;
    this.folders.delete(changed);
    this.folders.delete(path.dirname(changed));
    this.searches.clear();
  }

  private foundFrom(file: string): Found {
    return obtain(this.searches, path.dirname(file), () => this.search(file));
  }

  private search(file: string): Found {
    const found: Folder[] = [];
    let entries = this.options.maxEntries ?? MAX_ENTRIES;
    for (const folder of this.nearestFirst(file)) {
      found.push(folder);
      entries -= folder.entryCount;
      if (entries <= 0) break;
    }
    const links = found.flatMap((folder) => folder.links);
    return { inclusions: found.flatMap((folder) => folder.inclusions), links: groupBy(links, ({ target }) => target) };
  }

  /** The file's repository or its outermost root, whichever is higher. */
  private topOf(file: string): string {
    const above = foldersAbove(file);
    const isInRoots = (folder: string): boolean => this.roots.some((root) => isWithin(root, folder));
    return above[Math.max(above.findIndex(isRepository), above.findLastIndex(isInRoots), 0)];
  }

  /** The file's folder with all below it, then the folder above with the rest below that, and so on to the project's top. */
  private *nearestFirst(file: string): Generator<Folder> {
    const above = foldersAbove(file);
    const top = above.indexOf(this.topOf(file));
    for (let level = 0; level <= top; level++) {
      const pending = [above[level]];
      for (const next of pending) {
        const folder = obtain(this.folders, next, () => this.readFolder(next));
        yield folder;
        for (const subfolder of folder.subfolders) if (subfolder !== above[level - 1]) pending.push(subfolder);
      }
    }
  }

  private readFolder(folder: string): Folder {
    const { files, links, subfolders } = entriesOf(folder, () => undefined);
    const sources = files.filter(isProjectPath);
    const { encoding } = this.options;
    const cache = sources.length >= FEWEST_CACHED_FILES ? this.options.cache : undefined;
    const key = JSON.stringify(['inclusions', folder, encoding]);
    const before = cache?.get(key) ?? '{}';
    const [known, kept] = [JSON.parse(before) as KeptFolder, {} as KeptFolder];
    const inclusions = sources.flatMap((includer) => {
      const status = cache && statusOf(includer);
      const isSettled = status && Math.max(status.ctimeMs, status.mtimeMs) < Date.now() - CLOCK_TICK;
      const version = isSettled ? `${stampOf(status)} ${path.basename(includer)}` : undefined;
      const includes = (version ? known[version] : undefined) ?? cFilesIncludedBy(includer, encoding);
      if (version) kept[version] = includes;
      return includes?.map((include) => ({ ...include, includer, ending: endingOf(include.name) })) ?? [];
    });
    const after = JSON.stringify(kept);
    if (after !== before) cache?.set(key, after);
    const linkedSources = links
      .filter((link) => path.extname(link) === '.c')
      .map((link) => ({ path: link, target: realPathOf(link) }));
    return { entryCount: files.length + subfolders.length, subfolders, inclusions, links: linkedSources };
  }
}

function mayGive({ includer, name, isQuoted, ending }: Inclusion, file: string): boolean {
  if (path.basename(file) !== path.basename(name) || includer === file) return false;
  // A compiler looks beside the includer first, and a file there hides all others of that name.
  const beside = isQuoted ? statusOf(path.resolve(path.dirname(includer), name)) : undefined;
  return beside?.isFile() ? beside.ino === statusOf(file)?.ino : file.endsWith(ending);
}

/** Undefined where it cannot be read. */
function cFilesIncludedBy(includer: string, encoding: string | undefined): PossibleInclude[] | undefined {
  try {
    const { text } = readTextFile(includer, { encoding });
    return text.includes('.c') ? possibleIncludesIn(text).filter(({ name }) => name.endsWith('.c')) : [];
  } catch {
    // A file that is not valid in the project's encoding can still use a static.
    return encoding ? cFilesIncludedBy(includer, undefined) : undefined;
  }
}

function endingOf(name: string): string {
  const segments = path.normalize(name).split(path.sep);
  return path.sep + segments.filter((segment) => segment !== '' && segment !== '..').join(path.sep);
}
