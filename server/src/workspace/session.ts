import { Analyser, type Solution } from '../analyses/analyser';
import type { FrontEnd, Language, Source, TranslateOptions, Translation } from '../languages/language';
import type { Work } from '../solver/work';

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
