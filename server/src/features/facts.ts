import type { Solution } from '../analyses/analyser';
import { copyConstants } from '../analyses/dependence/constants';
import { UNSET } from '../analyses/dependence/uninitialized';
import type { KillGenFacts } from '../analyses/kill-gen/framework';
import { constantsAtPoints, trulyLiveVariables, uninitializedAtPoints } from '../analyses/points';
import { routineAt } from '../analyses/verdicts';
import type { Node, Span } from '../graph/flow-graph';
import { membersOf } from '../solver/bit-set';
import { joinAll } from '../solver/lattice';
import type { Work } from '../solver/work';
import type { Snapshot } from '../workspace/session';
import { fileOf, Visible } from './places';
import { shifted } from './text';

/** The facts just before a statement. */
export interface PointFacts {
  readonly span: Span;
  readonly reachable: boolean;
  readonly facts: string[];
}

/** The facts about the visible variables at a node, in words. */
type Describe = (routine: number, node: Node, visible: Visible) => string[];

const ANALYSES = {
  // eslint-disable-next-line require-yield -- it is solved after every edit
  *live(solution) {
    return variablesIn(solution.live);
  },
  *'truly-live'(solution) {
    return variablesIn(yield* trulyLiveVariables(solution));
  },
  *'copy-constants'(solution) {
    const contents = yield* constantsAtPoints(solution);
    return (routine, node, visible) =>
      [...contents.at(routine, node)].flatMap(([variable, values]) => {
        const value = joinAll(copyConstants, values);
        return typeof value === 'bigint' && visible.has(variable) ? [`${visible.nameOf(variable)}=${value}`] : [];
      });
  },
  *uninitialized(solution) {
    const contents = yield* uninitializedAtPoints(solution);
    return (routine, node, visible) => {
      const flags = contents.at(routine, node);
      return visible.namesOf(visible.all().filter((variable) => flags.get(variable)?.some((content) => content & UNSET) ?? true));
    };
  },
} satisfies Record<string, (solution: Solution) => Work<Describe>>;

export type AnalysisName = keyof typeof ANALYSES;
export const ANALYSIS_NAMES = Object.keys(ANALYSES) as readonly AnalysisName[];

/** One entry for each statement of a file, in source order. */
export function* factsOf({ solution, translation }: Snapshot, path: string, analysis: AnalysisName): Work<PointFacts[]> {
  const describe: Describe = yield* ANALYSES[analysis](solution);
  const points: PointFacts[] = [];
  for (const { procedure, offset } of fileOf(translation, path).procedures) {
    for (const statement of procedure.statements) {
      const routine = routineAt(solution, procedure, statement);
      const visible = new Visible(translation, procedure, statement.span.start);
      const facts = routine === undefined ? [] : describe(routine, statement.node, visible).sort();
      points.push({ span: shifted(statement.span, offset), reachable: routine !== undefined, facts });
    }
    yield;
  }
  return points.sort((a, b) => a.span.start - b.span.start);
}

const variablesIn =
  (solved: readonly KillGenFacts[]): Describe =>
  (routine, node, visible) =>
    visible.namesOf(membersOf(solved[routine].at(node)));
