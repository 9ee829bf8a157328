// cppcheck-suppress, with -begin, -end, -file and -macro, read as Cppcheck reads them.

import type { Span } from '../../graph/flow-graph';
import { CPPCHECK_CHECKS, CPPCHECK_OVERWRITES, type ForeignComment, literally, namesAnyOf, rulesLike } from './foreign-checks';
import { lineAt, startAfter } from './lines';

const DIRECTIVE = /^\/[/*][\s/*]*cppcheck-suppress(?:-(begin|end|file|macro))?(?:\s*\[([^\]]*)\]|\s+([^;]*))/;
const CHECK = /^\s*([\w.*-]+)(?:\s+symbolName=(\w+))?/;

export function* cppcheckComments(text: string, comments: readonly Span[]): Generator<ForeignComment> {
  const open: { readonly check: string; readonly start: number }[] = [];
  for (const [index, comment] of comments.entries()) {
    const [directive, kind, list, single] = DIRECTIVE.exec(text.slice(comment.start, comment.end).replace(/\*\/$/, '')) ?? [];
    if (!directive) continue;
    for (const written of list?.split(',') ?? [single]) {
      const [, check = '', symbol] = CHECK.exec(written) ?? [];
      let targets: Span[] = [];
      if (kind === undefined) targets = linesMeantBy(text, comments, index);
      else if (kind === 'file') targets = [{ start: 0, end: text.length }];
      else if (kind === 'macro') targets = usesOfMacro(text, codeAfter(text, comments, index));
      else if (kind === 'begin') open.push({ check, start: comment.start });
      else {
        const begin = open.findLastIndex((each) => each.check === check);
        if (begin >= 0) targets = [{ start: open.splice(begin, 1)[0].start, end: comment.end }];
      }
      if (symbol) targets = targets.flatMap((target) => linesWith(symbol, text, target));
      if (kind === undefined && namesAnyOf(check, CPPCHECK_OVERWRITES))
        targets = targets.flatMap((target) => [...overwrittenBy(text, target), target]);
      const rules = rulesLike([check], CPPCHECK_CHECKS);
      yield* targets.map((target) => ({ comment, rules, target }));
    }
  }
}

/** The comment's line if code comes before it there, and otherwise the next with code. After a lone `{`, both. */
function linesMeantBy(text: string, comments: readonly Span[], index: number): Span[] {
  const own = lineAt(text, comments[index].start);
  const before = text.slice(own.start, comments[index].start).trim();
  if (before !== '' && before !== '{') return [own];
  return [lineAt(text, codeAfter(text, comments, index))];
}

/** Where the first code after a comment starts. */
function codeAfter(text: string, comments: readonly Span[], index: number): number {
  for (let next = index + 1, offset = comments[index].end; ; offset = comments[next++].end) {
    while (/\s/.test(text.charAt(offset))) offset++;
    if (comments[next]?.start !== offset) return offset;
  }
}

function usesOfMacro(text: string, definition: number): Span[] {
  const line = lineAt(text, definition);
  const name = /^#\s*define\s+(\w+)/.exec(text.slice(definition, line.end))?.[1];
  return name ? linesWith(name, text, { start: startAfter(text, line), end: text.length }) : [];
}

function linesWith(word: string, text: string, { start, end }: Span): Span[] {
  return [...text.slice(start, end).matchAll(new RegExp(`\\b${word}\\b`, 'g'))].map(({ index }) => lineAt(text, start + index));
}

/** The nearest line above, in the same function, that assigns what this one does. */
function overwrittenBy(text: string, line: Span): Span[] {
  const target = /([^\s=;{}:]+)\s*=(?!=)/.exec(text.slice(line.start, line.end))?.[1];
  if (!target) return [];
  const start = text.lastIndexOf('\n}', line.start) + 1;
  const stores = text.slice(start, line.start).matchAll(new RegExp(`(?<![\\w.>])${literally(target)}\\s*=(?!=)`, 'g'));
  return [...stores].slice(-1).map(({ index }) => lineAt(text, start + index));
}
