// What the expanders of one chunk share: the configurations that are being expanded for, and the limits.

import { memoize } from '../../../base/memo';
import { MAX_EXPANDED_TOKENS, MAX_PREPROCESSOR_NESTING } from '../limits';
import { allowedBy, type Alternative } from '../syntax/choices';
import { ALWAYS, conjoin, either, sameCondition, type Condition } from '../syntax/conditions';
import { abridged } from './abridging';
import type { Environment } from './environment';
import { Expander } from './expander';
import type { Macro, MacroHistory, Meaning } from './macros';
import { SOME_LINE } from './predefined';
import { madeToken, spell, withoutMarkers, type RawToken, type Tokens } from './raw-token';
import type { Substituter } from './substitution';

export interface Problem {
  /** A clause about the item: "a macro's arguments are not closed". */
  readonly reason: string;
  readonly pastLimit: boolean;
}

export class Expansion implements Substituter {
  /** The macros whose expansions are being read. */
  disabled = new Set<string>();
  /** The names of the macros that have been expanded. */
  readonly expanded = new Set<string>();
  /** The names that were pasted from a setting which a build may override, each with a `*` in the place of that. */
  readonly namePatterns = new Map<string, string>();
  problem: Problem | undefined = undefined;
  dependsOnPosition = false;
  /** Some macro has come out in several ways. */
  hasChoices = false;
  /** A directive's operands get one meaning for each macro: the default one, or else the first. Code gets them all. */
  mode: 'all' | 'default' | 'first' = 'all';
  /** Inside an alternative of a macro's expansion. */
  private narrowed: Condition | undefined = undefined;
  private produced = 0;
  private depth = 0;

  constructor(
    readonly environment: Environment,
    private readonly currentLine: () => number,
  ) {}

  get condition(): Condition {
    return this.narrowed ?? this.environment.branch.get().condition;
  }

  fail(reason: string, pastLimit = false): void {
    if (!this.problem || (pastLimit && !this.problem.pastLimit)) this.problem = { reason, pastLimit };
  }

  /** Each meaning's condition selects that very one, so that other uses of the macro in its alternative agree. */
  meaningsOf(name: string, history: MacroHistory): readonly Meaning[] {
    const { macro, branch } = history.changes[history.changes.length - 1] ?? {};
    if (branch?.condition.size === 0 && !macro?.isExternal) return [{ macro, condition: branch.condition }];
    if (this.mode === 'default') return [{ macro: history.active, condition: this.condition }];
    const meanings = this.environment.meaningsAt(history, this.condition);
    if (this.mode === 'first') return [meanings.find((meaning) => meaning.macro) ?? meanings[0]];
    if (meanings.length === 1) return meanings;
    return selecting(meanings, name, this.environment.versionOf(name), this.condition);
  }

  abridged(macro: Macro): Macro {
    return abridged(macro, (name) => {
      const history = this.environment.macros.get(name);
      if (history) this.expanded.add(name);
      return history ? this.meaningsOf(name, history).map((meaning) => meaning.macro) : [undefined];
    });
  }

  expandArgument(tokens: Tokens): Tokens {
    if (!tokens.some((token) => token.kind === 'identifier' && this.environment.macros.get(token.text))) return tokens;
    if (this.depth >= MAX_PREPROCESSOR_NESTING) {
      this.fail(`macro arguments nest deeper than the limit of ${MAX_PREPROCESSOR_NESTING}`, true);
      return tokens;
    }
    this.depth++;
    const output = Expander.expand(this, tokens);
    this.depth--;
    return output;
  }

