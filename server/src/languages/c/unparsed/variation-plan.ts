// Finds the piece of the syntax tree that each variation stands for.

import { partitionPoint } from '../../../base/collections';
import type { Block, Declaration, Expression, FunctionDefinition, Item, Statement, SyntaxNode } from '../syntax/ast';
import { childrenOf } from '../syntax/children';
import type { TokenRange, Variation } from '../syntax/tokens';
import { covers, isLabel, stepsOf } from '../syntax/queries';

/** Variations that one expression or statement stands for. */
export interface Attachment {
  readonly variations: Variation[];
  /** Some replace only a part of it. */
  isLoose: boolean;
}

/** A variation that stands for some steps of a block, perhaps none. */
export interface Run {
  readonly variation: Variation;
  readonly from: number;
  readonly to: number;
}

const STORAGE_WORDS =
  /^(static|extern|volatile|_Atomic|_Thread_local|thread_local|_*(thread|volatile|attribute|asm|declspec)_*)$/;

export class VariationPlan {
  /** Those that fit no piece of the tree. */
  readonly unstructured: Variation[] = [];
  /** Those that the lowering has not modelled. Whatever they name gets pinned. */
  readonly unmodelled = new Set<Variation>();
  /** Tokens that another configuration may give another role, and whose variables get pinned. */
  readonly doubtful: TokenRange[] = [];
  /** Those that may stand for an object, so that whatever they name gets pinned even if they are modelled. */
  readonly distrusted: Variation[] = [];
  hasVariedHeader = false;
  private readonly attachments = new Map<SyntaxNode, Attachment>();
  private readonly runs = new Map<Block, Run[]>();
  private readonly steps = new Map<Block, readonly Statement[]>();

  constructor(
    private readonly item: Item,
    definition: FunctionDefinition | Declaration,
  ) {
    for (const variation of item.variations) {
      const isEmpty = variation.first === variation.after;
      if (variation.first >= definition.after || variation.after < definition.first + (isEmpty ? 0 : 1)) continue;
      this.unmodelled.add(variation);
      if (definition.kind === 'declaration') this.attachInDeclaration(variation, [definition], definition);
      else if (variation.after <= definition.body.first) this.hasVariedHeader = true;
      else if (!this.attachInBody(variation, definition.body)) this.giveUp(variation, definition.body);
    }
  }

  isVaried(node: SyntaxNode): boolean {
    return this.attachments.size > 0 && this.attachments.has(node);
  }

  /** The caller has to model them. */
  take(node: SyntaxNode): Attachment | undefined {
    const attachment = this.attachments.get(node);
    if (attachment) this.attachments.delete(node);
    return attachment;
  }

  /** Pins whatever any configuration names in an expression that is used as an object, and that is not understood. */
  distrust(node: Expression): void {
    this.doubtful.push(node);
    for (const variation of this.item.variations) if (covers(node, variation)) this.distrusted.push(variation);
  }

  /** In order. Outer runs come before those in them, and an empty run lies outside any that it borders on. */
  runsOf(block: Block): readonly Run[] {
    const rank = ({ from, to }: Run): number => (from === to ? 0 : 1 + block.after - to);
    return this.runs.get(block)?.sort((left, right) => left.from - right.from || rank(left) - rank(right)) ?? [];
  }

  /** The block's statements, with each label as a step of its own. */
  stepsOf(block: Block): readonly Statement[] {
    let steps = this.steps.get(block);
    if (!steps) this.steps.set(block, (steps = stepsOf(block)));
    return steps;
  }

  private attachInBody(variation: Variation, body: Block): boolean {
    // A pragma that is compiled out may make any code after it run beside itself.
    if (variation.shape === 'unstructured' || variation.names.has('omp') || !isStrictlyIn(variation, body)) return false;
    const path: SyntaxNode[] = [body];
    for (;;) {
      const node = path[path.length - 1];
      if (node.kind === 'block' && this.attachRun(variation, node)) return true;
      const child = this.childAround(variation, node);
      if (!child) return this.attachInside(variation, path);
      if (isStatement(child) && node.kind !== 'block' && this.standsFor(variation, child))
        return this.attachBody(variation, path, child);
      path.push(child);
    }
  }

  private childAround(variation: Variation, parent: SyntaxNode): SyntaxNode | undefined {
    const children = parent.kind === 'block' ? this.stepsOf(parent) : childrenOf(parent);
    const isEmpty = variation.first === variation.after;
    const child = children[firstIndex(children, ({ after }) => after > variation.first)];
    if (
      !child ||
      !covers(child, variation) ||
      (child.kind === 'block' && !isStrictlyIn(variation, child) && !this.standsFor(variation, child))
    ) {
      return undefined;
    }
    return isEmpty && child.first === variation.first && !isStatement(child) ? undefined : child;
  }

  /** The variation is a whole statement, but perhaps for its `;`. */
  private standsFor(variation: Variation, statement: Statement): boolean {
    const isPartOfOne = variation.shape !== 'statements' && (statement.kind === 'expression' || statement.kind === 'declaration');
    return !isPartOfOne && variation.first === statement.first && this.endsWith(variation, statement);
  }

