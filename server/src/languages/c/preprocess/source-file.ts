import type { Span } from '../../../graph/flow-graph';
import type { Chunk, HeaderReading } from './chunks';
import { Lexer, startsDirective } from './lexer';
import { spell } from './raw-token';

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
