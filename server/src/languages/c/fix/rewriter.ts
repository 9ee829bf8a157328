// Carries out a plan on the statements and expressions of one definition.

import { mentionsSuppression } from '../../language';
import type { Alternative, Block, Declaration, Expression, ExpressionOf, Statement, SyntaxNode } from '../syntax/ast';
import { type Binding, bindingOf, endingsOf, isLabel, tokenAt } from '../syntax/queries';
import { childrenOf } from '../syntax/children';
import { withoutComments } from '../syntax/comments';
import type { TokenRange } from '../syntax/tokens';
import { type Fate, keptTypeOf, shorten, split } from './declarations';
import { armsOf, Husks, type If } from './husks';
import { type ItemText, textOf } from './item-text';
import { asBody, asExpression, asStatements, discardedBy, dropsNeededResult, type Leftover, leftoversOf } from './leftovers';
import { bareHeadOf, type For } from './loops';
import { conjunctionOf, negationOf } from './negation';
import type { Outline } from './outline';
import { hasFixedBinding, type Patch, type Piece } from './patch';
import type { Plan } from './plan';
import { purityIn } from './purity';
import { commaOperandsOf, isComma, isExpression, isStore, withoutLabels } from './syntax';
import { valueOf } from './value';

/**
 * What has to be where a statement is: any number of statements, at least one, the same for the last case of a `switch`,
 * exactly one, or a `for`'s first clause.
 */
type Slot = 'any' | 'some' | 'last case' | 'one' | 'clause';

export class Rewriter {
  /** Expressions that stay, and whose values are no longer used. */
  readonly discarded: Expression[] = [];
  private readonly outline: Outline;
  private readonly text: ItemText;
  /** The branches, loops and blocks that go as a whole. */
  readonly removed: Statement[] = [];
  private readonly husks: Husks;
  private readonly pending: { node: SyntaxNode; slot: Slot }[] = [];
  private readonly leftovers = new Map<Expression, readonly Leftover[]>();

  constructor(
    private readonly plan: Plan,
    private readonly patch: Patch,
  ) {
    this.outline = plan.outline;
    this.text = textOf(plan.outline.item);
    this.husks = new Husks(this.outline.item, this.outline.definition, {
      goes: (statement) => this.vanishes(statement),
      canGo: (effect) => (effect.kind === 'call' ? plan.surroundings.isPure(effect) : plan.stores.has(effect)),
    });
  }

  rewrite(root: SyntaxNode): void {
    if (this.plan.removesDefinition) return this.patch.replaceWithComments(this.outline.definition, []);
    this.visit(root, 'any');
    for (const { node, slot } of this.pending) {
      if (isExpression(node)) this.rewriteExpression(node);
      else this.rewriteStatement(node, slot);
    }
  }

  private visit(node: SyntaxNode, slot: Slot = 'one'): void {
    if (this.plan.touched.has(node)) this.pending.push({ node, slot });
  }

  private replace(range: TokenRange, pieces: readonly Piece[]): void {
    this.patch.replace(range, pieces);
    for (const piece of pieces) if (isNode(piece)) this.visit(piece);
  }

  private rewriteStatement(statement: Statement, slot: Slot): void {
    if (this.isHusk(statement) && (statement.kind !== 'block' || slot !== 'one')) this.removeHusk(statement, [], slot);
    else if (statement.kind === 'if') this.rewriteIf(statement, slot);
    else if (statement.kind === 'block') this.rewriteBlock(statement);
    else if (statement.kind === 'alternative' && slot === 'any') this.rewriteBlock(statement);
    else if (statement.kind === 'alternative' || statement.kind === 'conditional-group')
      for (const child of childrenOf(statement))
        this.visit(child, 'rest' in statement && child === statement.rest ? 'one' : slot);
    else if (statement.kind === 'declaration') this.rewriteDeclaration(statement, slot);
    else if (statement.kind === 'expression') this.rewriteExpressionStatement(statement, statement.expression, slot);
    else if (isLabel(statement) && statement.body) this.visit(statement.body, slot);
    else if (statement.kind === 'for') this.rewriteFor(statement);
    else for (const child of childrenOf(statement)) this.visit(child);
  }

  private isHusk(statement: Statement): boolean {
    if (statement.kind === 'expression' || statement.kind === 'declaration' || !this.plan.surroundings.tidies) return false;
    return this.plan.touched.has(statement) && this.husks.isEmptied(statement) && this.husks.canCut(statement);
  }

