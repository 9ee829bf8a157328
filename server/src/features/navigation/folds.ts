import type { Structure } from '../../languages/structure';

/** Lines count as `lineAt` counts them. The first stays in view. */
export interface Fold {
  readonly startLine: number;
  readonly endLine: number;
  readonly kind?: 'comment';
}

export function foldsOf({ blocks, comments }: Structure, text: string, lineAt: (offset: number) => number): Fold[] {
  // The closing line stays in view too, since `else {` or `|| {` may follow on it.
  const folds: Fold[] = blocks.map(({ start, end }) => ({ startLine: lineAt(start), endLine: lineAt(end - 1) - 1 }));
  for (const { start, end } of comments) {
    const startLine = lineAt(start);
    if (!startsLine(text, start)) continue;
    const last = folds.at(-1);
    const continued = last?.kind === 'comment' && last.endLine === startLine - 1 ? folds.pop() : undefined;
    folds.push({ startLine: continued?.startLine ?? startLine, endLine: lineAt(end), kind: 'comment' });
  }
  return folds.filter(({ startLine, endLine }) => startLine < endLine).sort((a, b) => a.startLine - b.startLine);
}

function startsLine(text: string, offset: number): boolean {
  while (text[offset - 1] === ' ' || text[offset - 1] === '\t') offset--;
  return offset === 0 || text[offset - 1] === '\n' || text[offset - 1] === '\r';
}
