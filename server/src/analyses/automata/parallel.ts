// Bit-vector problems over globals in parallel programs (Esparza and Knoop, section 6).

import { obtain } from '../../base/collections';
import { reach } from '../../solver/search';
import type { Process, ProcessSystem, RewriteRule } from './process-system';
import { type Fact, NONE, type Question, GOAL } from './question';
import { type Constraint, intersection, type TreeAutomaton, TreePredecessors, withActive } from './tree-automata';

/** Gives, for a global fact, the processes at which it holds. `NONE` holds wherever some run gets to. */
export function solveParallel(system: ProcessSystem, question: Question): (fact: Fact) => ReadonlySet<Process> {
  const users = usersIn(system);
  const before = (set: TreeAutomaton, steps: Constraint['steps'], allows: Constraint['allows']): TreeAutomaton =>
    new TreePredecessors(system, users, set, { steps, allows });
  const turns =
    (from: Fact, into: Fact) =>
    (rule: RewriteRule, { procedure }: Process): boolean =>
      rule.kind === 'step' ? question.after(rule.step, from, procedure).includes(into) : from === into;

  /**
   * The terms of which a run from the start has to reach one. In each, one active process is picked: the one that is asked
   * about.
   */
  function witnessesOf(fact: Fact): TreeAutomaton {
    const here = withActive(() => true);
    if (fact === NONE) return here;
    if (question.direction === 'forward') return before(before(here, 'any', turns(fact, fact)), 'one', turns(NONE, fact));
    const reachingGoal = withActive((process) => process.rules.some((rule) => turns(fact, GOAL)(rule, process)));
    return intersection(here, withoutOrigins(before(reachingGoal, 'any', turns(fact, fact))));
  }

  const solved = new Map<Fact, Set<Process>>();
  return (fact) =>
    obtain(solved, fact, () => {
      const automaton = before(witnessesOf(fact), 'any', () => true);
      const accepted = automaton.labelsOf(system.start).filter(({ state }) => automaton.accepts(state));
      return new Set([...reach(accepted, ({ from }) => from)].flatMap(({ picked }) => picked ?? []));
    });
}

/** The same set of terms, but the processes that this automaton picks do not count as answers. */
const withoutOrigins = (automaton: TreeAutomaton): TreeAutomaton => ({
  stateCount: automaton.stateCount,
  ended: automaton.ended,
  labelsOf: (process) => automaton.labelsOf(process).map(({ state }) => ({ state, from: [] })),
  combine: (operator, left, right) => automaton.combine(operator, left, right),
  accepts: (state) => automaton.accepts(state),
});

function usersIn(system: ProcessSystem): Map<Process, Process[]> {
  const users = new Map<Process, Process[]>([[system.start, []]]);
  for (const process of users.keys()) {
    for (const rule of process.rules) {
      const inner = rule.kind === 'call' ? [system.entryOf(rule.call.callee)] : rule.kind === 'parallel' ? rule.branches : [];
      for (const part of [...inner, ...(rule.next ? [rule.next] : [])]) obtain(users, part, () => []).push(process);
    }
  }
  return users;
}
