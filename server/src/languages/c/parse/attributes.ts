// Attributes in all their notations, and undeclared macros that stand where attributes do.

import type { Entity, Expression } from '../syntax/ast';
import { ASM_KEYWORDS, wordsInString } from '../syntax/keywords';
import { isMarker, OPEN } from '../syntax/choices';
import { POINTER_SIZES, startsAttribute } from './guesses';
import type { Parser } from './parser';
import { UNKNOWN_TYPE } from './type-operations';

/** What specifiers or a declarator carry besides their type. */
export class Extras {
  attributes: Set<string> | undefined = undefined;
  readonly lengths: Expression[] = [];
  /** An undeclared macro stands here, which may be anything. */
  hasUnknownMacro = false;

  add(attribute: string): void {
    (this.attributes ??= new Set()).add(attribute);
  }

  /** Takes in what the alternatives of a choice carry. Only what all of them say makes code unreachable. */
  addAlternatives(alternatives: readonly Extras[]): void {
    const neverReturns = alternatives.every((each) => each.has('noreturn'));
    for (const { attributes = [], lengths, hasUnknownMacro } of alternatives) {
      for (const attribute of attributes) if (attribute !== 'noreturn' || neverReturns) this.add(attribute);
      this.lengths.push(...lengths);
      this.hasUnknownMacro ||= hasUnknownMacro;
    }
  }

  has(attribute: string): boolean {
    return this.attributes?.has(attribute) === true;
  }
}

export function parseAttributes(parser: Parser, extras: Extras): void {
  while (startsAttribute(parser, parser.index)) {
    const keyword = parser.text;
    if (keyword === OPEN) {
      extras.addAlternatives(parser.eachAlternative(() => parseDecorations(parser)));
      continue;
    }
    if (keyword !== '[') parser.advance();
    const open = parser.index;
    parser.skipGroup();
    if (keyword !== '_Alignas') noteAttributes(parser, keyword === '__declspec' ? open : open + 1, extras);
  }
}

/** An alternative that `startsAttribute` has accepted. */
function parseDecorations(parser: Parser): Extras {
  const extras = new Extras();
  for (parseAttributes(parser, extras); !parser.isAtEndOfAlternative; parseAttributes(parser, extras)) {
    if (parser.isName(parser.index)) skipUnknownMacro(parser, extras);
    else if (parser.textAt(parser.advance()) === '_Noreturn') extras.add('noreturn');
  }
  return extras;
}

/** What may follow a declarator: attributes, an assembler name and undeclared macros. */
export function parseTrailingAttributes(parser: Parser, extras: Extras): void {
  for (parseAttributes(parser, extras); parser.kindAt(parser.index) === 'identifier'; parseAttributes(parser, extras)) {
    if (ASM_KEYWORDS.has(parser.text)) {
      extras.add('asm');
      parser.advance();
      parser.skipGroup();
    } else if (parser.isUndeclared(parser.index)) {
      skipUnknownMacro(parser, extras);
    } else {
      return;
    }
  }
}

/** Passes an undeclared name with its arguments, and keeps the declared names among those in view. */
export function skipUnknownMacro(parser: Parser, extras: Extras): void {
  // A build that supplies its own definition of a macro keeps to what the project's definitions are for.
  extras.hasUnknownMacro ||= !parser.tokens[parser.index].fallback && !POINTER_SIZES.has(parser.text);
  const first = parser.advance() + 1;
  if (parser.text !== '(') return;
  parser.skipGroup();
  if (parser.scopes.depth === 0) return parser.mention(first, parser.index);
  const names = entitiesIn(parser, first, parser.index);
  if (names.length > 0) extras.lengths.push({ kind: 'opaque', first, after: parser.index, type: UNKNOWN_TYPE, names });
}

/** The variables and functions that the tokens name. */
export function entitiesIn(parser: Parser, first: number, after: number): Entity[] {
  const tokens = parser.tokens.slice(first, after).flatMap((token) => token.words ?? [token]);
  const names = new Set(tokens.filter((token) => token.kind === 'identifier').map((token) => token.text));
  return [...names]
    .flatMap((name) => parser.scopes.lookup(name) ?? [])
    .filter(({ kind }) => kind !== 'typedef' && kind !== 'enumerator');
}

const NAMING_ATTRIBUTES = new Set(['cleanup', 'alias', 'ifunc', 'weakref']);

function noteAttributes(parser: Parser, open: number, extras: Extras): void {
  const close = parser.afterTree(open) - 1;
  const varies = parser.tokens.slice(open, close).some(isMarker);
  for (let index = open + 1; index < close; index++) {
    // A name before `::` is a vendor's prefix.
    if (parser.kindAt(index) !== 'identifier' || parser.textAt(index + 1) === ':') continue;
    const name = attributeName(parser.textAt(index));
    if (name !== 'noreturn' || !varies) extras.add(name);
    if (parser.textAt(index + 1) !== '(') continue;
    if (NAMING_ATTRIBUTES.has(name)) parser.notes.mention(wordsInString(parser.textAt(index + 2)));
    index = parser.afterGroup(index + 1) - 1;
  }
}

/** The one name for an attribute that has several spellings. */
function attributeName(spelling: string): string {
  const name = spelling.replace(/^__(.+)__$/, '$1');
  return SYNONYMS.get(name) ?? name;
}

const SYNONYMS = new Map([
  ['_Noreturn', 'noreturn'],
  ['nodiscard', 'warn_unused_result'],
  ['maybe_unused', 'unused'],
]);
