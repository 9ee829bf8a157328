import { trulyLiveVariables } from '../analyses/points';
import { routineAt } from '../analyses/verdicts';
import type { Span } from '../graph/flow-graph';
import { membersOf } from '../solver/bit-set';
import type { Work } from '../solver/work';
import type { Snapshot } from '../workspace/session';
import { constantAt } from './checks/reads';
import { code, listOf, plain } from './markdown';
import { fileOf, occurrencesAt, type PlacedOccurrence, Visible } from './places';
import { shifted, touches } from './text';

export interface Hover {
  readonly span: Span;
  readonly markdown: string;
}

const MOST_NAMES = 30;

export function* hoverAt(snapshot: Snapshot, path: string, offset: number): Work<Hover | undefined> {
  const file = fileOf(snapshot.translation, path);
  const cursor = { start: offset, end: offset };
  const width = ({ occurrence: { span } }: PlacedOccurrence): number => span.end - span.start;
  const [placed] = occurrencesAt(file, cursor).sort((a, b) => width(a) - width(b));
  if (placed) {
    const paragraphs = yield* describe(snapshot, placed);
    return { span: shifted(placed.occurrence.span, placed.offset), markdown: paragraphs.join('\n\n') };
  }
  const skipped = file.skipped.find(({ span }) => touches(span, cursor));
  return skipped && { span: cursor, markdown: `Faint skips ${code(skipped.name)}, because ${plain(skipped.reason)}.` };
}

function* describe({ solution, translation }: Snapshot, { procedure, occurrence }: PlacedOccurrence): Work<string[]> {
  const { name, variable, node, role, pinned } = occurrence;
  const routine = routineAt(solution, procedure, occurrence);
  if (routine === undefined) return [`${code(name)}: no run gets here.`];

  const place = role === 'read' ? 'here' : 'after this';
  const live = solution.live[routine];
  const visible = new Visible(
    translation,
    procedure,
    role === 'declaration' ? scopeStartOf(procedure, occurrence) : occurrence.span.start,
  );
  const liveNames = visible.namesOf(membersOf(live.at(node))).map(code);
  const liveList = `Live ${place}: ${listOf(liveNames, MOST_NAMES) || 'no tracked variable'}`;
  if (variable === undefined) {
    return [`${code(name)} is not tracked, because ${plain(pinned ?? 'it is pinned')}. It counts as always live.`, liveList];
  }

  const value = constantAt(solution, procedure, occurrence);
  const isLive = live.holds(variable, node);
  const isTrulyLive = isLive && (yield* trulyLiveVariables(solution))[routine].holds(variable, node);
  const liveness = isTrulyLive
    ? `**Live** and **truly live** ${place}: its value can reach an output or a branch.`
    : isLive
      ? `**Live** but **not truly live** ${place}: its value is read, but reaches no output and no branch.`
      : `**Not live** ${place}: no run reads its value.`;
  return [
    value === undefined ? `${code(name)} has no constant value` : `${code(`${name} = ${value}`)} on every run`,
    liveness,
    liveList,
  ];
}

/** A declared name comes into scope only after its declarator. */
function scopeStartOf({ locals }: PlacedOccurrence['procedure'], { variable, span }: PlacedOccurrence['occurrence']): number {
  return (variable === undefined ? undefined : locals[variable]?.declaration?.scope.start) ?? span.start;
}
