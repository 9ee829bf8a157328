import type { Span } from '../../graph/flow-graph';

/** The whole lines that a span touches, without the last line end. */
export function linesRound(text: string, { start, end }: Span): Span {
  const endsLine = (offset: number): boolean => text[offset] === '\n' || text[offset] === '\r';
  while (start > 0 && start <= text.length && !endsLine(start - 1)) start--;
  while (end < text.length && !endsLine(end)) end++;
  return { start, end };
}

export const lineAt = (text: string, offset: number): Span => linesRound(text, { start: offset, end: offset });

/** Where the line starts that follows these lines. */
export const startAfter = (text: string, { end }: Span): number => end + (text.startsWith('\r\n', end) ? 2 : 1);
