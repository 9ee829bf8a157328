// An item is one procedure or one declaration of globals. What is computed here depends only on the item's own text.

import type { Problem } from '../language';
import type { TreeSitterParser } from '../tree-sitter';
import { resolveScopes, type Scopes } from './scopes';
import { convert, NestingTooDeep } from './syntax/convert';
import { syntaxErrors } from './syntax/errors';
import { braceDelta, isName, isUnclosedComment, nameOf, type Token, tokensIn, wordsIn } from './syntax/tokens';
import { type Definition, MAIN, type Name, nestingProblem } from './syntax/tree';

export type Item = ParsedItem | UnparsedItem;

export interface ParsedItem extends ItemBase {
  readonly definition: Definition;
  readonly scopes: Scopes;
}

export interface UnparsedItem extends ItemBase {
  readonly definition?: undefined;
}

interface ItemBase {
  readonly text: string;
  readonly signature: Signature;
  /** The top-level names that the item certainly declares, with their spans. */
  readonly declares: readonly Name[];
  /** The names in the item that may refer to globals or procedures, each once. */
  readonly mentions: readonly string[];
  readonly problems: readonly Problem[];
}

/** What other items can see of an item. It is plain data without spans, so comparing it tells whether an edit affects them. */
export interface Signature {
  readonly kind: 'procedure' | 'other';
  readonly names: readonly string[];
  /** Where a syntax error leaves it unclear what the item is, any name in it may be meant as a top-level declaration. */
  readonly possibleNames: readonly string[];
  /** Given for a procedure whose header has no error. */
  readonly parameterCount?: number;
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

/** For a name that tree-sitter rejects and Node accepts. Their Unicode versions can differ about what is a letter. */
const UNEXPLAINED = 'this has a character that PFL does not allow';

function parsedItem(text: string, definition: Definition): ParsedItem {
  const scopes = resolveScopes(definition);
  const declares = scopes.topLevel.map(({ name }) => name);
  return {
    text,
    signature: {
      kind: definition.kind === 'procedure' ? 'procedure' : 'other',
      names: declares.map((name) => name.text),
      possibleNames: [],
      parameterCount: definition.kind === 'procedure' ? definition.parameters.length : undefined,
    },
    declares,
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
    signature: {
      kind: isProcedure ? 'procedure' : 'other',
      names: isProcedure ? [second.text] : [],
      possibleNames: isProcedure && endsWithItsFirstBlock(tokens) ? [] : mentions,
      parameterCount: isProcedure ? parameterCountOf(tokens) : undefined,
    },
    declares: isProcedure ? [nameOf(second)] : [],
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
