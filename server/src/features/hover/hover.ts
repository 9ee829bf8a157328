import { DEFAULT_STRATEGY, routineAt, type Strategy } from '../../analyses';
import type { Span } from '../../graph/flow-graph';
import { sameData } from '../../base/same-data';
import type { TranslatedFile } from '../../languages/language';
import type { Work } from '../../base/work';
import type { Snapshot } from '../../workspace/session';
import { code, plain } from '../markdown';
import { unsetGlobalAt } from '../navigation/unset-global';
import { fileOf, occurrenceAt, occurrencesAt, type PlacedOccurrence } from '../locations';
import { shifted, touches } from '../text';
import { callers } from './callers';
import { liveness, liveVariablesAt } from './liveness';
import { describeMention, indirectMentionAt, target, wordsOf } from './memory';
import { origins, parallelStatements } from './neighbours';
import { precision } from './precision';
import { reason, suppression, whyNeeded } from './reason';
import type { LinkTo, Section } from './section';
import { valueOf } from './value';

export interface Hover {
  readonly span: Span;
  readonly markdown: string;
}

const SECTIONS: readonly Section[] = [target, suppression, liveness, callers, precision, reason, origins, parallelStatements];

export function* hoverAt(
  snapshot: Snapshot,
  path: string,
  offset: number,
  linkTo: LinkTo,
  strategy = DEFAULT_STRATEGY,
): Work<Hover | undefined> {
  const file = fileOf(snapshot.translation, path);
  const placed = occurrenceAt(file, offset);
  const indirect = indirectMentionAt(snapshot.translation, file, offset);
  if (indirect && (!placed || widthOf(indirect.mention.span) < widthOf(placed.occurrence.span))) {
    const { procedure, mention } = indirect;
    const why = mention.role === 'write' ? yield* whyNeeded(snapshot, procedure, mention.span, linkTo) : [];
    const paragraphs = [...describeMention(snapshot.translation, indirect, linkTo), ...why];
    return { span: shifted(mention.span, indirect.offset), markdown: paragraphs.join('\n\n') };
  }
  if (placed) {
    const paragraphs = yield* describe(snapshot, placed, linkTo, strategy);
    const span = shifted(placed.occurrence.span, placed.offset);
    return { span, markdown: [...paragraphs, ...otherReadings(file, placed, span)].join('\n\n') };
  }
  const cursor = { start: offset, end: offset };
  const skipped = file.skipped.find(({ span }) => touches(span, cursor));
  if (skipped) return { span: cursor, markdown: `Faint skips ${code(skipped.name)}, because ${plain(skipped.reason)}.` };
  return yield* unsetGlobalAt(snapshot, file, offset);
}

const widthOf = ({ start, end }: Span): number => end - start;

/** Configurations, or one macro, may put the same text into the program several times. */
function otherReadings(file: TranslatedFile, { occurrence: own }: PlacedOccurrence, span: Span): string[] {
  const copies = occurrencesAt(file, span).filter(
    ({ occurrence }) => occurrence.role === own.role && sameData(occurrence.span, own.span),
  );
  return copies.length > 1 ? [`This text is compiled in ${copies.length} ways, and the above is about the first.`] : [];
}

function* describe(snapshot: Snapshot, placed: PlacedOccurrence, linkTo: LinkTo, strategy: Strategy): Work<string[]> {
  const { procedure, occurrence } = placed;
  const { name, variable, pinned = 'it is pinned' } = occurrence;
  const routine = routineAt(snapshot.solution, procedure, occurrence);
  if (routine === undefined) return [`${code(name)}: no run gets here.`];
  if (variable === undefined) {
    return [
      `${code(name)} is not tracked, because ${wordsOf(snapshot.translation, procedure, linkTo).whyPinned(occurrence.span, pinned)}. It counts as always live.`,
      yield* liveVariablesAt(snapshot, placed, routine),
    ];
  }

  const subject = { ...placed, snapshot, variable, routine, linkTo };
  const paragraphs = [yield* valueOf(subject, strategy)];
  for (const section of SECTIONS) paragraphs.push(...(yield* section(subject)));
  return paragraphs;
}
