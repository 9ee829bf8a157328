// Finding headers, and keeping what is known of each text.

import { basename, dirname, join, sep } from 'node:path';

import { obtain } from '../../../base/collections';
import { memoize } from '../../../base/memo';
import { type CompilerFlags, NO_FLAGS } from '../../compiler-flags';
import type { Host, Source } from '../../language';
import { IncludePaths, type IncludeRequest } from './include-paths';
import { SourceFile } from './source-file';

/** The headers that have been read. All files share one. */
export class HeaderCache {
  private readonly files = new Map<string, SourceFile>();
  private readonly includePaths = new Map<string, IncludePaths>();
  private readonly requests = new Map<string, IncludeRequest>();

  constructor(readonly host: Host) {}

  /** The same for all builds that search the same folders. */
  includePathsOf(flags: CompilerFlags): IncludePaths {
    const libraryFolders = flags.skipsLibraryFolders ? [] : this.host.libraryFolders();
    const key = JSON.stringify([
      flags.quotePaths,
      flags.includePaths,
      flags.systemPaths,
      flags.afterPaths,
      flags.skipsIncludersFolder,
      libraryFolders,
    ]);
    return obtain(this.includePaths, key, () => new IncludePaths(flags, libraryFolders));
  }

  /** The same object for the same JSON, so that its candidates are known. */
  requestOf(json: string): IncludeRequest {
    return obtain(this.requests, json, () => JSON.parse(json) as IncludeRequest);
  }

  read(path: string, encoding = ''): SourceFile | undefined {
    const key = encoding ? `${encoding} ${path}` : path;
    const text = this.host.read(path, { encoding });
    if (text === undefined) {
      this.files.delete(key);
      return undefined;
    }
    const known = this.files.get(key);
    if (known?.text === text) return known;
    const file = this.fileOf({ path, text, encoding });
    this.files.set(key, file);
    return file;
  }

  /** A file that exists nowhere. It stays the same object for as long as its text does. */
  made(path: string, text: string): SourceFile {
    const known = this.files.get(path);
    const file = known?.text === text ? known : new SourceFile(path, text);
    this.files.set(path, file);
    return file;
  }

  /** It is not kept. */
  fileOf({ path, text, encoding }: Source): SourceFile {
    return new SourceFile(path, text, () => !encoding && this.host.needsEncoding(path));
  }
}

/** A header, or what it means for undeclared names that it was not found. */
export type Resolution = SourceFile | 'standard' | 'system' | 'missing';

/** Its declarations cannot be parsed without libc's internals. */
const isOfLibc = memoize(({ text }: SourceFile): boolean => text.slice(0, 1000).includes('is part of the GNU C Library'));

const LEAVES_SUBFOLDER = /[^./]\/\.\.\//;

/** Finds the headers of one parse, and notes each path that it tries. */
export class HeaderSearch {
  readonly includePaths: IncludePaths;
  /** One for each further way in which the file is compiled. */
  private readonly others: readonly HeaderSearch[];
  /** Many headers of a parse ask for the same. */
  private readonly namesakes = new Map<string, readonly string[]>();
  private readonly files = new Map<string, SourceFile | undefined>();
  private readonly folders = new Map<string, string>();

  constructor(
    readonly cache: HeaderCache,
    private readonly source: Omit<Source, 'text'>,
    readonly dependencies = new Set<string>(),
    /** By the name in the `#include`, why a header that is there cannot be read. */
    readonly faults = new Map<string, string>(),
  ) {
    const { path, flags = NO_FLAGS, otherFlags = [], encoding } = source;
    this.others = otherFlags.map((other) => new HeaderSearch(cache, { path, flags: other, encoding }, dependencies, faults));
    this.includePaths = cache.includePathsOf(flags);
  }

  /** Where the builds find different files, it gives one that includes each in a branch of its own. */
  resolve(request: IncludeRequest): Resolution {
    if (this.others.length === 0) return this.find(request);
    const found = [...new Set([this, ...this.others].map((search) => search.find(request)))];
    if (found.length === 1 || found.every((each) => typeof each === 'string')) return found[0];
    const includes = found.map((each) =>
      typeof each !== 'string' ? [each.path] : each === 'standard' ? [] : [`${request.name} of another build`],
    );
    return this.cache.made(`${request.includer} <${request.name}>`, includesOfBuilds(includes));
  }

