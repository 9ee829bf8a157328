// Macro expansion, which also marks each use that another configuration may expand differently.

import { MAX_EXPANDED_TOKENS, MAX_PREPROCESSOR_NESTING } from '../limits';
import type { Environment } from './environment';
import { tokensOf } from './lexer';
import type { Macro } from './macros';
import type { OtherText } from '../unparsed/other-text';
import { SOME_LINE } from './predefined';
import {
  append,
  END,
  madeToken,
  markerToken,
  spanOf,
  spell,
  withoutMarkers,
  withSpacing,
  type GrowingSpan,
  type Marker,
  type RawToken,
  type Tokens,
} from './raw-token';
import { splitArguments, substitute, type Substituter } from './substitution';
import { Surveyor } from '../unparsed/surveyor';

export interface Problem {
  /** A clause about the item: "a macro's arguments are not closed". */
  readonly reason: string;
  readonly pastLimit: boolean;
}

/** What the expanders of one chunk share. */
export class Expansion implements Substituter {
  readonly surveyor: Surveyor;
  /** The macros whose expansions are being read. */
  disabled = new Set<string>();
  problem: Problem | undefined = undefined;
  dependsOnPosition = false;
  isInCondition = false;
  private produced = 0;
  private depth = 0;

  constructor(
    readonly environment: Environment,
    private readonly currentLine: () => number,
  ) {
    this.surveyor = new Surveyor(environment);
  }

  fail(reason: string, pastLimit = false): void {
    if (!this.problem || (pastLimit && !this.problem.pastLimit)) this.problem = { reason, pastLimit };
  }

  expandArgument(tokens: Tokens): Tokens {
    if (!tokens.some((token) => token.kind === 'identifier' && this.environment.macros.get(token.text))) return tokens;
    if (this.depth >= MAX_PREPROCESSOR_NESTING) {
      this.fail(`macro arguments nest deeper than the limit of ${MAX_PREPROCESSOR_NESTING}`, true);
      return tokens;
    }
    let index = 0;
    const expander = new Expander(this, () => (index < tokens.length ? tokens[index++] : END));
    const output: RawToken[] = [];
    this.depth++;
    while (expander.step(output));
    this.depth--;
    return output;
  }

  /** Expands a directive's operands, for this configuration only. */
  expandCondition(tokens: Tokens): Tokens {
    const { disabled } = this;
    this.disabled = new Set();
    this.isInCondition = true;
    const expanded = this.expandArgument(tokens);
    this.isInCondition = false;
    this.disabled = disabled;
    return expanded;
  }

  /** A pragma's token, inside the variations of its words. */
  pragma(words: Tokens): RawToken[] {
    this.environment.notePragma(words);
    const expanded = this.expandArgument(words);
    const pragma = madeToken('pragma', spell(words));
    pragma.words = withoutMarkers(expanded);
    return [...expanded.filter((token) => token.kind === 'open'), pragma, ...expanded.filter((token) => token.kind === 'close')];
  }

  spellForPaste(token: RawToken): string {
    if (token.kind !== 'number' || token.text !== SOME_LINE) return token.text;
    this.dependsOnPosition = true;
    return String(this.currentLine());
  }

  mayProduce(count: number): boolean {
    this.produced += count;
    if (this.produced <= MAX_EXPANDED_TOKENS) return true;
    this.fail(`macros expand to more than the limit of ${MAX_EXPANDED_TOKENS} tokens`, true);
    return false;
  }
}

/** Expands the tokens of one source, a step at a time. */
export class Expander {
  /** The outermost invocation that the last step was part of. It grows if its expansion takes arguments from the source. */
  invocation: GrowingSpan | undefined = undefined;
  isSeekingArguments = false;
  hasExpanded = false;
  private readonly contexts: Context[] = [];
  private readonly lookahead: RawToken[] = [];

  constructor(
    private readonly expansion: Expansion,
    private readonly source: () => RawToken,
  ) {}

  /** All that was taken from the source has been given out. */
  get isIdle(): boolean {
    return !this.currentContext() && this.lookahead.length === 0;
  }

  /** Expands one token, or gives out one or more. Returns false at the end of the source. */
  step(output: RawToken[]): boolean {
    const context = this.currentContext();
    if (!context) this.invocation = undefined;
    else if (this.passPlainTokens(context, output)) return true;
    const token = this.read();
    if (token.kind === 'end') return false;
    if (token.kind !== 'identifier' || token.isPainted) output.push(token);
    else if (this.expansion.isInCondition && CONDITION_OPERATORS.has(token.text)) this.passOperator(token, output);
    else this.expandName(token, output);
    return true;
  }

  /** Gives out what comes before the next macro in an expansion, which is most of it. Tells whether there was any. */
  private passPlainTokens(context: Context, output: RawToken[]): boolean {
    const { tokens, index: first } = context;
    const { environment, isInCondition } = this.expansion;
    let index = first;
    for (; index < tokens.length; index++) {
      const token = tokens[index];
      if (token.kind === 'identifier' && (isInCondition || environment.macros.get(token.text))) break;
      output.push(token);
    }
    context.index = index;
    return index > first;
  }

