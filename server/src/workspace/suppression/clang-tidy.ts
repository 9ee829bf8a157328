// NOLINT, NOLINTNEXTLINE, NOLINTBEGIN and NOLINTEND, read as clang-tidy reads them.

import type { Span } from '../../graph/flow-graph';
import { CLANG_TIDY_CHECKS, type ForeignComment, rulesLike } from './foreign-checks';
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
      if (kind === undefined) yield { comment, rules, target: line };
      else if (kind === 'NEXTLINE') yield { comment, rules, target: lineAt(text, startAfter(text, line)) };
      else if (kind === 'BEGIN') open.push({ list, start });
      else {
        const begin = open.findLastIndex((each) => each.list === list);
        if (begin >= 0) yield { comment, rules, target: { start: open.splice(begin, 1)[0].start, end: start } };
      }
    }
  }
}
