import type { Procedure, Span } from '../../graph/flow-graph';
import type { VariableId } from '../../graph/variables';
import type { Work } from '../../base/work';
import type { Snapshot } from '../../workspace/session';
import type { Explanation } from '../explanations/explanation';
import { code, listOf, plain } from '../markdown';
import type { Style } from '../memory-words';
import { type Location, locate, type PlacedOccurrence } from '../locations';

/** A tracked variable's name under the cursor, at a point that some run gets to. */
export interface Subject extends Omit<PlacedOccurrence, 'index'> {
  readonly snapshot: Snapshot;
  readonly variable: VariableId;
  /** The position of its routine in the solution. */
  readonly routine: number;
  readonly explanation: Explanation;
  readonly style: Style;
}

/** The address under which the editor opens a location. */
export type LinkTo = (location: Location) => string;

export const markdownStyle = (linkTo: LinkTo): Style => ({
  code,
  prose: plain,
  strong: (words) => `**${words}**`,
  line: (location) => `[line ${location.line}](<${linkTo(location)}>)`,
});

/** Gives paragraphs of Markdown. */
export type Section = (subject: Subject) => Work<string[]>;

export interface LinkTarget {
  readonly procedure: Procedure;
  readonly span: Span;
  readonly remark?: string;
}

const MOST_LINKS = 12;

/** One link for each line, in source order. A target without text, such as a static's implicit zero, is left out. */
export function linksTo({ snapshot, procedure: here, style }: Subject, targets: readonly LinkTarget[]): string {
  const located = targets.flatMap((target) => {
    const location = locate(snapshot.translation, target.procedure, target.span);
    return location ? [{ ...target, location }] : [];
  });
  const links = new Map<string, string>();
  for (const { procedure, remark, location } of located.sort((a, b) => a.location.span.start - b.location.span.start)) {
    const owner = procedure !== here && procedure.name ? ` in ${code(procedure.name.text)}` : '';
    const link = `${style.line(location)}${owner}${remark ? ` (${remark})` : ''}`;
    const key = `${location.path}:${location.line}:${remark}`;
    if (!links.has(key)) links.set(key, link);
  }
  return listOf([...links.values()], MOST_LINKS);
}