  private removeHusk(statement: Statement, leftovers: readonly Leftover[], slot: Slot): void {
    const pieces = this.inSlot(statement, leftovers, slot);
    const after = slot === 'any' && this.hasSpareSemicolon(statement) ? statement.after + 1 : statement.after;
    this.patch.replaceWithComments({ first: statement.first, after }, pieces);
    this.removed.push(statement);
    for (const piece of pieces) if (isNode(piece)) this.visit(piece);
  }

  /** As in `if (a) { … };`. In a block with a label, it may be the statement that the label is left with. */
  private hasSpareSemicolon(statement: Statement): boolean {
    const [next, block] = [this.outline.item.tokens[statement.after], this.outline.parentOf(statement)];
    if (next.text !== ';' || next.origin !== 'source' || block?.kind !== 'block') return false;
    const isBeside = /^[ \t]*$/.test(this.text.slice(this.text.gapBefore(statement.after)));
    return isBeside && !block.statements.some((each) => isLabel(each) || each.kind === 'conditional-group');
  }

  private rewriteFor(loop: For): void {
    const { start, step, body } = loop;
    const losesStart = this.vanishes(start);
    const losesStep = step !== undefined && this.allVanishes(step);
    const isBare = (losesStart || losesStep) && (losesStart || start.kind === 'empty') && (losesStep || !step);
    const head = isBare && this.plan.surroundings.tidies ? bareHeadOf(this.outline, loop) : undefined;
    if (head) this.replace({ first: loop.first, after: body.first }, head);
    for (const part of head ? [body] : childrenOf(loop)) this.visit(part, part === start ? 'clause' : 'one');
  }

  /** An arm that is emptied goes. Where all are, the effects of the condition stay. */
  private rewriteIf(statement: If, slot: Slot): void {
    const { condition, then, otherwise } = statement;
    const { husks, plan, text } = this;
    const visitAll = (): void => childrenOf(statement).forEach((child) => this.visit(child));
    if (!plan.surroundings.tidies || text.copiesOf(statement.first) > 1) return visitAll();
    if (husks.areEmptied(armsOf(statement)) && husks.canCut(statement) && this.dropsNoResult(condition))
      return this.removeHusk(statement, this.leftoversOf(condition), slot);

    const emptied = otherwise && [otherwise, then].find((arm) => husks.isEmptied(arm) && husks.canCut(arm));
    if (!otherwise || !emptied || !this.canLoseElse(statement, otherwise)) return visitAll();
    if (emptied === otherwise) {
      this.patch.replaceWithComments({ first: then.after, after: otherwise.after }, []);
      this.visit(condition);
      this.visit(then);
    } else if (otherwise.kind === 'if') {
      if (!this.joinWithNext(statement, otherwise)) return visitAll();
    } else {
      // A statement that holds an `if` could take, or seem to take, another `else`.
      if (otherwise.kind !== 'block' && childrenOf(otherwise).some((child) => !isExpression(child))) return visitAll();
      if (otherwise.kind === 'hole' || !text.isWritten(condition)) return visitAll();
      this.replace(condition, plan.touched.has(condition) ? ['!(', condition, ')'] : negationOf(text, condition));
      const space = text.slice(text.gapBefore(otherwise.first));
      this.patch.replaceWithComments({ first: condition.after, after: otherwise.after }, [
        tokenAt(condition.after),
        space,
        otherwise,
      ]);
      this.visit(otherwise);
    }
    this.removed.push(emptied);
  }

  /** `if (a) {} else if (b) …` becomes `if (!a && b) …`. In a longer chain, the empty arm is the plainest way to say it. */
  private joinWithNext({ condition }: If, next: If): boolean {
    const { text, plan } = this;
    const conditions = [condition, next.condition];
    if (next.otherwise || !conditions.every((each) => text.isWritten(each) && !plan.touched.has(each))) return false;
    if (plan.touched.has(next) || this.outline.item.tokens[next.first].origin !== 'source') return false;
    this.patch.replaceWithComments(
      { first: condition.first, after: next.condition.after },
      conjunctionOf(text, condition, next.condition),
    );
    return true;
  }

  /** Its own tokens are plain, and no `else` that follows could become its own. */
  private canLoseElse({ first, after, condition, then }: If, otherwise: Statement): boolean {
    const { tokens } = this.outline.item;
    if (tokens[after].text === 'else' || tokens[after].kind === 'marker' || this.text.mayBeBody(otherwise.first)) return false;
    if (![first, condition.after, then.after].every((token) => tokens[token].origin === 'source')) return false;
    // Compilers warn of `if (a) if (b) …; else …;`.
    if (endingsOf(then).some(({ kind }) => kind === 'if' || kind === 'conditional-group')) return false;
    const gaps = [then.first, then.after, otherwise.first].map((token) => this.text.slice(this.text.gapBefore(token)));
    return gaps.every((gap) => withoutComments(gap).trim() === '' && !mentionsSuppression(gap));
  }

