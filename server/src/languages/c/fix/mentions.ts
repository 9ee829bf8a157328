// Where a name is declared, read and written.

import { groupBy, obtain } from '../../../base/collections';
import { memoize } from '../../../base/memo';
import type { Declaration, Entity, Expression, ExpressionOf, FunctionDefinition, Item, ParsedFile } from '../syntax/ast';
import { opensChoice, rangesOfChoice } from '../syntax/choices';
import { ALWAYS, conjoin, excludes, implies, type Condition } from '../syntax/conditions';
import type { Token, TokenRange } from '../syntax/tokens';
import { textOf } from './item-text';
import { type Declared, type Outline, outlineOf } from './outline';
import { isStore, type StoreNode, targetOf, variableOf } from './syntax';

export interface Mentions {
  readonly declarations: (Declared & { readonly outline: Outline })[];
  /** By token, which is shared by the alternatives that hoisting has made of one text. */
  readonly uses: Map<Token, Use>;
  /** Text that gives no token, or that is not understood, may mention it too. */
  isHidden: boolean;
}

/** Compilers count the stronger ones as a use where they do not count the weaker ones. */
export const enum Strength {
  /** The target of `=`. */
  Write,
  /** The target of `+=` or `++`. */
  Update,
  Read,
}

export interface Use {
  readonly outline: Outline;
  readonly token: number;
  readonly strength: Strength;
  /** It is an argument of what may be a macro, such as `assert`, which may drop it. */
  readonly isDoubtful: boolean;
}

/** The tokens of a definition that are names. */
interface NameIndex {
  readonly resolved: Map<Entity | string, ExpressionOf<'name'>[]>;
  /** Words outside expressions: type names, and whatever the tree leaves out. */
  readonly loose: Map<string, number[]>;
}

const STARTS_OTHER_NAME_SPACE = new Set(['.', '->', 'goto', 'struct', 'union', 'enum']);

/** Equal for all mentions of one thing. */
export function identityOf(entity: Entity): Entity | string {
  const hasLinkage = entity.kind !== 'typedef' && (entity.storage === 'internal' || entity.storage === 'external');
  return hasLinkage ? entity.name : entity;
}

/** Of a name that a block declares. */
export function localMentionsOf(entity: Entity, outline: Outline): Mentions {
  const mentions = noMentions();
  mentions.isHidden = hides(outline.item, entity.name);
  collect(mentions, entity, outline);
  return mentions;
}

/** Of a file-scope name, in the items that have the word. */
export function fileMentionsOf(entity: Entity, items: readonly Item[]): Mentions {
  const mentions = noMentions();
  for (const item of items) {
    mentions.isHidden ||= hides(item, entity.name);
    for (const definition of item.definitions) {
      if (definition.kind === 'unparsed') mentions.isHidden = true;
      else collect(mentions, entity, outlineOf(item, definition));
    }
  }
  return mentions;
}

/** Finds the items that may mention a word. */
export const itemsByWord = memoize(({ items }: ParsedFile) => indexWords(items.map(({ item }) => item)));

function indexWords(items: readonly Item[]): (word: string) => readonly Item[] {
  const index = new Map<string, Item[]>();
  for (const item of items) {
    const words = new Set(hiddenNamesOf(item));
    for (const token of item.tokens) if (token.kind === 'identifier') words.add(token.text);
    for (const word of words) obtain(index, word, () => []).push(item);
  }
  return (word) => index.get(word) ?? [];
}

/** The store that a name is the target of. */
export function storeTo(outline: Outline, name: ExpressionOf<'name'>): StoreNode | undefined {
  let place: Expression = name;
  for (let parent = outline.parentOf(place); parent; parent = outline.parentOf(place)) {
    if (isStore(parent)) return targetOf(parent) === place ? parent : undefined;
    if ((parent.kind !== 'parenthesized' && parent.kind !== 'member' && parent.kind !== 'index') || variableOf(parent) !== name)
      break;
    place = parent;
  }
  return undefined;
}

