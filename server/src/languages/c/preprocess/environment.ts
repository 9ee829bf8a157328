import { sameElements } from '../../../base/collections';
import type { Item } from '../syntax/ast';
import { sameBranch, TOP, type Branch } from './branches';
import type { HeaderSearch, IncludeRequest, Resolution } from './headers';
import type { Slot, Journal, Table } from './journal';
import { sameHistory, withChange, type Macro, type MacroHistory } from './macros';
import type { OtherText } from '../unparsed/other-text';
import { isKnownPragma } from '../syntax/pragmas';
import type { Tokens } from './raw-token';

/** The preprocessor's state between chunks. */
export class Environment {
  readonly macros: Table<MacroHistory>;
  /** By `#pragma push_macro`. */
  readonly savedMacros: Table<readonly MacroHistory[]>;
  readonly branch: Slot<Branch>;
  readonly undeclared: Slot<Item['undeclared']>;
  /** A header is missing, in this configuration or in another, whose macros the code may rely on. */
  readonly lacksHeader: Slot<boolean>;
  /** The standard headers that some configuration has included, by name. */
  readonly standardHeaders: Table<boolean>;
  /** Some configuration has had a pragma that is not understood. */
  readonly hasUnknownPragma: Slot<boolean>;
  /** By path. */
  readonly visits: Table<Visit>;
  /** By name, and by `tagKey`. */
  readonly otherDeclarations: Table<readonly OtherDeclaration[]>;
  readonly prefixes: Slot<readonly Prefix[]>;
  private readonly counters: Table<number>;
  private readonly resolutions: Table<Resolution>;

  constructor(journal: Journal, search: HeaderSearch, macros: readonly Macro[], undeclared: Item['undeclared']) {
    this.macros = journal.table({ same: sameHistory });
    this.savedMacros = journal.table({ same: (left, right) => sameElements(left, right, sameHistory) });
    this.branch = journal.slot<Branch>(TOP, { same: sameBranch });
    this.undeclared = journal.slot(undeclared);
    this.lacksHeader = journal.slot(undeclared === 'missing');
    this.standardHeaders = journal.table();
    this.hasUnknownPragma = journal.slot(false);
    this.visits = journal.table({ same: sameVisit });
    this.otherDeclarations = journal.table({ same: (left, right) => sameElements(left, right, Object.is) });
    this.prefixes = journal.slot(NO_PREFIXES, { same: (left, right) => sameElements(left, right, Object.is) });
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

  notePragma(words: Tokens): void {
    if (!isKnownPragma(words)) this.hasUnknownPragma.set(true);
  }

  resolve(request: IncludeRequest): Resolution {
    return this.resolutions.get(JSON.stringify(request)) ?? 'missing';
  }
}

/** The last time that a file was read, as compiled code or as compiled-out code. */
export interface Visit {
  readonly branch: Branch;
  readonly wasCompiled: boolean;
  readonly hasPragmaOnce: boolean;
}

/** Compiled-out top-level code that declares a name. For a function, the text is that of its head. */
export interface OtherDeclaration {
  readonly text: OtherText;
  /** The header that it lies in, if the `#include` was compiled out. */
  readonly header: string | undefined;
}

/** Compiled-out top-level code that breaks off, such as a lone `static`, and so belongs to the next item after its group. */
export interface Prefix {
  readonly text: OtherText;
  readonly group: string | undefined;
}

export const tagKey = (tag: string): string => `tag ${tag}`;

const NO_PREFIXES: readonly Prefix[] = [];

function sameVisit(left: Visit, right: Visit): boolean {
  return (
    left.wasCompiled === right.wasCompiled && left.hasPragmaOnce === right.hasPragmaOnce && sameBranch(left.branch, right.branch)
  );
}
