// What is to go from one definition.

import type { Declarator, Expression, SyntaxNode } from '../syntax/ast';
import type { Outline } from './outline';
import type { Store } from '../syntax/store';
import { isExpression } from './syntax';

export class Plan {
  readonly stores = new Set<Expression>();
  readonly zeroed = new Set<Expression>();
  /** The declarators that lose their initialisers. */
  readonly initializers = new Set<Declarator>();
  readonly declarators = new Set<Declarator>();
  /** The expressions of which only the effects stay. */
  readonly reduced = new Set<Expression>();
  /** The nodes that change, or hold one that does. */
  readonly touched = new Set<SyntaxNode>();
  private readonly outermost = new Map<SyntaxNode, SyntaxNode>();

  constructor(readonly outline: Outline) {}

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
    (store.kind === 'assignment' ? this.stores : this.zeroed).add(store.node);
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