  private expandName(name: RawToken, output: RawToken[]): void {
    const { environment, surveyor, isInCondition, problem } = this.expansion;
    const history = environment.macros.get(name.text);
    if (!history || problem?.pastLimit) {
      output.push(name);
      return;
    }
    const macro = history.active;
    const isObjectLike = macro !== undefined && !macro.parameters;
    const others = isInCondition ? undefined : surveyor.otherMeanings(name.text);
    const call = macro?.parameters || others?.wantsArguments ? this.readCall(name) : undefined;
    const other = others && (call || isObjectLike || !others.needsArguments) ? surveyor.ofUse(name, others, call) : undefined;
    if (macro?.parameters && call) {
      this.expandCall(name, macro, call, other, output);
    } else if (isObjectLike) {
      this.invocation ??= spanOf(name);
      if (other) this.enclose(name, other, output);
      if (call) this.push(call, undefined);
      this.push(withSpacing(this.replacement(macro, []), name.followsSpace), macro.name);
    } else if (other && call) {
      this.enclose(name, other, output);
      this.push([painted(name), ...call], undefined);
    } else if (other) {
      // A function-like macro may yet find its arguments once this has been put into another macro's body.
      const marker = this.markerFor(name, other);
      output.push(
        markerToken('open', marker),
        macro || others?.wantsArguments ? name : painted(name),
        markerToken('close', marker),
      );
    } else {
      output.push(name);
    }
  }

  private expandCall(name: RawToken, macro: Macro, call: Tokens, other: OtherText | undefined, output: RawToken[]): void {
    let values = splitArguments(macro, call.slice(1, -1));
    if (call[0].marker || values.length !== macro.parameters?.length || values.some((value) => isTangled(value, macro))) {
      // Another configuration may cut or paste the arguments differently, so the variations widen to the whole invocation.
      append(
        output,
        call.filter((token) => token.kind === 'open'),
      );
      this.push(
        call.filter((token) => token.kind === 'close'),
        undefined,
      );
      this.enclose(name, this.expansion.surveyor.ofTangledUse(name, call), output);
      values = splitArguments(macro, withoutMarkers(call).slice(1, -1));
    } else if (other) {
      this.enclose(name, other, output);
    }
    if (values.length !== macro.parameters?.length)
      this.expansion.fail(`the macro ${macro.name} has the wrong number of arguments`);
    this.push(withSpacing(this.replacement(macro, values), name.followsSpace), macro.name);
  }

  private replacement(macro: Macro, values: readonly Tokens[]): Tokens {
    if (macro.name === '__COUNTER__') return [madeToken('number', String(this.expansion.environment.count(macro.name)))];
    if (macro.name !== '_Pragma' || macro.body.length > 0) return substitute(macro, values, this.expansion);
    const literal = this.expansion.expandArgument(values[0] ?? []).find((token) => token.kind === 'string')?.text ?? '""';
    return this.expansion.pragma(tokensOf(literal.slice(literal.indexOf('"') + 1, -1).replace(/\\(["\\])/g, '$1')));
  }

  /** Opens a variation that closes once all that is pushed after this has been read. */
  private enclose(name: RawToken, other: OtherText, output: RawToken[]): void {
    const marker = this.markerFor(name, other);
    output.push(markerToken('open', marker));
    this.push([markerToken('close', marker)], undefined);
  }

  private markerFor(name: RawToken, other: OtherText): Marker {
    return { kind: 'macro', other, span: this.invocation ?? spanOf(name) };
  }

  /** Reads the parenthesised tokens that follow, with any markers before them. Reads nothing if there are none. */
  private readCall(name: RawToken): RawToken[] | undefined {
    this.isSeekingArguments = true;
    const call = this.peek().text === '(' ? this.readGroup((this.invocation ??= spanOf(name))) : undefined;
    this.isSeekingArguments = false;
    return call;
  }

  private readGroup(invocation: GrowingSpan): RawToken[] | undefined {
    const tokens: RawToken[] = [];
    let depth = 0;
    for (;;) {
      const isFromSource = !this.currentContext();
      const token = this.read();
      if (token.kind === 'end') break;
      if (isFromSource && token.writtenIn !== 'macro') invocation.end = token.end;
      tokens.push(token);
      if (token.text === '(') depth++;
      else if (token.text === ')' && --depth === 0) return tokens;
    }
    this.expansion.fail("a macro's arguments are not closed");
    this.push(tokens.map(painted), undefined);
    return undefined;
  }

  /** The operands of `defined` and `__has_include` are not expanded. */
  private passOperator(operator: RawToken, output: RawToken[]): void {
    output.push(operator);
    const operand = this.readCall(operator) ?? [this.read()];
    append(output, operand.filter((token) => token.kind !== 'end').map(painted));
  }

  /** The next token that is no marker. */
  private peek(): RawToken {
    for (let level = this.contexts.length - 1; level >= 0; level--) {
      const { tokens, index } = this.contexts[level];
      for (let next = index; next < tokens.length; next++) if (!tokens[next].marker) return tokens[next];
    }
    for (let next = 0; ; next++) {
      if (next === this.lookahead.length) this.lookahead.push(this.source());
      if (!this.lookahead[next].marker) return this.lookahead[next];
    }
  }

  private read(): RawToken {
    const context = this.currentContext();
    const token = context
      ? context.tokens[context.index++]
      : ((this.lookahead.length > 0 ? this.lookahead.shift() : this.source()) ?? END);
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

function painted(token: RawToken): RawToken {
  if (token.isPainted) return token;
  const copy = token.copy();
  copy.isPainted = true;
  return copy;
}

/** The argument's variations cannot simply be copied along with it. */
function isTangled(argument: Tokens, macro: Macro): boolean {
  let depth = 0;
  for (const { kind, marker } of argument) {
    if (!marker) continue;
    depth += kind === 'open' ? 1 : -1;
    if (depth < 0 || macro.pastes || marker.kind === 'conditional') return true;
  }
  return depth !== 0;
}
