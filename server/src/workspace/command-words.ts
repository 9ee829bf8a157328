// The words of a command or a response file. Only quotes and backslashes are special: nothing is expanded, and `#` is no comment.

const POSIX_WORD = /(?:[^\s"'\\]|\\[^]|"(?:[^"\\]|\\[^])*"?|'[^']*'?)+/g;
const POSIX_QUOTING = /\\([^])|"((?:[^"\\]|\\[^])*)"?|'([^']*)'?/g;

const WINDOWS_WORD = /(?:\\[\\"]|"(?:\\[\\"]|[^"])*"?|[^\s"])+/g;

export function posixWords(text: string): string[] {
  const unquote = (_: string, escaped?: string, doubleQuoted?: string, singleQuoted = ''): string =>
    escaped ?? doubleQuoted?.replace(/\\(["\\$`])/g, '$1') ?? singleQuoted;
  return (text.replace(/\\\r?\n/g, '').match(POSIX_WORD) ?? []).map((word) => word.replace(POSIX_QUOTING, unquote));
}

/** A backslash separates folders, and escapes only in a run that ends at a quote. */
export function windowsWords(text: string): string[] {
  const unquote = (_: string, { length }: string): string => '\\'.repeat(length >> 1) + (length % 2 === 1 ? '"' : '');
  return (text.match(WINDOWS_WORD) ?? []).map((word) => word.replace(/(\\*)"/g, unquote));
}
