// Converts tree-sitter's untyped nodes to the syntax tree. A node's children come in the order of its rule in `grammar.js`.

import type { Span } from '../../../graph/flow-graph';
import type { SyntaxNode } from '../../tree-sitter';
import {
  type Binding,
  type Block,
  type Call,
  type Definition,
  type Expression,
  type If,
  MAX_NESTING,
  type Name,
  type Statement,
  type Variables,
} from './tree';

export class NestingTooDeep extends Error {
  constructor(readonly span: Span) {
    super('nesting too deep');
  }
}

/** Throws `NestingTooDeep`. */
export function convert(node: SyntaxNode, text: string): Definition {
  return new Converter(text).definition(node);
}

/** The compiler does not know the grammar's node types, so a new one has to fail here and not pass for another. */
const unknownNode = ({ type }: SyntaxNode): Error => new Error(`The PFL grammar has a node '${type}' that is not converted.`);

class Converter {
  constructor(private readonly text: string) {}

  definition(node: SyntaxNode): Definition {
    if (node.type === 'variables') return this.variables(node, 0);
    const [name, parameters, body] = node.children;
    return {
      kind: 'procedure',
      name: this.name(name),
      parameters: parameters.children.map((parameter) => this.name(parameter)),
      body: this.block(body, 0),
      span: node.span,
    };
  }

  private variables({ children, span }: SyntaxNode, depth: number): Variables {
    return { kind: 'variables', bindings: children.map((binding) => this.binding(binding, depth)), span };
  }

  private binding({ children: [name, value], span }: SyntaxNode, depth: number): Binding {
    return { kind: 'binding', name: this.name(name), value: value && this.value(value, depth), span };
  }

  private block({ children, span }: SyntaxNode, depth: number): Block {
    const statements = [];
    for (const child of children) statements.push(this.statement(child, depth + 1));
    return { kind: 'block', statements, span };
  }

  private statement(node: SyntaxNode, depth: number): Statement {
    const { type: kind, children, span } = node;
    const [first, second] = children;
    if (depth > MAX_NESTING) throw new NestingTooDeep(span);
    switch (kind) {
      case 'variables':
        return this.variables(node, depth);
      case 'assignment':
        return { kind, target: this.name(first), value: this.value(second, depth), span };
      case 'calls':
        return { kind, calls: children.map((call) => this.call(call, depth)), span };
      case 'blocks':
        return { kind, blocks: children.map((block) => this.block(block, depth)), span };
      case 'spawn_statement':
        return { kind: 'spawn', call: this.call(first, depth), span };
      case 'if_statement':
        return this.conditional(node, depth);
      case 'while_statement':
        return { kind: 'while', condition: this.condition(first, depth), body: this.block(second, depth), span };
      case 'read_statement':
        return { kind: 'read', target: this.name(first), span };
      case 'write_statement':
        return { kind: 'write', values: children.map((value) => this.expression(value, depth)), span };
      case 'return_statement':
        return { kind: 'return', value: first && this.expression(first, depth), span };
      case 'skip_statement':
        return { kind: 'skip', span };
      default:
        throw unknownNode(node);
    }
  }

  private conditional({ children: [condition, consequence, rest], span }: SyntaxNode, depth: number): If {
    if (depth > MAX_NESTING) throw new NestingTooDeep(span);
    return {
      kind: 'if',
      condition: this.condition(condition, depth),
      consequence: this.block(consequence, depth),
      alternative: rest && (rest.type === 'if_statement' ? this.conditional(rest, depth + 1) : this.block(rest, depth)),
      span,
    };
  }

  private condition(node: SyntaxNode, depth: number): Expression | undefined {
    return node.type === 'either_way' ? undefined : this.expression(node, depth);
  }

  private value(node: SyntaxNode, depth: number): Expression | Call {
    return node.type === 'call' ? this.call(node, depth) : this.expression(node, depth);
  }

  private call({ children, span }: SyntaxNode, depth: number): Call {
    const values = children.slice(1).map((value) => this.expression(value, depth));
    return { kind: 'call', callee: this.name(children[0]), arguments: values, span };
  }

  private expression(node: SyntaxNode, depth: number): Expression {
    const {
      type: kind,
      children: [first, second, third],
      span,
    } = node;
    if (depth > MAX_NESTING) throw new NestingTooDeep(span);
    switch (kind) {
      case 'number':
        return { kind, value: BigInt(this.textOf(node)), span };
      case 'boolean':
        return { kind, value: this.textOf(node) === 'true', span };
      case 'parenthesized':
        return { kind, operands: [this.expression(first, depth + 1)], span };
      case 'unary':
        return { kind: 'operation', operator: this.textOf(first), operands: [this.expression(second, depth + 1)], span };
      case 'binary': {
        const operands = [this.expression(first, depth + 1), this.expression(third, depth + 1)];
        return { kind: 'operation', operator: this.textOf(second), operands, span };
      }
      case 'name':
        return this.name(node);
      default:
        throw unknownNode(node);
    }
  }

  private name(node: SyntaxNode): Name {
    return { kind: 'name', text: this.textOf(node), span: node.span };
  }

  private textOf({ span }: SyntaxNode): string {
    return this.text.slice(span.start, span.end);
  }
}
