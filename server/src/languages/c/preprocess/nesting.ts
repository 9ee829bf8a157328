// Makes the choices of an item nest with its brackets, which is all that the parser needs of them.

import { words } from '../../../base/words';
import { MAX_VARIANTS } from '../limits';
import { closerOf, isClosing, isOpening } from '../syntax/brackets';
import {
  ERROR,
  hoist,
  isMarker,
  joinChoice,
  liesInChoice,
  opensChoice,
  splitChoice,
  type Alternative,
  type MarkerMaker,
} from '../syntax/choices';
import { ALWAYS, conjoin, excludes } from '../syntax/conditions';
import { markersRound } from '../syntax/queries';
import type { Token } from '../syntax/tokens';
import { append } from './raw-token';

type Tokens = readonly Token[];

/** Undefined where that takes too many variants, or where some alternative has its brackets matched in none. */
export function nested(tokens: Tokens): Tokens | undefined {
  if (!tokens.some(isMarker)) return tokens;
  const isRegular = firstIrregularChoice(tokens) < 0 && !tokens.some(({ text }) => text === ERROR);
  const tidy = tidied(tokens, isRegular);
  const irregular = isRegular ? -1 : firstIrregularChoice(tidy);
  if (irregular < 0) return tidy;
  // A function keeps its one head where it can.
  const brace = tidy.findIndex(({ text }) => text === '{');
  const isInBody = brace >= 0 && brace < irregular && tidy.at(-1)?.text === '}' && unmatchedIn(tidy.slice(0, brace)).length === 0;
  const [first, after] = isInBody && !liesInChoice(tidy, brace) ? [brace + 1, tidy.length - 1] : [0, tidy.length];
  const variants = variantsOf(tidy.slice(first, after));
  return (
    variants && tidy.slice(0, first).concat(joinChoice(variants, markersRound(tidy[first], tidy[after - 1])), tidy.slice(after))
  );
}

/** One for each way of deciding the irregular choices that leaves the brackets matched. No other way can compile. */
function variantsOf(tokens: Tokens): Alternative<Token>[] | undefined {
  const matched: Alternative<Token>[] = [];
  const all: Alternative<Token>[] = [{ condition: ALWAYS, tokens }];
  const decisions: Alternative<Token>[] = [];
  for (const variant of all) {
    const irregular = firstIrregularChoice(variant.tokens);
    if (irregular < 0 && unmatchedIn(variant.tokens).length === 0) matched.push(variant);
    for (const decision of irregular < 0 ? [] : hoist(variant.tokens, irregular)) {
      if (excludes(decision.condition, variant.condition)) continue;
      decisions.push(decision);
      all.push({ condition: conjoin(variant.condition, decision.condition), tokens: tidied(decision.tokens, false) });
    }
    if (all.length > 2 * MAX_VARIANTS) return undefined;
  }
  // Otherwise the item has been cut at a place that is right for only some configurations.
  const isComplete = decisions.every(({ condition }) => matched.some((variant) => !excludes(variant.condition, condition)));
  return isComplete && matched.length > 0 ? matched : undefined;
}

/** In tokens that are `isRegular`, no alternative has an error or an unmatched bracket. */
function tidied(tokens: Tokens, isRegular: boolean): Tokens {
  if (!tokens.some(isMarker)) return tokens;
  const result: Token[] = [];
  for (let index = 0; index < tokens.length;) {
    if (!opensChoice(tokens[index])) {
      result.push(tokens[index++]);
      continue;
    }
    const choice = splitChoice(tokens, index);
    const marker = markersRound(tokens[index], tokens[choice.after - 1]);
    const takesSemicolon = tokens[choice.after]?.text === ';' && standsForStatement(choice.alternatives, result);
    const alternatives = choice.alternatives.map(({ condition, tokens: own }) => ({
      condition,
      tokens: tidied(takesSemicolon ? own.concat(tokens[choice.after]) : own, isRegular),
    }));
    index = choice.after + Number(takesSemicolon);
    append(
      result,
      isRegular ? joinedUnlessEmpty(alternatives, marker) : withBracketsOutside(withoutErrors(alternatives), marker),
    );
  }
  return result;
}

