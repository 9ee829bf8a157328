// Preprocesses and parses a C file again and again, and redoes only the chunks that an edit has touched.

import { basename, dirname, join } from 'node:path';

import type { Span } from '../../graph/flow-graph';
import { sameElements } from '../../base/collections';
import { heapLimit, MAX_TOKENS } from '../../base/heap';
import { memoize } from '../../base/memo';
import type { Work } from '../../base/work';
import { type CompilerFlags, NO_FLAGS } from '../compiler-flags';
import type { Source } from '../language';
import type { Item, ParsedFile } from './syntax/ast';
import { MissingHeaders } from './missing-headers';
import { FileScope } from './parse/file-scope';
import { parseItem } from './parse/items';
import { ALWAYS } from './syntax/conditions';
import { sameBranch } from './preprocess/branches';
import { Pass, type Chunk } from './preprocess/chunks';
import { Environment, type UnreadInclude } from './preprocess/environment';
import { HeaderSearch, includesOfBuilds, type HeaderCache } from './preprocess/headers';
import { SourceFile } from './preprocess/source-file';
import { isHeaderPath } from './paths';
import { INCLUDING_FILE, Surroundings } from './preprocess/includers';
import { ItemReader } from './preprocess/item-reader';
import { type Transcript, Journal } from './preprocess/journal';
import { detached, Lexer } from './preprocess/lexer';
import { deadWordFinder, mentionFinder, Notes, surroundingOf } from './preprocess/notes';
import { initialMacros } from './preprocess/predefined';
import { includeRefusal, SourceReader } from './preprocess/source-reader';
import { isCxx } from './parse/cxx';
import { libraryName, NON_LOCAL_JUMPS } from './library/library';

export { HeaderCache } from './preprocess/headers';

/** An item past a limit is neither parsed nor analysed, so this many of its tokens take the room of one. */
const REFUSED_TOKENS_PER_TOKEN = 10;

/** Counts the tokens of a program after preprocessing, which macros and headers can make far more than its text has. */
export class TokenCount {
  private count = 0;

  add({ tokens, definitions }: Item): void {
    const isRefused = definitions.every((definition) => definition.kind === 'unparsed' && definition.pastLimit);
    this.count += isRefused ? tokens.length / REFUSED_TOKENS_PER_TOKEN : tokens.length;
    if (this.count > MAX_TOKENS)
      throw new Error(`with its headers and its macros expanded, it is longer than ${heapLimit(MAX_TOKENS, 'tokens')}`);
  }
}

/** The parser of one document. */
export class FileParser {
  private readonly passes = new Map<string, Pass>();
  private last: Finished | undefined = undefined;
  private latest: Parse | undefined = undefined;

  constructor(private readonly headers: HeaderCache) {}

  *parse(source: Source, tokens = new TokenCount()): Work<ParsedFile> {
    const { flags = NO_FLAGS } = source;
    const builds = [flags, ...(source.otherFlags ?? [])];
    const search = new HeaderSearch(this.headers, source);
    const surroundings = new Surroundings(source.path, search);
    const unread = unreadAtStart(source, builds, surroundings);
    const start = JSON.stringify([source.path, builds, source.encoding, unread]);
    const last = this.last?.start === start ? this.last : undefined;
    const journal = new Journal(last?.transcript);
    const environment = new Environment(
      journal,
      search,
      builds.map(({ macros }) => initialMacros(macros)),
      unread,
      surroundings,
    );
    const parse = (this.latest = new Parse(source, search, environment, this.passes, journal, tokens));
    const parsed = yield* parse.run(this.headers.fileOf(source), surroundings);
    const { notes } = parse;
    const hasSameNames =
      last && journal.hasEndedAsExpected && sameElements(notes, last.notes, (one, other) => one.mentionsSameAs(other));
    const { scope, surrounding } = hasSameNames ? last : parsed;
    this.last = { start, transcript: journal.transcript, notes, scope, surrounding };
    return { ...parsed, scope, surrounding };
  }

  /** The items that touch a span of the latest text, as soon as its parse has passed them. */
  partOf(span: Span): ParsedFile | undefined {
    return this.latest?.partOf(span);
  }
}

