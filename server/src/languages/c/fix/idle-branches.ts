// The branches that would go with their stores, and whose stores nothing outside them needs.

import { memoize } from '../../../base/memo';
import type { Span } from '../../../graph/flow-graph';
import type { IdleBranch, StoreVerdict } from '../../../graph/source-facts';
import type { Definition } from '../../../ir/ir';
import { isScalar } from '../../../ir/types';
import type { Declarator, Entity, Expression, Item, Statement, SyntaxNode } from '../syntax/ast';
import { childrenOf } from '../syntax/children';
import { covers, spanOf, tokenAt, withoutParentheses } from '../syntax/queries';
import type { Store } from '../syntax/store';
import { Husks } from './husks';
import { localMentionsOf, Strength } from './mentions';
import { outlineOf } from './outline';
import { hasLastingEffects, purityIn } from './purity';
import { removalOf } from './safety';
import { commaOperandsOf, isExpression, isStore, targetOf } from './syntax';

type StoresOfSites = readonly (readonly Store[] | undefined)[];

/** The outermost ones, in one definition. */
export function idleBranchesIn(ir: Definition, stores: StoresOfSites, verdictOn: StoreVerdict): IdleBranch[] {
  const [some] = stores.find((copies) => copies !== undefined) ?? [];
  if (!some) return [];
  const found: IdleBranch[] = [];
  const pending: SyntaxNode[] = [some.definition];
  for (let node = pending.pop(); node; node = pending.pop()) {
    const branch = isBranch(node) && judge(node, some, ir, stores, verdictOn);
    if (branch) found.push(branch);
    else for (const child of childrenOf(node)) if (!isExpression(child)) pending.push(child);
  }
  return found;
}

type Branch = Statement & { readonly kind: 'if' | 'switch' | 'for' };

const isBranch = (node: SyntaxNode): node is Branch => node.kind === 'if' || node.kind === 'switch' || node.kind === 'for';

function judge(
  branch: Branch,
  { item, definition }: Store,
  ir: Definition,
  stores: StoresOfSites,
  verdictOn: StoreVerdict,
): IdleBranch | undefined {
  if (item.tokens[branch.first].origin !== 'source') return undefined;
  const [leftovers, ownStores] = [new Set<number>(), new Set<number>()];
  const isPure = purityIn(item);
  /** The costly part of judging the own stores, which waits until all else has passed. */
  const checks: (() => boolean)[] = [];
  const storeGoes = (syntax: Expression | Declarator, target: Entity | undefined): boolean => {
    const site = sitesBySyntax(stores).get(syntax);
    const [store] = (site !== undefined && stores[site]) || [];
    if (site === undefined || !store) return false;
    const verdict = verdictOn(site);
    if (verdict === 'leftover') leftovers.add(site);
    else if (!verdict && target && mayBeOnlyReadIn(branch, target, item, ir)) {
      ownStores.add(site);
      checks.push(() => isOnlyReadIn(branch, target, store) && removalOf(store) === 'safe');
    }
    return leftovers.has(site) || ownStores.has(site);
  };
  const effectGoes = (effect: Expression): boolean => {
    if (!isStore(effect)) return effect.kind === 'call' && isPure(effect);
    const target = withoutParentheses(targetOf(effect));
    return storeGoes(effect, target.kind === 'name' ? target.entity : undefined);
  };
  const declaratorGoes = (declarator: Declarator): boolean => {
    const { entity, initializer, lengths } = declarator;
    if (entity.storage !== 'automatic' || entity.attributes.size + lengths.length > 0) return false;
    return !initializer || (!hasLastingEffects(initializer, effectGoes) && storeGoes(declarator, entity));
  };
  const husks = new Husks(item, definition, {
    goes: (statement) =>
      statement.kind === 'expression'
        ? commaOperandsOf(statement.expression).every(
            (each) => isStore(withoutParentheses(each)) && !hasLastingEffects(each, effectGoes),
          )
        : statement.kind === 'declaration' && statement.lengths.length === 0 && statement.declarators.every(declaratorGoes),
    canGo: (effect) => effect.kind === 'call' && isPure(effect),
  });
  if (!husks.isEmptied(branch) || !checks.every((check) => check()) || !husks.canCut(branch)) return undefined;
  const body = branch.kind === 'if' ? branch.then : branch.body;
  const head = { start: spanOf(item, tokenAt(branch.first)).start, end: spanOf(item, tokenAt(body.first - 1)).end };
  return { keyword: branch.kind, head, leftovers: [...leftovers], ownStores: [...ownStores] };
}

/** It is a scalar of the function, which the branch names again, and which nothing plainly reads outside it. */
function mayBeOnlyReadIn(branch: Branch, variable: Entity, item: Item, ir: Definition): boolean {
  if (!['automatic', 'static'].includes(variable.storage) || !isScalar(variable.type) || variable.attributes.size > 0)
    return false;
  const [reads, { start, end }] = [extentsOfReads(ir).get(variable), spanOf(item, branch)];
  if (reads && (reads.start < start || end < reads.end)) return false;
  return item.tokens.slice(branch.first, branch.after).filter(({ text }) => text === variable.name).length >= 2;
}

/** All else that the function does with the variable is to set it. */
function isOnlyReadIn(branch: Branch, variable: Entity, { item, definition }: Store): boolean {
  const outline = outlineOf(item, definition);
  if (outline.hasUnreadCode || outline.addressed.has(variable)) return false;
  const { uses, isHidden } = localMentionsOf(variable, outline);
  return (
    !isHidden && [...uses.values()].every(({ token, strength }) => strength === Strength.Write || covers(branch, tokenAt(token)))
  );
}

/** For each variable, from its first read to its last. */
const extentsOfReads = memoize(({ occurrences, variables }: Definition) => {
  const extents = new Map<Entity | undefined, Span>();
  for (const { role, place, span } of occurrences) {
    if (role !== 'read' || place.kind !== 'variable') continue;
    const { entity } = variables[place.variable];
    const { start, end } = extents.get(entity) ?? span;
    extents.set(entity, { start: Math.min(start, span.start), end: Math.max(end, span.end) });
  }
  return extents;
});

/** Without the text that several configurations share. */
const sitesBySyntax = memoize((stores: StoresOfSites) => {
  const sites = new Map<Expression | Declarator, number>();
  stores.forEach((copies, site) => {
    const [store] = copies?.length === 1 ? copies : [];
    if (store?.kind === 'assignment') sites.set(store.node, site);
    else if (store?.kind === 'initializer') sites.set(store.declarator, site);
  });
  return sites;
});
