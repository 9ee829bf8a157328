import { sameElements } from '../../../base/collections';
import type { UnreadHeader } from '../syntax/ast';
import { sameCondition, type Condition } from '../syntax/conditions';
import type { Spelled } from '../syntax/keywords';
import { isKnownPragma } from '../syntax/pragmas';
import { sameBranch, TOP, type Branch } from './branches';
import type { HeaderSearch, IncludeRequest, Resolution } from './headers';
import type { Journal, Slot, Table } from './journal';
import { sameHistory, withChange, type Macro, type MacroHistory } from './macros';
import type { Tokens } from './raw-token';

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
  private readonly versions: Table<number>;
  private readonly counters: Table<number>;
  private readonly resolutions: Table<Resolution>;

  constructor(journal: Journal, search: HeaderSearch, macros: readonly Macro[], unread: readonly UnreadInclude[]) {
    this.macros = journal.table({ same: sameHistory });
    this.savedMacros = journal.table({ same: (left, right) => sameElements(left, right, sameHistory) });
    this.deadMacros = journal.table();
    this.branch = journal.slot<Branch>(TOP, { same: sameBranch });
    this.unreadHeaders = journal.slot(unread, { same: (left, right) => sameElements(left, right, sameInclude) });
    this.standardHeaders = journal.table();
    this.hasUnknownPragma = journal.slot(false);
    this.visits = journal.table({ same: sameVisits });
    this.versions = journal.table();
    this.counters = journal.table();
    this.resolutions = journal.table({ compute: (key) => search.resolve(JSON.parse(key) as IncludeRequest) });
    for (const macro of macros) this.macros.set(macro.name, withChange(undefined, macro, TOP));
  }

  /** How often this has been called with the key before. */
  count(key: string): number {
    const count = this.counters.get(key) ?? 0;
    this.counters.set(key, count + 1);
    return count;
  }

  /** How often some configuration may have changed the macro so far. */
  versionOf(macro: string): number {
    return this.versions.get(macro) ?? 0;
  }

  noteChange(macro: string): void {
    this.versions.set(macro, this.versionOf(macro) + 1);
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

  notePragma(words: Tokens): void {
    if (!isKnownPragma(words)) this.hasUnknownPragma.set(true);
  }

  resolve(request: IncludeRequest): Resolution {
    return this.resolutions.get(JSON.stringify(request)) ?? 'missing';
  }
}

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
