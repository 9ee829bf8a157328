// A macro that checks the types of its arguments can come to many thousands of tokens at each use, and they only test values.
// Such a block is not expanded. It becomes one assertion about all that it names, which may do all that the block could.

import { obtain, sameElements } from '../../../base/collections';
import { words } from '../../../base/words';
import { MAX_PREPROCESSOR_NESTING } from '../limits';
import { distancesToPartners } from '../syntax/brackets';
import { ARITHMETIC_KEYWORDS, CONST_KEYWORDS, KEYWORDS, TAG_KEYWORDS, TYPEOF_KEYWORDS } from '../syntax/keywords';
import { isKnownPragma } from '../syntax/pragmas';
import { tokensOf } from './lexer';
import type { Macro } from './macros';
import type { RawToken, Tokens } from './raw-token';

/** A shorter block is not worth the loss of detail. */
const LEAST_TOKENS = 100;

/** None of these stores, jumps, selects a member or takes an address. */
const HARMLESS = new Set([
  ...words('( ) { } ] ; , ! && || == != < > <= >= + - if else sizeof __builtin_constant_p __builtin_types_compatible_p'),
  ...ARITHMETIC_KEYWORDS,
  ...CONST_KEYWORDS,
  ...TAG_KEYWORDS,
  ...TYPEOF_KEYWORDS,
]);

/** What follows a `*` in a type's name, and never one that reads through a pointer. */
const AFTER_POINTER_TYPE = words(') , [');

/** A statement follows the parentheses of these. */
const HEADS = words('if _Pragma');

/** The definitions that a name may have here. An undefined entry means that it may be no macro. */
export type Definitions = (name: string) => readonly (Macro | undefined)[];

/** The macro with the long blocks of its `if`s abridged, where they do nothing but test. */
export function abridged(macro: Macro, definitionsOf: Definitions): Macro {
  if (macro.body.length < LEAST_TOKENS || !macro.parameters || macro.isVariadic) return macro;
  const last = lastAbridged.get(macro);
  if (last && [...last.asked].every(([name, known]) => sameElements(definitionsOf(name), known, Object.is))) return last.result;
  const asked = new Map<string, ReturnType<Definitions>>();
  const result = withBlocksAbridged(macro, (name) => obtain(asked, name, definitionsOf));
  lastAbridged.set(macro, { asked, result });
  return result;
}

/** Each with the definitions that it rests on. */
const lastAbridged = new WeakMap<Macro, { asked: ReadonlyMap<string, ReturnType<Definitions>>; result: Macro }>();

function withBlocksAbridged(macro: Macro, definitionsOf: Definitions): Macro {
  const { body } = macro;
  const distances = distancesToPartners(body);
  const kept: RawToken[] = [];
  for (let index = 0, block = -1; index < body.length; index++) {
    if (body[index].text === 'if' && distances[index + 1] > 0) block = index + distances[index + 1] + 2;
    const isLongBlock = index === block && body[index].text === '{' && distances[index] >= LEAST_TOKENS;
    const names = isLongBlock ? namesTestedBy(macro, body.slice(index, index + distances[index] + 1), definitionsOf) : undefined;
    if (!names) kept.push(body[index]);
    else {
      kept.push(...tokensOf(`{ __builtin_assert(${[...names].join(', ')}); }`));
      index += distances[index];
    }
  }
  return kept.length === body.length ? macro : { ...macro, body: kept };
}

/** The block's parameters, and the names and tags that it and its macros have. Undefined where it may do more than test. */
function namesTestedBy(macro: Macro, block: Tokens, definitionsOf: Definitions): Set<string> | undefined {
  const names = new Set<string>();
  const harmless = new Set<Macro>();

  /** `open` are the macros that are being expanded, whose names stay as they are. */
  function onlyTests(tokens: Tokens, open: readonly Macro[]): boolean {
    const { parameters } = open[open.length - 1];
    const isHarmlessMacro = (other: Macro | undefined): boolean =>
      other !== undefined &&
      (harmless.has(other) ||
        (open.length < MAX_PREPROCESSOR_NESTING && onlyTests(other.body, [...open, other]) && !!harmless.add(other)));
    if (hasAdjacentOperands(tokens)) return false;
    return tokens.every((token, index) => {
      const { text } = token;
      const isParameter = parameters?.includes(text) === true;
      const isCalled = tokens[index + 1]?.text === '(';
      const definitions = isName(token) && !isParameter && !open.some(({ name }) => name === text) ? definitionsOf(text) : [];
      // What is called has to be in plain sight: an alias or a parameter may stand for any function or macro.
      if (definitions.some(Boolean))
        return definitions.every((other) => !!other?.parameters === isCalled && isHarmlessMacro(other));
      if (isParameter && isCalled) return false;
      if (isName(token) && (!isParameter || open.length === 1)) names.add(operandAt(tokens, index));
      return isHarmless(tokens, index);
    });
  }

  return onlyTests(block, [macro]) ? names : undefined;
}

const isName = ({ kind, text }: RawToken): boolean =>
  kind === 'identifier' && !KEYWORDS.has(text) && !HARMLESS.has(text) && text !== '_Pragma';

/** In `f args` or `(f) args`, one name stands for a piece of syntax, and the two may come to any expression. */
function hasAdjacentOperands(tokens: Tokens): boolean {
  const distances = distancesToPartners(tokens);
  return tokens.some((token, index) => {
    const isOperand = isName(token) || (token.text === '(' && !HEADS.has(tokens[index - 1]?.text));
    const next = tokens.at(index + distances[index] + 1);
    return isOperand && next !== undefined && isName(next);
  });
}

/** The name, with what makes it a type. */
function operandAt(tokens: Tokens, index: number): string {
  const { text } = tokens[index];
  if (TAG_KEYWORDS.has(tokens[index - 1]?.text)) return `${tokens[index - 1].text} ${text}`;
  return TYPEOF_KEYWORDS.has(tokens[index - 2]?.text) && tokens[index + 1]?.text === ')' ? `__typeof__(${text})` : text;
}

/** A function may be called, but not with arguments: the index has to see where each pointer goes. */
function isHarmless(tokens: Tokens, index: number): boolean {
  const [{ kind, text }, next, second] = [tokens[index], tokens.at(index + 1)?.text ?? '', tokens.at(index + 2)?.text ?? ''];
  if (text === '_Pragma')
    return second.startsWith('"') && isKnownPragma(tokensOf(second.slice(1, -1))) && !/^"(omp|acc)/.test(second);
  if (text === '*') return next === '*' || AFTER_POINTER_TYPE.has(next);
  if (text === '[') return next === ']';
  if (text === ')') return next !== '(';
  if (HARMLESS.has(text) || kind === 'number' || kind === 'character' || kind === 'string') return true;
  return kind === 'identifier' && !KEYWORDS.has(text) && (next !== '(' || second === ')');
}
