// Resolves the names of one item to its locals. Globals and procedures need the whole program: see `declarations.ts`.

import type { Span } from '../../graph/flow-graph';
import type { Problem } from '../language';
import type { Mention } from '../structure';
import {
  type Block,
  type Call,
  type Definition,
  type Expression,
  MAIN,
  type Name,
  namesIn,
  type Statement,
  type Variables,
} from './syntax/tree';

export interface Scopes {
  readonly topLevel: readonly DeclaredName<'procedure' | 'global'>[];
  /** The parameters, and then the other locals in source order. */
  readonly locals: readonly LocalVariable[];
  /** The local that each name declares or refers to. */
  readonly localOf: ReadonlyMap<Name, LocalVariable>;
  /** The references to globals and procedures, in source order. */
  readonly references: readonly Reference[];
  readonly blocks: readonly Span[];
  readonly problems: readonly Problem[];
}

export interface DeclaredName<Kind> {
  readonly kind: Kind;
  readonly name: Name;
  /** The name with its body or its initialiser. */
  readonly extent: Span;
}

export interface LocalVariable extends DeclaredName<'parameter' | 'local'> {
  /** Its index in `Scopes.locals`. */
  readonly index: number;
  /** Absent for a parameter, and in code with a syntax error. */
  readonly declaredBy?: Variables;
  /** Starts after its initialiser, which therefore sees the variable that it shadows. */
  readonly scope: Span;
  readonly references: readonly Reference[];
}

export interface Reference {
  readonly name: Name;
  readonly role: Exclude<Mention['role'], 'declaration'>;
  /** Given for a call or a spawn that has a syntax tree. */
  readonly call?: Call;
  /** A local in scope has the callee's name. */
  readonly isAlsoLocal?: boolean;
}

export function resolveScopes(definition: Definition): Scopes {
  const resolver = new ScopeResolver();
  new TreeWalker(resolver).definition(definition);
  return resolver.finish();
}

type OpenVariable = LocalVariable & { readonly scope: { end: number }; readonly references: Reference[] };

/** PFL's rules of scope. It is told of an item's blocks, declarations and references, in source order. */
export class ScopeResolver {
  private readonly topLevel: Scopes['topLevel'][number][] = [];
  private readonly locals: LocalVariable[] = [];
  private readonly localOf = new Map<Name, LocalVariable>();
  private readonly references: Reference[] = [];
  private readonly blocks: Span[] = [];
  private readonly problems: Problem[] = [];
  private readonly openBlocks: { readonly start: number; readonly variables: OpenVariable[] }[] = [];
  /** The locals in scope by name, the innermost last. */
  private readonly visible = new Map<string, OpenVariable[]>();

  get isInBlock(): boolean {
    return this.openBlocks.length > 0;
  }

  openBlock(start: number): void {
    this.openBlocks.push({ start, variables: [] });
  }

  closeBlock(end: number): void {
    const block = this.openBlocks.pop();
    if (!block) return;
    this.blocks.push({ start: block.start, end });
    for (const { name, scope } of block.variables) {
      scope.end = end;
      this.visible.get(name.text)?.pop();
    }
  }

  declareTopLevel(kind: 'procedure' | 'global', name: Name, extent: Span): void {
    this.topLevel.push({ kind, name, extent });
  }

  /** The scope runs from `start` to the end of the innermost block. It is empty where broken code has no block. */
  declareLocal(kind: LocalVariable['kind'], name: Name, extent: Span, start: number, declaredBy?: Variables): void {
    const local = { kind, name, extent, index: this.locals.length, declaredBy, scope: { start, end: start }, references: [] };
    this.locals.push(local);
    this.localOf.set(name, local);

    const block = this.openBlocks.at(-1);
    if (!block) return;
    const shadowed = this.visible.get(name.text) ?? [];
    const isDuplicate = shadowed.length > 0 && shadowed[shadowed.length - 1].scope.start >= block.start;
    if (isDuplicate) this.report(`'${name.text}' is already declared in this scope`, name.span);
    block.variables.push(local);
    shadowed.push(local);
    this.visible.set(name.text, shadowed);
  }

  /** Only a procedure can be called, so no local shadows a callee. */
  refer(reference: Reference): void {
    const local = this.visible.get(reference.name.text)?.at(-1);
    if (!local || reference.role === 'call')
      return void this.references.push(local ? { ...reference, isAlsoLocal: true } : reference);
    local.references.push(reference);
    this.localOf.set(reference.name, local);
  }

  report(message: string, span: Span): void {
    this.problems.push({ rule: 'name', message, span });
  }

  finish(): Scopes {
    const { topLevel, locals, localOf, references, blocks, problems } = this;
    return { topLevel, locals, localOf, references, blocks, problems };
  }
}

class TreeWalker {
  constructor(private readonly resolver: ScopeResolver) {}

  definition(definition: Definition): void {
    if (definition.kind === 'variables') {
      for (const { name, value, span } of definition.bindings) {
        this.resolver.declareTopLevel('global', name, span);
        if (value?.kind === 'call')
          this.resolver.report(`a global cannot start with a call: assign '${name.text}' in 'main'`, value.span);
        this.value(value);
      }
      return;
    }
    const { name, parameters, body, span } = definition;
    this.resolver.declareTopLevel('procedure', name, span);
    if (name.text === MAIN && parameters.length > 0) this.resolver.report("'main' cannot have parameters", parameters[0].span);
    this.block(body, false, parameters);
  }

  private block({ statements, span }: Block, inParallel: boolean, parameters: readonly Name[] = []): void {
    this.resolver.openBlock(span.start);
    for (const parameter of parameters) this.resolver.declareLocal('parameter', parameter, parameter.span, span.start);
    for (const statement of statements) this.statement(statement, inParallel);
    this.resolver.closeBlock(span.end);
  }

  private statement(statement: Statement | Block, inParallel: boolean): void {
    switch (statement.kind) {
      case 'block':
        return this.block(statement, inParallel);
      case 'variables':
        for (const { name, value, span } of statement.bindings) {
          this.value(value);
          this.resolver.declareLocal('local', name, span, span.end, statement);
        }
        return;
      case 'assignment':
        this.resolver.refer({ name: statement.target, role: 'write' });
        return this.value(statement.value);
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
        return this.resolver.refer({ name: statement.target, role: 'write' });
      case 'write':
        return statement.values.forEach((value) => this.expression(value));
      case 'return':
        if (inParallel) this.resolver.report("'return' cannot stand inside a parallel block", statement.span);
        return this.expression(statement.value);
      case 'skip':
        return;
      default:
        return statement satisfies never;
    }
  }

  private value(value: Expression | Call | undefined): void {
    if (value?.kind === 'call') this.call(value);
    else this.expression(value);
  }

  private call(call: Call): void {
    this.resolver.refer({ name: call.callee, role: 'call', call });
    for (const value of call.arguments) this.expression(value);
  }

  private expression(expression: Expression | undefined): void {
    if (expression) for (const name of namesIn(expression)) this.resolver.refer({ name, role: 'read' });
  }
}
