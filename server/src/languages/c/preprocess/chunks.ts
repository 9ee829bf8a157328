// A file is cut into chunks: a top-level item, or a directive with the code that it compiles out.

import { groupBy, partitionPoint } from '../../../base/collections';
import type { Item } from '../syntax/ast';
import type { Notes } from './notes';
import type { SourceFile } from './source-file';
import type { Journal, Recording } from './journal';
import type { Lexer } from './lexer';

/** A chunk can be reused while its text, and the macros and declarations that it looked up, are unchanged. */
export interface Chunk {
  readonly length: number;
  /** Its text, and as much after it as was looked at to find its end. */
  readonly examined: string;
  /** The text has to end after `examined`. */
  readonly reachesEnd: boolean;
  /** The column of its first token, or -1 where that does not start a line. */
  readonly column: number;
  /** Absent where it depends on its position, and so cannot be replayed. */
  readonly recording: Recording | undefined;
  readonly item: Item | undefined;
  /** The header to read next. */
  readonly include: SourceFile | undefined;
  readonly notes: Notes | undefined;
}

/** What reading a header gave, with all that it includes. Replaying it spares most of the look-ups of its chunks. */
export interface HeaderReading {
  readonly recording: Recording;
  readonly notes: readonly Notes[];
  /** The files that were read, in order. */
  readonly paths: readonly string[];
}

/** One reading of a file from start to end, which offers the chunks of the reading before it. */
export class Pass {
  private readonly chunks: Chunk[] = [];
  private readonly offsets: number[] = [];
  private isFinished = false;
  private previous: readonly Chunk[];
  /** The previous chunk that is expected next. */
  private cursor = 0;
  /** Where the previous chunks stood, and how much of that text is still there. Absent after a pass that was dropped. */
  private kept: KeptText | undefined;
  private byOpening: Map<string, number[]> | undefined = undefined;

  constructor(
    private readonly text: string,
    last: Pass | undefined,
  ) {
    // A pass that was dropped half way still has the rest of the one before it.
    this.previous = !last ? [] : last.isFinished ? last.chunks : last.chunks.concat(last.previous.slice(last.cursor));
    this.kept = last?.isFinished ? keptText(last.text, text, last.offsets) : undefined;
  }

  /** Replays a known chunk that fits where the lexer stands, or else reads one. `shared` is what other files have read there. */
  next(journal: Journal, lexer: Lexer, shared: SourceFile['chunks'] | undefined, read: () => Chunk): Chunk {
    this.offsets.push(lexer.position);
    const chunk =
      this.replayExpected(journal, lexer) ?? this.search(journal, lexer) ?? replayOrRead(journal, lexer, shared, read);
    this.chunks.push(chunk);
    return chunk;
  }

  finish(): void {
    this.isFinished = true;
    this.previous = [];
    this.kept = this.byOpening = undefined;
  }

  private replayExpected(journal: Journal, lexer: Lexer): Chunk | undefined {
    if (this.cursor >= this.previous.length) return undefined;
    const chunk = this.previous[this.cursor];
    const hasSameText = this.kept !== undefined && isKept(this.kept, this.cursor, chunk, lexer.position);
    if (!replays(chunk, journal, lexer, hasSameText)) return undefined;
    this.cursor++;
    return chunk;
  }

  private search(journal: Journal, lexer: Lexer): Chunk | undefined {
    const found = this.candidates(lexer).find((position) => replays(this.previous[position], journal, lexer));
    if (found === undefined) return undefined;
    this.cursor = found + 1;
    return this.previous[found];
  }

  /** The positions of the nearest previous chunks that start like the text. */
  private candidates(lexer: Lexer): number[] {
    const { previous, cursor } = this;
    if (previous.length === 0) return [];
    const opening = openingOf(lexer.text, lexer.position);
    // Most edits change one chunk behind its opening, and then it does not pay to index them all.
    const following = previous
      .slice(cursor, cursor + MAX_VARIANTS)
      .flatMap((chunk, distance) => (openingOf(chunk.examined, 0) === opening ? [cursor + distance] : []));
    if (following.length > 0) return following;
    const positions = (this.byOpening ??= indexByOpening(previous)).get(opening) ?? [];
    const nearest = partitionPoint(positions.length, (index) => positions[index] < cursor);
    return [
      ...positions.slice(nearest, nearest + MAX_VARIANTS),
      ...positions.slice(Math.max(0, nearest - MAX_VARIANTS), nearest),
    ];
  }
}

/** How many chunks are kept, or tried, for one place. */
const MAX_VARIANTS = 8;

const BLOCK = 1024;
const OPENING = /#[^\r\n]{0,100}|[^;{]{0,100}/y;

function replays(chunk: Chunk, journal: Journal, { text, position, column }: Lexer, hasSameText = false): boolean {
  const { examined, recording } = chunk;
  if (!recording || chunk.column !== column || (chunk.reachesEnd && position + examined.length !== text.length)) return false;
  return (hasSameText || text.slice(position, position + examined.length) === examined) && journal.replay(recording);
}

function replayOrRead(journal: Journal, lexer: Lexer, shared: SourceFile['chunks'] | undefined, read: () => Chunk): Chunk {
  const start = lexer.position;
  const variants = shared?.get(start) ?? [];
  const known = variants.find((variant) => replays(variant, journal, lexer));
  if (known) return known;
  const chunk = read();
  shared?.set(start, [chunk, ...variants.slice(0, MAX_VARIANTS - 1)]);
  return chunk;
}

/** The old text is unchanged up to `prefixEnd`, and from `suffixStart` on, where it has moved by `shift`. */
interface KeptText {
  readonly offsets: readonly number[];
  readonly prefixEnd: number;
  readonly suffixStart: number;
  readonly shift: number;
}

/** Comparing long blocks is much faster than comparing chunk by chunk. */
function keptText(old: string, text: string, offsets: readonly number[]): KeptText {
  const shift = text.length - old.length;
  if (old === text) return { offsets, prefixEnd: old.length, suffixStart: 0, shift };
  const agree = (start: number, by: number): boolean =>
    start >= 0 &&
    start + by >= 0 &&
    start + BLOCK <= old.length &&
    old.slice(start, start + BLOCK) === text.slice(start + by, start + by + BLOCK);
  let [prefixEnd, suffixStart] = [0, old.length];
  while (agree(prefixEnd, 0)) prefixEnd += BLOCK;
  while (agree(suffixStart - BLOCK, shift)) suffixStart -= BLOCK;
  return { offsets, prefixEnd, suffixStart, shift };
}

function isKept({ offsets, prefixEnd, suffixStart, shift }: KeptText, index: number, chunk: Chunk, position: number): boolean {
  const offset = offsets[index];
  return (
    (offset >= suffixStart && position === offset + shift) || (position === offset && offset + chunk.examined.length <= prefixEnd)
  );
}

/** The first words of a chunk, which can be told without knowing where it ends. */
function openingOf(text: string, start: number): string {
  OPENING.lastIndex = start;
  OPENING.test(text);
  return text.slice(start, OPENING.lastIndex);
}

function indexByOpening(chunks: readonly Chunk[]): Map<string, number[]> {
  return groupBy(chunks.keys(), (position) => openingOf(chunks[position].examined, 0));
}
