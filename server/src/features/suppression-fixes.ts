import type { Span } from '../graph/flow-graph';
import { type TranslatedFile, SUPPRESSION_MARKER } from '../languages/language';
import type { RuleLevels } from '../rules';
import type { Snapshot } from '../workspace/session';
import { findingsAt, type Fix, MOST_FIXES_OF_A_KIND } from './fixes';
import { fileOf, linesOf } from './locations';
import type { Edit } from './text';

/** The fixes that add a comment, one for each rule and line that a cursor or a selection touches. */
export function suppressionFixesAt(snapshot: Snapshot, path: string, span: Span, levels: RuleLevels = {}): Fix[] {
  const file = fileOf(snapshot.translation, path);
  const findings = findingsAt(snapshot, path, span, levels).slice(0, MOST_FIXES_OF_A_KIND);
  const { comments: syntax } = snapshot.language;
  const comments = findings.length > 0 ? syntax.spansIn(file.source.text) : [];
  const fixes = new Map<string, Fix>();
  for (const finding of findings) {
    const {
      rule,
      span: { start },
    } = finding;
    const key = `${rule} ${linesOf(file).positionAt(start).line}`;
    if (fixes.has(key)) continue;
    const words = `${SUPPRESSION_MARKER} ${rule}`;
    const edit = lineAbove(file, start, syntax.lineOf(words), comments) ?? { start, end: start, text: `/* ${words} */ ` };
    fixes.set(key, {
      title: `Suppress ${rule} on this line`,
      kind: 'suppress',
      safety: 'safe',
      finding,
      edits: [{ path, ...edit }],
    });
  }
  return [...fixes.values()];
}

/** Undefined where the line continues the one before it, or starts inside a comment. */
function lineAbove(file: TranslatedFile, offset: number, content: string, comments: readonly Span[]): Edit | undefined {
  const { text } = file.source;
  const lines = linesOf(file);
  const { line } = lines.positionAt(offset);
  const { start, end } = lines.spanOf(line) as Span;
  const previous = lines.spanOf(line - 1);
  if (previous && text.slice(previous.start, previous.end).trimEnd().endsWith('\\')) return undefined;
  if (comments.some((comment) => comment.start < start && start < comment.end)) return undefined;
  const lineEnd = /^(?:\r\n?|\n)/.exec(text.slice(end, end + 2))?.[0] ?? (previous ? text.slice(previous.end, start) : '\n');
  const indentation = text.slice(start, end).replace(/[^ \t].*/s, '');
  return { start, end: start, text: `${indentation}${content}${lineEnd}` };
}
