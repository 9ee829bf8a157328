// Macro expansion for all configurations at once. A macro with several meanings gives a choice between their expansions.

import {
  endsAlternative,
  ERROR,
  hoist,
  joinChoice,
  NEXT,
  OPEN,
  opensChoice,
  splitChoice,
  type Alternative,
} from '../syntax/choices';
import { ALWAYS, excludes } from '../syntax/conditions';
import { tangledChoiceIn, withSettingsAsChoices } from './arguments';
import type { Environment } from './environment';
import type { Expansion } from './expansion';
import { tokensOf } from './lexer';
import type { Macro, MacroHistory } from './macros';
import { undefinedUnder } from './presence';
import {
  append,
  END,
  madeToken,
  markerToken,
  painted,
  spanOf,
  withSpacing,
  type GrowingSpan,
  type RawToken,
  type Tokens,
} from './raw-token';
import { splitArguments, substitute } from './substitution';

/** Expands the tokens of one source, a step at a time. */
export class Expander {
  /** The outermost invocation that the last step was part of. It grows if its expansion takes arguments from the source. */
  invocation: GrowingSpan | undefined = undefined;
  isSeekingArguments = false;
  hasExpanded = false;
  private readonly contexts: Context[] = [];
  private lookahead: RawToken | undefined = undefined;

  /** The markers of the source pass through, since the environment follows its directives. */
  constructor(
    private readonly expansion: Expansion,
    private readonly source: () => RawToken,
  ) {}

  /** Expands tokens that nothing follows. */
  static expand(expansion: Expansion, tokens: Tokens): Tokens {
    const expander = new Expander(expansion, () => END);
    const output: RawToken[] = [];
    expander.push(tokens, undefined);
    while (expander.step(output));
    return output;
  }

  /** All that was taken from the source has been given out. */
  get isIdle(): boolean {
    return !this.currentContext() && !this.lookahead;
  }

  /** Expands one token, or gives out one or more. Returns false at the end of the source. */
  step(output: RawToken[]): boolean {
    const context = this.currentContext();
    if (!context) this.invocation = undefined;
    else if (this.passPlainTokens(context, output)) return true;
    const token = this.read();
    if (token.kind === 'end') return false;
    if (token.kind === 'barrier') return true;
    if (opensChoice(token) && context) this.expandChoice(this.readChoice(token), output);
    else if (token.kind !== 'identifier' || token.isPainted) output.push(token);
    else if (this.expansion.mode !== 'all' && CONDITION_OPERATORS.has(token.text)) this.passOperator(token, output);
    else this.expandName(token, output);
    return true;
  }

  /** Gives out what comes before the next macro in an expansion, which is most of it. Tells whether there was any. */
  private passPlainTokens(context: Context, output: RawToken[]): boolean {
    const { tokens, index: first } = context;
    let after = first;
    for (let index = first, depth = 0; index < tokens.length && this.staysAsItIs(tokens[index]); index++) {
      const { kind, text } = tokens[index];
      if (kind === 'marker' && text !== OPEN && depth === 0) break;
      if (kind === 'marker' && text !== NEXT) depth += text === OPEN ? 1 : -1;
      // A choice passes whole, or not at all.
      if (depth === 0) while (after <= index) output.push(tokens[after++]);
    }
    context.index = after;
    return after > first;
  }

  private staysAsItIs({ kind, text, isPainted, condition }: RawToken): boolean {
    const { expansion } = this;
    if (kind === 'identifier') return isPainted || (expansion.mode === 'all' && !expansion.environment.macros.get(text));
    return !condition || !excludes(condition, expansion.condition);
  }

  private expandName(name: RawToken, output: RawToken[]): void {
    const { expansion } = this;
    const history = expansion.environment.macros.get(name.text);
    if (!history || expansion.problem?.pastLimit) return void output.push(name);
    const meanings = expansion.meaningsOf(name.text, history);
    const takesArguments = meanings.some(({ macro }) => macro?.parameters);
    if (takesArguments && this.isChoiceOfArgumentsNext()) {
      const alternatives = this.readChoice(this.read());
      return this.expandChoice(
        alternatives.map(({ condition, tokens }) => ({ condition, tokens: [name, ...tokens] })),
        output,
      );
    }
    const call = takesArguments ? this.readCall(name) : undefined;
    const { macro } = meanings[0];
    // A function-like macro may yet find its arguments, once this has been put into another macro's body.
    if (takesArguments && !call && meanings.every(({ macro }) => !macro || macro.parameters)) return void output.push(name);
    if (meanings.length === 1 && !macro) return void output.push(asFallback(name, history, expansion.environment));
    this.invocation ??= spanOf(name);
    if (meanings.length > 1) {
      const tokens = [name, ...(call ?? [])];
      this.expandChoice(
        meanings.map(({ condition }) => ({ condition, tokens })),
        output,
      );
    } else if (macro) {
      this.expandMacro(name, macro, call, output);
    }
  }

