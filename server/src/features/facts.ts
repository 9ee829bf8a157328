import { routineAt } from '../analyses/verdicts';
import type { Span } from '../graph/flow-graph';
import type { Work } from '../solver/work';
import type { Snapshot } from '../workspace/session';
import { ANALYSES, type AnalysisName, type Describe } from './analyses';
import { fileOf, Visible } from './places';
import { shifted } from './text';

/** The facts just before a statement. */
export interface PointFacts {
  readonly span: Span;
  readonly reachable: boolean;
  readonly facts: string[];
}

/** One entry for each statement of a file, in source order. */
export function* factsOf(snapshot: Snapshot, path: string, analysis: AnalysisName): Work<PointFacts[]> {
  const { solution, translation } = snapshot;
  const describe: Describe = yield* ANALYSES[analysis](snapshot);
  const points: PointFacts[] = [];
  for (const { procedure, offset } of fileOf(translation, path).procedures) {
    for (const statement of procedure.statements) {
      const routine = routineAt(solution, procedure, statement);
      const visible = new Visible(translation, procedure, statement.span.start);
      const facts = routine === undefined ? [] : [...new Set(describe(routine, statement.node, visible))].sort();
      points.push({ span: shifted(statement.span, offset), reachable: routine !== undefined, facts });
    }
    yield;
  }
  return points.sort((a, b) => a.span.start - b.span.start);
}
