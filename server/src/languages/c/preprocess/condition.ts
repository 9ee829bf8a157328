// The value of an `#if`.

import { MAX_PREPROCESSOR_NESTING } from '../limits';
import { PRECEDENCE } from '../syntax/keywords';
import { words } from '../../../base/words';
import { characterValue, computeBinary, parseInteger } from './numbers';
import { STANDARD_CONSTANTS } from './predefined';
import { afterGroup, type Tokens } from './raw-token';

export interface ConditionContext {
  isDefined(name: string): boolean;
  hasInclude(operand: Tokens): boolean;
}

/** The tokens are expanded. A malformed condition is false, which is safe since every branch is accounted for either way. */
export function isTrue(tokens: Tokens, context: ConditionContext): boolean {
  const evaluator = new Evaluator(tokens, context);
  const { value } = evaluator.conditional();
  return evaluator.isWellFormed() && value !== 0n;
}

/** The compiler or a standard header is taken to define it. */
export const isBuiltIn = (name: string): boolean =>
  STANDARD_CONSTANTS.has(name) || INCLUDE_TESTS.has(name) || FEATURE_TESTS.has(name);

const INCLUDE_TESTS = words('__has_include __has_include_next');
const FEATURE_TESTS = words('__has_attribute __has_builtin');

interface Value {
  readonly value: bigint;
  readonly isUnsigned: boolean;
}

class Evaluator {
  private index = 0;
  private depth = 0;
  private hasFailed = false;

  constructor(
    private readonly tokens: Tokens,
    private readonly context: ConditionContext,
  ) {}

  isWellFormed(): boolean {
    return !this.hasFailed && this.index === this.tokens.length;
  }

  conditional(): Value {
    const condition = this.binary(1);
    if (!this.accept('?')) return condition;
    const then = this.nested(() => this.conditional());
    if (!this.accept(':')) return this.fail();
    const otherwise = this.nested(() => this.conditional());
    return wrapped((condition.value !== 0n ? then : otherwise).value, then.isUnsigned || otherwise.isUnsigned);
  }

  private binary(lowest: number): Value {
    let left = this.nested(() => this.unary());
    for (;;) {
      const operator = this.tokens[this.index]?.text ?? '';
      const precedence = PRECEDENCE.get(operator) ?? 0;
      if (precedence < lowest) return left;
      this.index++;
      left = apply(operator, left, this.binary(precedence + 1));
    }
  }

  private unary(): Value {
    const token = this.tokens[this.index++];
    if (!token) return this.fail();
    if (token.kind === 'identifier') return this.name(token.text);
    if (token.kind === 'character') return wrapped(characterValue(token.text) ?? 1n, false);
    if (token.kind === 'number') {
      const integer = parseInteger(token.text);
      return integer ? wrapped(integer.value, integer.isUnsigned || integer.value >= 1n << 63n) : this.fail();
    }
    if (token.text === '(') {
      const inner = this.conditional();
      return this.accept(')') ? inner : this.fail();
    }
    const { value, isUnsigned } = this.nested(() => this.unary());
    switch (token.text) {
      case '+':
        return { value, isUnsigned };
      case '-':
        return wrapped(-value, isUnsigned);
      case '~':
        return wrapped(~value, isUnsigned);
      case '!':
        return truth(value === 0n);
      default:
        return this.fail();
    }
  }

  private name(name: string): Value {
    const operand = this.tokens[this.index]?.text === '(' ? this.group() : undefined;
    if (name === 'defined') return truth(this.context.isDefined((operand ? operand[0] : this.tokens[this.index++])?.text ?? ''));
    if (operand) return truth(INCLUDE_TESTS.has(name) ? this.context.hasInclude(operand) : FEATURE_TESTS.has(name));
    const constant = STANDARD_CONSTANTS.get(name);
    return constant ? wrapped(constant.value, constant.type.holds?.min === 0n) : truth(name === 'true');
  }

  private group(): Tokens {
    const first = this.index + 1;
    this.index = afterGroup(this.tokens, this.index);
    return this.tokens.slice(first, this.index - 1);
  }

  private nested(evaluate: () => Value): Value {
    if (this.depth >= MAX_PREPROCESSOR_NESTING) return this.fail();
    this.depth++;
    const value = evaluate();
    this.depth--;
    return value;
  }

  private accept(text: string): boolean {
    if (this.tokens[this.index]?.text !== text) return false;
    this.index++;
    return true;
  }

  private fail(): Value {
    this.hasFailed = true;
    this.index = this.tokens.length;
    return truth(false);
  }
}

function truth(condition: boolean): Value {
  return { value: condition ? 1n : 0n, isUnsigned: false };
}

function wrapped(value: bigint, isUnsigned: boolean): Value {
  return { value: isUnsigned ? BigInt.asUintN(64, value) : BigInt.asIntN(64, value), isUnsigned };
}

function apply(operator: string, left: Value, right: Value): Value {
  const isShift = operator === '<<' || operator === '>>';
  const isUnsigned = left.isUnsigned || (right.isUnsigned && !isShift);
  const result = computeBinary(operator, wrapped(left.value, isUnsigned).value, wrapped(right.value, isUnsigned).value) ?? 0n;
  return typeof result === 'boolean' ? truth(result) : wrapped(result, isUnsigned);
}
