import type { Span } from '../../../graph/flow-graph';

// Numbers and quoted text are matched too, so that a quote or a slash inside them starts nothing.
const COMMENT_OR_LITERAL =
  /\/\*[^]*?\*\/|\/\/(?:\\(?:\r\n?|\n)|[^\r\n])*|\b\d[\w.']*|"(?:\\\r\n|\\[^]|[^"\\\r\n])*"|'(?:\\[^]|[^'\\\r\n])*'/g;

export function commentSpansIn(code: string): Span[] {
  const spans: Span[] = [];
  for (const { 0: match, index } of code.matchAll(COMMENT_OR_LITERAL)) {
    if (match.startsWith('/')) spans.push({ start: index, end: index + match.length });
  }
  return spans;
}

export function withoutComments(code: string): string {
  return code.replace(COMMENT_OR_LITERAL, (match) => (match.startsWith('/') ? ' ' : match));
}
