import { memoize } from '../../../base/memo';
import type { Span } from '../../../graph/flow-graph';
import { sameElements } from '../../../base/collections';
import type { OtherText } from '../unparsed/other-text';

const NO_PASTES: readonly RegExp[] = [];

/** What a chunk tells about the file, apart from its item. Spans count from the start of the chunk. */
export class Notes {
  readonly mentions = new Set<string>();
  /** `isCompiled` is false where only another configuration includes it. */
  readonly missingHeaders: { readonly name: string; readonly span: Span; readonly isCompiled: boolean }[] = [];
  readonly refusals: { readonly message: string; readonly span: Span }[] = [];
  /** Code that is not parsed here may use any name. */
  mentionsAnything = false;
  /** The forms of the names that its macros may paste together, out of what is mentioned here or in other notes. */
  pastes: readonly RegExp[] = NO_PASTES;
  /** Those of the mentioned texts; see `OtherText.possibleMacros`. */
  possibleMacros: Set<string> | undefined = undefined;
  /** The document's text of another configuration uses a name that only a missing header can explain. */
  mayUseMissingMacro = false;

  get isEmpty(): boolean {
    const count = this.mentions.size + this.missingHeaders.length + this.refusals.length;
    return count === 0 && !this.mentionsAnything && !this.mayUseMissingMacro;
  }

  mentionsSameAs(other: Notes): boolean {
    return (
      this === other ||
      (this.mentionsAnything === other.mentionsAnything &&
        this.pastes === other.pastes &&
        sameElements([...this.mentions], [...other.mentions], Object.is))
    );
  }

  mention(names: Iterable<string>): void {
    for (const name of names) this.mentions.add(name);
  }

  mentionText(text: OtherText): void {
    this.mention(text.names);
    this.mentionsAnything ||= text.namesAnything;
    for (const name of text.possibleMacros ?? []) (this.possibleMacros ??= new Set()).add(name);
  }
}

/** Tells whether code that is not parsed may use a name. */
export function mentionFinder(notes: readonly Notes[]): (name: string) => boolean {
  if (notes.some((note) => note.mentionsAnything)) return () => true;
  const mentions = memoize(() => {
    const all = new Set<string>();
    for (const note of notes) for (const mention of note.mentions) all.add(mention);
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