  private expandMacro(name: RawToken, macro: Macro, written: Tokens | undefined, output: RawToken[]): void {
    const { expansion } = this;
    const call = written && macro.pastes ? withSettingsAsChoices(macro, written, expansion.environment) : written;
    const tangled = call ? tangledChoiceIn(macro, call) : -1;
    if (call && tangled >= 0) return this.expandChoice(hoist([name, ...call], tangled + 1), output);
    const values = call ? splitArguments(macro, call.slice(1, -1)) : [];
    if (call && values.length !== macro.parameters?.length)
      return this.push([madeToken('other', ERROR), ...[name, ...call].map(painted)], undefined);
    expansion.expanded.add(macro.name);
    this.push(withSpacing(this.replacement(macro, values), name.followsSpace), macro.name);
  }

  /** An alternative that ends in the name of a function-like macro takes the arguments that follow the choice. */
  private expandChoice(alternatives: readonly Alternative<RawToken>[], output: RawToken[]): void {
    this.hasExpanded = true;
    let expanded = this.expansion.expandAlternatives(alternatives);
    while (expanded.some(({ tokens }) => this.mayEndInMacro(tokens))) {
      const call = this.readCall(expanded[0].tokens[0] ?? END);
      if (!call) break;
      expanded = this.expansion.expandAlternatives(
        expanded.map(({ condition, tokens }) => ({ condition, tokens: [...tokens, ...call] })),
      );
    }
    append(output, joinChoice(expanded, markerToken));
  }

  private mayEndInMacro(tokens: Tokens): boolean {
    const isMacro = ({ kind, text, isPainted }: RawToken): boolean =>
      kind === 'identifier' &&
      !isPainted &&
      this.expansion.environment.macros.get(text)?.changes.some(({ macro }) => macro?.parameters) === true;
    if (!endsAlternative(tokens.at(-1))) return tokens.length > 0 && isMacro(tokens[tokens.length - 1]);
    return tokens.some((token, index) => endsAlternative(tokens[index + 1]) && isMacro(token));
  }

