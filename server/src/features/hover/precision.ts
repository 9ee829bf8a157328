import { done } from '../../base/work';
import type { Section } from './section';

const REMARKS = {
  faint: 'This assignment is **faint**: each link from it to an output can happen, but no single run has them all in order.',
  budget: 'Not exact: the exact tier ran out of steps (`faint.exactBudget`), so this assignment may be faint after all.',
  spawn: 'Not exact: a spawned thread may read this value, and whether that can matter is only estimated.',
};

/** What the exact tier has to say about an assignment that only interference seems to need. */
export const precision: Section = ({ snapshot: { solution }, occurrence, variable, routine }) => {
  if (occurrence.role === 'read') return done([]);
  if (!solution.assumptions.globalsAreFlowSensitive)
    return done(['Not exact: this program is too large to follow its globals through calls.']);
  const store = solution.graphs[routine].stores.find((each) => each.variable === variable && each.edge?.to === occurrence.node);
  const verdict = store && solution.refinement?.verdicts.get(store);
  return done(verdict && verdict !== 'needed' ? [REMARKS[verdict]] : []);
};