/** What is read before the first line, and is not parsed. The macros of a known includer are looked up one by one. */
function unreadAtStart({ path }: Source, builds: readonly CompilerFlags[], surroundings: Surroundings): UnreadInclude[] {
  const header = (name: string, kind: UnreadInclude['kind']): UnreadInclude => ({
    name,
    kind,
    isIncluded: true,
    condition: ALWAYS,
  });
  const responseFiles = builds.flatMap(({ unreadFiles }) => unreadFiles.map(({ name }) => header(name, 'missing')));
  if (isHeaderPath(path) || surroundings.hasMissingText) return [header(INCLUDING_FILE, 'missing')];
  return surroundings.isEmpty ? responseFiles : [...responseFiles, header(INCLUDING_FILE, 'system')];
}

/** What a finished parse leaves for the next. */
interface Finished extends Pick<ParsedFile, 'scope' | 'surrounding'> {
  /** What made the state that it started from. */
  readonly start: string;
  readonly transcript: Transcript;
  readonly notes: readonly Notes[];
}

/** How much is done between two pauses. Reading a character counts 1. */
const WORK_PER_PAUSE = 20_000;
const WORK_OF_REPLAY = 5;

/** How many readings of one header are kept, for the states in which files include it. */
const MAX_READINGS = 4;

const TRIGRAPH = 'a trigraph stands for a # or continues a line, but only in some modes of a compiler';

const doubtAbout = (path: string): string =>
  `a line of ${basename(path)} ends in a backslash, or in a character of an encoding such as Shift-JIS: ` +
  'say which with the setting "encoding" or --encoding, and open the file in that encoding';

/** Where what the build's flags cause is reported. */
const START: Span = { start: 0, end: 0 };

class Parse {
  readonly notes: Notes[] = [];
  private readonly scope: FileScope;
  private readonly items: { item: Item; offset: number }[] = [];
  private readonly missingHeaders = new MissingHeaders();
  private readonly refusals = new Map<string, Span>();
  private readonly passKeys = new Set<string>();
  private readonly readings = new Map<string, number>();
  private readonly paths: string[] = [];
  private isFinished = false;
  private work = 0;

  constructor(
    private readonly source: Source,
    private readonly search: HeaderSearch,
    private readonly environment: Environment,
    private readonly passes: Map<string, Pass>,
    private readonly journal: Journal,
    private readonly tokens: TokenCount,
  ) {
    this.scope = new FileScope(this.journal, this.environment);
  }

  *run(document: SourceFile, surroundings: Surroundings): Work<ParsedFile> {
    const { path, flags = NO_FLAGS, otherFlags = [] } = this.source;
    this.environment.visits.set(path, { conditions: [ALWAYS], byDefault: true, hasPragmaOnce: false });
    const { forcedIncludesFolder = dirname(path), unreadFiles } = flags;
    for (const { name } of unreadFiles) this.missingHeaders.add(name, START, true);
    const prelude = includesOfBuilds([flags, ...otherFlags].map(({ forcedIncludes }) => forcedIncludes));
    if (prelude) yield* this.readFile(new SourceFile(join(forcedIncludesFolder, '<command line>'), prelude), START, 0);
    yield* this.readFile(document, undefined, 0);
    for (const key of this.passes.keys()) if (!this.passKeys.has(key)) this.passes.delete(key);
    for (const notes of surroundings.mentionsBeside(this.readings)) this.notes.push(notes);
    this.search.dependencies.delete(path);
    this.isFinished = true;
    return this.fileSoFar(!surroundings.isEmpty);
  }

  /** The rest of the file may do anything with its names, just as a pragma that is not understood may. */
  partOf({ start, end }: Span): ParsedFile | undefined {
    if (!this.isFinished && (this.items.at(-1)?.offset ?? 0) <= end) return undefined;
    const items = this.items.filter(({ item, offset }) => offset <= end && start < offset + item.text.length);
    return { ...this.fileSoFar(true), items, hasUnknownPragma: true };
  }

