import { solve } from '../../analyses';
import type { Occurrence } from '../../graph/flow-graph';
import { isGlobal } from '../../graph/variables';
import { membersOf } from '../../solver/bit-set';
import type { Work } from '../../base/work';
import type { Snapshot } from '../../workspace/session';
import { code, listOf } from '../markdown';
import { type PlacedOccurrence, VisibleVariables } from '../locations';
import { exactVerdictOn } from './precision';
import type { Section, Subject } from './section';

const MOST_NAMES = 30;

export const liveness: Section = function* (subject) {
  return [yield* termsFor(subject), yield* liveVariablesAt(subject.snapshot, subject, subject.routine)];
};

/** These terms are about the variable at one point, and the verdict may be about one read, or about all its values. */
function* termsFor(subject: Subject): Work<string> {
  const {
    snapshot: { solution, language },
    routine,
    variable,
    occurrence,
    explanation,
  } = subject;
  const where = whereOf(occurrence);
  const isLive = (yield* solve(solution, 'live'))[routine].holds(variable, occurrence.node);
  const isTrulyLive = isLive && (yield* solve(solution, 'truly-live'))[routine].holds(variable, occurrence.node);
  if (isUnset(subject)) {
    const terms = isTrulyLive ? '**live** and **truly live**' : '**live** but **not truly live**';
    return isLive
      ? `It has no value yet. It counts as ${terms} here, since no store is sure to set all of it before it is read.`
      : 'It has no value yet, and is not read before it gets one, so it is **not live** until then.';
  }
  if (!isLive) return `**Not live** ${where}: no run reads ${occurrence.role === 'read' ? 'what it holds now' : 'this value'}.`;
  if (exactVerdictOn(subject) === 'faint')
    return `**Live** but **not truly live** ${where}: it is read, but the exact analysis finds the assignment **faint**.`;
  if (!isTrulyLive) return `**Live** but **not truly live** ${where}: its value is read, but reaches no output and no branch.`;
  const isOtherRead = explanation.verdict === 'useless' && occurrence.role === 'read';
  // In C a value is also needed by a call, or by a store that is not followed.
  const meaning = language.id === 'pfl' ? 'its value can reach an output or a branch' : 'its value is read, and is needed';
  return `**Live** and **truly live** ${where}: ${isOtherRead ? 'another read needs its value' : meaning}.`;
}

/** A local's declaration without an initialiser. */
function isUnset({ procedure, occurrence: { role, span }, variable }: Subject): boolean {
  const isLocal = !isGlobal(variable) && variable > procedure.parameterCount;
  return role === 'declaration' && isLocal && !procedure.sites.some((site) => site.span.start === span.start);
}

export function* liveVariablesAt(
  { solution, translation }: Snapshot,
  { procedure, occurrence }: Pick<PlacedOccurrence, 'procedure' | 'occurrence'>,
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
