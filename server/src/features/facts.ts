import { type Method, routineAt } from '../analyses';
import type { Procedure, Span, Statement } from '../graph/flow-graph';
import type { PlacedProcedure, Translation } from '../languages/language';
import type { Work } from '../base/work';
import type { Snapshot } from '../workspace/session';
import { ANALYSES, type AnalysisName, type Describe } from './named-analyses';
import { fileOf, VisibleVariables } from './locations';
import { shifted } from './text';

/** The facts just before a statement. */
export interface PointFacts {
  readonly span: Span;
  readonly reachable: boolean;
  readonly facts: string[];
}

/** One entry for each statement of a file, in source order. */
export function* factsOf(snapshot: Snapshot, path: string, analysis: AnalysisName, method?: Method): Work<PointFacts[]> {
  const { solution, translation } = snapshot;
  const describe: Describe = yield* ANALYSES[analysis](snapshot, method);
  return yield* pointsOf(translation, fileOf(translation, path).procedures, (procedure, statement, visible) => {
    const routine = routineAt(solution, procedure, statement);
    return routine === undefined ? undefined : describe(routine, statement.node, visible);
  });
}

/** `factsAt` gives undefined where no run gets to. */
export function* pointsOf(
  translation: Translation,
  procedures: readonly PlacedProcedure[],
  factsAt: (procedure: Procedure, statement: Statement, visible: VisibleVariables) => string[] | undefined,
): Work<PointFacts[]> {
  const points: PointFacts[] = [];
  for (const { procedure, offset } of procedures) {
    for (const statement of procedure.statements) {
      const facts = factsAt(procedure, statement, new VisibleVariables(translation, procedure, statement.span.start));
      points.push({ span: shifted(statement.span, offset), reachable: facts !== undefined, facts: [...new Set(facts)].sort() });
    }
    yield;
  }
  return points.sort((a, b) => a.span.start - b.span.start);
}