  private find(asked: IncludeRequest): Resolution {
    const compiledAs = asked.includer === this.source.path && this.source.flags?.compiledAs;
    const request = compiledAs ? { ...asked, includer: compiledAs } : asked;
    const { name, isQuoted } = request;
    const { inFolders, isStandard, ending, nearby, inLibraries } = this.includePaths.candidatesFor(request);
    for (const { path, spelledFolder } of inFolders) {
      // A compiler finds no `sub/../x.h` where there is no `sub`.
      if (spelledFolder && LEAVES_SUBFOLDER.test(name) && !this.lookAt(spelledFolder + sep + basename(path), name)) continue;
      const found = this.lookAt(spelledFolder ? this.pastLinks(path, spelledFolder) : path, name);
      if (found) return found;
    }
    if (isStandard) return 'standard';
    if (ending === undefined) return this.findAmong(inLibraries) ?? 'system';
    const namesakes = obtain(this.namesakes, ending, () => this.cache.host.find(ending)).filter(
      (path) => path !== request.includer,
    );
    if (namesakes.length === 0) return this.findAmong(inLibraries) ?? (isQuoted ? 'missing' : 'system');
    // For an angle include, a namesake that lies anywhere else may be a test's mock.
    const own =
      nearby().find((path) => namesakes.includes(path)) ?? (isQuoted && namesakes.length === 1 ? namesakes[0] : undefined);
    const found = own !== undefined ? this.lookAt(own, name) : isQuoted ? undefined : this.findAmong(inLibraries);
    return found ?? (isQuoted || namesakes.length === 1 ? 'missing' : 'system');
  }

  /** The files that include a `.c` file, directly or through others. */
  includersOf(path: string): SourceFile[] {
    const paths = new Set([path]);
    for (const included of paths)
      for (const includer of this.cache.host.includersOf(included, this.source.encoding)) paths.add(includer);
    paths.delete(path);
    // Only the names in an includer count, so it need not be valid in the project's encoding.
    return [...paths].flatMap((includer) => this.read(includer) ?? this.cache.read(includer) ?? []);
  }

  /** After a symbolic link, `..` leads to the folder above the link's target. */
  private pastLinks(path: string, spelledFolder: string): string {
    const { host } = this.cache;
    const folder = obtain(this.folders, spelledFolder, () => {
      const [plain, real] = [dirname(path), host.realPath(spelledFolder)];
      return real === host.realPath(plain) ? plain : real;
    });
    return join(folder, basename(path));
  }

  private findAmong(installed: readonly string[]): Resolution | undefined {
    for (const path of installed) {
      const file = this.read(path);
      if (file) return isOfLibc(file) ? 'system' : file;
    }
    return undefined;
  }

  /** A header that cannot be read ends the search, since the compiler takes it and no namesake. */
  private lookAt(path: string, name: string): SourceFile | 'missing' | undefined {
    const file = this.read(path);
    const fault = file ? undefined : this.cache.host.faultOf(path, { encoding: this.source.encoding });
    if (fault === undefined) return file;
    this.faults.set(name, fault);
    return 'missing';
  }

  private read(path: string): SourceFile | undefined {
    if (!this.files.has(path)) this.files.set(path, this.cache.read(path, this.source.encoding));
    this.dependencies.add(path);
    return this.files.get(path);
  }
}

/** C text that includes, in each build, that build's headers. */
export function includesOfBuilds(builds: readonly (readonly string[])[]): string {
  const texts = [...new Set(builds.map((headers) => headers.map((header) => `#include "${header}"\n`).join('')))];
  if (texts.length === 1) return texts[0];
  const directiveOf = (index: number): string =>
    index === texts.length - 1 ? '#else' : `#${index === 0 ? 'if' : 'elif'} !another_build_than(${JSON.stringify(texts[index])})`;
  return `${texts.map((text, index) => `${directiveOf(index)}\n${text}`).join('')}#endif\n`;
}
