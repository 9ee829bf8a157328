import { obtain, sameElements } from '../../../base/collections';
import { memoize } from '../../../base/memo';
import type { UnreadHeader } from '../syntax/ast';
import { excludes, implies, sameCondition, type Condition } from '../syntax/conditions';
import type { Spelled } from '../syntax/keywords';
import { isKnownPragma } from '../syntax/pragmas';
import { pathTo, sameBranch, STAND_IN, standIn, TOP, type Branch } from './branches';
import type { HeaderSearch, Resolution } from './headers';
import type { IncludeRequest } from './include-paths';
import type { SourceFile } from './source-file';
import type { Surroundings } from './includers';
import type { Journal, Slot } from './journal';
import { meaningsAt, sameHistory, undecided, withChange, type Macro, type MacroHistory, type Meaning } from './macros';
import { sameOverridden, type Overridden } from './overrides';
import type { Tokens } from './raw-token';
import type { Table } from './table';

/** The preprocessor's state between chunks. */
export class Environment {
  readonly macros: Table<MacroHistory>;
  /** By `#pragma push_macro`. */
  readonly savedMacros: Table<readonly MacroHistory[]>;
  /** The words of the definitions under `#if 0`, by their macro's name. */
  readonly deadMacros: Table<string>;
  readonly branch: Slot<Branch>;
  readonly unreadHeaders: Slot<readonly UnreadInclude[]>;
  /** The standard headers that some configuration has included, by name. */
  readonly standardHeaders: Table<boolean>;
  /** Some configuration has had a pragma that is not understood. */
  readonly hasUnknownPragma: Slot<boolean>;
  /** By path. */
  readonly visits: Table<Visits>;
  /** By path, how often a header has been read inside itself, outside the default configuration. */
  readonly rounds: Table<number>;
  /** By the path of a header that has an `#include_next`, the `includerName` for that. */
  readonly includedAs: Table<string>;
  /** Of the headers that only some configurations have read. */
  readonly overridden: Slot<readonly Overridden[]>;
  /** By the question of a stand-in, the conditions that it stands for. */
  private readonly standIns: Table<readonly Condition[]>;
  /** By a macro's name, the files round an included one that define it. */
  private readonly definers: Table<readonly string[]>;
  /** By a guard's macro and its header, whether one of those files defines it too. */
  private readonly foreignGuards: Table<boolean>;
  /** The headers with `#pragma once` that have been included, by their text. */
  private readonly onceOnly: Table<readonly SourceFile[]>;
  private readonly realPaths: Table<string>;
  private readonly versions: Table<number>;
  private readonly counters: Table<number>;
  private readonly resolutions: Table<Resolution>;
  /** What each question is added to. It lives only as long as the parse. */
  private readonly unasked: Condition = new Map();

  /** `builds` has the initial macros of each way in which the file is compiled. */
  constructor(
    journal: Journal,
    private readonly search: HeaderSearch,
    builds: readonly (readonly Macro[])[],
    unread: readonly UnreadInclude[],
    surroundings: Surroundings,
  ) {
    this.macros = journal.table({ same: sameHistory });
    this.savedMacros = journal.table({ same: (left, right) => sameElements(left, right, sameHistory) });
    this.deadMacros = journal.table();
    this.branch = journal.slot<Branch>(TOP, { same: sameBranch });
    this.unreadHeaders = journal.slot(unread, { same: (left, right) => sameElements(left, right, sameInclude) });
    this.standardHeaders = journal.table();
    this.hasUnknownPragma = journal.slot(false);
    this.visits = journal.table({ same: sameVisits });
    this.overridden = journal.slot<readonly Overridden[]>([], {
      same: (left, right) => sameElements(left, right, sameOverridden),
    });
    this.rounds = journal.table();
    this.includedAs = journal.table();
    this.onceOnly = journal.table({ same: (left, right) => sameElements(left, right, Object.is) });
    this.realPaths = journal.table({ compute: (path) => search.cache.host.realPath(path) });
    this.versions = journal.table();
    this.counters = journal.table();
    this.resolutions = journal.table({ compute: (key) => search.resolve(search.cache.requestOf(key)) });
    this.definers = journal.table({
      compute: (macro) => surroundings.definersOf(macro),
      same: (left, right) => sameElements(left, right, Object.is),
    });
    this.foreignGuards = journal.table({
      compute: (key) => {
        const [macro] = key.split(' ', 1);
        return surroundings.definersOf(macro).some((path) => key !== `${macro} ${path}`);
      },
    });
    this.standIns = journal.table({ same: (left, right) => sameElements(left, right, sameCondition) });
    builds.forEach((macros, build) => {
      const branch = build === 0 ? TOP : undecided(TOP, `build ${build}`);
      for (const macro of macros) {
        const history = this.macros.get(macro.name);
        if (history?.active?.text !== macro.text)
          this.macros.set(macro.name, {
            ...withChange(history, { macro, branch }),
            active: build === 0 ? macro : history?.active,
          });
      }
    });
  }

