// Builds a clause's term from its tokens, by the priorities of the operators.

import type { SyntaxNode } from '../tree-sitter';
import { mayBeExtension } from './extensions';
import type { Operators } from './operators';
import { compound, LIST, type Term, Unreadable } from './term';

const MAX_NESTING = 500;
const MAX_PRIORITY = 1200;
const ARGUMENT_ENDS = [','];
const ELEMENT_ENDS = [',', '|'];

export class TermParser {
  private position = 0;

  constructor(
    private readonly text: string,
    private readonly tokens: readonly SyntaxNode[],
    private readonly operators: Operators,
  ) {}

  clause(): Term {
    const term = this.term(MAX_PRIORITY, [], 0);
    if (this.peek().type !== 'end') throw this.unexpected();
    return term;
  }

  /** `ends` are the punctuation marks that are not operators here. */
  private term(limit: number, ends: readonly string[], depth: number): Term {
    let left = this.primary(limit, ends, depth);
    for (let nesting = depth + 1; ; nesting++) {
      checkNesting(nesting);
      const token = this.peek();
      if (token.type !== 'name' && (token.type !== 'punctuation' || ends.includes(this.source(token)))) return left;
      const name = this.name(token);
      const infix = this.operators.infix.get(name);
      const operator = infix ?? this.operators.postfix.get(name);
      if (!operator || operator.priority > limit) return left;
      this.position++;
      left = compound(name, infix ? [left, this.term(infix.right, ends, nesting)] : [left], token.span);
    }
  }

  private primary(limit: number, ends: readonly string[], depth: number): Term {
    checkNesting(depth);
    const token = this.peek();
    const { type, span } = token;
    if (this.accept('(')) return this.enclosed(')', depth);
    if (this.accept('{')) return compound('{}', this.accept('}') ? [] : [this.enclosed('}', depth)], span);
    if (this.accept('[')) {
      if (this.accept(']')) return compound('[]', [], span);
      const items = this.arguments(ELEMENT_ENDS, depth);
      items.push(this.accept('|') ? this.term(MAX_PRIORITY, ELEMENT_ENDS, depth + 1) : compound('[]', [], span));
      this.expect(']');
      return compound(LIST, items, span);
    }
    if (!['variable', 'number', 'string', 'name'].includes(type)) throw this.unexpected();
    this.position++;
    if (type !== 'name') return { kind: type === 'variable' ? type : 'constant', name: this.source(token), args: [], span };

    const name = this.name(token);
    if (this.opensArguments(this.position)) {
      this.position++;
      const args = this.arguments(ARGUMENT_ENDS, depth);
      this.expect(')');
      return compound(name, args, span);
    }
    const prefix = this.operators.prefix.get(name);
    return compound(name, prefix && this.atOperand() ? [this.term(Math.min(prefix.right, limit), ends, depth + 1)] : [], span);
  }

  private enclosed(closer: string, depth: number): Term {
    const term = this.term(MAX_PRIORITY, [], depth + 1);
    this.expect(closer);
    return term;
  }

  private arguments(ends: readonly string[], depth: number): Term[] {
    const terms: Term[] = [];
    do terms.push(this.term(MAX_PRIORITY, ends, depth + 1));
    while (this.accept(','));
    return terms;
  }

  /** A prefix operator with no operand after it is an atom. */
  private atOperand(): boolean {
    const token = this.peek();
    if (token.type === 'punctuation') return '([{'.includes(this.source(token));
    if (token.type !== 'name') return token.type !== 'end';
    const name = this.name(token);
    return !this.operators.infix.has(name) || this.operators.prefix.has(name) || this.opensArguments(this.position + 1);
  }

  private opensArguments(position: number): boolean {
    return this.text[this.tokens[position - 1].span.end] === '(';
  }

  private accept(mark: string): boolean {
    const found = this.source(this.peek()) === mark;
    if (found) this.position++;
    return found;
  }

  private expect(mark: string): void {
    if (!this.accept(mark)) throw this.unexpected();
  }

  private peek(): SyntaxNode {
    if (this.position === this.tokens.length) throw new Unreadable('it has no full stop', this.tokens[this.position - 1].span);
    return this.tokens[this.position];
  }

  private name(token: SyntaxNode): string {
    const source = this.source(token);
    return source.startsWith("'") ? source.slice(1, -1).replace(/''|\\['\\]/g, (escape) => escape[1]) : source;
  }

  private source({ span }: SyntaxNode): string {
    return this.text.slice(span.start, span.end);
  }

  private unexpected(): Unreadable {
    const token = this.peek();
    const message = `"${this.source(token)
      .split(/[\r\n]/)[0]
      .trim()}" is not expected`;
    return new Unreadable(message, mayBeExtension(this.text, this.tokens, this.position) ? undefined : token.span);
  }
}

function checkNesting(depth: number): void {
  if (depth > MAX_NESTING) throw new Unreadable(`it is nested more than ${MAX_NESTING} deep`);
}
