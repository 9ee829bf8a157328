// What a fix has to know about the surroundings of the nodes of one definition.

import { memoize } from '../../../base/memo';
import type {
  Alternative,
  Block,
  Declaration,
  Declarator,
  Entity,
  Expression,
  ExpressionOf,
  FunctionDefinition,
  Item,
  Statement,
  SyntaxNode,
} from '../syntax/ast';
import { resultsOf } from '../syntax/queries';
import { childrenOf, parametersOf } from '../syntax/children';
import { isComma, isExpression, isLogical, variableOf } from './syntax';

export interface Declared {
  readonly declarator: Declarator;
  /** Absent for a function's own name and parameters. */
  readonly declaration?: Declaration;
}

const UNREAD = new Set(['asm', 'block-macro', 'opaque', 'pragma', 'unparsed-statement']);
const OPENMP_LOOP = /^\s*(omp|acc)\b.*\b(for|simd|taskloop|distribute|loop|tile|unroll)\b/s;
const OPENMP_SECTIONS = /^\s*omp\b.*\bsections\b/s;
const OPENMP_ATOMIC = /^\s*(omp|acc)\s+atomic\b/;
export const outlineOf = (item: Item, definition: FunctionDefinition | Declaration): Outline => outlineIn(definition, item);

const outlineIn = memoize((definition: FunctionDefinition | Declaration, item: Item) => new Outline(item, definition));

export class Outline {
  /** The names in expressions, by token. */
  readonly names = new Map<number, ExpressionOf<'name'>>();
  readonly declared = new Map<string, Declared[]>();
  /** The first tokens of expressions `&&label`. */
  readonly labelAddresses = new Set<number>();
  /** Some block has a declaration after a statement, so this is no C89. */
  mixesDeclarations = false;
  /** The variables to which `&` is applied. */
  readonly addressed = new Set<Entity>();
  /** It has text that may use its variables without naming them in the tree. */
  hasUnreadCode = false;
  private readonly parents = new Map<SyntaxNode, SyntaxNode>();
  private readonly discardedRoots = new Map<SyntaxNode, Expression>();
  /** The statements that give a statement expression a value that is used. */
  private readonly results = new Set<SyntaxNode>();
  private readonly frozen = new Set<SyntaxNode>();
  private readonly openMpLoops = new Set<SyntaxNode>();
  private readonly statementStarts = new Set<number>();
  private readonly beforeDeclarations = new Set<SyntaxNode>();

  constructor(
    readonly item: Item,
    readonly definition: FunctionDefinition | Declaration,
  ) {
    const nodes: SyntaxNode[] = [definition];
    for (const node of nodes) {
      this.note(node);
      for (const child of childrenOf(node)) {
        this.parents.set(child, node);
        const root = isExpression(child) && this.findDiscardedRoot(child, node);
        if (root) this.discardedRoots.set(child, root);
        if (this.startsOpenMpLoop(child, node)) this.openMpLoops.add(child);
        if (this.frozen.has(node) || this.freezes(node, child)) this.frozen.add(child);
        nodes.push(child);
      }
    }
  }

  parentOf(node: SyntaxNode): SyntaxNode | undefined {
    return this.parents.get(node);
  }

  /**
   * Where a value is not used: the statement's expression, `for` step or comma operand that the node gives its value to.
   * In `a && (x = 1);` it is the `&&` for the assignment.
   */
  discardedRootOf(node: Expression): Expression | undefined {
    return this.discardedRoots.get(node);
  }

  /** Its form matters: OpenMP prescribes it, it is an argument of what may be a macro, or only some configurations use its value. */
  isFrozen(node: SyntaxNode): boolean {
    return this.frozen.has(node);
  }

  /** Each of the block's statements is a section, or the start of one. */
  holdsSections(block: Block): boolean {
    const parent = this.parents.get(block);
    return parent?.kind === 'pragma' && OPENMP_SECTIONS.test(this.item.tokens[parent.first].text);
  }

  /** An expression statement starts with this token. */
  startsStatement(token: number): boolean {
    return this.statementStarts.has(token);
  }

  /** Another declaration follows in its block. */
  precedesDeclaration(declaration: Declaration): boolean {
    return this.beforeDeclarations.has(declaration);
  }

