// The suppression comments of one file, and the text that each is about.

import type { Span } from '../../graph/flow-graph';
import { type CommentSyntax, SUPPRESSION_MARKER } from '../../languages/language';
import { partitionPoint } from '../../base/collections';
import type { Suppression, SuppressionComments } from '../../rules/support/suppression';
import { covers, directiveOf } from './directive';

export class Suppressions implements SuppressionComments {
  private readonly forFile: readonly Suppression[];
  private readonly forLines: readonly Suppression[];

  private constructor(readonly all: readonly Suppression[]) {
    this.forFile = all.filter(({ isForFile }) => isForFile);
    this.forLines = all.filter(({ isForFile }) => !isForFile);
  }

  /** Undefined for a text that has none. */
  static of(text: string, syntax: CommentSyntax): Suppressions | undefined {
    const all = text.includes(SUPPRESSION_MARKER) ? suppressionsIn(text, syntax.spansIn(text)) : [];
    return all.length > 0 ? new Suppressions(all) : undefined;
  }

  about({ start, end }: Span): Suppression[] {
    const { forLines } = this;
    const first = partitionPoint(forLines.length, (index) => forLines[index].target.end < start);
    const after = partitionPoint(forLines.length, (index) => forLines[index].target.start <= end);
    return this.forFile.concat(forLines.slice(first, after));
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
      const [own, next] = [target.start, target.end + (text.startsWith('\r\n', target.end) ? 2 : 1)];
      target = targetsByLineStart.get(next) ?? linesRound(text, { start: next, end: next });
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

function linesRound(text: string, { start, end }: Span): Span {
  const endsLine = (offset: number): boolean => text[offset] === '\n' || text[offset] === '\r';
  while (start > 0 && start <= text.length && !endsLine(start - 1)) start--;
  while (end < text.length && !endsLine(end)) end++;
  return { start, end };
}