  /** Expands each alternative under its condition. Those that come out the same are merged. */
  expandAlternatives(alternatives: readonly Alternative<RawToken>[]): Alternative<RawToken>[] {
    const { narrowed, condition: outer } = this;
    const results: Alternative<RawToken>[] = [];
    for (const { condition, tokens: unexpanded } of allowedBy(outer, alternatives)) {
      if (!this.mayProduce(unexpanded.length) && results.length > 0) break;
      this.narrowed = conjoin(outer, condition);
      const tokens = this.expandArgument(unexpanded);
      const twin = results.findIndex(
        (other) => sameTokens(other.tokens, tokens) && !this.endsInMixedMacro(other.tokens) && !this.endsInMixedMacro(tokens),
      );
      if (twin < 0) results.push({ condition, tokens });
      else results[twin] = { condition: either(results[twin].condition, condition), tokens: results[twin].tokens };
    }
    this.narrowed = narrowed;
    this.hasChoices ||= results.length > 1;
    return results;
  }

  expandByDefault(operands: Tokens): Tokens {
    return this.expandOperands(operands, 'default');
  }

  expandFirstMeanings(operands: Tokens): Tokens {
    return this.expandOperands(operands, 'first');
  }

  /** A pragma's token. Its words are those of all configurations. */
  pragma(words: Tokens): RawToken {
    this.environment.notePragma(words);
    const pragma = madeToken('pragma', spell(words));
    pragma.words = withoutMarkers(this.expandArgument(words));
    return pragma;
  }

  spellForPaste(token: RawToken): string {
    if (token.kind !== 'number' || token.text !== SOME_LINE) return token.text;
    this.dependsOnPosition = true;
    return String(this.currentLine());
  }

  notePaste(left: RawToken, right: RawToken, joined: RawToken): void {
    const patternOf = ({ fallback, text }: RawToken): string =>
      fallback === 'overridable' ? '*' : (this.namePatterns.get(text) ?? text);
    const pattern = patternOf(left) + patternOf(right);
    if (joined.kind === 'identifier' && pattern.includes('*')) this.namePatterns.set(joined.text, pattern);
  }

  mayProduce(count: number): boolean {
    this.produced += count;
    if (this.produced <= MAX_EXPANDED_TOKENS) return true;
    this.fail(`macros expand to more than the limit of ${MAX_EXPANDED_TOKENS} tokens`, true);
    return false;
  }

  /**
   * A name that waits for its arguments here, and takes none in another configuration. A merge would forget which meaning it has,
   * and each scan would split it again.
   */
  private endsInMixedMacro(tokens: Tokens): boolean {
    const last = tokens.at(-1);
    const changes = last?.kind === 'identifier' && !last.isPainted ? this.environment.macros.get(last.text)?.changes : undefined;
    return changes?.some(({ macro }) => macro && !macro.parameters) === true;
  }

  private expandOperands(operands: Tokens, mode: Expansion['mode']): Tokens {
    const { disabled } = this;
    [this.disabled, this.mode] = [new Set(), mode];
    const expanded = this.expandArgument(operands);
    [this.disabled, this.mode] = [disabled, 'all'];
    return expanded;
  }
}

const selecting = memoize(
  (meanings: readonly Meaning[], name: string, version: number, use: Condition): readonly Meaning[] => {
    const question = `${name}#${version}`;
    const selected = meanings.map(({ macro, condition }) => ({
      macro,
      condition: new Map(condition).set(question, macro?.text ?? false),
    }));
    return allowedBy(use, selected);
  },
  { dependsOn: (_meanings, _name, version, use) => [version, use] },
);

const steersWarnings = ({ words }: RawToken): boolean => words?.[1]?.text === 'diagnostic';

/** But for pragmas that only steer warnings. Markers have to agree in their conditions. */
function sameTokens(left: Tokens, right: Tokens): boolean {
  for (let one = 0, other = 0; ; one++, other++) {
    while (one < left.length && steersWarnings(left[one])) one++;
    while (other < right.length && steersWarnings(right[other])) other++;
    if (one === left.length || other === right.length) return one === left.length && other === right.length;
    const [{ text, start, condition = ALWAYS }, twin] = [left[one], right[other]];
    if (text !== twin.text || start !== twin.start || !sameCondition(condition, twin.condition ?? ALWAYS)) return false;
  }
}
