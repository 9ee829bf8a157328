// The suppression comments of one file, and the text that each is about.

import type { Span } from '../../graph/flow-graph';
import { type CommentSyntax, mentionsSuppression } from '../../languages/language';
import { partitionPoint } from '../../base/collections';
import type { Suppression, SuppressionComments } from '../../rules/support/suppression';
import { clangTidyComments } from './clang-tidy';
import { cppcheckComments } from './cppcheck';
import { covers, directiveOf } from './directive';
import { lineAt, linesRound, startAfter } from './lines';

export class Suppressions implements SuppressionComments {
  /** In the order of both their starts and their ends, for a binary search. */
  private readonly forLines: Suppression[] = [];
  /** Those whose targets reach past a later one, as those for a file or a block do. */
  private readonly enclosing: Suppression[] = [];

  private constructor(readonly all: readonly Suppression[]) {
    const { forLines, enclosing } = this;
    for (const each of all.toSorted((a, b) => a.target.start - b.target.start)) {
      while ((forLines.at(-1)?.target.end ?? 0) > each.target.end) enclosing.push(...forLines.splice(-1));
      forLines.push(each);
    }
  }

  /** Undefined for a text that has none. */
  static of(text: string, syntax: CommentSyntax): Suppressions | undefined {
    const comments = mentionsSuppression(text) ? syntax.spansIn(text) : [];
    const all = [...suppressionsIn(text, comments), ...foreignSuppressionsIn(text, comments)];
    return all.length > 0 ? new Suppressions(all) : undefined;
  }

  about({ start, end }: Span): Suppression[] {
    const { forLines } = this;
    const first = partitionPoint(forLines.length, (index) => forLines[index].target.end < start);
    const after = partitionPoint(forLines.length, (index) => forLines[index].target.start <= end);
    return this.enclosing.filter(({ target }) => target.start <= end && start <= target.end).concat(forLines.slice(first, after));
  }

  at(offset: number): Suppression[] {
    return this.about({ start: offset, end: offset });
  }

  hides(rule: string, offset: number): boolean {
    return this.at(offset).some((suppression) => suppression.covers(rule));
  }
}

/** Goes upwards, so that a stack of comments is about the line below the last of them. */
function suppressionsIn(text: string, comments: readonly Span[]): Suppression[] {
  const found: Suppression[] = [];
  const targetsByLineStart = new Map<number, Span>();
  for (const comment of comments.toReversed()) {
    const directive = directiveOf(text.slice(comment.start, comment.end));
    if (!directive) continue;
    let target = linesRound(text, comment);
    if (`${text.slice(target.start, comment.start)}${text.slice(comment.end, target.end)}`.trim() === '') {
      const [own, next] = [target.start, startAfter(text, target)];
      target = targetsByLineStart.get(next) ?? lineAt(text, next);
      targetsByLineStart.set(own, target);
    }
    found.push({
      ...directive,
      comment,
      target: directive.isForFile ? { start: 0, end: text.length } : target,
      covers: (rule) => covers(directive, rule),
    });
  }
  return found.reverse();
}

function foreignSuppressionsIn(text: string, comments: readonly Span[]): Suppression[] {
  return [...clangTidyComments(text, comments), ...cppcheckComments(text, comments)]
    .filter(({ rules }) => rules.length > 0)
    .map(({ rules, ...place }) => {
      const directive = { isForFile: false, rules, nearMisses: [] };
      return { ...directive, ...place, isForeign: true, covers: (rule) => covers(directive, rule) };
    });
}
