// What a language gives the rest of the server: text to graph, and "remove these assignments" to text edits.

import type { Procedure, Program, Span } from '../graph/flow-graph';
import type { SourceQueries } from '../graph/source-facts';
import type { VariableId } from '../graph/variables';
import type { Work } from '../base/work';
import type { Outside, Summary } from '../project/summary';
import type { CompilerFlags } from './compiler-flags';
import type { Structure } from './structure';

export interface Language {
  /** The editor's language id. */
  readonly id: string;
  readonly extensions: readonly string[];
  /** On which runs a value has to be unset for its read to be reported. */
  readonly reportsUnsetOn: 'some run' | 'every run';
  /** Which reads are reported where they always give one value. */
  readonly reportsConstantsIn: 'every read' | 'conditions';
  readonly comments: CommentSyntax;
  /** Loads what the language needs, once. Front ends from one result share caches, such as that of headers. */
  load(host: Host): Promise<() => FrontEnd>;
}

/** The word with which a suppression comment starts. */
export const SUPPRESSION_MARKER = 'faint-ignore';

const MARKERS = new RegExp(`${SUPPRESSION_MARKER}|NOLINT|cppcheck-suppress`);

/** Whether a text has the marker of Faint, clang-tidy or Cppcheck. A fix keeps such a comment with its line. */
export const mentionsSuppression = (text: string): boolean => MARKERS.test(text);

/** What suppression comments need to know of a language. */
export interface CommentSyntax {
  /** The comments of a text, in order. */
  spansIn(text: string): Span[];
  /** A comment with these words, to stand on a line of its own. */
  lineOf(words: string): string;
}

/** A front end's access to files. Paths are absolute. */
export interface Host {
  /** A file's text, from the editor if it is open there. Undefined where there is no such regular file. Cached, so it is cheap. */
  read(path: string, reading?: Reading): string | undefined;
  /** Why `read` gives nothing although a file is there, as a clause: "it is a binary file". */
  faultOf(path: string, reading?: Reading): string | undefined;
  /** The saved file is neither UTF-8 nor UTF-16, so only the `encoding` setting can tell its characters. */
  needsEncoding(path: string): boolean;
  /** The path without symbolic links, or the path itself where nothing is there. */
  realPath(path: string): string;
  /** The files of the workspace whose paths end in these path segments. */
  find(suffix: string): readonly string[];
  /** The machine's folders for the headers of installed libraries, in the order of the search. */
  libraryFolders(): readonly string[];
  /** The saved files of the project that may `#include` this one, if it is a `.c` file. */
  includersOf(path: string, encoding?: string): readonly string[];
  /** The further paths that symbolic links give a `.c` file in the project. It shares the search of `includersOf`. */
  otherPathsOf(path: string, encoding?: string): readonly string[];
  /** Where a file that ships with the product lies, such as `tree-sitter-pfl.wasm`. */
  asset(name: string): string;
}

export interface Reading {
  /** The `encoding` setting. A byte order mark overrules it. */
  readonly encoding?: string;
  /** The file is not analysed, so it may be far larger than a source file. */
  readonly isData?: boolean;
}

/** Translates one program again and again as it is edited, and redoes only what changed. */
export interface FrontEnd {
  translate(sources: readonly Source[], options: TranslateOptions): Work<Translation>;
  /**
   * While `translate` is under way: the procedures that touch a span, with the rest of the program as unknown code.
   * Undefined until it has read that far.
   */
  translatePart?(source: Source, span: Span): Work<Translation | undefined>;
  /** Absent for a language in which each file is a whole program. A translation of the same text then costs less. */
  summarise?(source: Source): Work<Summarised>;
}

export interface Summarised extends Pick<Translation, 'dependencies'> {
  readonly summary: Summary;
}

export interface Source {
  readonly path: string;
  readonly text: string;
  readonly flags?: CompilerFlags;
  /** Those of the file's further entries in the compilation database. A finding holds for all of them. */
  readonly otherFlags?: readonly CompilerFlags[];
  /** The `encoding` setting, with which the file's headers are read. */
  readonly encoding?: string;
  /** The file is linked only because it may read what the others store. Nothing in it is reported or fixed. */
  readonly isLeftOut?: boolean;
  /** What the rest of the project needs of it. Without this, the rest may need all that it can name. */
  readonly outside?: Outside;
  /** The lines on which comments keep stores, and those on which they keep members and globals. */
  readonly kept?: Record<'stores' | 'declarations', readonly Span[]>;
}

