import { memoize } from '../../../base/memo';
import type { Span } from '../../../graph/flow-graph';
import type { Chunk, HeaderReading } from './chunks';
import { findGuard, type Guard } from './guards';
import { Lexer } from './lexer';

/** One version of a file. */
export class SourceFile {
  readonly guard: Guard | undefined;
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
    mayHaveGuard = true,
  ) {
    this.guard = mayHaveGuard ? findGuard(path, text) : undefined;
    this.trigraph = findTrigraph(text);
    this.doubtfulBackslash = findDoubtfulBackslash(text, isUndecoded);
  }

  // These matter only for a file that is included, so an edited one is not searched for them.
  readonly mayHavePragmaOnce = memoize((): boolean => /pragma\W+once/i.test(this.text));
  readonly hasIncludeNext = memoize((): boolean => this.text.includes('include_next'));

  /** The same text, with its guard as a condition like any other. */
  readonly unguarded = memoize(
    (): SourceFile => new SourceFile(this.path, this.text, () => this.doubtfulBackslash !== undefined, false),
  );

  /** A guard is no condition, so reading starts behind it. */
  open(): Lexer {
    return new Lexer(this.text, this.guard?.bodyStart);
  }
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
