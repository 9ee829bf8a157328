// Widens a removal until it leaves nothing unused behind.

import type { Declarator, Entity, Item, ParsedFile, SyntaxNode } from '../syntax/ast';
import type { Token } from '../syntax/tokens';
import { canRemoveDeclarator } from './declarations';
import type { Orphan } from './keep-used';
import { fileMentionsOf, identityOf, indexWords, localMentionsOf, type Mentions, storeTo } from './mentions';
import { type Outline, outlineOf } from './outline';
import { Patch } from './patch';
import { Plan } from './plan';
import { Rewriter } from './rewriter';
import { removalOf, removalOfInitializer } from './safety';
import type { Store, StoreOf } from '../syntax/store';
import { isStore, targetOf, variableOf } from './syntax';

/** A name that the removal touches, with the mentions that it has left. */
interface Usage extends Mentions {
  readonly entity: Entity;
  lostRead: boolean;
  lostSureRead: boolean;
  lastLoss?: { readonly outline: Outline; readonly token: number };
  isRemoved: boolean;
}

/** The removal within one file. */
export class Cleanup {
  readonly plans = new Map<Outline, Plan>();
  private readonly usages = new Map<Entity | string, Usage>();
  private readonly changed = new Map<SyntaxNode, Plan>();
  private readonly suspects = new Set<Usage>();
  private readonly kept: ReadonlySet<Declarator | SyntaxNode>;
  private itemsWith?: (word: string) => readonly Item[];

  constructor(
    private readonly parsed: ParsedFile,
    private readonly storesTo: (entity: Entity) => readonly Store[] | undefined,
    kept: readonly Store[],
  ) {
    this.kept = new Set(kept.map(syntaxOf));
  }

  add(store: Store): void {
    const plan = this.planOf(outlineOf(store.item, store.definition));
    if (plan.has(store)) return;
    this.changed.set(plan.add(store), plan);
    const usage = store.kind === 'initializer' && this.usageOf(store.declarator.entity, plan.outline);
    if (usage) this.suspects.add(usage);
  }

  /** Removes the variables that are no longer read, repeatedly. Gives the names that cannot go and need a new use. */
  finish(): Orphan[] {
    while (this.changed.size > 0) {
      for (const [node, plan] of this.changed) this.noteLosses(node, plan);
      this.changed.clear();
      for (const usage of this.suspects) if (isUseless(usage)) this.tryToRemove(usage);
      this.suspects.clear();
    }
    return [...this.usages.values()].flatMap((usage) => {
      if (!usage.lastLoss || !needsUse(usage)) return [];
      const { outline, token } = usage.lastLoss;
      const declared = usage.declarations.find((candidate) => candidate.outline === outline);
      return [{ entity: usage.entity, outline, lostAt: token, declared }];
    });
  }

  private planOf(outline: Outline): Plan {
    let plan = this.plans.get(outline);
    if (!plan) this.plans.set(outline, (plan = new Plan(outline)));
    return plan;
  }

  /** Rewrites the node on trial, to see which mentions go. */
  private noteLosses(node: SyntaxNode, plan: Plan): void {
    const { outline } = plan;
    const trial = new Patch(outline);
    const rewriter = new Rewriter(plan, trial);
    rewriter.rewrite(node);
    for (const { first, after } of trial.deleted) {
      for (let token = first; token < after; token++) {
        for (const entity of entitiesAt(outline, token))
          this.lose(entity, outline, token)?.writes.delete(outline.item.tokens[token]);
      }
    }
    // What stays of `y = x++` only sets `x`.
    for (const kept of rewriter.discarded) {
      const target = isStore(kept) ? variableOf(targetOf(kept)) : undefined;
      if (target?.entity) this.lose(target.entity, outline, target.first)?.writes.add(outline.item.tokens[target.first]);
    }
  }

  /** The token reads the entity no more. */
  private lose(entity: Entity, outline: Outline, token: number): Usage | undefined {
    const usage = this.usageOf(entity, outline);
    if (!usage) return undefined;
    if (usage.reads.delete(outline.item.tokens[token])) usage.lostRead = true;
    if (usage.sureReads.delete(outline.item.tokens[token])) usage.lostSureRead = true;
    // Compilers count a store whose value is used as a read.
    const name = outline.names.get(token);
    const store = name && storeTo(outline, name);
    if (store && !outline.discardedRootOf(store)) usage.lostRead = true;
    usage.lastLoss = { outline, token };
    this.suspects.add(usage);
    return usage;
  }

