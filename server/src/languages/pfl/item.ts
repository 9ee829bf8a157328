// All that follows from the text of one top-level item alone.

import type { Problem } from '../language';
import type { TreeSitterParser } from '../tree-sitter';
import { resolveScopes, type Scopes } from './scopes';
import { convert, NestingTooDeep } from './syntax/convert';
import { syntaxErrors } from './syntax/errors';
import { braceDelta, isName, isUnclosedComment, nameOf, type Token, tokensIn, wordsIn } from './syntax/tokens';
import { type Definition, MAIN, type Name, nestingProblem } from './syntax/tree';

export type Item = ParsedItem | UnparsedItem;

export interface ParsedItem extends ItemOutline {
  readonly definition: Definition;
  readonly scopes: Scopes;
}

export interface UnparsedItem extends ItemOutline {
  readonly definition?: undefined;
}

interface ItemOutline {
  readonly text: string;
  readonly kind: 'procedure' | 'other';
  /** Given for a procedure whose header has no error. */
  readonly parameterCount?: number;
  /** The top-level names that it surely declares. */
  readonly declares: readonly Name[];
  /** Where a syntax error leaves it unclear what the item is, any name in it may be meant as a top-level declaration. */
  readonly mayDeclare: readonly string[];
  /** The names that may stand for globals or procedures in it, each once. */
  readonly mentions: readonly string[];
  readonly problems: readonly Problem[];
}

export function readItem(text: string, parser: TreeSitterParser): Item {
  const node = parser.parse(text)?.children[0];
  if (!node) return unparsedItem(text, syntaxErrors(text, parser));
  try {
    return parsedItem(text, convert(node, text));
  } catch (error) {
    if (!(error instanceof NestingTooDeep)) throw error;
    return unparsedItem(text, [nestingProblem(error.span)]);
  }
}

/** The grammar's tables and this runtime can differ about a character, such as a letter that is new in Unicode. */
const UNEXPLAINED = 'this has a character that PFL does not allow';

function parsedItem(text: string, definition: Definition): ParsedItem {
  const scopes = resolveScopes(definition);
  return {
    text,
    kind: definition.kind === 'procedure' ? 'procedure' : 'other',
    declares: scopes.topLevel.map(({ name }) => name),
    parameterCount: definition.kind === 'procedure' ? definition.parameters.length : undefined,
    mayDeclare: [],
    // A call of `main` is an error of this item, and must not make `main` itself uncertain.
    mentions: [
      ...new Set(scopes.references.filter(({ name, call }) => !call || name.text !== MAIN).map(({ name }) => name.text)),
    ],
    problems: scopes.problems,
    definition,
    scopes,
  };
}

function unparsedItem(text: string, problems: readonly Problem[]): UnparsedItem {
  const tokens = tokensIn(text);
  const [first, second] = tokens;
  const isProcedure = first.text === 'proc' && second !== undefined && isName(second.text);
  const words = tokens.flatMap((token) => (isUnclosedComment(token.text) ? wordsIn(token.text) : token.text));
  const mentions = [...new Set(words.filter(isName))];
  return {
    text,
    kind: isProcedure ? 'procedure' : 'other',
    declares: isProcedure ? [nameOf(second)] : [],
    parameterCount: isProcedure ? parameterCountOf(tokens) : undefined,
    mayDeclare: isProcedure && endsWithItsFirstBlock(tokens) ? [] : mentions,
    mentions,
    problems: problems.length > 0 ? problems : [{ rule: 'syntax', message: UNEXPLAINED, span: { start: 0, end: first.end } }],
  };
}

function parameterCountOf(tokens: readonly Token[]): number | undefined {
  const list = tokens.slice(
    2,
    tokens.findIndex(({ text }) => text === '{'),
  );
  const shape = list.map(({ text }) => (isName(text) ? 'x' : text)).join('');
  return /^\((x(,x)*)?\)$/.test(shape) ? list.filter(({ text }) => isName(text)).length : undefined;
}

function endsWithItsFirstBlock(tokens: readonly Token[]): boolean {
  let depth = 0;
  return tokens.findIndex((token) => (depth += braceDelta(token)) <= 0 && token.text === '}') === tokens.length - 1;
}
