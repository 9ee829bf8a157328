// What one file tells the rest of the project, as plain data. `keys.ts` explains the keys.

import type { Span } from '../graph/flow-graph';

/** Each relation is a list of distinct entries. An entry of two keys has a space between them. */
export const RELATIONS = {
  /** A target, and a source whose value goes into it. */
  flows: 'two keys',
  /** Where a pointer comes from, and where it goes. A record at either end means that it points to that type there. */
  moves: 'two keys',
  /** A parameter that is given a pointer along with a callback, and a parameter of that callback. */
  handsBack: 'two keys',
  /** A record, and one that lies inside it. */
  embeds: 'two keys',
  /** A record's first member, and the record that this is. */
  startsWith: 'two keys',
  /** A record, and one that a member of it points to. */
  pointsTo: 'two keys',
  /** A macro, and a word of its body. */
  expands: 'two keys',
  defines: 'key',
  /** The variables that it declares `extern`, and that are not the C library's. */
  expects: 'key',
  /** The members that every configuration of their record has, and that are no arrays. */
  firm: 'key',
  reads: 'key',
  stores: 'key',
  /** The members with a store that looks like a mistake. */
  suspects: 'key',
  /** The parameters to which it passes arguments. */
  passes: 'key',
  calls: 'key',
  /** The variables, functions and records that its own text declares. */
  declares: 'key',
  /** Those of them, where it is a header. */
  inHeader: 'key',
  /** The names that it defines, and that some header declares. */
  sharesWithHeader: 'key',
  /** The parameters and results that do nothing with a pointer, unless the project defines them. */
  ignoresPointers: 'key',
  /** The pointer parameters of the functions that some configuration may take from elsewhere. */
  mayBeStubs: 'key',
  /** Places that nothing defines, and from which pointers go only where `moves` says. */
  holdsPointers: 'key',
  /**
   * The parameters and results where a call shows that the callee can get at an object's bytes: it is told a length or the type,
   * or is given a variable's address. Any other function that is not seen has no way to know what it is given.
   */
  handlesBytes: 'key',
  /** A member, and its position in its record. */
  positions: 'two keys',
  /** The members and variables that count as needed whatever reads them, as where their address is taken. */
  pins: 'key',
  /** The members, and the records, that code may get at by their position. There is neither a sign of that nor a proof against it. */
  mayBeReached: 'key',
  /** The members and variables whose types are not known. */
  mayBeVolatile: 'key',
  /** The records whose size, or whose order of members, matters. */
  measures: 'key',
  /** The variables, functions and records that no other file can name. */
  hides: 'word',
  /** Code that is not analysed here, such as a header's function, may read the variables and call the functions of these names. */
  names: 'word',
  /** The same for members. */
  memberNames: 'word',
  /** Text that is not parsed may do anything with what has one of these names. */
  unparsedWords: 'word',
  /** Those of them whose text cannot read C's declarations, and so has its own idea of each record. */
  goesByLayout: 'word',
  /** The names that its code leaves its includer to declare. */
  mayBeMacros: 'word',
  /** Text that reads nothing, such as a macro's body, has these words. Their declarations have to stay. */
  otherWords: 'word',
} as const;

export type Relation = keyof typeof RELATIONS;

/** All that the link depends on. It has no positions, so most edits leave it equal. */
export type Facts = { readonly [Name in Relation]?: readonly string[] };

export interface Summary {
  readonly facts: Facts;
  /** The files that it includes, directly or not. */
  readonly includes: readonly string[];
  /** Text that could not be read, and that may use whatever the file can see: 'the missing header "config.h"'. */
  readonly unreadText?: string;
  readonly mentions: readonly Mention[];
}

/** A member or a variable with external linkage, in the text. */
export interface Mention extends Span {
  readonly key: string;
  readonly role: 'definition' | 'declaration' | 'initializer' | 'write' | 'read';
  /** Of a definition, a declaration or an initialiser that can be taken out. */
  readonly cut?: ListElement;
  /** A macro makes it. */
  readonly isInMacro?: boolean;
}

/** One of the declarators of a declaration, or of the elements of an initialiser. */
export interface ListElement {
  readonly elements: readonly Span[];
  readonly index: number;
  /** What goes with the last of them, and what takes its place. */
  readonly whole: Span;
  readonly emptied: string;
}

export function shiftedMention({ key, role, start, end, cut, isInMacro }: Mention, offset: number): Mention {
  const shifted = (span: Span): Span => ({ start: span.start + offset, end: span.end + offset });
  const moved = cut && { ...cut, elements: cut.elements.map(shifted), whole: shifted(cut.whole) };
  return { key, role, start: start + offset, end: end + offset, cut: moved, isInMacro };
}

/** Collects facts, each once. */
export class FactSet {
  private readonly entries = new Map<Relation, Set<string>>();

  add(relation: Relation, first: string, second?: string): void {
    if (first === second) return;
    if (!this.entries.has(relation)) this.entries.set(relation, new Set());
    this.entries.get(relation)?.add(second === undefined ? first : `${first} ${second}`);
  }

  addAll(facts: Facts): void {
    for (const [relation, entries] of Object.entries(facts)) for (const entry of entries) this.add(relation as Relation, entry);
  }

  get facts(): Facts {
    return Object.fromEntries([...this.entries].map(([relation, entries]) => [relation, [...entries]]));
  }
}

/** What is known of a file's members, globals, parameters and results, from all the code that can use them. */
export interface Outside {
  /** The keys whose values nothing needs. */
  readonly unneeded: readonly string[];
  /** Those of them that another file reads all the same. A fix in this file alone cannot remove their stores. */
  readonly readElsewhere: readonly string[];
  /** The members and globals that the file defines, that are stored to, and that nothing in the project needs. */
  readonly unread: readonly Unread[];
}

/** Its span is that of its name in a definition. */
export interface Unread extends Span {
  readonly key: string;
  /** Code outside the project could read it. */
  readonly isOpen: boolean;
  /** What has to hold of text that could not be read, as a clause. */
  readonly assumption?: string;
  /** Nothing at all reads it. Otherwise only useless code does. */
  readonly isDead: boolean;
  /** No macro has a store to it, no file that has to stay as it is uses it, and no function returns it to other files. */
  readonly isRemovable: boolean;
  readonly stores: readonly (Span & { readonly path: string })[];
}

export const NOTHING_KNOWN: Outside = { unneeded: [], readElsewhere: [], unread: [] };