  private fileSoFar(hasIncluders: boolean): ParsedFile {
    const { scope } = this;
    const { path, flags: { unreadFiles } = NO_FLAGS } = this.source;
    const faults = new Map([...this.search.faults, ...unreadFiles.map(({ name, fault }) => [name, fault] as const)]);
    const hasUnreadHeader = this.environment.unreadHeaders.get().length > 0;
    const isMentionedElsewhere = mentionFinder(this.notes, hasUnreadHeader);
    return {
      items: this.items,
      scope: {
        entity: (name) => scope.finalEntity(name),
        isMentionedElsewhere,
        isMentionedInDeadText: deadWordFinder(this.notes),
        isSystemName: (name) => libraryName(name) !== undefined,
        mayJumpBetweenCalls: () => [...NON_LOCAL_JUMPS].some(isMentionedElsewhere),
      },
      missingHeaders: this.missingHeaders.list.map((header) =>
        faults.has(header.name) ? { ...header, fault: faults.get(header.name) } : header,
      ),
      refusals: [...this.refusals].map(([message, span]) => ({ message, span })),
      hasUnknownPragma: this.environment.hasUnknownPragma.get(),
      isCxx: isHeaderPath(path) && this.items.some(({ item }) => isCxx(item)),
      dependencies: this.search.dependencies,
      includes: [...this.readings.keys()].filter((each) => each !== path),
      hasUnreadHeader,
      hasIncluders,
      surrounding: memoize(surroundingOf.bind(undefined, this.notes)),
    };
  }

  /** The headers that the document includes are kept whole, and so are those that start a library. */
  private *readHeader(file: SourceFile, includedAt: Span, depth: number, isFromDocument: boolean): Work<void> {
    const { journal, environment } = this;
    const { result: outer } = journal.record(() => {
      const branch = environment.branch.get();
      environment.branch.set(environment.branchFor(file, isFromDocument));
      return branch;
    });
    const isKeptWhole = depth === 1 || environment.branch.get().isInLibrary !== outer.isInLibrary;
    const known = isKeptWhole ? file.readings.find(({ recording }) => journal.replay(recording)) : undefined;
    if (known) {
      for (const path of known.paths) this.keyOfNextPass(path, false);
      for (const notes of known.notes) this.takeNotes(notes, 0, includedAt);
      this.work += known.recording.writes.length;
    } else if (isKeptWhole) {
      const [firstNote, firstPath] = [this.notes.length, this.paths.length];
      const recording = yield* journal.recordAll(this.readFile(file, includedAt, depth));
      const reading = { recording, notes: this.notes.slice(firstNote), paths: this.paths.slice(firstPath) };
      if (this.refusals.size === 0) file.readings = [reading, ...file.readings.slice(0, MAX_READINGS - 1)];
    } else {
      yield* this.readFile(file, includedAt, depth);
    }
    journal.record(() => environment.branch.set(outer));
  }

  /** `includedAt` is the document's `#include` that leads to the file, and is absent for the document itself. */
  private *readFile(file: SourceFile, includedAt: Span | undefined, depth: number): Work<void> {
    const pass = this.startPass(file, includedAt === undefined);
    const branch = this.environment.branch.get();
    if (file.trigraph) this.refusals.set(TRIGRAPH, includedAt ?? file.trigraph);
    if (file.doubtfulBackslash) this.refusals.set(doubtAbout(file.path), includedAt ?? file.doubtfulBackslash);
    const lexer = file.open();
    const read = (): Chunk => this.readChunk(file.path, lexer, includedAt !== undefined);
    for (lexer.skipSpace(true); lexer.position < file.text.length; lexer.skipSpace(true)) {
      const offset = lexer.position;
      const chunk = pass.next(this.journal, lexer, includedAt && file.chunks, read);
      lexer.moveTo(offset + chunk.length);
      if (chunk.item) this.takeItem(chunk.item, offset);
      if (chunk.notes) this.takeNotes(chunk.notes, offset, includedAt);
      if (chunk.include && this.refusals.size === 0) {
        const span = includedAt ?? { start: offset, end: offset + chunk.examined.trimEnd().length };
        const refusal = includeRefusal(depth + 1, this.passKeys.size);
        if (refusal === undefined) yield* this.readHeader(chunk.include, span, depth + 1, !includedAt);
        else this.refusals.set(refusal, span);
      }
      this.work += WORK_OF_REPLAY;
      if (this.work >= WORK_PER_PAUSE) {
        this.work = 0;
        yield;
      }
    }
    // Groups that the file leaves open end with it.
    if (!sameBranch(this.environment.branch.get(), branch)) this.journal.record(() => this.environment.branch.set(branch));
    pass.finish();
  }

