// The stores that findings are about. One piece of text is one site, however many stores configurations make of it.

import { obtain } from '../../../base/collections';
import { memoize } from '../../../base/memo';
import type { Site } from '../../../ir/ir';
import type { Item } from '../syntax/ast';
import { isName, isStoreOperator } from '../syntax/keywords';
import { copiesIn } from '../syntax/queries';
import type { Store } from '../syntax/store';
import type { Token } from '../syntax/tokens';

/** A store as one configuration has it. */
export interface SiteCopy {
  readonly site: Site;
  /** The token that makes it a store: its operator, or the one before a value that is passed. */
  readonly operator: number;
  /** Equal for copies that store to the same thing, in the same body. */
  readonly target: string;
  /** Absent where the text cannot be removed. */
  readonly store: Store | undefined;
  /** Its syntax, also where that cannot be removed, as in `*n++;`. */
  readonly written?: Store;
}

export class Sites {
  private readonly groups: SiteCopy[][] = [];
  private readonly indices = new Map<string | number, number>();

  constructor(private readonly item: Item) {}

  /** Gives the index of its site. The stores to one variable that one use of a macro makes are judged together. */
  add(copy: SiteCopy): number {
    const { origin, start } = this.item.tokens[copy.operator];
    const isPassed = copy.site.kind === 'argument' || copy.site.kind === 'result';
    const create = (): number => this.groups.push([]) - 1;
    const index = isPassed ? create() : obtain(this.indices, origin === 'macro' ? `${start} ${copy.target}` : start, create);
    this.groups[index].push(copy);
    return index;
  }

  /** The syntax of the sites that are written in plain code, but cannot be removed. */
  unremovable(): Map<number, Store> {
    const stores = new Map<number, Store>();
    this.groups.forEach(([{ store, written }], site) => written && !store && stores.set(site, written));
    return stores;
  }

  /** For each site, its stores, unless its text cannot be removed. */
  finish(): { sites: Site[]; stores: (readonly Store[] | undefined)[] } {
    const { item, groups } = this;
    const copies = groups.length > 0 ? copiesIn(item) : [];
    const isAgreed = (group: readonly SiteCopy[]): boolean => {
      const { origin, start } = item.tokens[group[0].operator];
      return origin === 'macro' || (group.length === copies[start] && group.every(({ target }) => target === group[0].target));
    };
    const storesOf = (group: readonly SiteCopy[]): Store[] | undefined => {
      const stores = group.map(({ store }) => store);
      return stores.every((store) => store !== undefined) && isAgreed(group) ? stores : undefined;
    };
    const siteOf = (group: readonly SiteCopy[]): Site => {
      const [{ site, operator }] = group;
      if (site.kind === 'argument' || site.kind === 'result') return site;
      const isPlaceholder = group.some((copy) => copy.site.isPlaceholder);
      const isHidden = item.tokens[operator].origin === 'macro';
      const isInMacro = group.some((copy) => copy.site.isInMacro) || !isAgreed(group) || (isHidden && isPlaceholder);
      const isInseparable = group.some((copy) => copy.site.isInseparable);
      const isIdiom =
        isHidden && !isInMacro && (effectsByInvocation(item).get(item.tokens[operator].invocation) ?? Infinity) > group.length;
      // Most sites have one copy, which says all there is.
      if (group.length === 1 && isInMacro === site.isInMacro && !isIdiom) return site;
      return { ...site, isPlaceholder, isInMacro, isInseparable, isIdiom };
    };
    return { sites: groups.map(siteOf), stores: groups.map(storesOf) };
  }
}

/** How many stores and calls each macro invocation makes, in all configurations together. */
const effectsByInvocation = memoize(({ tokens }: Item) => {
  const counts = new Map<Token['invocation'], number>();
  tokens.forEach((token, index) => {
    const { text, invocation } = token;
    if (!invocation) return;
    const isCall = isName(token) && tokens[index + 1]?.text === '(';
    if (isCall || isStoreOperator(text)) counts.set(invocation, (counts.get(invocation) ?? 0) + 1);
  });
  return counts;
});