  /** Undefined for a name of which no compiler says that it is unused. */
  private usageOf(mentioned: Entity, outline: Outline): Usage | undefined {
    const identity = identityOf(mentioned);
    const known = this.usages.get(identity);
    if (known) return known;
    const entity = (typeof identity === 'string' && this.parsed.scope.entity(identity)) || mentioned;
    const isExported = entity.kind !== 'typedef' && entity.storage === 'external';
    const isExcused = ['unused', 'maybe_unused', 'used', 'cleanup'].some((attribute) => entity.attributes.has(attribute));
    if (entity.kind === 'enumerator' || isExported || isExcused || entity.inHeader) return undefined;
    const mentions = typeof identity === 'string' ? this.fileMentionsOf(entity) : localMentionsOf(entity, outline);
    if (mentions.declarations.length === 0) return undefined;
    const usage = { ...mentions, entity, lostRead: false, lostSureRead: false, isRemoved: false };
    this.usages.set(identity, usage);
    return usage;
  }

  private fileMentionsOf(entity: Entity): Mentions {
    this.itemsWith ??= indexWords(this.parsed.items.map(({ item }) => item));
    const mentions = fileMentionsOf(entity, this.itemsWith(entity.name));
    mentions.isHidden ||= this.parsed.scope.isMentionedElsewhere(entity.name);
    return mentions;
  }

  /** The declarators and all the stores go, or nothing does. */
  private tryToRemove(usage: Usage): void {
    const declarations: StoreOf<'initializer'>[] = [];
    for (const { outline, declaration, declarator } of usage.declarations) {
      if (!declaration || !canRemoveDeclarator(outline, declaration, declarator)) return;
      declarations.push({ kind: 'initializer', item: outline.item, definition: outline.definition, declaration, declarator });
    }
    const isPlanned = (store: Store): boolean => this.planOf(outlineOf(store.item, store.definition)).has(store);
    const initializers = declarations.filter((store) => store.declarator.initializer && !isPlanned(store));
    const stores = usage.writes.size > 0 ? (this.storesTo(usage.entity) ?? []) : [];
    const assignments = stores.filter((store) => store.kind === 'assignment' && !isPlanned(store));
    const targets = new Set(assignments.map(targetTokenOf));
    if ([...usage.writes].some((token) => !targets.has(token))) return;
    if ([...initializers, ...assignments].some((store) => this.kept.has(syntaxOf(store)))) return;
    if (initializers.some((store) => removalOfInitializer(store) !== 'safe')) return;
    if (assignments.some((store) => removalOf(store) !== 'safe')) return;

    usage.isRemoved = true;
    for (const store of [...initializers, ...assignments]) this.add(store);
    for (const { item, definition, declaration, declarator } of declarations) {
      const plan = this.planOf(outlineOf(item, definition));
      plan.declarators.add(declarator);
      this.changed.set(plan.touch(declaration), plan);
    }
  }
}

const syntaxOf = (store: Store): Declarator | SyntaxNode => (store.kind === 'initializer' ? store.declarator : store.node);

function isUseless({ entity, isRemoved, isHidden, reads }: Usage): boolean {
  const canGo = entity.kind === 'variable' || entity.kind === 'typedef';
  return canGo && !isRemoved && !isHidden && reads.size === 0;
}

/** Some configuration would have a warning about it that it did not have. */
function needsUse({ isRemoved, reads, sureReads, writes, lostRead, lostSureRead }: Usage): boolean {
  if (isRemoved || sureReads.size > 0) return false;
  return reads.size > 0 ? lostSureRead : lostRead || writes.size === 0;
}

/** What a token mentions. The tree does not resolve type names, so it may be any local one with that name. */
function entitiesAt(outline: Outline, token: number): Entity[] {
  const name = outline.names.get(token);
  if (name) return name.entity ? [name.entity] : [];
  if (outline.definition.kind !== 'function') return [];
  const namesakes = outline.declared.get(outline.item.tokens[token].text) ?? [];
  return namesakes.map(({ declarator }) => declarator.entity).filter((entity) => entity.kind === 'typedef');
}

function targetTokenOf(store: Store): Token | undefined {
  const name = store.kind === 'assignment' && isStore(store.node) ? variableOf(targetOf(store.node)) : undefined;
  return name && store.item.tokens[name.first];
}
