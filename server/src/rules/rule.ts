// What a rule is. Each rule is one record in a file of its name, and `index.ts` lists them.

import type { Needs, ProcedureAnalysis, ProcedureResults, Solution } from '../analyses';
import type { Procedure, Span } from '../graph/flow-graph';
import type { IdleBranch, SourceFacts, SourceQueries, SuspectStore } from '../graph/source-facts';
import type { VariableId } from '../graph/variables';
import type { Language, TranslatedFile, Translation } from '../languages/language';
import type { Outside, Unread } from '../project/summary';
import type { Suppression, SuppressionComments } from './support/suppression';

export const LEVELS = ['hint', 'information', 'warning', 'error'] as const;
export type Level = (typeof LEVELS)[number];

export type Suspect = SuspectStore | 'never-changes';

export interface Rule<Name extends string = string, Required extends ProcedureAnalysis = ProcedureAnalysis> {
  /** Users write it in settings, comments and baselines, so it never changes. */
  readonly name: Name;
  /** The default. The `rules` setting overrides it. */
  readonly level: Level;
  /** One sentence, for the settings, the manual and SARIF. */
  readonly summary: string;
  /** The path of its documentation, from the root of the package. */
  readonly page: string;

  /** The analyses that `findInProcedure` is given. Its result is cached until one of them changes for that procedure. */
  readonly requires: readonly Required[];
  findInProcedure?(context: ProcedureContext<Required>): Match[];
  /** For a rule about what the whole project does with a file's declarations. Its spans are offsets in the file. */
  findInProject?(outside: Outside): Match[];
  /** For a rule about suppression comments. A rule with none of these functions is one that front ends report, as a `Problem`. */
  findInComments?(context: CommentContext): CommentMatch[];

  readonly fix?:
    /** Removes the match's site, with all that has to go with it. Unless it is automatic, only a quick fix does so. */
    | { readonly kind: 'remove'; readonly isAutomatic: boolean }
    /** Removes the match's site and no other, although its value is needed. It is unsafe, and only a quick fix does so. */
    | { readonly kind: 'remove alone' }
    /** Removes a member or a global from the whole project, with its stores and what feeds them. */
    | { readonly kind: 'remove everywhere' }
    /** Puts the constant's literal in the place of the read. */
    | { readonly kind: 'replace' };

  /** It also runs on the program that assumes unread text to be harmless. It must require no more than `uselessStores` and `signature`. */
  readonly mayAssume: boolean;
  /** Editors fade the code. */
  readonly isUnnecessary: boolean;
  /** Its related locations include the readers of the value in other procedures and threads. */
  readonly listsRemoteReaders: boolean;
  /** Which comments hide its findings. A comment that names no rule stands for all rules with `any comment`. */
  readonly suppressedBy: 'any comment' | 'its name only' | 'nothing';
  /** A comment that names one rule of a group hides them all. */
  readonly suppressionGroup?: string;
  /** False for a rule which says that code was not analysed, since that must stay in sight. */
  readonly canBeBaselined: boolean;
}

/** Spans in it count from the procedure's start, and so do those of a match. */
export type ProcedureContext<Required extends ProcedureAnalysis> = Pick<ProcedureResults, Required> & {
  readonly language: Language;
  readonly procedure: Procedure;
  readonly source: SourceFacts;
  readonly queries: SourceQueries;
};

/** What a rule finds. With the rule's name and level, it becomes a finding. */
export interface Match {
  readonly message: string;
  readonly span: Span;
  readonly variable?: string;
  readonly related?: readonly Related[];
  /** The author would keep the code, so it is no more than a hint. */
  readonly isIdiom?: boolean;
  /** It looks like a mistake of this kind. So it is a warning where it would be a hint, and is not faded. */
  readonly suspect?: Suspect;
  /** The variable that a condition tests, and its constant. Its assignments decide whether that is suspect. */
  readonly tested?: { readonly variable: VariableId; readonly value: bigint };
  /** The index of the site that a `remove` fix removes. */
  readonly site?: number;
  /** The `remove` fix removes all of it, of which `site` is the first. */
  readonly branch?: IdleBranch;
  /** What a `remove everywhere` fix removes. */
  readonly unread?: Unread;
  /** A sentence on the text that could not be read, and that alone could overturn the finding. */
  readonly assumes?: string;
}

export interface Related {
  /** By default, that of the finding. */
  readonly path?: string;
  readonly span: Span;
  readonly message: string;
}

export interface CommentContext {
  readonly language: Language;
  readonly translation: Translation;
  readonly solution: Solution;
  /** What is needed if no comment keeps anything. Absent where none does. */
  readonly needsWithoutSuppressions?: readonly Needs[];
  /** The same for the program that assumes unread text to be harmless, where there is one. */
  readonly assuming?: Pick<CommentContext, 'solution' | 'needsWithoutSuppressions'>;
  readonly file: TranslatedFile;
  readonly comments: SuppressionComments;
  /** What the rules find in a procedure, before comments hide anything. */
  matchesIn(procedure: Procedure): readonly { readonly rule: string; readonly span: Span }[];
}

export interface CommentMatch {
  readonly suppression: Suppression;
  readonly message: string;
}

const DEFAULTS = {
  requires: [],
  mayAssume: false,
  isUnnecessary: false,
  listsRemoteReaders: false,
  suppressedBy: 'any comment',
  canBeBaselined: true,
} as const;

type Definition<Whole extends Rule> = Omit<Whole, 'page' | keyof typeof DEFAULTS> & Partial<Pick<Whole, keyof typeof DEFAULTS>>;

/** Fills in the defaults. The page is `docs/rules/NAME.md`. */
export function defineRule<Name extends string, Required extends ProcedureAnalysis = never>(
  definition: Definition<Rule<Name, Required>> & { readonly name: Name; readonly requires?: readonly Required[] },
): Rule<Name, Required> {
  return { ...DEFAULTS, ...definition, page: `docs/rules/${definition.name}.md` };
}
