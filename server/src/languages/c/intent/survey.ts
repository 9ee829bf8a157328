// Where a function mentions each of its variables, members and elements, and what lies round each mention.

import { groupBy, obtain, partitionPoint } from '../../../base/collections';
import { memoize } from '../../../base/memo';
import type { Entity, Expression, ExpressionOf, FunctionDefinition, Item, SyntaxNode } from '../syntax/ast';
import { childrenOf } from '../syntax/children';
import { spellingOf, withoutParentheses } from '../syntax/queries';
import type { TokenRange } from '../syntax/tokens';

export type StoreNode = ExpressionOf<'assignment' | 'increment'>;

/** All that a function does with one variable as a whole, each list in source order. */
export interface Usage {
  readonly initializer?: Expression;
  readonly stores: readonly StoreNode[];
  /** The mentions whose value goes anywhere but back into the variable. */
  readonly reads: readonly Expression[];
}

let newest: Survey | undefined;

/** A survey is large, and questions come a function at a time, so only the newest is kept. */
export const surveyOf = (definition: FunctionDefinition, item: Item): Survey =>
  newest?.definition === definition ? newest : (newest = new Survey(item, definition));

export class Survey {
  /** The stores to members and elements. */
  readonly storesToParts: readonly StoreNode[];
  private readonly stores: readonly StoreNode[];
  private readonly parents = new Map<SyntaxNode, SyntaxNode>();
  private readonly initializers = new Map<Entity, Expression>();
  private readonly usages = new Map<Entity, Usage>();
  private readonly names: Map<Entity | undefined, ExpressionOf<'name'>[]>;
  private readonly parts: () => Map<string, SyntaxNode[]>;

  constructor(
    readonly item: Item,
    readonly definition: FunctionDefinition,
  ) {
    const nodes: SyntaxNode[] = [definition.body];
    for (const node of nodes) {
      for (const { entity, initializer } of node.kind === 'declaration' ? node.declarators : [])
        if (initializer) this.initializers.set(entity, initializer);
      for (const child of node.kind === 'unevaluated' ? node.lengths : childrenOf(node)) {
        this.parents.set(child, node);
        nodes.push(child);
      }
    }
    this.names = groupBy(nodes.filter((node) => node.kind === 'name').sort(inOrder), ({ entity }) => entity);
    this.stores = nodes.filter(isStore).sort(inOrder);
    this.storesToParts = this.stores.filter((store) => isPart(targetOf(store)));
    this.parts = memoize(() => groupBy(nodes.filter(isPart).sort(inOrder), (part) => spellingOf(item, part)));
  }

  /** The nearest node above that is more than parentheses or a choice. */
  parentOf(node: SyntaxNode): SyntaxNode | undefined {
    const parent = this.parents.get(node);
    return parent?.kind === 'parenthesized' || parent?.kind === 'choice' ? this.parentOf(parent) : parent;
  }

  /** The block of which the node is, or makes up, a statement. Undefined where it runs only on a condition. */
  blockOf(node: SyntaxNode): SyntaxNode | undefined {
    const parent = this.parentOf(node);
    if (parent?.kind === 'block' || parent?.kind === 'alternative') return parent;
    return parent && ['expression', 'label', 'case', 'default'].includes(parent.kind) ? this.blockOf(parent) : undefined;
  }

  /** The node lies in what a statement or a `?:` tests. */
  isInCondition(node: SyntaxNode): boolean {
    const parent = this.parents.get(node);
    if (!parent) return false;
    return ('condition' in parent && parent.condition === node) || ('type' in parent && this.isInCondition(parent));
  }

  /** The node is, or helps to compute, what a call is given. */
  isInArgument(node: SyntaxNode): boolean {
    const parent = this.parents.get(node);
    return parent !== undefined && 'type' in parent && (parent.kind === 'call' || this.isInArgument(parent));
  }

  /** The stores that only a `;` or a `,` parts from this one. */
  storesBeside(store: StoreNode): StoreNode[] {
    const beside = [lastBefore(this.stores, store.first), firstFrom(this.stores, store.after)];
    const isNext = (one: StoreNode, other: StoreNode): boolean =>
      one.after + 1 === other.first &&
      this.isDiscarded(one) &&
      this.isDiscarded(other) &&
      this.blockOf(one) === this.blockOf(other) &&
      this.item.tokens[one.after].text !== ')';
    return beside.flatMap((other) => (other && (isNext(other, store) || isNext(store, other)) ? other : []));
  }

  isDiscarded(node: Expression): boolean {
    const parent = this.parentOf(node);
    if (parent?.kind === 'binary' && parent.operator === ',') return node.first < parent.right.first || this.isDiscarded(parent);
    return parent?.kind === 'expression' || (parent?.kind === 'for' && !this.isInCondition(node));
  }

  /** The store of which an expression is the target. */
  storeTo(node: SyntaxNode): StoreNode | undefined {
    const parent = this.parentOf(node);
    return parent && isStore(parent) && targetOf(parent) === node ? parent : undefined;
  }

  usageOf(entity: Entity): Usage {
    return obtain(this.usages, entity, () => {
      const names = this.names.get(entity) ?? [];
      const isRead = (name: Expression): boolean => {
        const store = this.storeTo(name);
        if (store) return store.operator !== '=' && !this.isDiscarded(store);
        const parent = this.parentOf(name);
        const outer = parent?.kind === 'binary' ? this.parentOf(parent) : undefined;
        return !(outer && isStore(outer) && variableOf(targetOf(outer)) === entity);
      };
      const stores = names.flatMap((name) => this.storeTo(name) ?? []);
      return { initializer: this.initializers.get(entity), stores, reads: names.filter(isRead) };
    });
  }

  /** The next member or element that is spelled alike. */
  nextMentionOf(part: Expression): SyntaxNode | undefined {
    return firstFrom(this.parts().get(spellingOf(this.item, part)) ?? [], part.after);
  }
}

/** The first of the nodes, which are in source order, that starts at a token or later. */
export const firstFrom = <Node extends TokenRange>(nodes: readonly Node[], token: number): Node | undefined =>
  nodes[partitionPoint(nodes.length, (index) => nodes[index].first < token)];

export const lastBefore = <Node extends TokenRange>(nodes: readonly Node[], token: number): Node | undefined =>
  nodes[partitionPoint(nodes.length, (index) => nodes[index].first < token) - 1];

export const hasOneBetween = (nodes: readonly TokenRange[], from: number, to: number): boolean =>
  (firstFrom(nodes, from)?.first ?? Infinity) < to;

export const isStore = (node: SyntaxNode): node is StoreNode => node.kind === 'assignment' || node.kind === 'increment';
export const isPart = ({ kind }: SyntaxNode): boolean => kind === 'member' || kind === 'index';
export const targetOf = (store: StoreNode): Expression =>
  withoutParentheses(store.kind === 'assignment' ? store.left : store.operand);

/** Undefined unless the expression is a declared name. */
export function variableOf(expression: Expression): Entity | undefined {
  const inner = withoutParentheses(expression);
  return inner.kind === 'name' ? inner.entity : undefined;
}

/** The value of a plain `=`. */
export const sourceOf = (store: StoreNode): Expression | undefined =>
  store.kind === 'assignment' && store.operator === '=' ? store.right : undefined;

const inOrder = (a: TokenRange, b: TokenRange): number => a.first - b.first;