  /** How often this has been called with the key before. */
  count(key: string): number {
    const count = this.counters.get(key) ?? 0;
    this.counters.set(key, count + 1);
    return count;
  }

  /** Whether an includer may have defined the macro. If it `isKnown`, the files that were read have said all they have to. */
  isMacroOfIncluder(name: string, isKnown: boolean): boolean {
    return this.definers.get(name)?.some((path) => !isKnown || !this.visits.get(path)) === true;
  }

  isGuardOfIncluder(macro: string, header: string): boolean {
    return this.foreignGuards.get(`${macro} ${header}`) === true;
  }

  /** Whether all configurations that meet the condition have read the file. A stand-in does not tell that of a library's. */
  hasSurelyRead(path: string, condition: Condition): boolean {
    if (this.search.includePaths.libraryOf(path) !== undefined) return false;
    const readings = this.visits.get(path)?.conditions ?? [];
    const known = this.withStandIns(condition, readings);
    return readings.some((reading) => implies(known, reading));
  }

  /** `#pragma once` holds for a file, whatever symbolic links lead to it. */
  firstSpellingOf(file: SourceFile): SourceFile {
    if (!file.mayHavePragmaOnce()) return file;
    const copies = this.onceOnly.get(file.text) ?? [];
    if (!copies.includes(file)) this.onceOnly.set(file.text, [...copies, file]);
    const first = copies.find(
      ({ path }) =>
        path !== file.path &&
        this.realPaths.get(path) === this.realPaths.get(file.path) &&
        this.visits.get(path)?.hasPragmaOnce &&
        this.hasSurelyRead(path, this.branch.get().condition),
    );
    return first ?? file;
  }

  /** How often some configuration may have changed the macro so far. */
  versionOf(macro: string): number {
    return this.versions.get(macro) ?? 0;
  }

  noteChange(macro: string): void {
    this.versions.set(macro, this.versionOf(macro) + 1);
  }

  /** Groups that ask the same get the same object, and so share what is remembered about it. */
  where(question: string, answer: boolean): Condition {
    return answered(this.unasked, question, answer);
  }

  /** The names among the tokens, and those in any definition of a macro that they lead to. */
  namesThrough(tokens: readonly Spelled[]): Set<string> {
    const names = new Set<string>();
    const add = (some: readonly Spelled[]): void => some.forEach(({ kind, text }) => kind === 'identifier' && names.add(text));
    add(tokens);
    for (const name of names) {
      for (const { macro } of this.macros.get(name)?.changes ?? [])
        if (macro) add(macro.body.filter(({ text }) => !macro.parameters?.includes(text)));
    }
    return names;
  }