  private endsWith(variation: Variation, statement: Statement): boolean {
    return (
      variation.after === statement.after ||
      (variation.after + 1 === statement.after && this.item.tokens[variation.after].text === ';')
    );
  }

  private attachRun(variation: Variation, block: Block): boolean {
    const steps = this.stepsOf(block);
    const from = firstIndex(steps, ({ after }) => after > variation.first);
    if ((steps[from]?.first ?? block.after - 1) !== variation.first) return false;
    const isEmpty = variation.first === variation.after;
    const to = isEmpty ? from : firstIndex(steps, ({ after }) => after >= variation.after) + 1;
    const startsNext = steps[from]?.kind === 'expression' || steps[from]?.kind === 'declaration';
    if (variation.shape !== 'statements' && startsNext) return false;
    if (!isEmpty && (to > steps.length || !this.endsWith(variation, steps[to - 1]))) return false;
    if (!this.runs.has(block)) this.runs.set(block, []);
    this.runs.get(block)?.push({ variation, from, to });
    return true;
  }

  /** An unbraced body. Where another configuration has several statements there, the later ones follow the enclosing step. */
  private attachBody(variation: Variation, path: readonly SyntaxNode[], body: Statement): boolean {
    const mayVanish = variation.after === body.after;
    if (mayVanish) return false;
    this.attach(variation, body, false);
    if (variation.shape === 'statements')
      this.attach(variation, path[path.findLastIndex(({ kind }) => kind === 'block') + 1], false);
    return true;
  }

  /** The variation lies in the last node of the path, and in none of its children. */
  private attachInside(variation: Variation, path: readonly SyntaxNode[]): boolean {
    const node = path[path.length - 1];
    if (variation.shape === 'statements') return false;
    if (!isStatement(node)) return this.attachInExpression(variation, path, node);
    if (node.kind === 'declaration') return this.attachInDeclaration(variation, path, node);
    if (isLabel(node)) return node.kind === 'case';
    if (node.kind === 'asm') return !variation.names.has('goto');
    const neighbour = childrenOf(node).find((child) => !isStatement(child) && covers(child, variation));
    if (neighbour) this.attachLoosely(variation, neighbour);
    else if (node.kind === 'return') this.attach(variation, node, true);
    return neighbour !== undefined || node.kind === 'return';
  }

  private attachInExpression(variation: Variation, path: readonly SyntaxNode[], node: Expression): boolean {
    const isType = node.kind === 'cast' && variation.first > node.first && variation.after < node.operand.first;
    const isAligned = variation.first === node.first && variation.after === node.after;
    const fullExpression = path[path.findLastIndex(isStatement) + 1];
    if (variation.shape !== 'operand' && !(isAligned && node === fullExpression)) this.attachLoosely(variation, fullExpression);
    else if (isAligned || isType) this.attach(variation, node, false);
    else this.attachLoosely(variation, node);
    return true;
  }

  private attachInDeclaration(variation: Variation, path: readonly SyntaxNode[], declaration: Declaration): boolean {
    const initializer = declaration.declarators.find(
      (each) => each.initializer && covers(each.initializer, variation),
    )?.initializer;
    if (initializer) {
      // At file scope nothing has looked inside the initialiser, whose value is all that matters there.
      if (path.length === 1) this.attach(variation, initializer, false);
      else this.attachLoosely(variation, initializer);
      return true;
    }
    const changesStorage = variation.shape !== 'operand' || [...variation.names].some((name) => STORAGE_WORDS.test(name));
    for (const declarator of declaration.declarators) {
      const touches = variation.first <= declarator.after && variation.after > declarator.nameToken;
      if (declarator.entity.kind === 'variable' && (changesStorage || touches)) this.doubtful.push(declarator);
    }
    return true;
  }

  private attachLoosely(variation: Variation, node: SyntaxNode): void {
    this.attach(variation, node, true);
    this.doubtful.push({ first: variation.first - 1, after: variation.after + 1 });
  }

  private attach(variation: Variation, node: SyntaxNode, isLoose: boolean): void {
    const attachment = this.attachments.get(node) ?? { variations: [], isLoose };
    attachment.variations.push(variation);
    attachment.isLoose ||= isLoose;
    this.attachments.set(node, attachment);
  }

  /** The statements that it touches may be parts of others elsewhere. */
  private giveUp(variation: Variation, body: Block): void {
    const { tokens } = this.item;
    let { first, after } = variation;
    while (first > body.first && ![';', '{', '}'].includes(tokens[first - 1].text)) first--;
    while (after < body.after && tokens[after].text !== ';') after++;
    this.doubtful.push({ first, after });
    this.unstructured.push(variation);
    this.hasVariedHeader ||= variation.first < body.first;
  }
}

const isStatement = (node: SyntaxNode): node is Statement => !('type' in node);
const isStrictlyIn = (inner: TokenRange, outer: TokenRange): boolean => outer.first < inner.first && inner.after < outer.after;

/** The first index from which on the test holds, or the length. */
function firstIndex(ranges: readonly TokenRange[], test: (range: TokenRange) => boolean): number {
  return partitionPoint(ranges.length, (index) => !test(ranges[index]));
}
