// Widens a removal until it leaves nothing unused behind.

import type { Declarator, Entity, ParsedFile, SyntaxNode } from '../syntax/ast';
import type { Token } from '../syntax/tokens';
import { canRemoveDeclarator, canRemoveFunction } from './declarations';
import type { Orphan } from './keep-used';
import { isMarker, liesInChoice } from '../syntax/choices';
import { ALWAYS, implies } from '../syntax/conditions';
import {
  conditionOf,
  fileMentionsOf,
  identityOf,
  itemsByWord,
  localMentionsOf,
  type Mentions,
  someIsUnder,
  storeTo,
  Strength,
  type Use,
} from './mentions';
import { type Outline, outlineOf } from './outline';
import { Patch } from './patch';
import { Plan, type Surroundings } from './plan';
import { Rewriter } from './rewriter';
import { removalOf, removalOfInitializer } from './safety';
import type { Store, StoreOf } from '../syntax/store';
import { isStore, targetOf, variableOf } from './syntax';

/** A name that the removal touches, with the mentions that it has left. */
interface Usage extends Mentions {
  readonly entity: Entity;
  /** As they were before the removal. */
  readonly formerUses: Mentions['uses'];
  readonly losses: Use[];
  isRemoved: boolean;
}

/** The removal within one file. */
export class Cleanup {
  readonly plans = new Map<Outline, Plan>();
  private readonly usages = new Map<Entity | string, Usage>();
  private readonly changed = new Map<SyntaxNode, Plan>();
  private readonly suspects = new Set<Usage>();
  private readonly kept: ReadonlySet<Declarator | SyntaxNode>;
  private readonly keeping: ReadonlySet<SyntaxNode>;

  constructor(
    private readonly parsed: ParsedFile,
    private readonly storesTo: (entity: Entity) => readonly Store[] | undefined,
    kept: readonly Store[],
    private readonly surroundingsOf: (outline: Outline) => Surroundings,
  ) {
    this.keeping = new Set(kept.map(({ definition }) => definition));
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
    const untidy = new Set<Plan>();
    while (this.changed.size + untidy.size > 0) {
      // Only a whole function shows which of its statements are emptied. That costs more, so it waits for the rest.
      if (this.changed.size === 0) {
        for (const plan of untidy) this.noteLosses(plan.outline.definition, plan);
        untidy.clear();
      }
      for (const [node, plan] of this.changed) {
        this.noteLosses(node, plan);
        untidy.add(plan);
      }
      this.changed.clear();
      for (const usage of this.suspects) if (isUseless(usage)) this.tryToRemove(usage);
      this.suspects.clear();
    }
    const isGone = ({ entity, outline }: Orphan): boolean =>
      typeof identityOf(entity) !== 'string' && this.planOf(outline).removesDefinition;
    return [...this.usages.values()].flatMap(orphansOf).filter((orphan) => !isGone(orphan));
  }

  private planOf(outline: Outline): Plan {
    let plan = this.plans.get(outline);
    if (!plan) this.plans.set(outline, (plan = new Plan(outline, this.surroundingsOf(outline))));
    return plan;
  }

  /** Rewrites the node on trial, to see which mentions go. */
  private noteLosses(node: SyntaxNode, plan: Plan): void {
    const { outline } = plan;
    const trial = new Patch(outline);
    const rewriter = new Rewriter(plan, trial);
    rewriter.rewrite(node);
    for (const statement of rewriter.removed) plan.husks.add(statement);
    for (const { first, after } of trial.deleted) {
      for (let token = first; token < after; token++) {
        for (const entity of entitiesAt(outline, token)) this.weaken(entity, outline, token, undefined);
      }
    }
    // What stays of `y = x++` only sets `x`.
    for (const kept of rewriter.discarded) {
      const target = isStore(kept) ? variableOf(targetOf(kept)) : undefined;
      if (target?.entity)
        this.weaken(
          target.entity,
          outline,
          target.first,
          isStore(kept) && kept.operator === '=' ? Strength.Write : Strength.Update,
        );
    }
  }

  /** The token's use of the entity becomes a weaker one, or goes. */
  private weaken(entity: Entity, outline: Outline, token: number, strength: Strength | undefined): void {
    if (this.planOf(outline).removesDefinition && typeof identityOf(entity) !== 'string') return;
    const usage = this.usageOf(entity, outline);
    const text = outline.item.tokens[token];
    // Each alternative that shares the text has a loss of its own.
    const use = usage?.formerUses.get(text);
    if (!usage || !use) return;
    if (strength === undefined) usage.uses.delete(text);
    else if (usage.uses.has(text)) usage.uses.set(text, { ...use, strength });
    // Compilers count a store whose value is used as a read.
    const name = outline.names.get(token);
    const store = name && storeTo(outline, name);
    const lost = store && !outline.discardedRootOf(store) ? Strength.Read : use.strength;
    if (lost !== strength) usage.losses.push({ ...use, token, strength: lost });
    this.suspects.add(usage);
  }

  /** Undefined for a name of which no compiler says that it is unused. */
  private usageOf(mentioned: Entity, outline: Outline): Usage | undefined {
    const identity = identityOf(mentioned);
    const known = this.usages.get(identity);
    if (known) return known;
    const entity = (typeof identity === 'string' && this.parsed.scope.entity(identity)) || mentioned;
    const isExcused = ['used', 'cleanup'].some((attribute) => entity.attributes.has(attribute));
    if (entity.kind === 'enumerator' || isExcused || entity.inHeader) return undefined;
    const mentions = typeof identity === 'string' ? this.fileMentionsOf(entity) : localMentionsOf(entity, outline);
    const isExported = entity.kind !== 'typedef' && entity.storage === 'external';
    const isMarkedUnused = entity.attributes.has('unused');
    const { declarations } = mentions;
    if (
      declarations.length === 0 ||
      (isExported && !declarations.some(mayBeStatic)) ||
      (isMarkedUnused && !declarations.some(mayVary))
    )
      return undefined;
    // What excuses it in only some configurations still keeps it from going.
    mentions.isHidden ||= isExported || isMarkedUnused;
    const usage = { ...mentions, entity, formerUses: new Map(mentions.uses), losses: [], isRemoved: false };
    this.usages.set(identity, usage);
    return usage;
  }

