import type { Safety } from '../../graph/flow-graph';
import type { SourceQueries } from '../../graph/source-facts';
import { ConstraintSystem } from '../../solver/constraint-system';
import type { Work } from '../../base/work';
import { type Needs, needsConstraints, readsThatStay } from './needs';
import type { Assumptions } from './assumptions';
import type { SummarisedGraph } from './summaries';

/** Finds the values that have to stay because text that stays reads them, where fixes of up to one safety may be made. */
export class RetainedValues {
  private readonly system: ConstraintSystem<SummarisedGraph, Needs>;
  /** That of the version whose solving is running at this moment. */
  private source?: SourceQueries;

  constructor(assumptions: Assumptions, allowed: Safety) {
    const problem = readsThatStay(allowed, (procedure, site) => this.source?.removabilityOf(procedure, site) ?? 'impossible');
    this.system = new ConstraintSystem(needsConstraints(assumptions, problem));
  }

  /** The solving of two versions can interleave, so `source` is set again after each pause. */
  *solve(graphs: readonly SummarisedGraph[], source: SourceQueries): Work<readonly Needs[]> {
    const work = this.system.solve(graphs);
    for (;;) {
      this.source = source;
      const step = work.next();
      this.source = undefined;
      if (step.done) return step.value;
      yield;
    }
  }
}
