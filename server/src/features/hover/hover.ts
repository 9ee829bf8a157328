import { routineAt } from '../../analyses/verdicts';
import type { Span } from '../../graph/flow-graph';
import type { Work } from '../../solver/work';
import type { Snapshot } from '../../workspace/session';
import { constantAt } from '../checks/reads';
import { code, plain } from '../markdown';
import { unsetGlobalAt } from '../navigation/unset-global';
import { fileOf, occurrenceAt, type PlacedOccurrence } from '../places';
import { shifted, touches } from '../text';
import { callers } from './callers';
import { liveness, liveVariablesAt } from './liveness';
import { origins, parallelStatements } from './neighbours';
import { precision } from './precision';
import { reason, suppression } from './reason';
import type { LinkTo, Section } from './section';

export interface Hover {
  readonly span: Span;
  readonly markdown: string;
}

const SECTIONS: readonly Section[] = [suppression, liveness, callers, precision, reason, origins, parallelStatements];

export function* hoverAt(snapshot: Snapshot, path: string, offset: number, linkTo: LinkTo): Work<Hover | undefined> {
  const file = fileOf(snapshot.translation, path);
  const placed = occurrenceAt(file, offset);
  if (placed) {
    const paragraphs = yield* describe(snapshot, placed, linkTo);
    return { span: shifted(placed.occurrence.span, placed.offset), markdown: paragraphs.join('\n\n') };
  }
  const cursor = { start: offset, end: offset };
  const skipped = file.skipped.find(({ span }) => touches(span, cursor));
  if (skipped) return { span: cursor, markdown: `Faint skips ${code(skipped.name)}, because ${plain(skipped.reason)}.` };
  return yield* unsetGlobalAt(snapshot, file, offset);
}

function* describe(snapshot: Snapshot, placed: PlacedOccurrence, linkTo: LinkTo): Work<string[]> {
  const { procedure, occurrence } = placed;
  const { name, variable, pinned = 'it is pinned' } = occurrence;
  const routine = routineAt(snapshot.solution, procedure, occurrence);
  if (routine === undefined) return [`${code(name)}: no run gets here.`];
  if (variable === undefined) {
    return [
      `${code(name)} is not tracked, because ${plain(pinned)}. It counts as always live.`,
      liveVariablesAt(snapshot, placed, routine),
    ];
  }

  const value = constantAt(snapshot.solution, procedure, occurrence);
  const paragraphs = [value === undefined ? `${code(name)} has no constant value` : `${code(`${name} = ${value}`)} on every run`];
  for (const section of SECTIONS) paragraphs.push(...(yield* section({ ...placed, snapshot, variable, routine, linkTo })));
  return paragraphs;
}
