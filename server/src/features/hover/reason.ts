import { done, type Work } from '../../base/work';
import type { Procedure, Span } from '../../graph/flow-graph';
import type { Snapshot } from '../../workspace/session';
import { explainAt } from '../explanations/explain';
import { plain } from '../markdown';
import { locate } from '../locations';
import type { LinkTo, Section } from './section';

const MOST_STEPS = 8;
/** In a larger program, finding the chain takes too long for a hover. `faint explain` has no such limit. */
const MOST_ROUTINES = 2000;

/** A suppressed assignment has no finding to say what became of it. */
export const suppression: Section = ({ snapshot, procedure, occurrence: { role, span } }) => {
  const facts = snapshot.translation.sourceFactsOf(procedure).sites;
  const isKept = role !== 'read' && procedure.sites.some((site, index) => facts[index].isKept && site.span.start === span.start);
  return done(isKept ? ['**Kept** by a suppression comment: it counts as needed, and so does what feeds it.'] : []);
};

/** Why an assignment is needed. For a useless one, its finding gives the reason. */
export const reason: Section = ({ snapshot, procedure, occurrence: { role, span }, linkTo }) =>
  role === 'read' ? done([]) : whyNeeded(snapshot, procedure, span, linkTo);

export function* whyNeeded(snapshot: Snapshot, procedure: Procedure, target: Span, linkTo: LinkTo): Work<string[]> {
  const here = locate(snapshot.translation, procedure, target);
  if (!here || snapshot.solution.flows.length > MOST_ROUTINES) return [];
  const explanation = yield* explainAt(snapshot, here.path, { start: here.span.start, end: here.span.start });
  if (explanation?.verdict !== 'needed') return [];
  const [, ...steps] = explanation.steps;
  const items = steps.map(({ message, location }) => `1. [line ${location.line}](<${linkTo(location)}>): ${plain(message)}`);
  if (items.length > MOST_STEPS)
    items.splice(MOST_STEPS - 2, items.length - MOST_STEPS + 1, `1. ${items.length - MOST_STEPS + 1} more steps`);
  return items.length === 0
    ? []
    : ['**Why is this needed?**', items.join('\n'), ...(explanation.caveat ? [plain(explanation.caveat)] : [])];
}
