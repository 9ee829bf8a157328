// Says what is wrong with an item that the grammar rejects. Tree-sitter knows that there is an error, but not what the
// author meant, so this follows the grammar by hand, and builds nothing. A property test holds the two together.

import type { Span } from '../../../graph/flow-graph';
import type { Problem } from '../../language';
import { braceStep, isName, isNumber, isUnclosedComment, KEYWORDS, type Token, tokensIn } from './tokens';
import { MAX_NESTING, nestingProblem } from './tree';

export function syntaxErrors(text: string): Problem[] {
  return new Checker(text).item();
}

const BINARY_OPERATORS = new Set(['or', 'and', '==', '!=', '<', '<=', '>', '>=', '+', '-', '*', '/', '%']);
const STATEMENT_KEYWORDS = new Set(['var', 'spawn', 'if', 'while', 'read', 'write', 'return', 'skip']);

/** Habits from other languages, where an operator could stand. */
const FOREIGN_OPERATORS = new Map([
  ['=', "use '==' to compare"],
  ['&&', "use 'and' in place of '&&'"],
  ['||', "use 'or' in an expression; '||' runs calls or blocks in parallel"],
]);
const CALL_IN_EXPRESSION = 'a call must be a statement, or the whole right-hand side of an assignment';

/** Gives up on a statement. */
class Mistake extends Error {
  constructor(readonly problem: Problem) {
    super(problem.message);
  }
}

class Checker {
  private readonly problems: Problem[] = [];
  private readonly tokens: Token[];
  private index = 0;
  private depth = 0;

  constructor(private readonly text: string) {
    this.tokens = tokensIn(text);
  }

  item(): Problem[] {
    const last = this.tokens[this.tokens.length - 1];
    if (isUnclosedComment(last.text)) {
      return [syntaxProblem("this comment is never closed; expected '*/'", { start: last.start, end: last.start + 2 })];
    }
    try {
      while (this.next) this.definition();
    } catch (error) {
      if (!(error instanceof Mistake)) throw error;
      // An earlier mistake may have cost a brace, so a later one outside any statement is not to be trusted.
      if (this.problems.length === 0) this.problems.push(error.problem);
    }
    return this.problems;
  }

  private definition(): void {
    if (this.accept('var')) return this.variables();
    if (this.next === '}') this.fail("this '}' closes nothing");
    if (!this.accept('proc')) this.fail(`expected 'proc' or 'var' at the top level, but found ${this.found()}`);
    this.name("the procedure's name");
    this.expect('(', "after the procedure's name");
    if (this.next !== ')') this.list(() => this.name("a parameter's name"));
    this.expect(')', 'after the parameters');
    this.block("before the procedure's body");
  }

  private variables(): void {
    this.list(() => {
      this.name("a variable's name");
      if (this.acceptAssignmentSign()) this.expression();
    });
    this.expect(';', 'after this declaration');
  }

  private block(where: string): void {
    this.expect('{', where);
    const opening = this.tokens[this.index - 1];
    while (this.next && this.next !== '}') this.statementWithRecovery();
    if (!this.accept('}')) this.fail("this '{' is never closed; expected '}'", opening);
  }

  private statementWithRecovery(): void {
    const { index, depth } = this;
    try {
      this.nested(() => this.statement());
    } catch (error) {
      if (!(error instanceof Mistake) || !this.next || error.problem.rule === 'limit') throw error;
      this.problems.push(error.problem);
      this.depth = depth;
      this.skipRestOfStatement(index);
    }
  }

  private skipRestOfStatement(start: number): void {
    for (let braces = 0; this.next;) {
      const startsStatement = this.startsLine() && (STATEMENT_KEYWORDS.has(this.next) || this.peek(1) === ':=');
      if (braces === 0 && this.index > start && (this.next === '}' || startsStatement)) return;
      const token = this.tokens[this.index++];
      braces += braceStep(token);
      const continues = this.next === 'else' || this.next === '||' || (token.text === '}' && this.next === ';');
      if (braces === 0 && (token.text === ';' || token.text === '}') && !continues) return;
    }
  }

  private statement(): void {
    if (this.next === '{') return this.list(() => this.block("after '||'"), '||');
    if (this.next === 'else') this.fail("this 'else' follows no 'if'");
    if (KEYWORDS.has(this.next) && this.peek(1) === ':=') this.name("a variable's name");
    if (isName(this.next)) return this.peek(1) === '(' ? this.calls() : this.assignment();
    if (!STATEMENT_KEYWORDS.has(this.next)) this.fail(`expected a statement, but found ${this.found()}`);

    const keyword = this.tokens[this.index++].text;
    if (keyword === 'var') return this.variables();
    if (keyword === 'if' || keyword === 'while') return this.guardedBlock(keyword);
    if (keyword === 'spawn') this.call();
    if (keyword === 'read') this.name("a variable's name");
    if (keyword === 'write') this.list(() => this.expression());
    if (keyword === 'return' && this.next !== ';' && this.next !== '}') this.expression();
    this.expect(';', `after this '${keyword}'`);
  }

