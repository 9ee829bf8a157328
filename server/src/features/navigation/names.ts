import type { Declared, Mention, Structure } from '../../languages/structure';
import { touches } from '../text';

export const mentionAt = ({ mentions }: Structure, offset: number): Mention | undefined =>
  mentions.find(({ span }) => touches(span, { start: offset, end: offset }));

/** All the mentions of what is named at an offset, with its declaration. */
export function referencesAt(structure: Structure, offset: number): Mention[] {
  const wanted = mentionAt(structure, offset)?.declared;
  return structure.mentions.filter(({ declared }) => declared === wanted);
}

export const parametersOf = ({ members }: Declared): string[] =>
  members.filter(({ kind }) => kind === 'parameter').map(({ name }) => name);

/** What is shown beside a name. */
export const detailOf = (declared: Declared): string =>
  declared.kind === 'procedure' ? `(${parametersOf(declared).join(', ')})` : declared.kind;
