// What users are told about one source: where its procedures are, its errors, and what was skipped.

import type { PlacedProcedure, Problem, SkippedProcedure, Source, TranslatedFile } from '../language';
import type { Version } from './version';

const NO_MAIN: Problem = { rule: 'name', message: "the program has no procedure 'main'", span: { start: 0, end: 0 } };

/** The first source also gets the errors of the program as a whole. */
export function translatedFile(source: Source, { placed, linked, lowered }: Version, isFirst: boolean): TranslatedFile {
  const isHere = (index: number): boolean => placed[index].source === source;
  const problems = isFirst && linked.declarations.lacksMain ? [NO_MAIN] : [];
  const skipped: SkippedProcedure[] = [];
  const lineOf = lineCounter(source.text);

  for (const [index, found] of [...linked.broken]
    .filter(([index]) => isHere(index))
    .sort(([first], [second]) => first - second)) {
    const { item, offset } = placed[index];
    const moved = found
      .map((problem) => ({ ...problem, span: { start: offset + problem.span.start, end: offset + problem.span.end } }))
      .sort((first, second) => first.span.start - second.span.start);
    for (const problem of moved) problems.push(problem);
    if (item.signature.kind === 'procedure') {
      const [{ rule, span }] = moved;
      const reason = `it ${rule === 'limit' ? 'is nested too deeply' : `has a ${rule} error`} on line ${lineOf(span.start)}`;
      skipped.push({
        name: item.declares[0].text,
        span: { start: offset, end: offset + item.text.length },
        reason,
        cause: rule === 'limit' ? rule : 'syntax',
      });
    }
  }

  const procedures: PlacedProcedure[] = [];
  lowered.forEach((item, index) => {
    if (item && isHere(index)) procedures.push({ procedure: item.procedure, offset: placed[index].offset });
  });
  return { source, procedures, problems, procedureCount: linked.declarations.procedures.filter(isHere).length, skipped };
}

/** Gives the line of an offset, counted from 1. It reads the text only once, so the offsets must come in order. */
function lineCounter(text: string): (offset: number) => number {
  const lineEnd = /\r\n?|\n/g;
  let line = 1;
  let hasMore = lineEnd.test(text);
  return (offset) => {
    for (; hasMore && lineEnd.lastIndex <= offset; hasMore = lineEnd.test(text)) line++;
    return line;
  };
}