const joinedUnlessEmpty = (alternatives: readonly Alternative<Token>[], marker: MarkerMaker<Token>): Tokens =>
  alternatives.some(({ tokens }) => tokens.length > 0) ? joinChoice(alternatives, marker) : [];

/** Moves the brackets that all alternatives leave unmatched out of their choice: `⟦f(a|g(b⟧` becomes `⟦f|g⟧(⟦a|b⟧`. */
function withBracketsOutside(alternatives: readonly Alternative<Token>[], marker: MarkerMaker<Token>): Tokens {
  const result: Token[] = [];
  const cuts = alternatives.map(({ tokens }) => (firstIrregularChoice(tokens) < 0 ? unmatchedIn(tokens) : undefined));
  const spellings = new Set(cuts.map((each, which) => each?.map((cut) => alternatives[which].tokens[cut].text).join()));
  const shared = spellings.size === 1 ? (cuts[0] ?? []) : [];
  for (let part = 0; part <= shared.length; part++) {
    const parts = alternatives.map(({ condition, tokens }, which) => {
      const ends = shared.length > 0 ? (cuts[which] ?? []) : [];
      return { condition, tokens: tokens.slice((ends[part - 1] ?? -1) + 1, ends[part]) };
    });
    append(result, joinedUnlessEmpty(parts, marker));
    if (part === shared.length) break;
    const bracket = alternatives[0].tokens[shared[part]];
    result.push({ ...bracket, origin: alternatives.length > 1 ? 'macro' : bracket.origin });
  }
  return result;
}

/** Where all have an error, one stays, so that the choice round it goes too. */
function withoutErrors(alternatives: readonly Alternative<Token>[]): readonly Alternative<Token>[] {
  const valid = alternatives.filter(({ tokens }) => !tokens.some(({ text }) => text === ERROR));
  return valid.length > 0 ? valid : alternatives.slice(0, 1);
}

const STATEMENT_STARTS = words('{ do if for while switch return goto break continue');
const STATEMENT_ENDS = words('; { } else');

/** The parser would move the `;` of `MACRO(x);` into the alternatives too, but it is so common that it pays to do it here. */
function standsForStatement(alternatives: readonly Alternative<Token>[], before: Tokens): boolean {
  const previous = before.findLastIndex((token) => !isMarker(token));
  if (previous >= 0 && !STATEMENT_ENDS.has(before[previous].text))
    return '):'.includes(before[previous].text) && alternatives.some(({ tokens }) => STATEMENT_STARTS.has(tokens[0]?.text));
  // The first `;` of a `for` ends no statement.
  return before.findLast(({ text }, index) => index < previous && (text === 'for' || STATEMENT_ENDS.has(text)))?.text !== 'for';
}

/** The index of the first outermost choice in which some alternative has an unmatched bracket, or -1. */
function firstIrregularChoice(tokens: Tokens): number {
  const depths: number[] = [];
  let [depth, outermost] = [0, -1];
  for (let index = 0; index < tokens.length; index++) {
    const token = tokens[index];
    if (token.kind === 'punctuator') {
      depth += Number(isOpening(token.text)) - Number(isClosing(token.text));
      if (depths.length > 0 && depth < depths[depths.length - 1]) return outermost;
    } else if (opensChoice(token)) {
      if (depths.push(depth) === 1) outermost = index;
    } else if (token.kind === 'marker') {
      if (depth !== (token.condition ? depths.at(-1) : depths.pop())) return outermost;
    }
  }
  return -1;
}

/** The indices of the brackets without a partner. */
function unmatchedIn(tokens: Tokens): number[] {
  const unmatched: number[] = [];
  tokens.forEach(({ kind, text }, index) => {
    if (kind !== 'punctuator' || !(isOpening(text) || isClosing(text))) return;
    const last = tokens[unmatched[unmatched.length - 1]]?.text ?? '';
    if (isOpening(last) && closerOf(last) === text) unmatched.pop();
    else unmatched.push(index);
  });
  return unmatched;
}
