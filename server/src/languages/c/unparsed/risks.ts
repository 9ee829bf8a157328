// What the text of another configuration may add to a declaration.

import { memoize } from '../../../base/memo';
import { ASM_KEYWORDS, THREAD_KEYWORDS, VOLATILE_KEYWORDS } from '../syntax/keywords';
import { words } from '../../../base/words';
import type { OtherText } from './other-text';

/** Tells of a word whether it may name a volatile or otherwise risky type. One that stands as a type may also be undeclared. */
export type TypeJudge = (name: string, standsAsType: boolean) => boolean;

/** It may make a type volatile, atomic, a union or an array. */
export function mayChangeType(text: OtherText, isRiskyType: TypeJudge): boolean {
  if (text.namesAnything || text.hasSquareBrackets) return true;
  for (const name of text.names) {
    if (VOLATILE_KEYWORDS.has(name) || name === 'union') return true;
    if (isRiskyType(name, text.typeNames.has(name) && !POINTER_SIZES.has(name))) return true;
  }
  return false;
}

/** It may give a variable another storage, or an attribute that makes its value matter. */
export function mayChangeStorage(text: OtherText): boolean {
  for (const name of text.names) if (STORAGE_WORDS.has(name) || THREAD_KEYWORDS.has(name)) return true;
  return restrictingAttributes(text).length > 0;
}

/** The attributes in it that forbid a finding or a fix. One text may declare thousands of names, so they are found once. */
export const restrictingAttributes = memoize(findRestrictingAttributes);

function findRestrictingAttributes({ names, hasSquareBrackets }: OtherText): readonly string[] {
  const hasAttributes = hasSquareBrackets || names.has('__attribute__') || names.has('__attribute') || names.has('__declspec');
  const attributes: string[] = [];
  for (const name of names) {
    if (ASM_KEYWORDS.has(name)) attributes.push('asm');
    else if (hasAttributes && RESTRICTING.has(attributeName(name))) attributes.push(attributeName(name));
  }
  return attributes;
}

/** The one name for an attribute that has several spellings. */
export function attributeName(spelling: string): string {
  const name = spelling.replace(/^__(.+)__$/, '$1');
  return SYNONYMS.get(name) ?? name;
}

const STORAGE_WORDS = words('static extern typedef thread_local');
const RESTRICTING = words(`warn_unused_result nonnull weak weakref ifunc cleanup used unused section alias constructor destructor
  returns_twice`);
const SYNONYMS = new Map([
  ['_Noreturn', 'noreturn'],
  ['nodiscard', 'warn_unused_result'],
  ['maybe_unused', 'unused'],
]);

/** Qualifiers of 16-bit compilers, which portable headers still mention. */
const POINTER_SIZES = words('far near huge');
