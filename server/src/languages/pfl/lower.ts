// From the syntax tree of one item to a procedure of the flow graph.

import { BodyBuilder } from '../../graph/builder';
import { type Expression, UNKNOWN, UNSET } from '../../graph/expression';
import {
  type Body,
  EXIT,
  type Local,
  type Occurrence,
  type Procedure,
  type Site,
  type Span,
  type Statement,
  type UseReason,
  WHEN_FALSE,
  WHEN_TRUE,
} from '../../graph/flow-graph';
import type { OccurrenceFacts, SourceFacts } from '../../graph/source-facts';
import { FIRST_PARAMETER, RESULT, type Symbols, type VariableId } from '../../graph/variables';
import type { ParsedItem } from './item';
import type * as Syntax from './syntax/tree';

export interface LoweredItem {
  readonly procedure: Procedure;
  readonly sourceFacts: SourceFacts;
  /** The syntax of each site, by the site's index. An expression is an argument or a returned value. */
  readonly siteSyntax: readonly SiteSyntax[];
}

export type SiteSyntax = Syntax.Assignment | Syntax.Binding | Syntax.Expression;

/** A declaration of globals becomes a nameless procedure that runs its initialisers. For `opaque`, see `Uncertainty`. */
export function lower(item: ParsedItem, symbols: Symbols, opaque: ReadonlySet<string>): LoweredItem {
  return new Lowering(item, symbols, opaque).run();
}

const PINNED = 'code with an error mentions it';

class Lowering {
  private readonly locals: Local[] = [{ name: 'result' }];
  private readonly bodies: Body[] = [];
  private readonly sites: Site[] = [];
  private readonly siteSyntax: SiteSyntax[] = [];
  private readonly statements: Statement[] = [];
  private readonly occurrences: Occurrence[] = [];
  private readonly occurrenceFacts: OccurrenceFacts[] = [];
  private builder = new BodyBuilder();
  private body = 0;
  private bodyCount = 1;

  constructor(
    private readonly item: ParsedItem,
    private readonly symbols: Symbols,
    private readonly opaque: ReadonlySet<string>,
  ) {}

  run(): LoweredItem {
    const { definition, scopes, declares } = this.item;
    for (const { name, scope } of scopes.locals) this.locals.push({ name: name.text, declaration: { span: name.span, scope } });

    if (definition.kind === 'procedure') {
      for (const parameter of definition.parameters) this.addOccurrence(parameter, 'declaration');
      this.block(definition.body);
    } else {
      for (const binding of definition.bindings) this.binding(binding);
    }
    this.bodies[0] = this.builder.finish();

    const { text, span } = declares[0];
    const identity =
      definition.kind === 'procedure'
        ? { symbol: text, name: { text, span }, parameterCount: definition.parameters.length }
        : { symbol: `var ${text}`, parameterCount: 0 };
    const { locals, bodies, sites, statements, occurrences, siteSyntax } = this;
    const sourceFacts = {
      sites: sites.map(() => ({})),
      statements: statements.map(() => ({})),
      occurrences: this.occurrenceFacts,
    };
    return {
      procedure: { ...identity, span: definition.span, locals, bodies, sites, statements, occurrences },
      sourceFacts,
      siteSyntax,
    };
  }

  private block(block: Syntax.Block): void {
    for (const statement of block.statements) this.statement(statement);
  }

  private statement(statement: Syntax.Statement): void {
    const { builder, body } = this;
    const { span } = statement;
    const previous = this.statements.at(-1);
    // Each statement has a node to itself, and a loop's back edge must not lead to the end of what came before.
    if (statement.kind === 'while' || (previous?.body === body && previous.node === builder.current)) builder.label();
    this.statements.push({ body, node: builder.current, span });

    switch (statement.kind) {
      case 'variables':
        return statement.bindings.forEach((binding) => this.binding(binding));
      case 'assignment':
        return this.assignment(statement);
      case 'calls':
        return this.parallel(statement.calls, span);
      case 'blocks':
        return this.parallel(statement.blocks, span);
      case 'spawn':
        return this.invoke('spawn', statement.call);
      case 'if':
        return this.conditional(statement);
      case 'while':
        return this.loop(statement);
      case 'read':
        this.store(statement.target, UNKNOWN, span);
        return this.addOccurrence(statement.target, 'write');
      case 'write':
        return this.relevantRead(statement.values, 'output', span);
      case 'return':
        if (statement.value) this.passValue(RESULT, statement.value, 'result', `the result of ${this.item.declares[0].text}`);
        return builder.jump(EXIT);
      case 'skip':
        return;
      default:
        return statement satisfies never;
    }
  }

  private binding(binding: Syntax.Binding): void {
    const { name, value, span } = binding;
    if (value) this.storeValue(name, value, binding);
    // A local has to be reset on each iteration of a loop. A global starts out unset, and needs no edge.
    else if (this.item.scopes.localOf.has(name)) this.store(name, UNSET, span);
    this.addOccurrence(name, 'declaration');
  }

  private assignment(assignment: Syntax.Assignment): void {
    this.storeValue(assignment.target, assignment.value, assignment);
    this.addOccurrence(assignment.target, 'write');
  }

  private storeValue(
    target: Syntax.Name,
    value: Syntax.Expression | Syntax.Call,
    syntax: Syntax.Assignment | Syntax.Binding,
  ): void {
    if (value.kind !== 'call') return this.store(target, this.expression(value), syntax.span, syntax);
    const result = this.temporary();
    this.invoke('call', value, result);
    // A fix keeps the call, so the finding covers only the target.
    this.store(target, { kind: 'variable', variable: result }, target.span, syntax);
  }