  private replacement(macro: Macro, values: readonly Tokens[]): Tokens {
    if (macro.name === '__COUNTER__') return [madeToken('number', String(this.expansion.environment.count(macro.name)))];
    // MSVC's form mostly switches a warning off, in the middle of a statement.
    if (macro.name === '__pragma' && macro.body.length === 0)
      return values[0][0]?.text === 'warning' ? [] : [this.expansion.pragma(values[0])];
    if (macro.name !== '_Pragma' || macro.body.length > 0)
      return substitute(this.expansion.abridged(macro), values, this.expansion);
    const literal = this.expansion.expandArgument(values[0] ?? []).find((token) => token.kind === 'string')?.text ?? '""';
    return [this.expansion.pragma(tokensOf(literal.slice(literal.indexOf('"') + 1, -1).replace(/\\(["\\])/g, '$1')))];
  }

  private readChoice(open: RawToken): Alternative<RawToken>[] {
    const tokens = [open];
    for (let depth = 1; depth > 0;) {
      const token = this.read();
      if (token.kind === 'end') return [{ condition: ALWAYS, tokens: [] }];
      if (token.kind === 'marker' && token.text !== NEXT) depth += opensChoice(token) ? 1 : -1;
      tokens.push(token);
    }
    return splitChoice(tokens, 0).alternatives;
  }

  /** Only an expansion can put a choice there: the file's own follow a barrier. */
  private isChoiceOfArgumentsNext(): boolean {
    const context = this.contexts.findLast(({ tokens, index }) => index < tokens.length);
    if (!context || !opensChoice(context.tokens[context.index])) return false;
    return splitChoice(context.tokens, context.index).alternatives.some(({ tokens }) => tokens[0]?.text === '(');
  }

  /** Reads the parenthesised tokens that follow. Reads nothing if there are none. */
  private readCall(name: RawToken): RawToken[] | undefined {
    this.isSeekingArguments = true;
    const call = this.peek().text === '(' ? this.readGroup((this.invocation ??= spanOf(name))) : undefined;
    this.isSeekingArguments = false;
    return call;
  }

  /** It goes on until the parenthesis is closed in every alternative. */
  private readGroup(invocation: GrowingSpan): RawToken[] | undefined {
    const tokens: RawToken[] = [];
    const choices: { readonly before: number; deepest: number }[] = [];
    for (let depth = 0; tokens.length === 0 || depth > 0 || choices.length > 0;) {
      const isFromSource = !this.currentContext();
      const token = this.read();
      if (token.kind === 'barrier') continue;
      const choice = token.kind === 'marker' ? choices.at(-1) : undefined;
      if (token.kind !== 'end') tokens.push(token);
      if (token.kind === 'end' || (endsAlternative(token) && !choice)) {
        this.expansion.fail(`a macro's arguments are not closed${token.kind === 'end' ? '' : ' in their own #if branch'}`);
        this.push(tokens.map(painted), undefined);
        return undefined;
      }
      if (isFromSource && token.writtenIn !== 'macro') invocation.end = token.end;
      if (opensChoice(token)) {
        choices.push({ before: depth, deepest: -Infinity });
      } else if (choice && token.kind === 'marker') {
        choice.deepest = Math.max(choice.deepest, depth);
        depth = token.text === NEXT ? choice.before : (choices.pop()?.deepest ?? 0);
      } else {
        depth += Number(token.text === '(') - Number(token.text === ')');
      }
    }
    return tokens;
  }

  /** The operands of `defined` and `__has_include` are not expanded. */
  private passOperator(operator: RawToken, output: RawToken[]): void {
    output.push(operator);
    const operand = this.readCall(operator) ?? [this.read()];
    append(output, operand.filter((token) => token.kind !== 'end').map(painted));
  }

  private peek(): RawToken {
    for (let level = this.contexts.length - 1; level >= 0; level--) {
      const { tokens, index } = this.contexts[level];
      if (index < tokens.length) return tokens[index];
    }
    return (this.lookahead ??= this.source());
  }

  private read(): RawToken {
    const context = this.currentContext();
    const token = context ? context.tokens[context.index++] : (this.lookahead ?? this.source());
    if (!context) this.lookahead = undefined;
    const { disabled } = this.expansion;
    return disabled.size > 0 && token.kind === 'identifier' && disabled.has(token.text) ? painted(token) : token;
  }

  private push(tokens: Tokens, macro: string | undefined): void {
    this.hasExpanded = true;
    this.contexts.push({ tokens, index: 0, macro });
    if (macro !== undefined) this.expansion.disabled.add(macro);
  }

  private currentContext(): Context | undefined {
    while (this.contexts.length > 0) {
      const context = this.contexts[this.contexts.length - 1];
      if (context.index < context.tokens.length) return context;
      if (context.macro !== undefined) this.expansion.disabled.delete(context.macro);
      this.contexts.pop();
    }
    return undefined;
  }
}

/** Tokens that are waiting to be scanned again. */
interface Context {
  readonly tokens: Tokens;
  index: number;
  readonly macro: string | undefined;
}

const CONDITION_OPERATORS = new Set(['defined', '__has_include', '__has_include_next']);

function asFallback(name: RawToken, history: MacroHistory, environment: Environment): RawToken {
  const { changes } = history;
  if (changes.every(({ macro }) => !macro)) return name;
  const token = painted(name.copy());
  const isOverridable = changes.some(
    ({ macro, branch }) => macro?.isExternal || (macro && undefinedUnder(branch.condition).includes(name.text)),
  );
  const isExcluded = (): boolean =>
    changes.some(({ macro }) => macro && hasHiddenEffect(macro, environment)) &&
    environment.meaningsAt(history, environment.branch.get().condition).every(({ macro }) => !macro);
  token.fallback = isOverridable ? 'overridable' : isExcluded() ? 'excluded' : 'undefined';
  return token;
}

/** It may do more than a call with the same arguments. */
const hasHiddenEffect = ({ body, parameters }: Macro, { macros }: Environment): boolean =>
  body.some(
    ({ kind, text }, index) =>
      kind === 'identifier' &&
      !parameters?.includes(text) &&
      (text === 'return' || body[index + 1]?.text !== '(' || macros.get(text) !== undefined),
  );
