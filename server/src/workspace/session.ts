import { Analyser, type Solution } from '../analyses/analyser';
import type { Needs } from '../analyses/dependence/needs';
import { hasParallelEdges, mayBeImprecise, refine } from '../analyses/refinement';
import type { FrontEnd, Language, Source, TranslateOptions, Translation } from '../languages/language';
import type { Work } from '../base/work';
import type { Settings } from './settings';
import { withSuppressedKept } from './suppression/kept-sites';
import { Suppressions } from './suppression/suppressions';

/** All that is known about one version of a program. Later edits leave it valid. */
export interface Snapshot {
  readonly language: Language;
  readonly translation: Translation;
  readonly solution: Solution;
  /** By path, for the files that have any. */
  readonly suppressions: ReadonlyMap<string, Suppressions>;
  /** Present where suppression comments keep assignments. It tells which of those are needed without the comments too. */
  readonly needsWithoutSuppressions?: readonly Needs[];
}

/** Analyses the versions of one program, each at the cost of what it changes. */
export class Session {
  private readonly analyser = new Analyser();

  constructor(
    private readonly language: Language,
    private readonly frontEnd: FrontEnd,
  ) {}

  *analyse(sources: readonly Source[], options: TranslateOptions): Work<Snapshot> {
    const plain = yield* this.frontEnd.translate(sources, options);
    const suppressions = new Map<string, Suppressions>();
    for (const { path, text } of sources) {
      const inFile = Suppressions.of(text, this.language.comments);
      if (inFile) suppressions.set(path, inFile);
    }
    const translation = withSuppressedKept(plain, suppressions);
    const solution = yield* this.analyser.solve(translation.program, translation);
    const needsWithoutSuppressions = translation === plain ? undefined : yield* solution.needsWithoutSuppressions();
    return { language: this.language, translation, solution, suppressions, needsWithoutSuppressions };
  }
}

/** The snapshot with the exact tier's answers, or itself where that has nothing to add. */
export function* refined(
  snapshot: Snapshot,
  { precision, exactBudget }: Pick<Settings, 'precision' | 'exactBudget'>,
): Work<Snapshot> {
  const { solution, translation } = snapshot;
  // Without parallel edges the exact tier can only show that the fast answer is exact.
  const mayHelp = hasParallelEdges(solution) || (translation.exact && mayBeImprecise(solution));
  return precision === 'exact' && mayHelp ? { ...snapshot, solution: yield* refine(solution, exactBudget) } : snapshot;
}
