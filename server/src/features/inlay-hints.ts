import { memoize } from '../base/memo';
import { constantAt, routineAt, solve } from '../analyses';
import type { Procedure, Span } from '../graph/flow-graph';
import { isReportedIfConstant } from '../rules/copy-constant';
import { membersOf } from '../solver/bit-set';
import type { Work } from '../base/work';
import type { Snapshot } from '../workspace/session';
import type { Settings } from '../workspace/settings';
import { fileOf, proceduresAt, VisibleVariables } from './locations';
import { shifted } from './text';

export interface InlayHint {
  readonly offset: number;
  /** Where the text that it is about lies. */
  readonly describes: 'previous' | 'next';
  readonly label: string;
  readonly tooltip: string;
}

/** More names than this would push the code out of view. The tooltip has them all. */
const MAX_NAMES_IN_LABEL = 8;

/** A hint stands amid code, and only as a comment does it leave the line's meaning alone. */
const comment = (words: string): string => `/* ${words} */`;

/** The hints that stand within a span, in source order. */
export function* inlayHintsIn(
  snapshot: Snapshot,
  path: string,
  span: Span,
  { constantHints, liveVariableHints }: Pick<Settings, 'constantHints' | 'liveVariableHints'>,
): Work<InlayHint[]> {
  const hints: InlayHint[] = [];
  for (const { procedure, offset } of proceduresAt(fileOf(snapshot.translation, path), span)) {
    const wanted = shifted(span, -offset);
    const constants = constantHints ? constantsIn(snapshot, procedure, wanted) : [];
    const live = liveVariableHints ? yield* liveVariablesIn(snapshot, procedure, wanted) : [];
    for (const hint of [...constants, ...live]) hints.push({ ...hint, offset: hint.offset + offset });
    yield;
  }
  return hints.sort((a, b) => a.offset - b.offset);
}

function constantsIn(snapshot: Snapshot, procedure: Procedure, wanted: Span): InlayHint[] {
  return procedure.occurrences.flatMap((occurrence, index): InlayHint[] => {
    const { name, span } = occurrence;
    if (!isWithin(span.end, wanted) || !isWorthAHint(snapshot, procedure, index)) return [];
    const value = constantAt(snapshot.solution, procedure, occurrence);
    return value === undefined
      ? []
      : [
          {
            offset: span.end,
            describes: 'previous',
            label: comment(`is ${value}`),
            tooltip: `'${name}' is always ${value} here.`,
          },
        ];
  });
}

/** In C, a variable that only its declaration sets is a named constant, with or without `const`, and its value is no news. */
function isWorthAHint({ language, translation }: Snapshot, procedure: Procedure, index: number): boolean {
  const facts = translation.sourceFactsOf(procedure).occurrences[index];
  if (isReportedIfConstant(language, facts)) return true;
  return facts.acceptsLiteral === true && assignedIn(procedure).has(procedure.occurrences[index].variable);
}

const assignedIn = memoize(
  ({ occurrences }: Procedure) => new Set(occurrences.filter(({ role }) => role === 'write').map(({ variable }) => variable)),
);

function* liveVariablesIn({ solution, translation }: Snapshot, procedure: Procedure, wanted: Span): Work<InlayHint[]> {
  const live = yield* solve(solution, 'live');
  return procedure.statements.flatMap((statement): InlayHint[] => {
    const { start } = statement.span;
    const routine = isWithin(start, wanted) ? routineAt(solution, procedure, statement) : undefined;
    if (routine === undefined) return [];
    const names = new VisibleVariables(translation, procedure, start).namesOf(membersOf(live[routine].at(statement.node)));
    const shown = names.length > MAX_NAMES_IN_LABEL ? [...names.slice(0, MAX_NAMES_IN_LABEL), '…'] : names;
    const tooltip = `Live before this statement: ${names.join(', ') || 'nothing'}.`;
    return [{ offset: start, describes: 'next', label: comment(`live: ${shown.join(', ') || 'nothing'}`), tooltip }];
  });
}

function isWithin(offset: number, { start, end }: Span): boolean {
  return start <= offset && offset <= end;
}
