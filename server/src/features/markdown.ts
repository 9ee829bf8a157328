/** Text that shows as it is, whatever it holds. */
export const plain = (text: string): string => text.replace(/[\\`*_{}[\]()<>#+!|~&$@:-]/g, '\\$&').replace(/\s+/g, ' ');

/** A code span. Its fence is longer than any run of backticks inside. */
export function code(text: string): string {
  const longest = (text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 0);
  const fence = '`'.repeat(longest + 1);
  const padding = longest > 0 ? ' ' : '';
  return `${fence}${padding}${text.replace(/\s+/g, ' ')}${padding}${fence}`;
}

/** An escape, a code span, a link, or the mark of bold text: all that hovers use. */
const MARKUP = /\\(.)|(`+)(.+?)\2|\[([^\]]*)\]\(<[^>]*>\)|\*\*/g;

/** A hover's Markdown as plain text. Code stands in quotes, as it does in a finding's message. */
export function withoutMarkup(markdown: string): string {
  let item = 0;
  const numbered = markdown.replace(/^1\. /gm, () => `${++item}. `);
  return numbered.replace(MARKUP, (_markup, escaped?: string, _fence?: string, code?: string, label?: string) =>
    code === undefined ? (escaped ?? label ?? '') : `'${code.trim()}'`,
  );
}

/** The first items, and how many are left out. */
export function listOf(items: readonly string[], most: number, separator = ', '): string {
  const rest = items.length > most ? ` and ${items.length - most} more` : '';
  return items.slice(0, most).join(separator) + rest;
}
