// The line of source that a finding is on, made fit for a terminal.

import type { Span } from '../graph/flow-graph';
import { printable } from './terminal';

/** Three parts of one line, without tabs or control characters. */
export interface Excerpt {
  readonly before: string;
  readonly marked: string;
  readonly after: string;
}

/** Generated code can have lines of megabytes, so only this many characters are shown. */
const MOST_BEFORE = 60;
const MOST_IN_ALL = 140;

/** `column` is that of the span's start. Of a span over several lines, the first is shown. */
export function excerptOf(text: string, { start, end }: Span, column: number): Excerpt {
  const from = start - Math.min(column - 1, MOST_BEFORE);
  const [line] = text.slice(from, from + MOST_IN_ALL + 1).split(/[\r\n]/, 1);
  const shown = line.slice(0, MOST_IN_ALL);
  return {
    before: (column - 1 > MOST_BEFORE ? '…' : '') + displayed(shown.slice(0, start - from)),
    marked: displayed(shown.slice(start - from, end - from)),
    after: displayed(shown.slice(end - from)) + (line.length > MOST_IN_ALL ? '…' : ''),
  };
}

/** A cut may leave half of a surrogate pair. */
const displayed = (part: string): string => printable(part.replaceAll('\t', '    ').replace(/\p{Surrogate}/gu, ''));
