import { runnersOf } from '../../analyses';
import { done } from '../../base/work';
import type { Section, Subject } from './section';

const REMARKS = {
  budget: 'Not exact: the exact tier ran out of steps (`faint.exactBudget`), so this assignment may be faint after all.',
  unmodelled: 'Not exact: this value may be read in parallel, and whether that can matter is only estimated.',
};

/** What the exact tier has to say about an assignment that only interference seems to need. */
export function exactVerdictOn({ snapshot: { solution }, occurrence, variable, routine }: Subject): string | undefined {
  const store = solution.graphs[routine].stores.find((each) => each.variable === variable && each.edge.to === occurrence.node);
  return store && occurrence.role !== 'read' ? solution.refinement?.verdicts.get(store) : undefined;
}

export const precision: Section = (subject) => {
  const {
    snapshot: { solution },
    occurrence,
  } = subject;
  if (occurrence.role === 'read') return done([]);
  if (!solution.assumptions.globalsAreFlowSensitive)
    return done(['Not exact: this program is too large to follow its globals through calls.']);
  const verdict = exactVerdictOn(subject);
  // The graph has outside code as a thread too.
  const hasThreads = solution.flows.some((_, each) => runnersOf(solution).isInThread(each));
  return done(verdict === 'budget' || (verdict === 'unmodelled' && hasThreads) ? [REMARKS[verdict]] : []);
};
