// System headers are not read, so the role of an undeclared name has to be told from the tokens round it.
// A wrong guess must never hide a read, a write or an address: where it could, the text is not taken for a declaration.

import { OPEN } from '../syntax/choices';
import {
  ATTRIBUTE_KEYWORDS,
  IGNORED_KEYWORDS,
  isQualifier,
  looksLikeMacro,
  SPECIFIER_KEYWORDS,
  TAG_KEYWORDS,
  TYPE_KEYWORDS,
  TYPEOF_KEYWORDS,
} from '../syntax/keywords';
import { words } from '../../../base/words';
import type { Parser } from './parser';

/** Keywords of C23, which earlier standards have as macros and programs may have as names. */
export function isNewSpecifier(parser: Parser, index: number): boolean {
  const text = parser.textAt(index);
  if (!NEW_SPECIFIERS.has(text) || parser.scopes.lookup(text)) return false;
  return text === 'alignas' ? parser.textAt(index + 1) === '(' : parser.kindAt(index + 1) === 'identifier';
}

export function isStaticAssertion(parser: Parser): boolean {
  return parser.text === '_Static_assert' || (parser.text === 'static_assert' && parser.isUndeclared(parser.index));
}

/** A choice counts where it has nothing but attributes and the like. */
export function startsAttribute(parser: Parser, index: number): boolean {
  const text = parser.textAt(index);
  if (text === OPEN) return specifiersInChoice(parser, index, false) === 'decorations';
  return text === '[' ? parser.textAt(index + 1) === '[' : ATTRIBUTE_KEYWORDS.has(text);
}

export function afterAttributes(parser: Parser, first: number): number {
  let index = first;
  while (startsAttribute(parser, index)) index = parser.afterGroup(parser.kindAt(index) === 'identifier' ? index + 1 : index);
  return index;
}

/** Qualifiers of 16-bit compilers, which portable headers still mention. */
export const POINTER_SIZES = words('far near huge _huge');

/** What the choice at `open` consists of, if that is only what may stand among a declaration's specifiers. */
export function specifiersInChoice(
  parser: Parser,
  open: number,
  allowsTypedefs: boolean,
): 'decorations' | 'specifiers' | undefined {
  let [hasSpecifier, hasDecoration, hasLoneName] = [false, false, false];
  for (let index = open, after = parser.afterGroup(open); index < after; index++) {
    const { text, fallback, kind } = parser.tokens[index];
    let takesGroup = ATTRIBUTE_KEYWORDS.has(text);
    if (kind === 'marker') {
      hasDecoration ||=
        parser.tokens[index].condition !== undefined &&
        parser.tokens[index + 1].kind === 'marker' &&
        parser.textAt(index + 1) !== OPEN;
    } else if (text === '[' && parser.textAt(index + 1) === '[') {
      [hasDecoration, index] = [true, parser.afterGroup(index) - 1];
    } else if (takesGroup || IGNORED_KEYWORDS.has(text) || text === '_Noreturn') {
      hasDecoration = true;
    } else if (SPECIFIER_KEYWORDS.has(text) || (allowsTypedefs && parser.isTypedefName(index))) {
      if (TAG_KEYWORDS.has(text) && !parser.isName(++index)) return undefined;
      [hasSpecifier, takesGroup] = [true, TYPEOF_KEYWORDS.has(text) || text === '_Atomic'];
    } else if (!parser.isUndeclared(index)) {
      return undefined;
    } else if (fallback || looksLikeMacro(text) || POINTER_SIZES.has(text)) {
      takesGroup = true;
    } else if (parser.kindAt(index - 1) === 'marker' && parser.kindAt(index + 1) === 'marker') {
      hasLoneName = true;
    } else {
      return undefined;
    }
    if (takesGroup && parser.textAt(index + 1) === '(') index = parser.afterGroup(index + 1) - 1;
  }
  return hasSpecifier ? 'specifiers' : hasDecoration && !hasLoneName ? 'decorations' : undefined;
}

/** A word, or a choice that may be one. */
export const mayBeWord = (parser: Parser, index: number): boolean =>
  parser.kindAt(index) === 'identifier' ||
  (parser.textAt(index) === OPEN && specifiersInChoice(parser, index, true) !== undefined);

/** Whether the statement at the index is a declaration. */
export function startsDeclaration(parser: Parser, first: number): boolean {
  if (!mayBeWord(parser, first) && parser.textAt(first) !== '[') return false;
  let index = afterAttributes(parser, first);
  while (parser.textAt(index) === '__extension__') index++;
  if (parser.textAt(index) === OPEN) return mayBeWord(parser, index);
  if (SPECIFIER_KEYWORDS.has(parser.textAt(index)) || parser.isTypedefName(index) || isNewSpecifier(parser, index)) return true;
  if (!parser.isUndeclared(index)) return false;
  const isInvocation = parser.textAt(index + 1) === '(';
  const next = isInvocation ? parser.afterGroup(index + 1) : index + 1;
  if (SPECIFIER_KEYWORDS.has(parser.textAt(next)) || parser.isTypedefName(next)) return true;
  // `foo_t (*name)(…)`
  if (isInvocation && next === index + 5 && parser.textAt(index + 2) === '*' && parser.isUndeclared(index + 3)) {
    return parser.textAt(next) === '(' || parser.textAt(next) === '[';
  }
  const name = afterPointers(parser, next);
  if (!parser.isName(name)) return false;
  if (parser.isName(name + 1)) return !isInvocation && !parser.scopes.lookup(parser.textAt(name));
  // `foo_t name(int)`
  if (parser.textAt(name + 1) === '(')
    return !isInvocation && SPECIFIER_KEYWORDS.has(parser.textAt(name + 2)) && !looksLikeMacro(parser.textAt(name));
  if (!DECLARATOR_ENDS.has(parser.textAt(name + 1))) return false;
  if (isInvocation) {
    return parser.isUndeclared(name) && (name > next || parser.textAt(name + 1) === ';' || areOnOneLine(parser, next - 1, name));
  }
  // On a line of its own, the first word is a macro that stands for statements.
  return !parser.scopes.lookup(parser.textAt(name)) || areOnOneLine(parser, index, name);
}