function noMentions(): Mentions {
  return { declarations: [], uses: new Map(), isHidden: false };
}

function collect(mentions: Mentions, entity: Entity, outline: Outline): void {
  const { tokens } = outline.item;
  const { resolved, loose } = nameIndexOf(outline);
  for (const declared of outline.declared.get(entity.name) ?? []) {
    if (identityOf(declared.declarator.entity) === identityOf(entity)) mentions.declarations.push({ ...declared, outline });
  }
  const add = (token: number, strength: Strength, isDoubtful: boolean): void => {
    if (strength >= (mentions.uses.get(tokens[token])?.strength ?? strength))
      mentions.uses.set(tokens[token], { outline, token, strength, isDoubtful });
  };
  for (const name of resolved.get(identityOf(entity)) ?? []) {
    const store = storeTo(outline, name);
    const isWrite = store?.operator === '=';
    const strength = isWrite ? Strength.Write : store && outline.discardedRootOf(store) ? Strength.Update : Strength.Read;
    add(name.first, strength, outline.isFrozen(name));
  }
  if (entity.kind !== 'typedef') mentions.isHidden ||= loose.has(entity.name);
  else for (const token of loose.get(entity.name) ?? []) add(token, Strength.Read, false);
}

/** The configurations that have the use. */
export function conditionOf({ outline: { item, definition }, token }: Pick<Use, 'outline' | 'token'>): Condition {
  return conjoin(item.conditions[item.definitions.indexOf(definition)], textOf(item).conditionAt(token));
}

/** Whether every configuration that meets the condition has one of the uses. */
export function someIsUnder(condition: Condition, uses: readonly Use[]): boolean {
  if (uses.some((use) => implies(condition, conditionOf(use)))) return true;
  return [...groupBy(uses, ({ outline }) => outline)].some(([{ item, definition, names }, own]) => {
    const tokens = new Set(own.map(({ token }) => item.tokens[token]));
    // Text that alternatives share may name another variable in each.
    const meaningAt = (token: number): Entity | string | undefined => {
      const entity = names.get(token)?.entity;
      return entity && identityOf(entity);
    };
    const holdsOne = ({ first, after }: TokenRange): boolean => {
      for (let index = first; index < after; index++) {
        if (tokens.has(item.tokens[index]) && meaningAt(index) === meaningAt(own[0].token)) return true;
        if (!opensChoice(item.tokens[index])) continue;
        const ranges = rangesOfChoice(item.tokens, index);
        if (ranges.every((range) => excludes(item.tokens[range.first - 1].condition ?? ALWAYS, condition) || holdsOne(range)))
          return true;
        index = ranges[ranges.length - 1].after;
      }
      return false;
    };
    return implies(condition, item.conditions[item.definitions.indexOf(definition)]) && holdsOne(definition);
  });
}

const nameIndexOf = memoize((outline: Outline) => indexNames(outline, outline.definition));

function indexNames(outline: Outline, { first, after }: FunctionDefinition | Declaration): NameIndex {
  const { tokens } = outline.item;
  const index: NameIndex = { resolved: new Map(), loose: new Map() };
  const declaring = new Set([...outline.declared.values()].flat().map(({ declarator }) => declarator.nameToken));
  for (let token = first; token < after; token++) {
    const name = outline.names.get(token);
    const isWord =
      tokens[token].kind === 'identifier' && !declaring.has(token) && !STARTS_OTHER_NAME_SPACE.has(tokens[token - 1]?.text);
    if (name?.entity) obtain(index.resolved, identityOf(name.entity), () => []).push(name);
    else if (isWord) obtain(index.loose, tokens[token].text, () => []).push(token);
  }
  return index;
}

const hides = (item: Item, name: string): boolean => hiddenNamesOf(item).has(name);

const hiddenNamesOf = memoize(({ tokens, unusedWords, ambiguousNames }: Item): ReadonlySet<string> => {
  const inPragmas = tokens.flatMap((token) => token.words ?? []);
  return new Set([...ambiguousNames, ...[...unusedWords, ...inPragmas].map(({ text }) => text)]);
});
