// What an expression such as `*p` or `a[i]` leads to.

import { done } from '../../base/work';
import type { Procedure } from '../../graph/flow-graph';
import type { Mention } from '../../graph/trail';
import type { TranslatedFile, Translation } from '../../languages/language';
import { proceduresAt, VisibleVariables } from '../locations';
import { code, plain } from '../markdown';
import { MemoryWords, sentence } from '../memory-words';
import { shifted, touches } from '../text';
import type { LinkTo, Section } from './section';

export const wordsOf = (translation: Translation, procedure: Procedure, linkTo: LinkTo): MemoryWords =>
  new MemoryWords(translation, procedure, {
    code,
    prose: plain,
    line: (location) => `[line ${location.line}](<${linkTo(location)}>)`,
  });

/** Says which variable the other sections are about. */
export const target: Section = ({ snapshot: { translation }, procedure, occurrence, variable, linkTo }) => {
  const words = wordsOf(translation, procedure, linkTo);
  const mention = words.mentionAt(occurrence.span);
  if (!mention) return done([]);
  const escaping = mention.objects.find(({ escape }) => escape);
  if (escaping) return done([`It is tracked only until its address is taken, because ${words.whyEscaped(escaping)}.`]);
  if (!mention.isIndirect) return done([]);
  const name = new VisibleVariables(translation, procedure, occurrence.span.start).nameOf(variable);
  if (mention.isWhole) return done([`${code(mention.name)} is ${code(name)}.`]);
  const [object] = mention.objects;
  const whole = object.kind === 'variable' && !name.includes('.<') ? code(name) : words.nameOf(object);
  return done([`${code(mention.name)} lies in ${whole}. That is followed as one value, and the rest is about all of it.`]);
};

export interface PlacedMention {
  readonly procedure: Procedure;
  readonly offset: number;
  readonly mention: Mention;
}

/** The narrowest expression with an index or a pointer at a cursor. */
export function indirectMentionAt(translation: Translation, file: TranslatedFile, at: number): PlacedMention | undefined {
  const cursor = { start: at, end: at };
  const width = ({ mention: { span } }: PlacedMention): number => span.end - span.start;
  return proceduresAt(file, cursor)
    .flatMap(({ procedure, offset }) =>
      (translation.trailOf?.(procedure)?.mentions ?? [])
        .filter(({ span, isIndirect }) => isIndirect && touches(shifted(span, offset), cursor))
        .map((mention) => ({ procedure, offset, mention })),
    )
    .sort((a, b) => width(a) - width(b))
    .at(0);
}

/** For one that is no single variable of the graph. */
export function describeMention(translation: Translation, { procedure, mention }: PlacedMention, linkTo: LinkTo): string[] {
  const words = wordsOf(translation, procedure, linkTo);
  const places = [...mention.objects.map((object) => words.nameOf(object)), ...(mention.isOpen ? ['unknown memory'] : [])];
  const where = places.length === 0 ? 'nothing: its pointer is null or not set' : places.join(' or in ');
  return [`${code(mention.name)} lies in ${where}.`, ...words.whyNotFollowed(mention).map(sentence)];
}