  private conditional({ condition, consequence, alternative }: Syntax.If): void {
    const { builder } = this;
    if (condition) this.relevantRead([condition], 'condition', condition.span);
    const fork = builder.current;
    builder.enterArm(fork, condition && WHEN_TRUE);
    this.block(consequence);
    const join = builder.label();

    if (!alternative) return builder.link(fork, join, condition && WHEN_FALSE);
    builder.enterArm(fork, condition && WHEN_FALSE);
    if (alternative.kind === 'if') this.statement(alternative);
    else this.block(alternative);
    builder.label(join);
  }

  private loop({ condition, body }: Syntax.While): void {
    const { builder } = this;
    const head = builder.current;
    if (condition) this.relevantRead([condition], 'condition', condition.span);
    const fork = builder.current;
    builder.enterArm(fork, condition && WHEN_TRUE);
    this.block(body);
    builder.jump(head);
    if (!condition || !isTrue(condition)) builder.link(fork, builder.current, condition && WHEN_FALSE);
  }

  private parallel(parts: readonly (Syntax.Call | Syntax.Block)[], span: Span): void {
    if (parts.length === 1) return this.part(parts[0]);
    const { builder, body } = this;
    const branches = [];
    for (const part of parts) {
      this.builder = new BodyBuilder();
      const branch = (this.body = this.bodyCount++);
      this.part(part);
      this.bodies[branch] = this.builder.finish();
      branches.push(branch);
    }
    this.builder = builder;
    this.body = body;
    builder.append({ kind: 'parallel', branches, span });
  }

  private part(part: Syntax.Call | Syntax.Block): void {
    if (part.kind === 'call') this.invoke('call', part);
    else this.block(part);
  }

  private invoke(kind: 'call' | 'spawn', call: Syntax.Call, result?: VariableId): void {
    const {
      callee: { text: callee },
      span,
    } = call;
    if (this.opaque.has(callee)) {
      this.builder.use(
        call.arguments.map((value) => this.expression(value)),
        'effect',
        span,
      );
      if (result !== undefined) this.builder.assign(result, UNKNOWN, span);
      return;
    }
    const temporaries = call.arguments.map((value, index) => {
      const temporary = this.temporary();
      this.passValue(temporary, value, 'argument', `argument ${index + 1} of ${callee}`);
      return temporary;
    });
    this.builder.append({ kind, callee, arguments: temporaries, result, span });
  }

  private passValue(target: VariableId, value: Syntax.Expression, kind: 'argument' | 'result', name: string): void {
    this.builder.assign(target, this.expression(value), value.span, { site: this.site(kind, name, value.span, value) });
  }

  private store(name: Syntax.Name, value: Expression, span: Span, syntax?: Syntax.Assignment | Syntax.Binding): void {
    const target = this.variableOf(name);
    if (target === undefined) return this.builder.use([value], 'store', span);
    const site = syntax && this.site(syntax.kind === 'binding' ? 'initializer' : 'assignment', name.text, span, syntax);
    this.builder.assign(target, value, span, { site });
  }

  private relevantRead(values: readonly Syntax.Expression[], reason: UseReason, span: Span): void {
    this.builder.use(
      values.map((value) => this.expression(value, true)),
      reason,
      span,
    );
  }

  private expression(expression: Syntax.Expression, isRelevant = false): Expression {
    switch (expression.kind) {
      case 'number':
        return { kind: 'literal', value: expression.value };
      case 'boolean':
        return { kind: 'literal', value: BigInt(expression.value), spelling: String(expression.value) };
      case 'name': {
        this.addOccurrence(expression, 'read', isRelevant);
        const variable = this.variableOf(expression);
        return variable === undefined ? UNKNOWN : { kind: 'variable', variable };
      }
      case 'parenthesized':
        return this.expression(expression.operands[0], isRelevant);
      case 'operation': {
        const { operator, operands } = expression;
        const [first] = operands;
        if (operator === '-' && operands.length === 1 && first.kind === 'number') return { kind: 'literal', value: -first.value };
        return { kind: 'operation', operator, operands: operands.map((operand) => this.expression(operand, isRelevant)) };
      }
    }
  }

  private addOccurrence(name: Syntax.Name, role: Occurrence['role'], isRelevant = false): void {
    const variable = this.variableOf(name);
    const isTrackedRead = role === 'read' && variable !== undefined;
    this.occurrences.push({
      body: this.body,
      node: this.builder.current,
      name: name.text,
      span: name.span,
      role,
      variable,
      pinned: variable === undefined ? PINNED : undefined,
    });
    this.occurrenceFacts.push({ acceptsLiteral: isTrackedRead, isSurelyUsed: isTrackedRead && isRelevant });
  }

  /** Undefined for a pinned global. */
  private variableOf(name: Syntax.Name): VariableId | undefined {
    const local = this.item.scopes.localOf.get(name);
    if (local) return FIRST_PARAMETER + local.index;
    return this.opaque.has(name.text) ? undefined : this.symbols.idOf(name.text);
  }

  private temporary(): VariableId {
    return this.locals.push({ name: `%${this.locals.length}` }) - 1;
  }

  private site(kind: Site['kind'], name: string, span: Span, syntax: SiteSyntax): number {
    this.siteSyntax.push(syntax);
    return this.sites.push({ kind, name, span }) - 1;
  }
}

function isTrue(condition: Syntax.Expression): boolean {
  return condition.kind === 'parenthesized' ? isTrue(condition.operands[0]) : condition.kind === 'boolean' && condition.value;
}
