// Numbers and quoted text are matched too, so that a quote or a slash inside them starts nothing.
const COMMENT_OR_LITERAL = /\/\*[^]*?\*\/|\/\/(?:\\\r?\n|[^\r\n])*|\b\d[\w.']*|"(?:\\[^]|[^"\\\r\n])*"|'(?:\\[^]|[^'\\\r\n])*'/g;

export function commentsIn(code: string): string[] {
  return code.match(COMMENT_OR_LITERAL)?.filter((match) => match.startsWith('/')) ?? [];
}

export function withoutComments(code: string): string {
  return code.replace(COMMENT_OR_LITERAL, (match) => (match.startsWith('/') ? ' ' : match));
}