  private startPass({ path, text }: SourceFile, isDocument: boolean): Pass {
    const key = this.keyOfNextPass(path, isDocument);
    const pass = new Pass(text, this.passes.get(key));
    this.passes.set(key, pass);
    return pass;
  }

  private keyOfNextPass(path: string, isDocument: boolean): string {
    const reading = this.readings.get(path) ?? 0;
    this.readings.set(path, reading + 1);
    this.paths.push(path);
    // The document is marked, since the same text gives other chunks in a header.
    const key = `${isDocument ? 'document' : reading} ${path}`;
    this.passKeys.add(key);
    return key;
  }

  private readChunk(path: string, lexer: Lexer, isHeader: boolean): Chunk {
    const { text, position: start, column } = lexer;
    const isDirective = column >= 0 && new Lexer(text, start).next().text === '#';
    const notes = new Notes();
    const {
      result: { reader, item, include },
      recording,
    } = this.journal.record(() => {
      const reader = new SourceReader(path, lexer, this.environment, notes, !isHeader);
      const include = isDirective ? reader.readDirectiveChunk() : undefined;
      const expanded = isDirective ? undefined : new ItemReader(reader, lexer, this.environment, notes).read();
      const item = expanded && parseItem(expanded, this.scope, notes, isHeader);
      if (!isHeader) noteMacrosAndDeadText(reader, notes);
      if (notes.members && this.environment.branch.get().isInLibrary) notes.members = undefined;
      return { reader, item, include };
    });
    const length = reader.end - start;
    const { problem, dependsOnPosition, hasChoices } = reader.expansion;
    const isInFunction = item?.definitions.some(
      (definition) => definition.kind === 'unparsed' && definition.functionName !== undefined,
    );
    // Ordinary macros can get past a limit in all configurations together. Their item is then like any that is not parsed.
    if (problem?.pastLimit && !isInFunction && (isDirective || !hasChoices))
      notes.refusals.push({ message: problem.reason, span: { start: 0, end: length } });
    this.work += Math.max(length, item?.tokens.length ?? 0);
    return {
      length,
      examined:
        reader.examined <= reader.end && item ? item.text : detached(text.slice(start, Math.max(reader.end, reader.examined))),
      reachesEnd: reader.examined > text.length,
      column,
      recording: dependsOnPosition ? undefined : recording,
      item,
      include,
      notes: notes.isEmpty ? undefined : notes,
    };
  }

  private takeItem(item: Item, offset: number): void {
    this.tokens.add(item);
    this.items.push({ item, offset });
    this.missingHeaders.noteItem(item);
  }

  private takeNotes(notes: Notes, offset: number, includedAt: Span | undefined): void {
    const place = ({ start, end }: Span): Span => includedAt ?? { start: offset + start, end: offset + end };
    this.notes.push(notes);
    for (const { name, span, isDefault } of notes.missingHeaders) this.missingHeaders.add(name, place(span), isDefault);
    if (notes.mayUseMissingMacro) this.missingHeaders.noteUnknownName();
    for (const { message, span } of notes.refusals) if (!this.refusals.has(message)) this.refusals.set(message, place(span));
  }
}

function noteMacrosAndDeadText({ deadWords, definedMacros, expansion }: SourceReader, notes: Notes): void {
  const { environment, expanded } = expansion;
  if (deadWords.length > 0) notes.deadWords = [...environment.namesThrough(deadWords)];
  if (expanded.size > 0) notes.expandedMacros = [...expanded];
  if (definedMacros.length > 0)
    notes.definedMacros = definedMacros.map(({ name, body, parameters }) => [
      name,
      ...body.flatMap(({ kind, text }) => (kind === 'identifier' && !parameters?.includes(text) ? text : [])),
    ]);
}
