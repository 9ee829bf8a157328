// Finding headers, and keeping what is known of each text.

import { dirname, relative, resolve, sep } from 'node:path';
import { obtain } from '../../../base/collections';
import { memoize } from '../../../base/memo';
import type { Span } from '../../../graph/flow-graph';
import { NO_FLAGS } from '../../compiler-flags';
import type { Host, Source } from '../../language';
import type { Chunk, HeaderReading } from './chunks';
import { Lexer, startsDirective } from './lexer';
import { spell } from './raw-token';
import { STANDARD_HEADERS } from '../library/library';

/** One version of a file. */
export class SourceFile {
  /** The macro of its include guard, and where the text after the guard's `#ifndef` starts. */
  readonly guard: { readonly name: string; readonly bodyStart: number } | undefined;
  /** The first trigraph that hides or shows code. Any other leaves a function that cannot be parsed. */
  readonly trigraph: Span | undefined;
  /** The first backslash that ends a line, and may be the second byte of a character that was not decoded. */
  readonly doubtfulBackslash: Span | undefined;
  /** What reading it as a header has given at each offset, for any file that includes it. */
  readonly chunks = new Map<number, Chunk[]>();
  /** The latest first. */
  readings: readonly HeaderReading[] = [];

  constructor(
    readonly path: string,
    readonly text: string,
    isUndecoded: () => boolean = () => false,
  ) {
    this.guard = findGuard(text);
    this.trigraph = findTrigraph(text);
    this.doubtfulBackslash = findDoubtfulBackslash(text, isUndecoded);
  }

  /** A guard is no condition, so reading starts behind it. */
  open(): Lexer {
    return new Lexer(this.text, this.guard?.bodyStart);
  }
}

/** The headers that have been read. All files share one. */
export class HeaderCache {
  private readonly files = new Map<string, SourceFile>();

  constructor(readonly host: Host) {}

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

export interface IncludeRequest {
  readonly includer: string;
  readonly name: string;
  readonly isQuoted: boolean;
  /** `#include_next`, which goes on behind the folder that gave the includer. */
  readonly isNext: boolean;
}

/** A header, or what it means for undeclared names that it was not found. */
export type Resolution = SourceFile | 'standard' | 'system' | 'missing';

/** What only libc's own headers are meant to include. The table stands for all of it. */
const LIBC_INTERNAL = /^(?:bits\/|gnu\/|(?:features(?:-time64)?|stdc-predef|sys\/cdefs|sys\/_\w+|_\w+)\.h$|sys\/_types\/)/;

/** Its declarations cannot be parsed without libc's internals. */
const isOfLibc = memoize(({ text }: SourceFile): boolean => text.slice(0, 1000).includes('is part of the GNU C Library'));

/** Finds the headers of one parse, and notes each path that it tries. */
export class HeaderSearch {
  private readonly encoding: string | undefined;
  private readonly quoteFolders: readonly string[];
  private readonly angleFolders: readonly string[];
  private readonly afterFolders: readonly string[];
  private readonly systemFolders: readonly string[];
  private readonly libraryFolders: readonly string[];
  /** One for each further way in which the file is compiled. */
  private readonly others: readonly HeaderSearch[];
  /** The files of one folder find the same for a name in quotes. */
  private readonly quoted = new Map<string, Resolution>();

  constructor(
    private readonly cache: HeaderCache,
    { flags = NO_FLAGS, otherFlags = [], encoding }: Pick<Source, 'flags' | 'otherFlags' | 'encoding'>,
    readonly dependencies = new Set<string>(),
    /** By the name in the `#include`, why a header that is there cannot be read. */
    readonly faults = new Map<string, string>(),
  ) {
    this.others = otherFlags.map((other) => new HeaderSearch(cache, { flags: other, encoding }, dependencies, faults));
    const { quotePaths, includePaths, systemPaths, afterPaths } = flags;
    // A compiler ignores -I for a folder that is also a system folder.
    const ordinary = includePaths.filter((folder) => !systemPaths.includes(folder) && !afterPaths.includes(folder));
    this.encoding = encoding;
    this.angleFolders = [...new Set([...ordinary, ...systemPaths, ...afterPaths])];
    this.quoteFolders = [...quotePaths, ...this.angleFolders];
    this.afterFolders = afterPaths.filter((folder) => !systemPaths.includes(folder));
    this.libraryFolders = flags.skipsLibraryFolders ? [] : cache.host.libraryFolders();
    this.systemFolders = [...systemPaths, ...afterPaths, ...this.libraryFolders];
  }

  /** Where the builds find different files, it gives one that includes each in a branch of its own. */
  resolve(request: IncludeRequest): Resolution {
    const found = [...new Set([this, ...this.others].map((search) => search.find(request)))];
    if (found.length === 1 || found.every((each) => typeof each === 'string')) return found[0];
    const includes = found.map((each) =>
      typeof each !== 'string' ? [each.path] : each === 'standard' ? [] : [`${request.name} of another build`],
    );
    return this.cache.made(`${request.includer} <${request.name}>`, includesOfBuilds(includes));
  }

  /** The name of the installed library that a header belongs to: its own, or that of its folder. */
  libraryOf(path: string): string | undefined {
    const folder = this.systemFolders.findLast((each) => liesIn([each], path));
    return folder && relative(folder, path).split(sep)[0];
  }

  private find(request: IncludeRequest): Resolution {
    if (!request.isQuoted || request.isNext) return this.findAnew(request);
    return obtain(this.quoted, `${dirname(request.includer)}"${request.name}`, () => this.findAnew(request));
  }

