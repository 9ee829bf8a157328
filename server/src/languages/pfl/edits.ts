// Turns ranges of tokens to delete into text edits. Comments and line ends stay, and no stray blanks are left.

import type { Span } from '../../graph/flow-graph';
import type { Source, TextEdit } from '../language';
import { tokensIn } from './syntax/tokens';

/** Deletes the tokens in a span. Cuts may overlap, unless they have a replacement. */
export interface Cut extends Span {
  /** Takes the place of the first token. */
  readonly replacement?: string;
}

export function editsFor({ path, text }: Source, cuts: readonly Cut[]): TextEdit[] {
  const pieces = cuts.flatMap((cut) =>
    tokensIn(text, cut).map(({ start, end }, index): Cut => ({
      start,
      end,
      replacement: index === 0 ? cut.replacement : undefined,
    })),
  );

  const runs: Cut[] = [];
  for (const piece of pieces.sort((first, second) => first.start - second.start)) {
    const last = runs.at(-1);
    if (last && piece.start <= afterBlanks(text, last.end)) runs[runs.length - 1] = { ...last, end: piece.end };
    else runs.push(piece);
  }

  return runs.map(({ start, end, replacement }) => {
    if (replacement === undefined) return { path, ...withSpareBlanks(text, { start, end }), text: '' };
    if (/^[,;]/.test(replacement)) return { path, start: beforeBlanks(text, start), end, text: replacement };
    const followsKeyword = /\w/.test(text[start - 1]);
    return { path, start, end, text: followsKeyword ? ` ${replacement}` : replacement };
  });
}

/** Widens a deletion to the blanks that would be left over, or to its line if nothing else is on it. */
function withSpareBlanks(text: string, { start, end }: Span): Span {
  const before = beforeBlanks(text, start);
  const after = afterBlanks(text, end);
  const startsLine = before === 0 || isLineEnd(text[before - 1]);
  const endsLine = after === text.length || isLineEnd(text[after]);

  if (startsLine && endsLine)
    return { start: before, end: Math.min(text.length, after + (text.startsWith('\r\n', after) ? 2 : 1)) };
  if (startsLine) return { start, end: after };
  if (endsLine || ',;)'.includes(text[after])) return { start: before, end: after };
  return { start, end: before < start ? after : end };
}

function beforeBlanks(text: string, offset: number): number {
  while (isBlank(text[offset - 1])) offset--;
  return offset;
}

function afterBlanks(text: string, offset: number): number {
  while (isBlank(text[offset])) offset++;
  return offset;
}

const isBlank = (character: string): boolean => character === ' ' || character === '\t';
const isLineEnd = (character: string): boolean => character === '\n' || character === '\r';
