// Finding headers, and keeping what is known of each text.

import { dirname, resolve } from 'node:path';
import type { Span } from '../../../graph/flow-graph';
import type { Host } from '../../language';
import type { Chunk } from './chunks';
import { Lexer, startsDirective } from './lexer';
import { STANDARD_HEADERS } from './predefined';
import { spell } from './raw-token';

export const isHeaderPath = (path: string): boolean => /\.h$/i.test(path);

/** One version of a file. */
export class SourceFile {
  /** The macro of its include guard, and where the text after the guard's `#ifndef` starts. */
  readonly guard: { readonly name: string; readonly bodyStart: number } | undefined;
  /** The first trigraph that hides or shows code. Any other leaves a function that cannot be parsed. */
  readonly trigraph: Span | undefined;
  /** What reading it as a header has given at each offset, for any file that includes it. */
  readonly chunks = new Map<number, Chunk[]>();

  constructor(
    readonly path: string,
    readonly text: string,
  ) {
    this.guard = findGuard(text);
    this.trigraph = findTrigraph(text);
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

  read(path: string): SourceFile | undefined {
    const text = this.host.read(path);
    if (text === undefined) {
      this.files.delete(path);
      return undefined;
    }
    const known = this.files.get(path);
    if (known?.text === text) return known;
    const file = new SourceFile(path, text);
    this.files.set(path, file);
    return file;
  }
}

export interface IncludeRequest {
  readonly includer: string;
  readonly name: string;
  readonly isQuoted: boolean;
  /** `#include_next`, which never gives the includer itself. */
  readonly isNext: boolean;
}

/** A header, or what it means for undeclared names that it was not found. */
export type Resolution = SourceFile | 'standard' | 'system' | 'missing';

/** Finds the headers of one parse, and notes each path that it tries. */
export class HeaderSearch {
  readonly dependencies = new Set<string>();

  constructor(
    private readonly cache: HeaderCache,
    private readonly includePaths: readonly string[],
  ) {}

  resolve({ includer, name, isQuoted, isNext }: IncludeRequest): Resolution {
    const ownFolder = isQuoted ? [dirname(includer)] : [];
    const mayBeIt = (path: string): boolean => path !== includer || (isQuoted && !isNext);
    for (const folder of [...ownFolder, ...this.includePaths]) {
      const path = resolve(folder, name);
      const file = mayBeIt(path) ? this.read(path) : undefined;
      if (file) return file;
    }
    if (name.endsWith('.h') && STANDARD_HEADERS.has(name.slice(0, -2))) return 'standard';
    const matches = this.cache.host.find(name.replace(/^(?:\.\.?\/)+/, '')).filter(mayBeIt);
    return (matches.length === 1 ? this.read(matches[0]) : undefined) ?? (isQuoted ? 'missing' : 'system');
  }

  /** The files that include a `.c` file, directly or through others. */
  includersOf(path: string): SourceFile[] {
    const paths = new Set([path]);
    for (const included of paths) for (const includer of this.cache.host.includersOf(included)) paths.add(includer);
    paths.delete(path);
    return [...paths].flatMap((includer) => this.read(includer) ?? []);
  }

  private read(path: string): SourceFile | undefined {
    this.dependencies.add(path);
    return this.cache.read(path);
  }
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
  // With nothing after it, the definition is a default.
  let isDefault = true;
  let depth = 1;
  for (let token = lexer.next(); token.kind !== 'end'; token = lexer.next(), isDefault = false) {
    if (!startsDirective(token)) continue;
    const directive = lexer.restOfLine()[0]?.text ?? '';
    if (directive.startsWith('if')) depth++;
    else if (directive.startsWith('el') && depth === 1) return undefined;
    else if (directive === 'endif' && --depth === 0)
      return !isDefault && lexer.next().kind === 'end' ? { name, bodyStart } : undefined;
  }
  return undefined;
}

function findTrigraph(text: string): Span | undefined {
  const start = text.includes('??') ? text.search(/\?\?=(?<=^[ \t]*\?\?=)|\?\?\/[ \t]*$/m) : -1;
  return start < 0 ? undefined : { start, end: start + 3 };
}