  private note(node: SyntaxNode): void {
    this.hasUnreadCode ||= node.kind === 'name' ? this.mayStandForCode(node) : UNREAD.has(node.kind);
    const addressed = node.kind === 'unary' && node.operator === '&' ? variableOf(node.operand)?.entity : undefined;
    if (addressed) this.addressed.add(addressed);
    if (node.kind === 'name') this.names.set(node.first, node);
    else if (node.kind === 'label-address') this.labelAddresses.add(node.first);
    else if (node.kind === 'expression') this.statementStarts.add(node.first);
    else if (node.kind === 'block') this.noteOrder(node);
    else if (node.kind === 'statement-expression' && this.discardedRoots.get(node) !== node) this.noteResults(node.body);
    else if (node.kind === 'declaration')
      for (const declarator of node.declarators) this.declare({ declarator, declaration: node });
    else if (node.kind === 'function')
      for (const declarator of [node.declarator, ...parametersOf(node)]) this.declare({ declarator });
  }

  /** What gives the value in one configuration is a plain statement in those where another result follows. */
  private noteResults({ statements }: Block): void {
    const results = resultsOf(statements);
    for (const result of results) {
      this.results.add(result);
      if (results.length > 1) this.frozen.add(result);
    }
  }

  private declare(declared: Declared): void {
    const namesakes = this.declared.get(declared.declarator.entity.name) ?? [];
    namesakes.push(declared);
    this.declared.set(declared.declarator.entity.name, namesakes);
  }

  private noteOrder(block: Block): void {
    const statements = statementsIn(block);
    const lastDeclaration = statements.findLastIndex((statement) => statement.kind === 'declaration');
    for (const statement of statements.slice(0, Math.max(lastDeclaration, 0))) {
      if (statement.kind === 'declaration') this.beforeDeclarations.add(statement);
      else if (statement.kind !== 'pragma' && statement.kind !== 'function' && block.statements.includes(statement))
        this.mixesDeclarations = true;
    }
  }

  private findDiscardedRoot(node: Expression, parent: SyntaxNode): Expression | undefined {
    if (parent.kind === 'expression') return this.results.has(parent) ? undefined : node;
    if (parent.kind === 'for') return node === parent.step ? node : undefined;
    const root = this.discardedRoots.get(parent);
    if (isComma(parent)) {
      return node === parent.left || root === parent ? node : root;
    }
    const passesOn =
      parent.kind === 'parenthesized' ||
      (parent.kind === 'cast' && parent.type.kind === 'void') ||
      (isLogical(parent) && node === parent.right) ||
      (parent.kind === 'conditional' && node !== parent.condition);
    return passesOn ? root : undefined;
  }

  /** Directly nested loops count too, since a clause may collapse them. */
  private startsOpenMpLoop(node: SyntaxNode, parent: SyntaxNode): boolean {
    if (node.kind !== 'for' && node.kind !== 'block') return false;
    if (parent.kind === 'pragma') return OPENMP_LOOP.test(this.item.tokens[parent.first].text);
    return this.openMpLoops.has(parent) && (parent.kind !== 'block' || parent.statements.length === 1);
  }

  private freezes(parent: SyntaxNode, child: SyntaxNode): boolean {
    switch (parent.kind) {
      case 'pragma':
        return OPENMP_ATOMIC.test(this.item.tokens[parent.first].text);
      case 'for':
        return child !== parent.body && this.openMpLoops.has(parent);
      case 'block-macro':
        return child === parent.call;
      case 'call':
        return parent.callee.kind === 'name' && !parent.callee.entity && this.mayBeMacro(parent.callee);
      default:
        return false;
    }
  }

  private mayStandForCode({ name, entity, library, unread, first }: ExpressionOf<'name'>): boolean {
    return unread !== undefined || this.item.tokens[first].fallback !== undefined || (!entity && !library && !/[a-z]/.test(name));
  }

  private mayBeMacro({ name, library, unread }: ExpressionOf<'name'>): boolean {
    if (library?.traits.has('assertions') || !/[a-z]/.test(name)) return true;
    return unread?.kind === 'missing' && unread.isIncluded;
  }
}

/** Those of all configurations, in order. */
const statementsIn = ({ statements }: Block | Alternative): Statement[] =>
  statements.flatMap((each) => (each.kind === 'conditional-group' ? each.alternatives.flatMap(statementsIn) : each));
