import type { Span } from '../graph/flow-graph';
import type { TranslatedFile } from '../languages/language';
import { shifted } from './text';

/** Something that the analysis leaves alone, and why. */
export interface Omission {
  readonly kind: 'ignored' | 'skipped' | 'pinned';
  /** What it has in common with others of its kind. */
  readonly cause: string;
  readonly span: Span;
  readonly message: string;
}

/** The compiler's flags that are not understood, the skipped procedures, and the pinned variables where each procedure first declares or writes them, in source order. */
export function omissionsOf({ source, skipped, procedures }: TranslatedFile): Omission[] {
  const omissions = skipped.map(({ name, span, reason, cause }): Omission => ({
    kind: 'skipped',
    cause,
    span,
    message: `'${name}' is skipped, because ${reason}.`,
  }));
  for (const { procedure, offset } of procedures) {
    const told = new Set<string>();
    for (const { name, span, role, pinned } of procedure.occurrences) {
      const message = `'${name}' is not tracked, because ${pinned}.`;
      if (!pinned || role === 'read' || told.has(message)) continue;
      told.add(message);
      omissions.push({ kind: 'pinned', cause: pinned, span: shifted(span, offset), message });
    }
  }
  const flags = (source.flags?.notUnderstood ?? []).map((flag): Omission => ({
    kind: 'ignored',
    cause: flag,
    span: { start: 0, end: 0 },
    message: `The build's flag '${flag}' is not understood.`,
  }));
  return flags.concat(omissions.sort((a, b) => a.span.start - b.span.start));
}
