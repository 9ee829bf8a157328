import type { Procedure, Span } from '../../graph/flow-graph';
import type { VariableId } from '../../graph/variables';
import type { Work } from '../../base/work';
import type { Snapshot } from '../../workspace/session';
import { code, listOf } from '../markdown';
import { type Location, locate, type PlacedOccurrence } from '../locations';

/** A tracked variable's name under the cursor, at a point that some run gets to. */
export interface Subject extends PlacedOccurrence {
  readonly snapshot: Snapshot;
  readonly variable: VariableId;
  /** The position of its routine in the solution. */
  readonly routine: number;
  readonly linkTo: LinkTo;
}

/** The address under which the editor opens a location. */
export type LinkTo = (location: Location) => string;

/** Gives paragraphs of Markdown. */
export type Section = (subject: Subject) => Work<string[]>;

export interface LinkTarget {
  readonly procedure: Procedure;
  readonly span: Span;
  readonly remark?: string;
}

const MOST_LINKS = 12;

/** One link for each line, in source order. A target without text, such as a static's implicit zero, is left out. */
export function linksTo({ snapshot, procedure: here, linkTo }: Subject, targets: readonly LinkTarget[]): string {
  const located = targets.flatMap((target) => {
    const location = locate(snapshot.translation, target.procedure, target.span);
    return location ? [{ ...target, location }] : [];
  });
  const links = new Map<string, string>();
  for (const { procedure, remark, location } of located.sort((a, b) => a.location.span.start - b.location.span.start)) {
    const owner = procedure !== here && procedure.name ? ` in ${code(procedure.name.text)}` : '';
    const link = `[line ${location.line}](<${linkTo(location)}>)${owner}${remark ? ` (${remark})` : ''}`;
    const key = `${location.path}:${location.line}:${remark}`;
    if (!links.has(key)) links.set(key, link);
  }
  return listOf([...links.values()], MOST_LINKS);
}
