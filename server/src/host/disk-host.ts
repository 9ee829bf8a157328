import path from 'node:path';

import type { Host, Reading } from '../languages/language';
import { obtain } from '../base/collections';
import { memoize } from '../base/memo';
import type { CacheFolder } from './cache-folder';
import { realPathOf } from './earlier-files';
import { causeOf } from './errors';
import { FileIndex } from './file-index';
import { stampOf, statusOf } from './folders';
import { IncluderSearch } from './includer-search';
import { libraryFolders } from './library-folders';
import { readTextFile } from './text-file';

interface CachedFile {
  readonly stamp: string | undefined;
  /** The file's contents, for each `Reading` with which it was asked for. */
  readonly contents: Map<string, Contents>;
}

interface Contents {
  readonly text?: string;
  readonly encoding?: string;
  readonly fault?: string;
}

/** The real file system. It reads each file once, and lists the workspace only when a search needs it. */
export class DiskHost implements Host {
  private readonly files = new Map<string, CachedFile>();
  private index?: FileIndex;
  /** By encoding. */
  private readonly includers = new Map<string, IncluderSearch>();

  constructor(
    private roots: readonly string[],
    private readonly cache?: CacheFolder,
  ) {}

  read(file: string, reading?: Reading): string | undefined {
    return this.contentsOf(file, reading)?.text;
  }

  faultOf(file: string, reading?: Reading): string | undefined {
    return this.contentsOf(file, reading)?.fault;
  }

  needsEncoding(file: string): boolean {
    return this.contentsOf(file)?.encoding === 'latin1';
  }

  realPath(file: string): string {
    return realPathOf(file);
  }

  find(suffix: string): readonly string[] {
    this.index ??= new FileIndex(this.roots);
    return this.index.find(suffix);
  }

  readonly libraryFolders = memoize(() => libraryFolders());

  includersOf(file: string, encoding = ''): readonly string[] {
    return this.includerSearch(encoding).includersOf(file);
  }

  otherPathsOf(file: string, encoding = ''): readonly string[] {
    return this.includerSearch(encoding).otherPathsOf(file);
  }

  /** The build puts the assets beside the bundle. */
  asset(name: string): string {
    return path.join(__dirname, name);
  }

  setRoots(roots: readonly string[]): void {
    this.roots = roots;
    this.index = undefined;
    this.includers.clear();
  }

  /** Makes a new file or folder known to `find`, and returns the files that it brought. */
  discover(created: string): string[] {
    return this.index?.add(created) ?? [];
  }

  forget(file: string): void {
    this.files.delete(file);
    for (const search of this.includers.values()) search.forget(file);
  }

  /** Forgets the files that changed after they were read, and returns them. */
  forgetChanged(): string[] {
    const changed = [...this.files].filter(([file, { stamp }]) => stamp !== stampOf(statusOf(file))).map(([file]) => file);
    for (const file of changed) this.forget(file);
    return changed;
  }

  private includerSearch(encoding: string): IncluderSearch {
    return obtain(this.includers, encoding, () => new IncluderSearch(this.roots, { encoding, cache: this.cache }));
  }

  private contentsOf(file: string, reading: Reading = {}): Contents | undefined {
    const { stamp, contents } = obtain(this.files, file, () => ({ stamp: stampOf(statusOf(file)), contents: new Map() }));
    if (stamp === undefined) return undefined;
    return obtain(contents, reading.isData ? 'data' : `text ${reading.encoding ?? ''}`, () => readContents(file, reading));
  }
}

function readContents(file: string, reading: Reading): Contents {
  try {
    const { text, encoding } = readTextFile(file, reading);
    return { text, encoding: encoding.name };
  } catch (error) {
    // A compiler passes over a folder that has a header's name.
    return statusOf(file)?.isDirectory() ? {} : { fault: causeOf(error) };
  }
}