  /** Backwards, since a label may lose its statement where it can take over the next one that stays. */
  private rewriteBlock(block: Block | Alternative): void {
    const { statements } = block;
    if (block.kind === 'block' && this.outline.holdsSections(block))
      return statements.forEach((statement) => this.visit(statement, 'one'));
    let next: Statement | undefined;
    for (const [index, statement] of [...statements.entries()].reverse()) {
      const isLabelled = this.plan.touched.has(statement) && (isLabel(statement) || mayFollowLabel(statements, index));
      const isLast = !next && isLabel(statement) && withoutLabels(statement).kind !== 'conditional-group';
      const endsSwitch = isLast && this.outline.parentOf(block)?.kind === 'switch' && block.kind === 'block';
      this.visit(statement, !isLabelled || this.canTakeOver(statement, next) ? 'any' : endsSwitch ? 'last case' : 'some');
      if (!this.vanishes(statement)) next = statement;
    }
  }

  private canTakeOver(labelled: Statement, next: Statement | undefined): boolean {
    if (!next || ['declaration', 'function', 'pragma', 'conditional-group'].includes(next.kind)) return false;
    const between = { start: this.text.endOf(withoutLabels(labelled).first - 1), end: this.text.endOf(next.first) };
    return !this.text.hasDirective(between);
  }

  private vanishes(statement: Statement): boolean {
    if (!this.plan.touched.has(statement)) return false;
    if (statement.kind === 'expression') return this.allVanishes(statement.expression);
    if (statement.kind !== 'declaration') return this.isHusk(statement);
    if (statement.definesType) return false;
    return this.fatesOf(statement).every(({ goes, leftovers }) => goes && !leftovers?.length);
  }

  /** Each operand, where it is a comma list. */
  private allVanishes(expression: Expression): boolean {
    return commaOperandsOf(expression).every((operand) => this.leavesNothing(operand));
  }

  private rewriteExpressionStatement(statement: Statement, expression: Expression, slot: Slot): void {
    if (slot === 'clause' || !(this.plan.reduced.has(expression) || this.vanishes(statement))) return this.visit(expression);
    const leftovers = isComma(expression) ? [] : this.leftoversOf(expression);
    const pieces = this.inSlot(statement, leftovers, slot);
    if (leftovers.length === 0) this.patch.replaceWithComments(statement, pieces);
    else this.replace(statement, pieces);
  }

  private inSlot({ first }: Statement, leftovers: readonly Leftover[], slot: Slot): Piece[] {
    if (slot === 'one' || this.text.mayBeBody(first)) return asBody(this.text, leftovers);
    if (leftovers.length === 0) return slot === 'any' ? [] : [slot === 'last case' ? 'break;' : ';'];
    return asStatements(this.text, leftovers, this.text.separatorAt(first));
  }

  private rewriteDeclaration(declaration: Declaration, slot: Slot): void {
    const fates = this.fatesOf(declaration);
    if (fates.some((fate) => fate.leftovers?.length)) {
      this.replace(declaration, split(this.outline, declaration, fates));
    } else if (fates.length > 0 && fates.every((fate) => fate.goes)) {
      const type = keptTypeOf(this.outline, declaration) ?? [];
      if (type.length > 0 || slot !== 'any') this.replace(declaration, [...type, ';']);
      else this.patch.replaceWithComments(declaration, []);
      return;
    } else if (fates.length > 0) {
      shorten(this.patch, fates);
    }
    for (const length of declaration.lengths) this.visit(length);
    for (const { declarator, leftovers } of fates) {
      for (const length of declarator.lengths) this.visit(length);
      if (declarator.initializer && !leftovers) this.visit(declarator.initializer);
    }
  }

  private fatesOf({ declarators }: Declaration): Fate[] {
    return declarators.map((declarator) => ({
      declarator,
      goes: this.plan.declarators.has(declarator),
      leftovers:
        declarator.initializer && this.plan.initializers.has(declarator) ? this.leftoversOf(declarator.initializer) : undefined,
    }));
  }