  private fileMentionsOf(entity: Entity): Mentions {
    const mentions = fileMentionsOf(entity, itemsByWord(this.parsed)(entity.name));
    mentions.isHidden ||=
      this.parsed.scope.isMentionedElsewhere(entity.name) || this.parsed.scope.isMentionedInDeadText?.(entity.name) === true;
    return mentions;
  }

  private canRemoveFunction(entity: Entity, outline: Outline): boolean {
    if (!this.surroundingsOf(outline).tidies || this.keeping.has(outline.definition) || !canRemoveFunction(outline)) return false;
    // An alias names it in a string.
    return !this.parsed.items.some(({ item }) => item.text.includes(`"${entity.name}"`) && item !== outline.item);
  }

  /** The declarators and all the stores go, or nothing does. */
  private tryToRemove(usage: Usage): void {
    const declarations: StoreOf<'initializer'>[] = [];
    const functions: Plan[] = [];
    for (const { outline, declaration, declarator } of usage.declarations) {
      if (!declaration && this.canRemoveFunction(usage.entity, outline)) {
        functions.push(this.planOf(outline));
        continue;
      }
      if (!declaration || !canRemoveDeclarator(outline, declaration, declarator)) return;
      declarations.push({ kind: 'initializer', item: outline.item, definition: outline.definition, declaration, declarator });
    }
    const isPlanned = (store: Store): boolean => this.planOf(outlineOf(store.item, store.definition)).has(store);
    const initializers = declarations.filter((store) => store.declarator.initializer && !isPlanned(store));
    const stores = usage.uses.size > 0 ? (this.storesTo(usage.entity) ?? []) : [];
    const assignments = stores.filter((store) => store.kind === 'assignment' && !isPlanned(store));
    const targets = new Set(assignments.map(targetTokenOf));
    if ([...usage.uses.keys()].some((token) => !targets.has(token))) return;
    if ([...initializers, ...assignments].some((store) => this.kept.has(syntaxOf(store)))) return;
    if (initializers.some((store) => removalOfInitializer(store) !== 'safe')) return;
    if (assignments.some((store) => removalOf(store) !== 'safe')) return;

    usage.isRemoved = true;
    for (const plan of functions) {
      plan.removesDefinition = true;
      this.changed.set(plan.outline.definition, plan);
    }
    for (const store of [...initializers, ...assignments]) this.add(store);
    for (const { item, definition, declaration, declarator } of declarations) {
      const plan = this.planOf(outlineOf(item, definition));
      plan.declarators.add(declarator);
      this.changed.set(plan.touch(declaration), plan);
    }
  }
}

const syntaxOf = (store: Store): Declarator | SyntaxNode => (store.kind === 'initializer' ? store.declarator : store.node);

type Declared = Mentions['declarations'][number];

/** The declaration, or the function's head. */
function tokensOf({ outline: { item, definition }, declaration }: Declared): readonly Token[] {
  const after = declaration?.after ?? (definition.kind === 'function' ? definition.body.first : definition.after);
  return item.tokens.slice((declaration ?? definition).first, after);
}

const mayBeStatic = (declared: Declared): boolean => tokensOf(declared).some(({ text }) => text === 'static');

const mayVary = (declared: Declared): boolean =>
  liesInChoice(declared.outline.item.tokens, declared.declarator.nameToken) || tokensOf(declared).some(isMarker);

function isUseless({ entity, isRemoved, isHidden, uses }: Usage): boolean {
  const canGo = entity.kind !== 'parameter' && (entity.kind !== 'function' || entity.storage === 'internal');
  return canGo && !isRemoved && !isHidden && [...uses.values()].every(({ strength }) => strength !== Strength.Read);
}

/** One for each place that needs a new use, because some configuration would have a warning that it did not have. */
function orphansOf({ entity, isRemoved, uses, losses, declarations }: Usage): Orphan[] {
  const sure = [...uses.values()].filter(({ isDoubtful }) => !isDoubtful);
  const uncovered: Use[] = [];
  for (const loss of isRemoved ? [] : losses.toReversed()) {
    const condition = conditionOf(loss);
    const others = (loss.isDoubtful ? [...uses.values()] : sure).filter(({ strength }) => strength >= loss.strength);
    if (!uncovered.some((other) => implies(condition, conditionOf(other))) && !someIsUnder(condition, others))
      uncovered.push(loss);
  }
  // A block's name is used once after each of its declarations. A file's name is used where it was lost.
  const isLocal = typeof identityOf(entity) !== 'string';
  return (isLocal ? uncovered.slice(0, 1) : uncovered).flatMap(({ outline, token }) => {
    const own = declarations.filter((candidate) => candidate.outline === outline);
    const places = isLocal && entity.kind !== 'parameter' && own.length > 0 ? own : [own.at(0)];
    const knownUnder = isLocal
      ? [ALWAYS]
      : [{ outline, token }, ...declarations.map((each) => ({ ...each, token: each.declarator.nameToken }))].map(conditionOf);
    return places.map((declared) => ({
      entity,
      outline,
      lostAt: token,
      isOnlyLoss: uncovered.length === 1,
      declared,
      knownUnder,
    }));
  });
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
