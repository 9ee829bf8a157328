import { Analyser, type Solution } from '../analyses/analyser';
import { hasParallelEdges, isInDoubt, refine } from '../analyses/refinement';
import type { FrontEnd, Language, Source, TranslateOptions, Translation } from '../languages/language';
import type { Work } from '../solver/work';
import type { Settings } from './settings';

/** All that is known about one version of a program. Later edits leave it valid. */
export interface Snapshot {
  readonly language: Language;
  readonly translation: Translation;
  readonly solution: Solution;
}

/** Analyses the versions of one program, each at the cost of what it changes. */
export class Session {
  private readonly analyser = new Analyser();

  constructor(
    private readonly language: Language,
    private readonly frontEnd: FrontEnd,
  ) {}

  *analyse(sources: readonly Source[], options: TranslateOptions): Work<Snapshot> {
    const translation = yield* this.frontEnd.translate(sources, options);
    const solution = yield* this.analyser.solve(translation.program);
    return { language: this.language, translation, solution };
  }
}

/** The snapshot with the exact tier's answers, or itself where that has nothing to add. */
export function* refined(
  snapshot: Snapshot,
  { precision, exactBudget }: Pick<Settings, 'precision' | 'exactBudget'>,
): Work<Snapshot> {
  const { solution, translation } = snapshot;
  // Without parallel edges it can only show that the fast answer is exact.
  const mayHelp = hasParallelEdges(solution) || (translation.exact && isInDoubt(solution));
  return precision === 'exact' && mayHelp ? { ...snapshot, solution: yield* refine(solution, exactBudget) } : snapshot;
}
