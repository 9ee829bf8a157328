// Where configurations differ, the tokens hold a choice: `#if` tokens `#else` tokens … `#endif`, with markers for those three.
// An `#if` group gives one, and so does each use of a macro with several definitions. Every configuration takes exactly one
// alternative, so a group without an `#else` gets an empty one. Choices nest.

import { ALWAYS, excludes, type Condition } from './conditions';
import type { Spelled } from './keywords';
import type { TokenRange } from './tokens';

export const OPEN = '#if';
export const NEXT = '#else';
export const CLOSE = '#endif';

/** The text of a token that no compiler accepts. An alternative that has one is no configuration. */
export const ERROR = '#error';

export interface Marked extends Spelled {
  readonly condition?: Condition;
}

export interface Alternative<Token> {
  readonly condition: Condition;
  readonly tokens: readonly Token[];
}

export type MarkerMaker<Token> = (text: string, condition?: Condition) => Token;

export const isMarker = (token: Spelled | undefined): boolean => token?.kind === 'marker';
export const opensChoice = (token: Spelled | undefined): boolean => token?.kind === 'marker' && token.text === OPEN;
export const endsAlternative = (token: Spelled | undefined): boolean => token?.kind === 'marker' && token.text !== OPEN;

/** Of the choice that opens at the index. Each range lies between two markers. */
export function rangesOfChoice(tokens: readonly Spelled[], open: number): TokenRange[] {
  const ranges: TokenRange[] = [];
  for (let index = open + 1, first = index, depth = 0; index < tokens.length; index++) {
    const { kind, text } = tokens[index];
    if (kind !== 'marker') continue;
    if (text === OPEN) depth++;
    else if (depth > 0) depth -= Number(text === CLOSE);
    else {
      ranges.push({ first, after: index });
      if (text === CLOSE) break;
      first = index + 1;
    }
  }
  return ranges;
}

export function splitChoice<Token extends Marked>(
  tokens: readonly Token[],
  open: number,
): { alternatives: Alternative<Token>[]; after: number } {
  const ranges = rangesOfChoice(tokens, open);
  return {
    alternatives: ranges.map(({ first, after }) => ({
      condition: tokens[first - 1].condition ?? ALWAYS,
      tokens: tokens.slice(first, after),
    })),
    after: (ranges.at(-1)?.after ?? tokens.length) + 1,
  };
}

/** A single alternative needs no markers. */
export function joinChoice<Token>(alternatives: readonly Alternative<Token>[], marker: MarkerMaker<Token>): readonly Token[] {
  if (alternatives.length === 1) return alternatives[0].tokens;
  const joined: Token[] = [];
  for (const { condition, tokens } of alternatives) {
    joined.push(marker(joined.length === 0 ? OPEN : NEXT, condition));
    for (const token of tokens) joined.push(token);
  }
  joined.push(marker(CLOSE));
  return joined;
}

/** Those that the condition allows. If it allows none, no configuration gets here, and any answer will do. */
export function allowedBy<Each extends { readonly condition: Condition }>(
  condition: Condition,
  alternatives: readonly Each[],
): readonly Each[] {
  const allowed = alternatives.filter((alternative) => !excludes(alternative.condition, condition));
  return allowed.length > 0 ? allowed : alternatives;
}

/** Widens the choice at `open` to all the tokens: `a ⟦b|c⟧ d` gives `a b d` and `a c d`. Choices that go with it are decided too. */
export function hoist<Token extends Marked>(tokens: readonly Token[], open: number): Alternative<Token>[] {
  const { alternatives, after } = splitChoice(tokens, open);
  const [before, behind] = [tokens.slice(0, open), tokens.slice(after)];
  return alternatives.map(({ condition, tokens: own }) => ({
    condition,
    tokens: decided(before.concat(own, behind), condition),
  }));
}

/** Without the choices of which the condition leaves one alternative. */
function decided<Token extends Marked>(tokens: readonly Token[], condition: Condition, kept: Token[] = []): Token[] {
  for (let index = 0; index < tokens.length; index++) {
    const choice = opensChoice(tokens[index]) ? splitChoice(tokens, index) : undefined;
    const allowed = choice ? allowedBy(condition, choice.alternatives) : [];
    if (choice && allowed.length === 1) {
      decided(allowed[0].tokens, condition, kept);
      index = choice.after - 1;
    } else {
      kept.push(tokens[index]);
    }
  }
  return kept;
}

export function liesInChoice(tokens: readonly Spelled[], index: number): boolean {
  const markers = tokens.slice(0, index).filter(isMarker);
  return markers.filter(opensChoice).length > markers.filter(({ text }) => text === CLOSE).length;
}
