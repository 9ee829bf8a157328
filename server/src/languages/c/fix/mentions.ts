// Where a name is declared, read and written.

import { memoize } from '../../../base/memo';
import type { Declaration, Entity, Expression, ExpressionOf, FunctionDefinition, Item } from '../syntax/ast';
import type { Token } from '../syntax/tokens';
import { textOf } from './item-text';
import { type Declared, type Outline, outlineOf } from './outline';
import { holds, isStore, type StoreNode, targetOf, variableOf } from './syntax';

export interface Mentions {
  readonly declarations: (Declared & { readonly outline: Outline })[];
  readonly reads: Set<Token>;
  /** Those of the reads that every configuration with the declaration has. */
  readonly sureReads: Set<Token>;
  /** Targets of stores that compilers do not count as a use. */
  readonly writes: Set<Token>;
  /** Code that is compiled out, or that is not understood, may mention it too. */
  isHidden: boolean;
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
export function indexWords(items: readonly Item[]): (word: string) => readonly Item[] {
  const index = new Map<string, Item[]>();
  const opaque = items.filter((item) => hiddenNamesOf(item) === 'all');
  for (const item of items) {
    const hidden = hiddenNamesOf(item);
    const words = new Set(hidden === 'all' ? [] : hidden);
    for (const token of item.tokens) if (token.kind === 'identifier') words.add(token.text);
    for (const word of words) append(index, word, item);
  }
  return (word) => [...new Set([...(index.get(word) ?? []), ...opaque])];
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
  return { declarations: [], reads: new Set(), sureReads: new Set(), writes: new Set(), isHidden: false };
}

function collect(mentions: Mentions, entity: Entity, outline: Outline): void {
  const { tokens } = outline.item;
  const { resolved, loose } = nameIndexOf(outline);
  for (const declared of outline.declared.get(entity.name) ?? []) {
    if (identityOf(declared.declarator.entity) === identityOf(entity)) mentions.declarations.push({ ...declared, outline });
  }
  const addRead = (token: number): void => {
    mentions.reads.add(tokens[token]);
    if (isInEveryConfiguration(mentions, outline, token)) mentions.sureReads.add(tokens[token]);
  };
  for (const name of resolved.get(identityOf(entity)) ?? []) {
    const store = storeTo(outline, name);
    if (store && (store.operator === '=' || outline.discardedRootOf(store))) mentions.writes.add(tokens[name.first]);
    else addRead(name.first);
  }
  if (entity.kind === 'typedef') loose.get(entity.name)?.forEach(addRead);
  else mentions.isHidden ||= loose.has(entity.name);
}

function isInEveryConfiguration({ declarations }: Mentions, outline: Outline, token: number): boolean {
  const text = textOf(outline.item);
  const home = declarations.at(0);
  if (outline.item.conditions.some((condition) => !home?.outline.item.conditions.includes(condition))) return false;
  // A macro such as `assert` may drop its argument.
  const name = outline.names.get(token);
  if (text.variationAt(token, 'macro') || (name && outline.isFrozen(name))) return false;
  const group = text.variationAt(token, 'conditional');
  return !group || (home?.outline === outline && holds(group, home.declarator.nameToken));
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
    if (name?.entity) append(index.resolved, identityOf(name.entity), name);
    else if (isWord) append(index.loose, tokens[token].text, token);
  }
  return index;
}

function hides(item: Item, name: string): boolean {
  const hidden = hiddenNamesOf(item);
  return hidden === 'all' || hidden.has(name);
}

const hiddenNamesOf = memoize((item: Item): ReadonlySet<string> | 'all' => {
  const inPragmas = item.tokens.flatMap((token) => token.words?.map((word) => word.text) ?? []);
  const inVariations = item.variations.flatMap((variation) => [...variation.names]);
  const namesAnything = item.variations.some((variation) => variation.namesAnything);
  return namesAnything ? 'all' : new Set([...item.droppedNames, ...inPragmas, ...inVariations]);
});

function append<Key, Value>(map: Map<Key, Value[]>, key: Key, value: Value): void {
  const values = map.get(key);
  if (values) values.push(value);
  else map.set(key, [value]);
}
