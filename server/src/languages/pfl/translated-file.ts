// What users are told about one source: where its procedures are, its errors, and what was skipped.

import type { Problem, SkippedProcedure, Source, TranslatedFile } from '../language';
import type { LinkedProgram, PlacedItem } from './link';
import type { AnalysedItem } from './remove';

const REASONS: Partial<Record<Problem['rule'], string>> = { syntax: 'it has a syntax error', name: 'it has a name error' };

export function translatedFile(
  source: Source,
  items: readonly PlacedItem[],
  analysed: readonly AnalysedItem[],
  program: LinkedProgram,
): TranslatedFile {
  const problems: Problem[] = [];
  const skipped: SkippedProcedure[] = [];
  const lineOf = lineCounter(source.text);

  const broken = [...program.broken].filter(([placed]) => placed.source === source);
  for (const [{ item, offset }, found] of broken.sort(([first], [second]) => first.offset - second.offset)) {
    const moved = found
      .map((problem) => ({ ...problem, span: { start: offset + problem.span.start, end: offset + problem.span.end } }))
      .sort((first, second) => first.span.start - second.span.start);
    for (const problem of moved) problems.push(problem);
    if (item.kind === 'procedure') {
      const reason = `${REASONS[moved[0].rule] ?? 'it is nested too deeply'} on line ${lineOf(moved[0].span.start)}`;
      skipped.push({ name: item.declares[0].text, span: { start: offset, end: offset + item.text.length }, reason });
    }
  }

  return {
    source,
    procedures: analysed
      .filter(({ placed }) => placed.source === source)
      .map(({ placed, lowered }) => ({ procedure: lowered.procedure, offset: placed.offset })),
    problems,
    procedureCount: items.filter((placed) => placed.source === source && placed.item.kind === 'procedure').length,
    skipped,
  };
}

/** Gives the line of each offset, counted from 1. The offsets must not decrease. */
function lineCounter(text: string): (offset: number) => number {
  const lineEnd = /\r\n?|\n/g;
  let line = 1;
  let hasMore = lineEnd.test(text);
  return (offset) => {
    for (; hasMore && lineEnd.lastIndex <= offset; hasMore = lineEnd.test(text)) line++;
    return line;
  };
}
