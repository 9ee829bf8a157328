import { DEFAULT_METHOD, type Method, routineAt } from '../../analyses';
import type { Span } from '../../graph/flow-graph';
import { sameData } from '../../base/same-data';
import type { TranslatedFile } from '../../languages/language';
import type { Work } from '../../base/work';
import type { Snapshot } from '../../workspace/session';
import { explainName } from '../explanations/explain';
import type { Asker } from '../explanations/explanation';
import { explainGlobalAt } from '../explanations/globals';
import { type Name, namesAt } from '../explanations/names';
import { code, plain } from '../markdown';
import { MemoryWords } from '../memory-words';
import { fileOf, occurrencesAt } from '../locations';
import { shifted, touches } from '../text';
import { callers } from './callers';
import { liveness, liveVariablesAt } from './liveness';
import { describeMention, target } from './memory';
import { origins, parallelStatements } from './neighbours';
import { precision } from './precision';
import { chainOf, reason } from './reason';
import { type LinkTo, markdownStyle, type Section } from './section';
import { valueOf } from './value';

export interface Hover {
  readonly span: Span;
  readonly markdown: string;
}

const SECTIONS: readonly Section[] = [target, liveness, callers, precision, reason, origins, parallelStatements];
/** In a larger program, finding the chain takes too long for a hover. `faint explain` has no such limit. */
const MOST_ROUTINES = 2000;

export function* hoverAt(
  snapshot: Snapshot,
  path: string,
  offset: number,
  linkTo: LinkTo,
  method = DEFAULT_METHOD,
): Work<Hover | undefined> {
  const file = fileOf(snapshot.translation, path);
  const cursor = { start: offset, end: offset };
  const asker = { snapshot, style: markdownStyle(linkTo), isInHurry: snapshot.solution.flows.length > MOST_ROUTINES };
  const name = namesAt(snapshot.translation, file, cursor).at(0);
  if (name) {
    const paragraphs = yield* describe(asker, name, method);
    const span = shifted(name.span, name.offset);
    return { span, markdown: [...paragraphs, ...otherReadings(file, name, span)].join('\n\n') };
  }
  const skipped = file.skipped.find(({ span }) => touches(span, cursor));
  if (skipped) return { span: cursor, markdown: `Faint skips ${code(skipped.name)}, because ${plain(skipped.reason)}.` };
  const declared = yield* explainGlobalAt(asker, file, cursor);
  if (!declared) return undefined;
  const { global, explanation } = declared;
  const start = global.startsUnknown
    ? [`${code(global.name)} is a global without an initialiser, so it starts with an unknown value.`]
    : [];
  return { span: global.span, markdown: [explanation.summary, ...start, ...chainOf(explanation, asker.style)].join('\n\n') };
}

/** Configurations, or one macro, may put the same text into the program several times. */
function otherReadings(file: TranslatedFile, own: Name, span: Span): string[] {
  const copies = occurrencesAt(file, span).filter(
    ({ occurrence }) => occurrence.role === own.role && sameData(occurrence.span, own.span),
  );
  return copies.length > 1
    ? [`This text is compiled in ${copies.length} ways, through macros or \`#if\`. The above is about the first.`]
    : [];
}

/** The verdict comes first. */
function* describe(asker: Asker, name: Name, method: Method): Work<string[]> {
  const { snapshot, style } = asker;
  const { solution, translation } = snapshot;
  const { procedure, offset, occurrence, mention, role } = name;
  const explanation = yield* explainName(asker, name);
  const { summary, verdict, caveat } = explanation;
  // The sections assume nothing, and so would say the opposite.
  if (verdict === 'useless' && caveat) return [summary, caveat];
  if (!occurrence) {
    const where = mention?.isIndirect
      ? describeMention(new MemoryWords(translation, procedure, style), mention, verdict === 'pinned')
      : [];
    return [summary, ...where, ...(role === 'read' ? [] : chainOf(explanation, style))];
  }
  const routine = routineAt(solution, procedure, occurrence);
  if (routine === undefined) return [summary];
  const { variable } = occurrence;
  if (variable === undefined)
    return [
      summary,
      'It counts as always **live** and **truly live**.',
      yield* liveVariablesAt(snapshot, { procedure, occurrence }, routine),
    ];

  const subject = { snapshot, procedure, offset, occurrence, variable, routine, explanation, style };
  const paragraphs = [summary, ...(yield* valueOf(subject, method))];
  for (const section of SECTIONS) paragraphs.push(...(yield* section(subject)));
  return paragraphs;
}
