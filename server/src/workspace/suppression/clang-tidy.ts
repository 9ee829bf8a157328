// NOLINT, NOLINTNEXTLINE, NOLINTBEGIN and NOLINTEND, read as clang-tidy reads them.

import type { Span } from '../../graph/flow-graph';
import { CLANG_TIDY_CHECKS, CLANG_TIDY_DECLARATIONS, type ForeignComment, rulesLike } from './foreign-checks';
import { lineAt, startAfter } from './lines';

/** It may stand anywhere in a comment. A list of checks follows without a space. */
const DIRECTIVE = /NOLINT(NEXTLINE|BEGIN|END)?(?![A-Za-z])(?:\(([^)\r\n]*)\))?/g;

export function* clangTidyComments(text: string, comments: readonly Span[]): Generator<ForeignComment> {
  const open: { readonly list: string; readonly start: number }[] = [];
  for (const comment of comments) {
    for (const { 1: kind, 2: written = '*', index } of text.slice(comment.start, comment.end).matchAll(DIRECTIVE)) {
      const list = written.replace(/\s/g, '');
      const rules = rulesLike(list.split(','), CLANG_TIDY_CHECKS);
      const start = comment.start + index;
      const line = lineAt(text, start);
      if (kind === undefined || kind === 'NEXTLINE') {
        const meant = kind ? lineAt(text, startAfter(text, line)) : line;
        const isOnDeclaration = list.split(',').some((check) => CLANG_TIDY_DECLARATIONS.includes(check));
        yield* [meant, ...(isOnDeclaration ? storesToDeclared(text, meant) : [])].map((target) => ({ comment, rules, target }));
      } else if (kind === 'BEGIN') open.push({ list, start });
      else {
        const begin = open.findLastIndex((each) => each.list === list);
        if (begin >= 0) yield { comment, rules, target: { start: open.splice(begin, 1)[0].start, end: start } };
      }
    }
  }
}

/** The lines below, in the same function, that store to what this one declares. */
function storesToDeclared(text: string, line: Span): Span[] {
  const [code] = text.slice(line.start, line.end).split(/=|\/[/*]/);
  const names = code.match(/\w+(?=\s*(?:$|[,;)[]))/g)?.join('|');
  if (!names) return [];
  const end = text.indexOf('\n}', line.end);
  const store = new RegExp(
    String.raw`(?<![\w.>])(?:${names})\s*(?:(?:[-+*/%&|^]|<<|>>)?=(?!=)|\+\+|--)|(?:\+\+|--)(?:${names})\b`,
    'g',
  );
  return [...text.slice(line.end, end < 0 ? undefined : end).matchAll(store)].map(({ index }) => lineAt(text, line.end + index));
}