  private guardedBlock(keyword: 'if' | 'while'): void {
    do {
      this.expect('(', `after '${keyword}'`);
      if (!this.accept('*')) this.expression();
      this.expect(')', 'after the condition');
      this.block('after the condition');
      if (keyword === 'while' || !this.accept('else')) return;
    } while (this.accept('if'));
    this.block("or 'if' after 'else'");
  }

  private assignment(): void {
    const target = this.tokens[this.index++];
    if (!this.acceptAssignmentSign()) this.fail(`expected ':=' or '(' after '${target.text}'`, target);
    if (isName(this.next) && this.peek(1) === '(') {
      this.call();
      if (BINARY_OPERATORS.has(this.next)) this.fail(CALL_IN_EXPRESSION);
    } else {
      this.expression();
    }
    this.expect(';', 'after this assignment');
  }

  private acceptAssignmentSign(): boolean {
    if (this.next === '=' || this.next === '==' || this.next === ':') this.fail("use ':=' to assign");
    return this.accept(':=');
  }

  private calls(): void {
    this.list(() => this.call(), '||');
    this.expect(';', 'after this call');
  }

  private call(): void {
    this.name("a procedure's name");
    this.expect('(', "after the procedure's name");
    if (this.next !== ')' && this.next !== ';') this.list(() => this.expression());
    this.expect(')', 'after the arguments');
  }

  private expression(): void {
    do this.operand();
    while (BINARY_OPERATORS.has(this.next) && this.accept(this.next));
    const advice = FOREIGN_OPERATORS.get(this.next);
    if (advice) this.fail(advice);
  }

  private operand(): void {
    while (this.next === '-' || this.next === 'not') this.index++;
    if (this.accept('(')) {
      this.nested(() => this.expression());
      return this.expect(')', 'after this expression');
    }
    if (this.next === '!') this.fail("use 'not' in place of '!'");
    if (isName(this.next) && this.peek(1) === '(') this.fail(CALL_IN_EXPRESSION);
    const isOperand = isName(this.next) || isNumber(this.next) || this.next === 'true' || this.next === 'false';
    if (!isOperand) this.fail(`expected an expression, but found ${this.found()}`);
    this.index++;
  }

  private name(what: string): void {
    if (!isName(this.next)) this.fail(`expected ${what}, but found ${this.found()}`);
    this.index++;
  }

  private list(element: () => void, separator = ','): void {
    do element();
    while (this.accept(separator));
  }

  private nested(check: () => void): void {
    if (++this.depth > MAX_NESTING) throw new Mistake(nestingProblem(this.tokens[this.index - 1]));
    check();
    this.depth--;
  }

  /** Where the line simply ends, the mark goes on its last token, and otherwise on the token that is in the way. */
  private expect(text: string, where: string): void {
    if (this.accept(text)) return;
    const message = `expected '${text}' ${where}`;
    const isOmitted = !this.next || this.next === '}' || this.startsLine();
    if (!isOmitted) this.fail(`${message}, but found ${this.found()}`);
    if (text !== ';') this.fail(message, this.tokens[this.index - 1]);
    this.problems.push(syntaxProblem(message, this.tokens[this.index - 1]));
  }

  private accept(text: string): boolean {
    if (this.next !== text) return false;
    this.index++;
    return true;
  }

  private fail(message: string, span: Span = this.tokens[Math.min(this.index, this.tokens.length - 1)]): never {
    throw new Mistake(syntaxProblem(message, span));
  }

  private found(): string {
    if (!this.next) return 'nothing';
    if (/^\p{C}/u.test(this.next))
      return `the character U+${this.next.codePointAt(0)?.toString(16).toUpperCase().padStart(4, '0')}`;
    return KEYWORDS.has(this.next) ? `the keyword '${this.next}'` : `'${this.next}'`;
  }

  private startsLine(): boolean {
    return /[\r\n]/.test(this.text.slice(this.tokens[this.index - 1].end, this.tokens[this.index].start));
  }

  /** Empty at the end of the item. */
  private get next(): string {
    return this.peek(0);
  }

  private peek(distance: number): string {
    return this.tokens.at(this.index + distance)?.text ?? '';
  }
}

const syntaxProblem = (message: string, { start, end }: Span): Problem => ({ rule: 'syntax', message, span: { start, end } });
