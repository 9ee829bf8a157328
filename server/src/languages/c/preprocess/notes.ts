import { memoize } from '../../../base/memo';
import type { Span } from '../../../graph/flow-graph';
import type { Surrounding } from '../syntax/ast';
import { sameData } from '../../../base/same-data';

const NO_PASTES: readonly RegExp[] = [];
const NO_WORDS: readonly string[] = [];
const NO_MACROS: Notes['definedMacros'] = [];

/** What a chunk tells about the file, apart from its item. Spans count from the start of the chunk. */
export class Notes {
  readonly mentions = new Set<string>();
  /** The members that code which is not parsed names, each with whether it only assigns them. */
  members: Map<string, boolean> | undefined = undefined;
  /** Of a header: the keys of the records that it defines, or that its functions can look into. */
  records: readonly string[] = NO_WORDS;
  /** The words of text that no configuration compiles. */
  deadWords: readonly string[] = NO_WORDS;
  /** Of the document: the macros that it defines, each with the words of its body, and those that it expands. */
  definedMacros: readonly (readonly [string, ...string[]])[] = NO_MACROS;
  expandedMacros: readonly string[] = NO_WORDS;
  /** `isDefault` is false where only another configuration includes it. */
  readonly missingHeaders: { readonly name: string; readonly span: Span; readonly isDefault: boolean }[] = [];
  readonly refusals: { readonly message: string; readonly span: Span }[] = [];
  /** Code that is not parsed here may use any name. */
  mentionsAnything = false;
  /** The forms of the names that its macros may paste together, out of what is mentioned here or in other notes. */
  pastes: readonly RegExp[] = NO_PASTES;
  /** The document uses a name that only a missing header can explain. */
  mayUseMissingMacro = false;

  get isEmpty(): boolean {
    const { mentions, deadWords, definedMacros, expandedMacros, missingHeaders, refusals } = this;
    const lists = [this.records, deadWords, definedMacros, expandedMacros, missingHeaders, refusals];
    return (
      mentions.size === 0 &&
      !this.members &&
      lists.every(({ length }) => length === 0) &&
      !this.mentionsAnything &&
      !this.mayUseMissingMacro
    );
  }

  mentionsSameAs(other: Notes): boolean {
    const namesOf = (notes: Notes): unknown => [
      notes.mentions,
      notes.members,
      notes.records,
      notes.deadWords,
      notes.definedMacros,
      notes.expandedMacros,
    ];
    return (
      this === other ||
      (this.mentionsAnything === other.mentionsAnything &&
        this.pastes === other.pastes &&
        sameData(namesOf(this), namesOf(other)))
    );
  }

  mentionMember(name: string, isAssigned: boolean): void {
    (this.members ??= new Map()).set(name, isAssigned && this.members.get(name) !== false);
  }

  mention(names: Iterable<string>): void {
    for (const name of names) this.mentions.add(name);
  }
}

export function surroundingOf(notes: readonly Notes[]): Surrounding {
  const [names, members, records, otherWords] = [1, 2, 3, 4].map(() => new Set<string>());
  for (const note of notes) {
    for (const name of note.mentions) names.add(name);
    for (const [name, isOnlyAssigned] of note.members ?? []) (isOnlyAssigned ? otherWords : members).add(name);
    for (const key of note.records) records.add(key);
    for (const word of note.deadWords) for (const words of [names, members]) words.add(word);
  }
  const macros = notes.flatMap((note) => note.definedMacros);
  return { names, members, records, macros, otherWords, isUnknown: notes.some((note) => note.mentionsAnything) };
}

/** Tells whether text that no configuration compiles has a name. */
export function deadWordFinder(notes: readonly Notes[]): (name: string) => boolean {
  const all = memoize(() => new Set(notes.flatMap((note) => note.deadWords)));
  return (name) => all().has(name);
}

/** Tells whether code that is not parsed may use a name. A header that is not read may expand the macros that the file does not. */
export function mentionFinder(notes: readonly Notes[], hasUnreadHeader: boolean): (name: string) => boolean {
  if (notes.some((note) => note.mentionsAnything)) return () => true;
  const mentions = memoize(() => {
    const all = new Set<string>();
    for (const note of notes) for (const mention of note.mentions) all.add(mention);
    const expanded = new Set(notes.flatMap((note) => note.expandedMacros));
    for (const [macro, ...body] of hasUnreadHeader ? notes.flatMap((note) => note.definedMacros) : [])
      if (!expanded.has(macro)) for (const word of body) all.add(word);
    return all;
  });
  const pastes = memoize(() => notes.flatMap((note) => note.pastes));
  return (name) => mentions().has(name) || (pastes().some((form) => form.test(name)) && isMadeOf(name, mentions()));
}

function isMadeOf(name: string, pieces: ReadonlySet<string>): boolean {
  const cuts = new Set([0]);
  for (const start of cuts) {
    for (let end = start + 1; end <= name.length; end++) if (pieces.has(name.slice(start, end))) cuts.add(end);
  }
  return cuts.has(name.length);
}
