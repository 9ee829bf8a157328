import path from 'node:path';

import type { Host } from '../languages/language';
import { FileIndex } from './file-index';
import { statusOf } from './folders';
import { IncluderSearch } from './includer-search';
import { readTextFile } from './text-file';

interface CachedFile {
  readonly text: string | undefined;
  readonly stamp: string | undefined;
}

/** The real file system. It reads each file once, and lists the workspace only when a search needs it. */
export class DiskHost implements Host {
  private readonly files = new Map<string, CachedFile>();
  private index?: FileIndex;
  private includers?: IncluderSearch;

  constructor(private roots: readonly string[]) {}

  read(file: string): string | undefined {
    let cached = this.files.get(file);
    if (!cached) {
      const stamp = stampOf(file);
      cached = { stamp, text: stamp === undefined ? undefined : textOf(file) };
      this.files.set(file, cached);
    }
    return cached.text;
  }

  find(suffix: string): readonly string[] {
    this.index ??= new FileIndex(this.roots);
    return this.index.find(suffix);
  }

  includersOf(file: string): readonly string[] {
    this.includers ??= new IncluderSearch(this.roots);
    return this.includers.includersOf(file);
  }

  /** The build puts the assets beside the bundle. */
  asset(name: string): string {
    return path.join(__dirname, name);
  }

  setRoots(roots: readonly string[]): void {
    this.roots = roots;
    this.index = this.includers = undefined;
  }

  /** Makes a new file or folder known to `find`, and returns the files that it brought. */
  discover(created: string): string[] {
    return this.index?.add(created) ?? [];
  }

  forget(file: string): void {
    this.files.delete(file);
    this.includers?.forget(file);
  }

  /** Forgets the files that changed after they were read, and returns them. */
  forgetChanged(): string[] {
    const changed = [...this.files].filter(([file, { stamp }]) => stamp !== stampOf(file)).map(([file]) => file);
    for (const file of changed) this.forget(file);
    return changed;
  }
}

function stampOf(file: string): string | undefined {
  const status = statusOf(file);
  return status && `${status.ino} ${status.size} ${status.ctimeMs}`;
}

/** The front end reports a file that cannot be read as missing, at the place that asks for it. */
function textOf(file: string): string | undefined {
  try {
    return readTextFile(file).text;
  } catch {
    return undefined;
  }
}