  private rewriteExpression(node: Expression): void {
    if (this.plan.zeroed.has(node)) this.replace(node, [this.zeroFor(node)]);
    else if (this.plan.reduced.has(node)) this.replace(node, asExpression(this.text, this.leftoversOf(node)));
    else if (isComma(node)) this.rewriteCommas(node);
    else if (isStore(node) && this.plan.stores.has(node)) this.replace(node, valueOf(this.outline, node)?.pieces ?? this.fail());
    else if (node.kind === 'parenthesized' && this.losesParentheses(node)) this.replace(node, [node.operand]);
    else for (const child of childrenOf(node)) this.visit(child);
  }

  private zeroFor(node: Expression): string {
    return this.plan.zeroed.get(node)?.kind === 'pointer' && this.plan.surroundings.knowsNull() ? 'NULL' : '0';
  }

  private rewriteCommas(node: Expression): void {
    const operands = commaOperandsOf(node);
    if (this.allVanishes(node)) return this.replace(node, []);
    this.patch.removeFromList(operands, (index) => this.leavesNothing(operands[index]));
    for (const operand of operands) if (!this.leavesNothing(operand)) this.visit(operand);
  }

  /** They were there for a store or a comma that goes, and what stays does not need them. */
  private losesParentheses(node: ExpressionOf<'parenthesized'>): boolean {
    const parent = this.outline.parentOf(node);
    const value = this.survivorOf(node.operand);
    if (!parent || (value.node === node.operand && !value.binding) || !this.text.isWritten(node.operand)) return false;
    if (!value.binding && !hasFixedBinding(value.node)) return false;
    const binding = value.binding ?? bindingOf(value.node);
    if (binding === 'postfix') return true;
    // The parentheses round such a parent may go on the strength of these.
    if (isComma(parent) || (isStore(parent) && this.plan.stores.has(parent))) return false;
    if (takesAnyOperand(parent, node)) return binding === 'unary' || binding === 'binary';
    // Compilers warn of `!a == b`.
    const isNegation = !value.binding && value.node.kind === 'unary' && value.node.operator === '!';
    return binding === 'unary' && !isNegation && ['binary', 'conditional', 'unary', 'cast'].includes(parent.kind);
  }

  /** The expression that stands in a node's place afterwards. It has a binding where it is newly written. */
  private survivorOf(start: Expression): { node: Expression; binding?: Binding } {
    for (let node = start; ;) {
      if (isComma(node) && commaOperandsOf(node.left).every((operand) => this.leavesNothing(operand))) {
        node = node.right;
        continue;
      }
      const value = isStore(node) && this.plan.stores.has(node) ? valueOf(this.outline, node) : undefined;
      if (!value || value.binding || node.kind !== 'assignment') return { node, binding: value?.binding };
      node = node.right;
    }
  }

  private leavesNothing(node: Expression): boolean {
    return this.plan.reduced.has(node) && this.leftoversOf(node).length === 0;
  }

  private leftoversOf(node: Expression): readonly Leftover[] {
    let leftovers = this.leftovers.get(node);
    if (!leftovers) {
      const isPure = this.dropsNoResult(node) ? this.plan.surroundings.isPure : purityIn(this.outline.item);
      leftovers = leftoversOf(this.outline.item, node, isPure, (store) => this.plan.stores.has(store)) ?? this.fail();
      this.leftovers.set(node, leftovers);
      for (const kept of discardedBy(leftovers)) this.discarded.push(kept);
    }
    return leftovers;
  }

  /** Its effects can stand alone without a warning. That must not change as the plan grows, so all its stores are taken to go. */
  private dropsNoResult(node: Expression): boolean {
    const leftovers = leftoversOf(this.outline.item, node, this.plan.surroundings.isPure, () => true);
    return leftovers !== undefined && !dropsNeededResult(leftovers);
  }

  private fail(): never[] {
    this.patch.isValid = false;
    return [];
  }
}

/** In some configuration a label has no statement in its own alternative, and so takes this one. */
function mayFollowLabel(statements: readonly Statement[], index: number): boolean {
  const previous = statements[index - 1];
  if (!previous || withoutLabels(previous).kind !== 'conditional-group') return false;
  return endingsOf(previous).some(isLabel) || mayFollowLabel(statements, index - 1);
}

function isNode(piece: Piece): piece is Expression {
  return typeof piece !== 'string' && 'kind' in piece;
}

/** Any expression but a comma can stand there without parentheses. */
function takesAnyOperand(parent: SyntaxNode, operand: Expression): boolean {
  switch (parent.kind) {
    case 'call':
      return operand !== parent.callee;
    case 'assignment':
    case 'index':
      return operand === parent.right;
    default:
      return parent.kind === 'parenthesized' || parent.kind === 'list' || !isExpression(parent);
  }
}
