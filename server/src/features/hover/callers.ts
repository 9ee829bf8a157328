import { type CallChain, chainsWhere, questionOf, solve } from '../../analyses';
import { code, listOf } from '../markdown';
import { locate } from '../locations';
import type { Section, Subject } from './section';

const MOST_CHAINS = 6;
const ENDINGS = { recursion: ', and so on through the recursion', length: ', for some of its callers' };

/** The call chains under which the variable is live, or truly live, where that depends on the caller. */
export const callers: Section = function* (subject) {
  const { snapshot, procedure, occurrence, variable, routine } = subject;
  const { program } = snapshot.solution;
  const live = yield* solve(snapshot.solution, 'live');
  if (!live[routine].holds(variable, occurrence.node)) return [];
  const [whenLive, whenNeeded] = (['live', 'truly-live'] as const).map((name) => {
    const chains = chainsWhere(program, questionOf(program, name), procedure, occurrence, variable);
    const inOrder = chains.sort((a, b) => lineOf(subject, a) - lineOf(subject, b));
    return listOf([...new Set(inOrder.map((chain) => wordsFor(subject, chain)))], MOST_CHAINS, '; or ');
  });
  yield;
  if (whenLive && whenLive === whenNeeded) return [`**Live and needed only when called** ${whenLive}`];
  return [
    ...(whenLive ? [`**Live only when called** ${whenLive}`] : []),
    ...(whenNeeded ? [`**Needed only when called** ${whenNeeded}`] : []),
  ];
};

const lineOf = ({ snapshot }: Subject, { calls: [{ caller, span }] }: CallChain): number =>
  locate(snapshot.translation, caller, span)?.line ?? 0;

function wordsFor({ snapshot, style }: Subject, { calls, cut }: CallChain): string {
  const callers = calls.map(({ caller, span }) => {
    const location = locate(snapshot.translation, caller, span);
    return caller.name && location ? `${code(caller.name.text)} (${style.line(location)})` : 'outside';
  });
  return `from ${callers.join(', called from ')}${cut ? ENDINGS[cut] : ''}`;
}
