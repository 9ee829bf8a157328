const PIECES = /\/\*[^]*?\*\/|\/\/.*|"(?:\\[^]|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|^[ \t]*#(?:\\\r?\n|.)*|\bNULL\b/gm;
const DEFINES_NULL = /^\s*#\s*include\s*<(stddef|stdio|stdlib|string|time|locale|wchar|unistd)\.h>/;

/** Whether `NULL` is defined at the end of the text: it is used or included before, and not in an `#if` arm that has ended. */
export function knowsNull(text: string): boolean {
  let [depth, knownFrom] = [0, Infinity];
  for (const [piece] of text.matchAll(PIECES)) {
    const directive = /^\s*#\s*(if|el|endif)/.exec(piece)?.[1];
    if (piece === 'NULL' || DEFINES_NULL.test(piece)) knownFrom = Math.min(knownFrom, depth);
    else if (directive === 'if') depth++;
    else if (directive && knownFrom >= depth) knownFrom = Infinity;
    if (directive === 'endif') depth--;
  }
  return knownFrom < Infinity;
}