export interface TranslateOptions {
  /** The sources are the entire program, and are linked. Otherwise there is one source. */
  readonly wholeProgram: boolean;
  /** Leaves out `Translation.assuming`, for a caller that reports nothing. */
  readonly skipsAssumptions?: boolean;
  /** Gives the `outside` of the one source once that is parsed, for a caller who has to see its summary first. */
  readonly outsideOf?: (summarise: () => Summary) => Outside | undefined;
}

/** One version of a program as a flow graph, with the way back to its text. Later edits do not change it. */
export interface Translation extends SourceQueries {
  readonly program: Program;
  /** One for each source, in their order. */
  readonly files: readonly TranslatedFile[];
  /** The other files that were read, or looked for and not found. A change to one makes this translation stale. */
  readonly dependencies: ReadonlySet<string>;
  /** False where something was pinned, skipped or assumed, so that a faint assignment may have been missed. */
  readonly exact: boolean;
  /** The program if text that could not be read is harmless, where that is another. No fix may rest on it. */
  readonly assuming?: AssumingTranslation;
  /** The name of a tracked global, as users write it. */
  globalName(variable: VariableId): string;
  /** The tracked globals that are visible in a procedure, shadowed ones included. Each call gives the same array. */
  globalsIn(procedure: Procedure): readonly VariableId[];
  /** The globals that a file declares outside all procedures, and so without an occurrence. */
  bareGlobalsIn(file: TranslatedFile): Work<readonly BareGlobal[]>;
  /**
   * The edits that remove a closed set of sites, none of which is `impossible` to remove, and leave the `kept` ones.
   * Undefined where the sites cannot be removed together.
   */
  remove(sites: readonly SiteReference[], kept?: readonly SiteReference[]): Removal | undefined;
  /** A literal that can replace a read that `acceptsLiteral`, with the same meaning. */
  literalFor(procedure: Procedure, occurrence: number, value: bigint): string | undefined;
  /** The names and the structure of a source. Absent for a language that other tools navigate. */
  structureOf?(file: TranslatedFile): Work<Structure>;
}

/** A declaration such as `static int total;`. */
export interface BareGlobal {
  readonly name: string;
  /** Of its name, in the file. */
  readonly span: Span;
  /** A struct has one for each member. */
  readonly variables: readonly VariableId[];
  /** Why it is not tracked, as a clause. */
  readonly pinned?: string;
  /** The project has found that none of its files needs it. */
  readonly isUnneeded?: boolean;
  /** Each run starts with an unknown value in it. */
  readonly startsUnknown?: boolean;
}

export interface AssumingTranslation {
  /** Its procedures have the symbols and the sites of the cautious ones. */
  readonly translation: Translation;
  /** A sentence on what has to hold for a site of the procedure with this symbol to be useless. */
  assumptionsBehind(symbol: string, site: number): string;
}

export interface TranslatedFile {
  readonly source: Source;
  /** The procedures that have text in this file, in source order. */
  readonly procedures: readonly PlacedProcedure[];
  readonly problems: readonly Problem[];
  /** How many procedures the text defines, the skipped ones included. */
  readonly procedureCount: number;
  readonly skipped: readonly SkippedProcedure[];
  /** How many stores its text has that is not analysed, and so has no sites. */
  readonly countUnanalysedStores?: () => number;
  /** What it was translated with: that of its source, or else what the file alone shows. */
  readonly outside?: Outside;
}

export interface PlacedProcedure {
  readonly procedure: Procedure;
  /** What to add to its spans to get offsets in the file. */
  readonly offset: number;
}

export interface Problem {
  readonly rule: 'syntax' | 'name' | 'missing-header' | 'limit';
  readonly message: string;
  readonly span: Span;
  /** The name of a missing header. */
  readonly header?: string;
  /** The header is there, but cannot be read. */
  readonly isUnreadable?: boolean;
}

export type SkipCause = 'syntax' | 'limit' | 'C++';

export interface SkippedProcedure {
  readonly name: string;
  readonly span: Span;
  /** A clause: "it has a syntax error on line 3". */
  readonly reason: string;
  readonly cause: SkipCause;
}

export interface SiteReference {
  readonly procedure: Procedure;
  readonly site: number;
}

export interface Removal {
  /** The edits do not overlap. */
  readonly edits: readonly TextEdit[];
  /** How many assignments and initialisers are removed. Removing a whole variable can take more than were asked for. */
  readonly count: number;
}

export interface TextEdit extends Span {
  readonly path: string;
  readonly text: string;
}
