// The text format of faint facts: the source, with the facts before each statement beside it.

export interface ListedPoint {
  readonly line: number;
  readonly column: number;
  readonly reachable: boolean;
  readonly facts: readonly string[];
}

export interface LineRange {
  readonly first: number;
  readonly last: number;
}

/** The facts are aligned in a column, at most this far right. On a longer line they follow the text. */
const WIDEST_SOURCE = 56;

export function listingOf(path: string, text: string, points: readonly ListedPoint[], shown?: readonly LineRange[]): string[] {
  const sources = text
    .replace(/(\r\n?|\n)$/, '')
    .split(/\r\n?|\n/)
    .map((line) => line.replaceAll('\t', '    ').trimEnd());
  const pointsByLine = sources.map((): ListedPoint[] => []);
  for (const point of points) pointsByLine[point.line - 1].push(point);
  const width = Math.min(
    WIDEST_SOURCE,
    points.reduce((most, { line }) => Math.max(most, sources[line - 1].length), 0),
  );
  const digits = String(sources.length).length;

  const rows = sources.flatMap((source, index) => {
    if (shown?.every(({ first, last }) => index + 1 < first || index + 1 > last)) return [];
    const [first, ...others] = pointsByLine[index];
    const start = `${String(index + 1).padStart(digits)}  ${source}`;
    const beside = (left: string, point: ListedPoint): string =>
      `${left.padEnd(digits + 2 + width)}  │ ${point.reachable ? point.facts.join(', ') : '(unreachable)'}`.trimEnd();
    if (!first) return [start.trimEnd()];
    return [beside(start, first), ...others.map((point) => beside(`${' '.repeat(digits)}  (column ${point.column})`, point))];
  });
  return [path, ...rows];
}