  /** The branch in which a header is read that is included here. */
  branchFor({ path, guard }: SourceFile, isFromDocument: boolean): Branch {
    const present = this.branch.get();
    // An `#ifndef` that tests the header's own guard only saves the compiler a look at it.
    const branch = (guard && present.index === 0 && present.text === `#ifndef ${guard.name}` && present.parent) || present;
    // What a library includes only for other platforms stays conditional.
    if (branch.isInLibrary) return branch.isDefault ? pathTo(branch)[0] : branch;
    const library = this.search.includePaths.libraryOf(path);
    if (library !== undefined) return this.standingFor(branch, standIn(library, true));
    // Many files lie wholly under one condition of their own, and include the same headers there.
    const [first = branch.condition] = (isFromDocument && branch.depth === 1 && this.standIns.get(OWN_BRANCH.group)) || [];
    const isFirst = isFromDocument && branch.depth === 1 && sameCondition(first, branch.condition);
    return isFirst ? this.standingFor(branch, OWN_BRANCH) : branch;
  }

  /** What a macro may mean in code under the condition. */
  meaningsAt(history: MacroHistory, use: Condition): readonly Meaning[] {
    const known = this.withStandIns(use, standInsOf(history));
    return obtain(meaningsOf(history), known, () => meaningsAt(history, known));
  }

  /** Adds, of the stand-ins that the declarations were read in, whether the code surely has them, or surely has not. */
  withStandIns(use: Condition, declarations: readonly Condition[]): Condition {
    let result = use;
    for (const declaration of declarations) {
      const question = standInOf(declaration);
      if (question === undefined || result.has(question)) continue;
      const real = this.standIns.get(question) ?? [];
      const known = this.withStandIns(result, real);
      const isIncluded = real.some((condition) => implies(known, condition));
      if (isIncluded || real.every((condition) => excludes(known, condition))) result = answered(known, question, isIncluded);
    }
    return result;
  }

  private standingFor({ condition }: Branch, replacement: Branch): Branch {
    const known = this.standIns.get(replacement.group) ?? [];
    if (!known.some((other) => implies(condition, other))) this.standIns.set(replacement.group, [...known, condition]);
    return replacement;
  }

  notePragma(words: Tokens): void {
    // A library's pragmas are about its own declarations, but for those of the standard, which hold from there on.
    if (!isKnownPragma(words) && (!this.branch.get().isInLibrary || words[0].text === 'STDC')) this.hasUnknownPragma.set(true);
  }

  resolve(request: IncludeRequest): Resolution {
    return this.resolutions.get(JSON.stringify(request)) ?? 'missing';
  }
}

const OWN_BRANCH = standIn("the file's optional headers", false);

const meaningsOf = memoize((_history: MacroHistory) => new WeakMap<Condition, readonly Meaning[]>());

const standInsOf = memoize(({ changes }: MacroHistory) =>
  changes.map(({ branch }) => branch.condition).filter((condition) => standInOf(condition) !== undefined),
);

function standInOf(condition: Condition): string | undefined {
  const question = condition.keys().next().value;
  return question?.startsWith(STAND_IN) ? question : undefined;
}

const extensionsOf = memoize((_condition: Condition) => new Map<string, Condition>());

/** The code of one branch asks the same again and again. */
const answered = (condition: Condition, question: string, answer: boolean): Condition =>
  obtain(extensionsOf(condition), answer ? question : `no ${question}`, () => new Map(condition).set(question, answer));

export interface UnreadInclude extends UnreadHeader {
  readonly condition: Condition;
}

/** Under which conditions a file has been read. */
export interface Visits {
  readonly conditions: readonly Condition[];
  readonly byDefault: boolean;
  readonly hasPragmaOnce: boolean;
}

const sameInclude = (left: UnreadInclude, right: UnreadInclude): boolean =>
  left.name === right.name &&
  left.kind === right.kind &&
  left.isIncluded === right.isIncluded &&
  sameCondition(left.condition, right.condition);

const sameVisits = (left: Visits, right: Visits): boolean =>
  left.byDefault === right.byDefault &&
  left.hasPragmaOnce === right.hasPragmaOnce &&
  sameElements(left.conditions, right.conditions, sameCondition);
