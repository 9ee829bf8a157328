import { solve } from '../../analyses';
import type { Occurrence } from '../../graph/flow-graph';
import { membersOf } from '../../solver/bit-set';
import type { Work } from '../../base/work';
import type { Snapshot } from '../../workspace/session';
import { code, listOf } from '../markdown';
import { type PlacedOccurrence, VisibleVariables } from '../locations';
import type { Section } from './section';

const MOST_NAMES = 30;

export const liveness: Section = function* (subject) {
  const { snapshot, routine, variable, occurrence } = subject;
  const where = whereOf(occurrence);
  const isLive = (yield* solve(snapshot.solution, 'live'))[routine].holds(variable, occurrence.node);
  const isTrulyLive = isLive && (yield* solve(snapshot.solution, 'truly-live'))[routine].holds(variable, occurrence.node);
  const verdict = isTrulyLive
    ? `**Live** and **truly live** ${where}: its value can reach an output or a branch.`
    : isLive
      ? `**Live** but **not truly live** ${where}: its value is read, but reaches no output and no branch.`
      : `**Not live** ${where}: no run reads its value.`;
  return [verdict, yield* liveVariablesAt(snapshot, subject, routine)];
};

export function* liveVariablesAt(
  { solution, translation }: Snapshot,
  { procedure, occurrence }: PlacedOccurrence,
  routine: number,
): Work<string> {
  const { role, variable, span, node } = occurrence;
  // A declared name comes into scope only after its declarator.
  const declared = role === 'declaration' && variable !== undefined ? procedure.locals[variable]?.declaration : undefined;
  const visible = new VisibleVariables(translation, procedure, (declared?.scope ?? span).start);
  const live = yield* solve(solution, 'live');
  const names = visible.namesOf(membersOf(live[routine].at(node))).map(code);
  return `Live ${whereOf(occurrence)}: ${listOf(names, MOST_NAMES) || 'no tracked variable'}`;
}

const whereOf = ({ role }: Occurrence): string => (role === 'read' ? 'here' : 'after this');
