// Removing declarators and initialisers from a declaration.

import { mentionsSuppression } from '../../language';
import type { Declaration, Declarator } from '../syntax/ast';
import { hasEffects } from '../syntax/effects';
import type { TokenRange } from '../syntax/tokens';
import { withoutComments } from '../syntax/comments';
import { textOf } from './item-text';
import { asStatements, type Leftover } from './leftovers';
import type { Outline } from './outline';
import { canReplace, Patch, type Piece } from './patch';

/** What becomes of one declarator. */
export interface Fate {
  readonly declarator: Declarator;
  readonly goes: boolean;
  /** What stays of its initialiser, where that goes. */
  readonly leftovers?: readonly Leftover[];
}

const NEEDS_DECLARATOR = new Set([
  'static',
  'typedef',
  'const',
  'volatile',
  'register',
  'auto',
  '_Thread_local',
  'thread_local',
  '__thread',
]);

/** Whether the declarator can go, whichever of its neighbours go too. Its initialiser is not looked at. */
export function canRemoveDeclarator(outline: Outline, declaration: Declaration, declarator: Declarator): boolean {
  const { item } = outline;
  const { entity } = declarator;
  const variesMuch = entity.varies && (entity.storage !== 'automatic' || entity.type.volatile);
  if (declarator.isExtern || variesMuch || entity.inHeader || entity.attributes.size > 0 || outline.isFrozen(declaration))
    return false;
  if ([...declaration.lengths, ...declarator.lengths].some((length) => hasEffects(length))) return false;
  if (textOf(item).followsEmptyMacro(declaration.first)) return false;
  if (textOf(item).hasDirective(textOf(item).spanOf(declaration)) || !isSeparated(outline, declaration, declarator)) return false;
  const definition = keptTypeOf(outline, declaration);
  if (!definition) return false;
  const trial = new Patch(outline);
  trial.replace(specifiersOf(declaration), definition);
  trial.replace(withoutInitializer(declarator), []);
  trial.replace({ first: declarator.after, after: declarator.after + 1 }, []);
  return trial.isValid && !textOf(item).hasDirective(textOf(item).gapBefore(declarator.after));
}

/** Whether the text of a function can go. An attribute, such as `constructor`, may be a use of its own. */
export function canRemoveFunction(outline: Outline): boolean {
  const { item, definition } = outline;
  if (definition.kind !== 'function' || item.definitions.length > 1 || definition.otherHeads.length > 0) return false;
  const { entity } = definition.declarator;
  const text = textOf(item);
  if (entity.varies || entity.attributes.size > 0 || outline.hasUnreadCode || text.followsEmptyMacro(definition.first))
    return false;
  const isPlain = item.tokens[definition.after - 1].origin === 'source' && !mentionsSuppression(item.text);
  // What a dropped argument names could lose its last use unseen.
  return isPlain && item.unusedWords.length === 0 && canReplace(outline, definition, []);
}

/** Whether statements can stand in place of the initialiser, with the later declarators in a declaration of their own. */
export function canSplitAfter(outline: Outline, declaration: Declaration, declarator: Declarator): boolean {
  const text = textOf(outline.item);
  const holder = outline.parentOf(declaration)?.kind;
  if ((holder !== 'block' && holder !== 'alternative') || text.mayBeBody(declaration.first) || declaration.definesType)
    return false;
  if (!isSeparated(outline, declaration, declarator) || text.hasDirective(text.spanOf(declaration))) return false;
  if (declarator === declaration.declarators.at(-1)) return true;
  const specifiers = specifiersOf(declaration);
  if (declaration.lengths.length > 0 || !text.isWritten(specifiers) || text.followsEmptyMacro(declaration.first)) return false;
  return !outline.item.tokens.slice(specifiers.first, specifiers.after).some((token) => outline.declared.has(token.text));
}

/** At least one declarator stays, and no initialiser leaves anything behind. */
export function shorten(patch: Patch, fates: readonly Fate[]): void {
  patch.removeFromList(
    fates.map((fate) => fate.declarator),
    (index) => fates[index].goes,
  );
  for (const { declarator, goes, leftovers } of fates) {
    if (leftovers && !goes) patch.replace(declarator, [withoutInitializer(declarator)]);
  }
}

/** The declarators that stay and the effects of the initialisers that go, in their order, as declarations and statements. */
export function split(outline: Outline, declaration: Declaration, fates: readonly Fate[]): Piece[] {
  const text = textOf(outline.item);
  const separator = text.separatorAt(declaration.first);
  const specifiers = specifiersOf(declaration);
  const parts: Piece[][] = [];
  let open: Piece[] | undefined;
  for (const { declarator, goes, leftovers } of fates) {
    if (!goes) {
      const kept = leftovers ? withoutInitializer(declarator) : declarator;
      if (open) open.splice(-1, 0, ', ', kept);
      else if (parts.length > 0) parts.push((open = [withoutComments(text.slice(text.spanOf(specifiers))), ' ', kept, ';']));
      else parts.push((open = [specifiers, kept.first === specifiers.after ? '' : ' ', kept, ';']));
    }
    if (leftovers?.length) {
      parts.push(asStatements(text, leftovers, separator));
      open = undefined;
    }
  }
  return parts.flatMap((part, index) => (index === 0 ? part : [separator, ...part]));
}

/** The struct, union or enum that stays where all declarators go. Undefined where it cannot stand alone. */
export function keptTypeOf({ item: { tokens } }: Outline, declaration: Declaration): TokenRange[] | undefined {
  if (!declaration.definesType) return [];
  let { first, after } = specifiersOf(declaration);
  while (NEEDS_DECLARATOR.has(tokens[first].text)) first++;
  while (NEEDS_DECLARATOR.has(tokens[after - 1].text)) after--;
  const words = tokens.slice(first, after).map((token) => token.text);
  if (!['struct', 'union', 'enum'].includes(words[0])) return undefined;
  if (words.length === 2) return [{ first, after }];
  if (words.at(-1) !== '}') return undefined;
  if (words[0] === 'enum' || words[2] === '{') return [{ first, after }];
  return words.lastIndexOf('{') === 1 ? [] : undefined;
}

export function withoutInitializer({ first, after, initializer }: Declarator): TokenRange {
  return { first, after: initializer ? initializer.first - 1 : after };
}

export function specifiersOf({ first, declarators }: Declaration): TokenRange {
  return { first, after: declarators[0].first };
}

/** Only commas, written in plain code, lie between it and its neighbours. */
function isSeparated({ item: { tokens } }: Outline, declaration: Declaration, declarator: Declarator): boolean {
  const isPlain = (token: number, expected: string): boolean =>
    tokens[token].origin === 'source' && tokens[token].text === expected;
  const isOpened = declarator === declaration.declarators[0] || isPlain(declarator.first - 1, ',');
  return isOpened && isPlain(declarator.after, declarator === declaration.declarators.at(-1) ? ';' : ',');
}