  private findAnew(request: IncludeRequest): Resolution {
    const { includer, name, isQuoted, isNext } = request;
    const isStandard = STANDARD_HEADERS.has(name);
    const isInLibrary = liesIn(this.libraryFolders, includer);
    const mayBeIt = (path: string): boolean => path !== includer || (isQuoted && !isNext);
    for (const folder of this.foldersFor(request)) {
      if (isStandard && this.afterFolders.includes(folder) && folder !== dirname(includer)) break;
      const path = resolve(folder, name);
      const found = mayBeIt(path) ? this.lookAt(path, name) : undefined;
      if (found) return found;
    }
    if (isStandard) return 'standard';
    const isInternal = LIBC_INTERNAL.test(name);
    if (isInternal && liesIn(this.systemFolders, includer)) return 'standard';
    // An installed library does not include the project's files.
    const suffix = name.replace(/^(?:\.\.?\/)+/, '');
    const namesakes = isInLibrary ? [] : this.cache.host.find(suffix).filter(mayBeIt);
    // For an angle include, a namesake that lies anywhere else may be a test's mock.
    const own = nearestOf(namesakes, suffix, includer) ?? (isQuoted && namesakes.length === 1 ? namesakes[0] : undefined);
    const isOwn = own !== undefined || (isQuoted && namesakes.length > 0);
    const found = isOwn ? own && this.lookAt(own, name) : isInternal ? undefined : this.findInLibraries(request);
    return found || (!isInLibrary && (isQuoted || namesakes.length === 1) ? 'missing' : 'system');
  }

  /** The files that include a `.c` file, directly or through others. */
  includersOf(path: string): SourceFile[] {
    const paths = new Set([path]);
    for (const included of paths)
      for (const includer of this.cache.host.includersOf(included, this.encoding)) paths.add(includer);
    paths.delete(path);
    // Only the names in an includer count, so it need not be valid in the project's encoding.
    return [...paths].flatMap((includer) => this.read(includer) ?? this.cache.read(includer) ?? []);
  }

  private findInLibraries({ includer, name, isNext }: IncludeRequest): Resolution | undefined {
    const paths = this.libraryFolders.map((folder) => resolve(folder, name));
    for (const path of isNext ? paths.slice(paths.indexOf(includer) + 1) : paths) {
      const file = this.read(path);
      if (file) return isOfLibc(file) ? 'system' : file;
    }
    return undefined;
  }

  private foldersFor({ includer, name, isQuoted, isNext }: IncludeRequest): readonly string[] {
    const own = isNext ? this.quoteFolders.findLastIndex((folder) => resolve(folder, name) === includer) : -1;
    if (own >= 0) return this.quoteFolders.slice(own + 1);
    return isQuoted ? [dirname(includer), ...this.quoteFolders] : this.angleFolders;
  }

  /** A header that cannot be read ends the search, since the compiler takes it and no namesake. */
  private lookAt(path: string, name: string): SourceFile | 'missing' | undefined {
    const file = this.read(path);
    const fault = file ? undefined : this.cache.host.faultOf(path, { encoding: this.encoding });
    if (fault === undefined) return file;
    this.faults.set(name, fault);
    return 'missing';
  }

  private read(path: string): SourceFile | undefined {
    this.dependencies.add(path);
    return this.cache.read(path, this.encoding);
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

const liesIn = (folders: readonly string[], path: string): boolean => folders.some((folder) => path.startsWith(folder + sep));

/** The one where a build would look: in the nearest folder above the includer that has it, itself or in its `include/`. */
function nearestOf(namesakes: readonly string[], name: string, includer: string): string | undefined {
  for (let folder = dirname(includer); namesakes.length > 0; folder = dirname(folder)) {
    const found = [resolve(folder, name), resolve(folder, 'include', name)].find((path) => namesakes.includes(path));
    if (found || folder === dirname(folder)) return found;
  }
  return undefined;
}

/** A guard is an `#ifndef` round the whole file, with no other branch, whose macro the file defines first thing. */
function findGuard(text: string): SourceFile['guard'] {
  const lexer = new Lexer(text);
  if (!startsDirective(lexer.next())) return undefined;
  const name = /^(?:ifndef |if ?! ?defined[ (]+)([\w$]+)[ )]*$/.exec(spell(lexer.restOfLine()))?.[1];
  const bodyStart = lexer.position;
  if (name === undefined || !startsDirective(lexer.next())) return undefined;
  const definition = lexer.restOfLine();
  if (definition[0]?.text !== 'define' || definition[1]?.text !== name) return undefined;
  const afterDefinition = lexer.position;
  lexer.skipBranch();
  // With nothing after it, the definition is a default.
  if (lexer.position === afterDefinition || !startsDirective(lexer.next())) return undefined;
  return lexer.restOfLine()[0]?.text === 'endif' && lexer.next().kind === 'end' ? { name, bodyStart } : undefined;
}

/** In Shift-JIS, GBK and Big5 a character may end in the byte of a backslash. An editor shows an undecoded byte as U+FFFD. */
function findDoubtfulBackslash(text: string, isUndecoded: () => boolean): Span | undefined {
  const start = text.search(/\\(?<=[\x81-\xfe\ufffd]\\)[ \t]*$/m);
  return start >= 0 && (text[start - 1] === '\ufffd' || isUndecoded()) ? { start: start - 1, end: start + 1 } : undefined;
}

function findTrigraph(text: string): Span | undefined {
  const start = text.includes('??') ? text.search(/\?\?=(?<=^[ \t]*\?\?=)|\?\?\/[ \t]*$/m) : -1;
  return start < 0 ? undefined : { start, end: start + 3 };
}
