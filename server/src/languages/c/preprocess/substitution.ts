// Putting a macro's arguments into its body.

import { tokensOf } from './lexer';
import type { Macro } from './macros';
import {
  afterGroup,
  append,
  madeToken,
  spaced,
  spell,
  withoutMarkers,
  withSpacing,
  type RawToken,
  type Tokens,
} from './raw-token';

export interface Substituter {
  /** An argument with its macros expanded. */
  expandArgument(argument: Tokens): Tokens;
  /** The text that a token gives to a paste. */
  spellForPaste(token: RawToken): string;
  notePaste(left: RawToken, right: RawToken, joined: RawToken): void;
  /** Accounts for tokens that are about to be made, and tells whether that is within the limit. */
  mayProduce(count: number): boolean;
}

/** Cuts what lies between an invocation's parentheses into one argument for each parameter, or more or fewer if it is wrong. */
export function splitArguments(macro: Macro, inside: Tokens): Tokens[] {
  const count = macro.parameters?.length ?? 0;
  if (count === 0 && inside.length === 0) return [];
  const pieces: Tokens[] = [];
  let depth = 0;
  let start = 0;
  for (let index = 0; index < inside.length; index++) {
    const { text } = inside[index];
    if (text === '(') depth++;
    else if (text === ')') depth--;
    else if (text === ',' && depth === 0 && !(macro.isVariadic && pieces.length === count - 1)) {
      pieces.push(inside.slice(start, index));
      start = index + 1;
    }
  }
  pieces.push(inside.slice(start));
  if (macro.isVariadic && pieces.length === count - 1) pieces.push(OMITTED);
  return pieces;
}

export function substitute(macro: Macro, values: readonly Tokens[], substituter: Substituter): Tokens {
  if (!macro.parameters?.length && !macro.pastes) return substituter.mayProduce(macro.body.length) ? macro.body : [];
  return new Substitution(macro, values, substituter).run(0, macro.body.length, true);
}

/** The variable arguments of `f(a)`, which differ from the empty ones of `f(a,)`. */
const OMITTED: Tokens = [];

class Substitution {
  private readonly expanded: (Tokens | undefined)[] = [];

  constructor(
    private readonly macro: Macro,
    private readonly values: readonly Tokens[],
    private readonly substituter: Substituter,
  ) {}

  run(first: number, after: number, allowsOption: boolean): RawToken[] {
    const { body, isVariadic, parameters = [] } = this.macro;
    const result: RawToken[] = [];
    let isPasting = false;
    let leftIsEmpty = true;
    for (let index = first; index < after; index++) {
      const token = body[index];
      if (token.text === '##') {
        isPasting = true;
        continue;
      }
      // Most of a body stays as it is.
      const isPlain = token.kind === 'identifier' ? !isVariadic && !parameters.includes(token.text) : token.text !== '#';
      if (isPlain && !isPasting) {
        this.substituter.mayProduce(1);
        result.push(token);
        leftIsEmpty = false;
        continue;
      }
      const isStringized = token.text === '#' && parameters.length > 0 && index + 1 < after;
      if (isStringized) index++;
      const parameter = body[index].kind === 'identifier' ? parameters.indexOf(body[index].text) : -1;
      let piece: Tokens;
      if (parameter >= 0) {
        const isRaw = isStringized || isPasting || (index + 1 < after && body[index + 1].text === '##');
        piece = isRaw ? (this.values[parameter] ?? OMITTED) : this.expandedValue(parameter);
        // GNU's `, ## __VA_ARGS__` pastes nothing, and drops the comma where the arguments are left out.
        if (isPasting && isVariadic && parameter === parameters.length - 1 && body[index - 2]?.text === ',') {
          if (parameters.length === 1 ? isEmpty(piece) : piece === OMITTED) result.pop();
          isPasting = false;
        }
      } else if (isVariadic && allowsOption && body[index].text === '__VA_OPT__') {
        const end = afterGroup(body, index + 1);
        piece = isEmpty(this.expandedValue(parameters.length - 1)) ? [] : this.run(index + 2, end - 1, false);
        index = end - 1;
      } else {
        piece = [body[index]];
      }
      if (!this.substituter.mayProduce(piece.length) && parameter >= 0) continue;
      if (isStringized) piece = [this.stringize(piece)];
      if (isPasting && !leftIsEmpty && piece.length > 0) {
        this.paste(result, withSpacing(piece, token.followsSpace));
      } else if (piece.length > 0) {
        append(result, piece);
        result[result.length - piece.length] = spaced(piece[0], token.followsSpace);
      }
      leftIsEmpty = piece.length === 0 && (leftIsEmpty || !isPasting);
      isPasting = false;
    }
    return result;
  }

  private expandedValue(parameter: number): Tokens {
    return (this.expanded[parameter] ??= this.substituter.expandArgument(this.values[parameter] ?? []));
  }

  /** Characters count as tokens here and in pastes, since both can double a text at each level. */
  private stringize(tokens: Tokens): RawToken {
    const escaped = withoutMarkers(tokens).map((token) => {
      if (token.kind !== 'string' && token.kind !== 'character') return token;
      const copy = token.copy();
      copy.text = this.substituter.mayProduce(token.text.length) ? token.text.replace(/["\\]/g, '\\$&') : '';
      return copy;
    });
    return madeToken('string', `"${spell(escaped)}"`);
  }

  /** Joins the last token of the result with the first of the piece. Two that make no token stay apart. */
  private paste(result: RawToken[], piece: Tokens): void {
    const left = result.at(-1);
    if (!left || left.kind === 'marker' || piece[0].kind === 'marker') return append(result, piece);
    const text = this.substituter.spellForPaste(left) + this.substituter.spellForPaste(piece[0]);
    const joined = this.substituter.mayProduce(text.length) ? tokensOf(text) : [];
    if (joined.length !== 1) return append(result, piece);
    this.substituter.notePaste(left, piece[0], joined[0]);
    joined[0].followsSpace = left.followsSpace;
    result[result.length - 1] = joined[0];
    append(result, piece.slice(1));
  }
}

function isEmpty(tokens: Tokens): boolean {
  return tokens.every(({ kind }) => kind === 'marker');
}
