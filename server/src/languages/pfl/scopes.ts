// The part of name resolution that needs only one item: which names are its locals, and which it takes from outside.

import type { Span } from '../../graph/flow-graph';
import type { Problem } from '../language';
import {
  type Block,
  type Call,
  type Definition,
  type Expression,
  type Name,
  namesIn,
  type Statement,
  type Variables,
} from './syntax/tree';

export interface Scopes {
  /** The parameters, and then the rest in source order. */
  readonly locals: readonly LocalVariable[];
  /** For each name that declares or mentions a local. */
  readonly localOf: ReadonlyMap<Name, LocalVariable>;
  /** The mentions of globals and procedures, in source order. */
  readonly references: readonly Reference[];
  readonly problems: readonly Problem[];
}

export interface LocalVariable {
  /** Its place in `Scopes.locals`. */
  readonly index: number;
  readonly name: Name;
  /** Absent for a parameter. */
  readonly declaredBy?: Variables;
  /** Starts after its initialiser, which therefore sees the variable that it shadows. */
  readonly scope: Span;
  readonly mentions: readonly Name[];
}

export interface Reference {
  readonly name: Name;
  /** Given where the name is called or spawned. */
  readonly call?: Call;
}

export function resolveScopes(definition: Definition): Scopes {
  const resolver = new Resolver();
  resolver.definition(definition);
  const { locals, localOf, references, problems } = resolver;
  return { locals, localOf, references, problems };
}

type OpenVariable = LocalVariable & { readonly mentions: Name[] };

class Resolver {
  readonly locals: LocalVariable[] = [];
  readonly localOf = new Map<Name, LocalVariable>();
  readonly references: Reference[] = [];
  readonly problems: Problem[] = [];
  private readonly openScopes: { readonly block: Block; readonly variables: Map<string, OpenVariable> }[] = [];

  definition(definition: Definition): void {
    if (definition.kind === 'variables') {
      for (const { value } of definition.bindings) this.expression(value);
      return;
    }
    const { name, parameters, body } = definition;
    if (name.text === 'main' && parameters.length > 0) this.report("'main' cannot have parameters", parameters[0].span);
    this.block(body, false, parameters);
  }

  private block(block: Block, inParallel: boolean, parameters: readonly Name[] = []): void {
    this.openScopes.push({ block, variables: new Map() });
    for (const parameter of parameters) this.declare(parameter, block.span.start);
    for (const statement of block.statements) this.statement(statement, inParallel);
    this.openScopes.pop();
  }

  private statement(statement: Statement | Block, inParallel: boolean): void {
    switch (statement.kind) {
      case 'block':
        return this.block(statement, inParallel);
      case 'variables':
        for (const { name, value, span } of statement.bindings) {
          this.expression(value);
          this.declare(name, span.end, statement);
        }
        return;
      case 'assignment':
        this.mention(statement.target);
        return statement.value.kind === 'call' ? this.call(statement.value) : this.expression(statement.value);
      case 'calls':
        return statement.calls.forEach((call) => this.call(call));
      case 'blocks':
        for (const block of statement.blocks) this.block(block, inParallel || statement.blocks.length > 1);
        return;
      case 'spawn':
        return this.call(statement.call);
      case 'if':
        this.expression(statement.condition);
        this.block(statement.consequence, inParallel);
        return statement.alternative && this.statement(statement.alternative, inParallel);
      case 'while':
        this.expression(statement.condition);
        return this.block(statement.body, inParallel);
      case 'read':
        return this.mention(statement.target);
      case 'write':
        return statement.values.forEach((value) => this.expression(value));
      case 'return':
        if (inParallel) this.report("'return' cannot stand inside a parallel block", statement.span);
        return this.expression(statement.value);
      case 'skip':
        return;
    }
  }

  /** Only a procedure can be called, so no local hides one. */
  private call(call: Call): void {
    if (call.callee.text === 'main') this.report("'main' cannot be called or spawned", call.callee.span);
    else this.references.push({ name: call.callee, call });
    for (const value of call.arguments) this.expression(value);
  }

  private expression(expression: Expression | undefined): void {
    if (expression) for (const name of namesIn(expression)) this.mention(name);
  }

  private mention(name: Name): void {
    const local = this.openScopes.findLast(({ variables }) => variables.has(name.text))?.variables.get(name.text);
    if (local) {
      local.mentions.push(name);
      this.localOf.set(name, local);
    } else {
      this.references.push({ name });
    }
  }

  private declare(name: Name, start: number, declaredBy?: Variables): void {
    const { block, variables } = this.openScopes[this.openScopes.length - 1];
    if (variables.has(name.text)) this.report(`'${name.text}' is already declared in this scope`, name.span);
    const local = { index: this.locals.length, name, declaredBy, scope: { start, end: block.span.end }, mentions: [] };
    variables.set(name.text, local);
    this.locals.push(local);
    this.localOf.set(name, local);
  }

  private report(message: string, span: Span): void {
    this.problems.push({ rule: 'name', message, span });
  }
}