/** Whether a type's name starts at the index, as in a cast or in a macro's argument. A lone undeclared name is none. */
export function startsTypeName(parser: Parser, index: number): boolean {
  if (parser.textAt(index) === OPEN) return specifiersInChoice(parser, index, true) === 'specifiers';
  if (parser.kindAt(index) !== 'identifier') return false;
  const text = parser.textAt(index);
  if (TYPE_KEYWORDS.has(text) || ATTRIBUTE_KEYWORDS.has(text) || parser.isTypedefName(index)) return true;
  if (!parser.isUndeclared(index)) return false;
  if (TYPE_KEYWORDS.has(parser.textAt(index + 1)) || parser.isTypedefName(index + 1)) return true;
  if (parser.textAt(index + 1) === '(' && parser.textAt(index + 2) === '*' && parser.textAt(index + 3) === ')') return true;
  const stars =
    parser.textAt(index + 1) === '(' ? parser.afterGroup(index + 1) : parser.isUndeclared(index + 1) ? index + 2 : index + 1;
  const after = afterPointers(parser, stars);
  if (after === stars) return false;
  const isFunctionPointer = parser.textAt(after + 1) === '*' && parser.textAt(after + 2) === ')';
  return parser.textAt(after) === ')' || parser.textAt(after) === ',' || isFunctionPointer;
}

/** Whether the parenthesis at the index opens a cast or a compound literal. */
export function startsCast(parser: Parser, open: number): boolean {
  if (startsTypeName(parser, open + 1)) return true;
  if (!parser.isUndeclared(open + 1)) return false;
  if (parser.textAt(open + 2) === '[') return parser.textAt(parser.afterGroup(open)) === '{';
  if (parser.textAt(open + 2) !== ')') return false;
  const operand = open + 3;
  switch (parser.textAt(operand)) {
    case '~':
    case '!':
    case '{':
      return true;
    // Taking the address is the safe reading of `(UNDECLARED)&y`.
    case '&':
      return parser.isName(operand + 1) || parser.textAt(operand + 1) === '(';
    case '++':
    case '--':
      return parser.isName(operand + 1) || parser.textAt(operand + 1) === '(' || parser.textAt(operand + 1) === '*';
    case '*': {
      const kind = parser.isName(operand + 1) ? parser.scopes.lookup(parser.textAt(operand + 1))?.type.kind : 'integer';
      return kind === 'pointer' || kind === 'array' || kind === 'unknown';
    }
    case OPEN:
      return true;
    // No call is followed by an operand, as `(LPWSTR)(DWORD_PTR)a` is.
    case '(':
      return isWordOrLiteral(parser, parser.afterGroup(operand));
    default:
      return isWordOrLiteral(parser, operand);
  }
}

const isWordOrLiteral = (parser: Parser, index: number): boolean =>
  !['punctuator', 'marker', undefined].includes(parser.kindAt(index));

/** Where a declarator's name could stand: whether the name there is rather a macro before it, like `WINAPI`. */
export function isMacroBeforeName(parser: Parser, index: number): boolean {
  const next = parser.textAt(index + 1);
  if ((!mayBeWord(parser, index + 1) && next !== '*' && next !== '(') || index === parser.oldStyleName) return false;
  if (!parser.isUndeclared(index)) return false;
  const isMacroLike = looksLikeMacro(parser.textAt(index));
  if (next === '(') {
    const after = parser.afterGroup(index + 1);
    // No parameter starts with a number, as the address in `__sfr __at(0x80) P0` does.
    const hasNumber = parser.tokens.slice(index + 2, after).find(({ text }) => text !== '(')?.kind === 'number';
    const isNameNext = parser.isName(after) && (hasNumber || !looksLikeMacro(parser.textAt(after)));
    return isMacroLike && (isNameNext || parser.textAt(after) === '*' || TYPE_KEYWORDS.has(parser.textAt(after)));
  }
  // In a block, two plain names in a row are more likely to lack a `;` between them.
  if (!isMacroLike && parser.scopes.depth > 0 && !areOnOneLine(parser, index, index + 1)) return false;
  if (next === OPEN) return parser.isName(afterAttributes(parser, index + 1)) && isMacroLike;
  if (next === '*' || (SPECIFIER_KEYWORDS.has(next) && !ATTRIBUTE_KEYWORDS.has(next))) return true;
  const isNameLater = parser.textAt(index + 2) === '*' || (parser.isName(index + 2) && !looksLikeMacro(parser.textAt(index + 2)));
  return parser.isName(index + 1) && (isMacroLike || isNameLater || !looksLikeMacro(next));
}

const NEW_SPECIFIERS = words('thread_local noreturn constexpr alignas complex');
const DECLARATOR_ENDS = words('; = , [');

function afterPointers(parser: Parser, first: number): number {
  let index = first;
  while (parser.textAt(index) === '*' || (index > first && isQualifier(parser.textAt(index)))) index++;
  return index;
}

export function areOnOneLine({ item, tokens }: Parser, left: number, right: number): boolean {
  return !/[\r\n]/.test(item.text.slice(tokens[left].end, tokens[right].start));
}
