// What an expression such as `*p` or `a[i]` leads to.

import { done } from '../../base/work';
import type { Mention } from '../../graph/trail';
import { VisibleVariables } from '../locations';
import { code } from '../markdown';
import { MemoryWords, sentence } from '../memory-words';
import type { Section } from './section';

/** Says which variable the other sections are about. */
export const target: Section = ({ snapshot: { translation }, procedure, occurrence, variable, style }) => {
  const words = new MemoryWords(translation, procedure, style);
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

/** For one that is no single variable of the graph. `isExplained` where the verdict has said why it is not followed. */
export function describeMention(words: MemoryWords, mention: Mention, isExplained: boolean): string[] {
  const { name, objects, isOpen } = mention;
  // That `p->x` lies in what `p` points to is no news.
  const isEvident = objects.every((object) => object.kind === 'pointee' && name.split(/\W+/).includes(object.name));
  const places = objects.map((object) => words.nameOf(object)).join(' or in ');
  const where = isEvident ? [] : [`${code(name)} ${isOpen ? 'may lie' : 'lies'} in ${places}.`];
  if (objects.length === 0 && !isOpen) return [`${code(name)} lies in nothing: its pointer is null or not set.`];
  return isExplained ? where : [...where, ...words.whyNotFollowed({ objects: isEvident ? [] : objects, isOpen }).map(sentence)];
}
