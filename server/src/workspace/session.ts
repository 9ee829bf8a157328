import { Analyser, type Solution } from '../analyses/analyser';
import type { Needs } from '../analyses/dependence/needs';
import { hasModelledThreads, mayBeImprecise, refine } from '../analyses/refinement';
import type {
  AssumingTranslation,
  FrontEnd,
  Language,
  Source,
  Summarised,
  TranslateOptions,
  Translation,
} from '../languages/language';
import type { Work } from '../base/work';
import type { Span } from '../graph/flow-graph';
import type { Settings } from './settings';
import { withKeptLines, withSuppressedKept } from './suppression/kept-sites';
import { Suppressions } from './suppression/suppressions';

/** All that is known about one version of a program. Later edits leave it valid. */
export interface Snapshot extends Analysis {
  readonly language: Language;
  /** By path, for the files that have any. */
  readonly suppressions: ReadonlyMap<string, Suppressions>;
  /** The analysis of `Translation.assuming`. Only findings with `assumes` come from it. */
  readonly assuming?: Analysis & Pick<AssumingTranslation, 'assumptionsBehind'>;
}

export interface Analysis {
  readonly translation: Translation;
  readonly solution: Solution;
  /** Present where suppression comments keep assignments. It tells which of those are needed without the comments too. */
  readonly needsWithoutSuppressions?: readonly Needs[];
}

const SERIES = { cautious: 0, assuming: 1 };

/** Analyses the versions of one program, each at the cost of what it changes. */
export class Session {
  private readonly analyser = new Analyser();

  constructor(
    private readonly language: Language,
    private readonly frontEnd: FrontEnd,
  ) {}

  *analyse(sources: readonly Source[], options: TranslateOptions): Work<Snapshot> {
    const suppressions = this.suppressionsIn(sources);
    const commented = sources.map((source) => withKeptLines(source, suppressions.get(source.path)));
    const plain = yield* this.frontEnd.translate(commented, options);
    const cautious = yield* solve(this.analyser, plain, suppressions, SERIES.cautious);
    const assuming = plain.assuming && {
      ...plain.assuming,
      ...(yield* solve(this.analyser, plain.assuming.translation, suppressions, SERIES.assuming)),
    };
    return { ...cautious, language: this.language, suppressions, assuming };
  }

  /** While `analyse` is under way: an analysis of `FrontEnd.translatePart`. A store that is useless in it is so in the whole. */
  *analysePart(source: Source, span: Span): Work<Snapshot | undefined> {
    const part = this.frontEnd.translatePart && (yield* this.frontEnd.translatePart(source, span));
    if (!part) return undefined;
    const suppressions = this.suppressionsIn([source]);
    return { ...(yield* solve(new Analyser(), part, suppressions, SERIES.cautious)), language: this.language, suppressions };
  }

  /** Undefined in a language whose files are not linked. */
  *summarise(source: Source): Work<Summarised | undefined> {
    const suppressions = Suppressions.of(source.text, this.language.comments);
    return this.frontEnd.summarise && (yield* this.frontEnd.summarise(withKeptLines(source, suppressions)));
  }

  private suppressionsIn(sources: readonly Source[]): Snapshot['suppressions'] {
    const suppressions = new Map<string, Suppressions>();
    for (const { path, text } of sources) {
      const inFile = Suppressions.of(text, this.language.comments);
      if (inFile) suppressions.set(path, inFile);
    }
    return suppressions;
  }
}

function* solve(analyser: Analyser, plain: Translation, suppressions: Snapshot['suppressions'], series: number): Work<Analysis> {
  const translation = withSuppressedKept(plain, suppressions);
  const solution = yield* analyser.solve(translation.program, translation, series);
  const needsWithoutSuppressions = translation === plain ? undefined : yield* solution.needsWithoutSuppressions();
  return { translation, solution, needsWithoutSuppressions };
}

export type ExactTierSettings = Pick<Settings, 'precision' | 'exactBudget'>;

/** The snapshot with the exact tier's answers, or itself where that has nothing to add. */
export function* refined(snapshot: Snapshot, { precision, exactBudget }: ExactTierSettings): Work<Snapshot> {
  const { solution, translation } = snapshot;
  // Without such threads the exact tier can only show that the fast answer is exact.
  const mayHelp = hasModelledThreads(solution) || (translation.exact && mayBeImprecise(solution));
  return precision === 'exact' && mayHelp ? { ...snapshot, solution: yield* refine(solution, exactBudget) } : snapshot;
}
