// What the source text says about a procedure, beside its flow graph. Rules and fixes read it; no dataflow fact depends on it.

import type { Procedure, Safety, Span } from './flow-graph';
import type { Trail } from './trail';
import type { VariableId } from './variables';

/** The answers stay the same for as long as the procedure is the same object, because findings are cached by it. */
export interface SourceQueries {
  sourceFactsOf(procedure: Procedure): SourceFacts;
  /** Whether the text of one site can be removed. It is a query, since it is costly and only a fix needs it. */
  removabilityOf(procedure: Procedure, site: number): Removability;
  /** Whether any value may be read and computed with, even an unset one. In C that can overflow or trap. */
  readonly allValuesAreHarmless?: boolean;
  /** What the author of a site likely meant, if it is useless and no plain leftover. Then its removal is never safe. */
  intentOf?(procedure: Procedure, site: number): Intent | undefined;
  /** Absent for a language without pointers. It is costly, and only hovers, explanations and slices need it. */
  trailOf?(procedure: Procedure): Trail | undefined;
  /** The outermost branches that do nothing but make stores which can go. */
  idleBranchesOf?(procedure: Procedure, verdictOn: StoreVerdict): readonly IdleBranch[];
  /** The global only carries values from a callee to its caller, so no call or thread really sees those of another. */
  isOutParameter?(variable: VariableId): boolean;
}

export type Removability = Safety | 'impossible';

/** Undefined for a site that is needed, if only by a condition. */
export type StoreVerdict = (site: number) => 'leftover' | 'stays' | undefined;

export interface IdleBranch {
  readonly keyword: string;
  /** From the keyword to the end of its parentheses. */
  readonly head: Span;
  /** Its useless sites. */
  readonly leftovers: readonly number[];
  /** The sites whose values only the branch itself needs. They can go only if all of it does. */
  readonly ownStores: readonly number[];
}

/** Plain data. Each list has one entry for each entry of the procedure's list of that name. */
export interface SourceFacts {
  readonly sites: readonly SiteFacts[];
  readonly statements: readonly StatementFacts[];
  readonly occurrences: readonly OccurrenceFacts[];
  /** The sites that store to what is not tracked, each with words that follow a number of stores: "to a member …". */
  readonly untracked?: ReadonlyMap<number, string>;
  /** Those of them that store to a member or a global, which the project may decide about, each with its key. */
  readonly shared?: ReadonlyMap<number, string>;
  /** The sites that store to a member or a global that the whole project does not need, or pass it on, each with its key. */
  readonly unneeded?: ReadonlyMap<number, string>;
  /** The sites that store what their variable already holds, on every run. */
  readonly repeated?: ReadonlyMap<number, RepeatedStore>;
  /** Present where all its callers are known, and no function pointer, header or macro fixes its signature. */
  readonly freeSignature?: { readonly hasResult: boolean };
}

export interface RepeatedStore {
  /** In words: "0", or "the value of 'n'". */
  readonly value: string;
  /** The nearest store that gave it the value, or the test that showed it. */
  readonly origin: Span;
  readonly isTested: boolean;
}

/** For a procedure that a front end made up, and that has no text. */
export const NO_SOURCE_FACTS: SourceFacts = { sites: [], statements: [], occurrences: [] };

export interface SiteFacts {
  /** It is a macro's own business, or its text is something else in another configuration or another place of a macro's body. */
  readonly isInMacro?: boolean;
  /** It cannot be taken out of what surrounds it, like the increment in `a[i++]` or the initialiser of a thread-local. */
  readonly isInseparable?: boolean;
  /** It stores a placeholder, such as 0 or NULL, that authors write on purpose. */
  readonly isPlaceholder?: boolean;
  /** Its author would keep it although it is useless, like one of several stores that a macro makes. */
  readonly isIdiom?: boolean;
  /** A suppression comment covers it, or its file is left out. The workspace sets this, and no front end does. */
  readonly isKept?: boolean;
}

/** The kinds of useless store that look like mistakes. */
export type SuspectStore = 'lost-status' | 'stored-twice' | 'pointer-not-target' | 'update-to-copy';

export interface Suspicion {
  readonly suspect: SuspectStore;
  /** The code that gives the mistake away. */
  readonly other: Span;
}

export type Intent = 'idiom' | Suspicion;

export interface StatementFacts {
  /**
   * It stands there for form's sake, like a `break` after a `return`, or it may run in ways that its start does not show:
   * it holds a label, comes from a macro, or differs between configurations.
   */
  readonly isIncidental?: boolean;
}

export interface OccurrenceFacts {
  /** It is a read in whose place a literal may stand. */
  readonly acceptsLiteral?: boolean;
  readonly isInCondition?: boolean;
  /** The variable, or the member, is declared `const`. */
  readonly isConst?: boolean;
  /** It is a read whose value goes straight into a relevant use, on every run that gets here. */
  readonly isSurelyUsed?: boolean;
}

/** Whether a site is an assignment or an initialiser that can be judged by itself. Only such a site gets a verdict. */
export function isStandaloneStore(source: SourceQueries, procedure: Procedure, site: number): boolean {
  const { kind } = procedure.sites[site];
  const { isInMacro, isInseparable, isKept } = source.sourceFactsOf(procedure).sites[site];
  return (kind === 'assignment' || kind === 'initializer') && !isInMacro && !isInseparable && !isKept;
}
