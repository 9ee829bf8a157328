// What is to go from one definition.

import type { CType } from '../../../ir/types';
import type { Declarator, Expression, SyntaxNode } from '../syntax/ast';
import type { Outline } from './outline';
import { type Purity, purityIn } from './purity';
import type { Store } from '../syntax/store';
import { isExpression } from './syntax';

/** What the rest of the file allows. */
export interface Surroundings {
  readonly isPure: Purity;
  /** Emptied statements go, and so does the function once nothing uses it. */
  readonly tidies: boolean;
  knowsNull(): boolean;
}

export class Plan {
  readonly stores = new Set<Expression>();
  /** The values that give way to a zero, with the types that they are passed as. */
  readonly zeroed = new Map<Expression, CType>();
  /** The declarators that lose their initialisers. */
  readonly initializers = new Set<Declarator>();
  readonly declarators = new Set<Declarator>();
  /** The expressions of which only the effects stay. */
  readonly reduced = new Set<Expression>();
  /** The emptied statements that go, as far as they are known. */
  readonly husks = new Set<SyntaxNode>();
  /** The nodes that change, or hold one that does. */
  readonly touched = new Set<SyntaxNode>();
  private readonly outermost = new Map<SyntaxNode, SyntaxNode>();

  /** The whole function goes. */
  removesDefinition = false;

  constructor(
    readonly outline: Outline,
    readonly surroundings: Surroundings = { isPure: purityIn(outline.item), tidies: true, knowsNull: () => false },
  ) {}

  has(store: Store): boolean {
    if (store.kind === 'initializer') return this.initializers.has(store.declarator);
    return (store.kind === 'assignment' ? this.stores : this.zeroed).has(store.node);
  }

  /** Gives the declaration or the outermost expression that changes. */
  add(store: Store): SyntaxNode {
    if (store.kind === 'initializer') {
      this.initializers.add(store.declarator);
      return this.touch(store.declaration);
    }
    if (store.kind === 'assignment') this.stores.add(store.node);
    else this.zeroed.set(store.node, store.type);
    const root = store.kind === 'assignment' && this.outline.discardedRootOf(store.node);
    if (root) this.reduced.add(root);
    return this.touch(store.node);
  }

  /** Gives the declaration or the outermost expression round the node. */
  touch(node: SyntaxNode): SyntaxNode {
    const path = [];
    for (let step: SyntaxNode | undefined = node; step && !this.touched.has(step); step = this.outline.parentOf(step))
      path.push(step);
    for (const step of path.reverse()) {
      this.touched.add(step);
      const parent = this.outline.parentOf(step);
      const isInner = parent && isExpression(step) && (isExpression(parent) || parent.kind === 'declaration');
      this.outermost.set(step, (isInner && this.outermost.get(parent)) || step);
    }
    return this.outermost.get(node) ?? node;
  }
}
