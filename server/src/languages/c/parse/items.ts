// Parses one top-level item. What cannot be parsed becomes `Unparsed`, and the rest of the item is still tried.

import type { Declaration, FunctionDefinition, Item, SyntaxNode, Unparsed } from '../syntax/ast';
import { MAX_SYNTAX_NESTING } from '../limits';
import type { Piece } from '../preprocess/boundaries';
import type { Notes } from '../preprocess/notes';
import type { ExpandedItem } from '../preprocess/item-reader';
import { looksLikeMacro } from '../syntax/keywords';
import { childrenOf } from '../syntax/children';
import { parseDeclaration } from './declarations';
import type { FileScope } from './file-scope';
import { ParseFailure, Parser, TOO_DEEP } from './parser';

/** Declares what the item declares. Gives nothing for a header's item, and for one without code. */
export function parseItem(expanded: ExpandedItem, scope: FileScope, notes: Notes, isHeader: boolean): Item | undefined {
  const { text, tokens, directives, droppedNames, conditions, undeclared, pieces, problem } = expanded;
  const parser = new Parser(expanded, scope, notes, isHeader, isHeader || problem !== undefined);
  let definitions = pieces.flatMap((piece) => parsePiece(parser, piece) ?? []);
  if (problem && pieces.length > 0) {
    const whole = { ...pieces[0], after: tokens.length };
    definitions = [unparsed(parser, whole, new ParseFailure(problem.reason, tokens.length - 1, problem.pastLimit))];
  }
  mentionVariations(parser, definitions);
  if (isHeader || definitions.length === 0) return undefined;
  const variations = expanded.variations.map((variation, index) => {
    if (!scope.lacksAny(expanded.otherTexts[index].possibleMacros)) return variation;
    notes.mayUseMissingMacro = true;
    return { ...variation, mayUseMissingMacro: true };
  });
  return {
    text,
    tokens,
    variations,
    directives,
    droppedNames,
    conditions,
    undeclared,
    mayTestFloatingFlags: scope.mayTestFloatingFlags,
    definitions,
  };
}

type Definition = FunctionDefinition | Declaration | Unparsed;

function parsePiece(parser: Parser, piece: Piece): Definition | undefined {
  parser.limit = piece.after;
  parser.oldStyleName = piece.oldStyleName;
  parser.depth = 0;
  parser.scopes.closeTo(0);
  parser.moveTo(piece.first);
  if (parser.kindAt(piece.first) === 'pragma') {
    parser.mention(piece.first, piece.after);
    return undefined;
  }
  try {
    const definition = parseDeclaration(parser);
    if (parser.index < piece.after) parser.failExpecting('the end');
    if (isHigherThan(definition, MAX_SYNTAX_NESTING)) throw new ParseFailure(TOO_DEEP, piece.first, true);
    return definition;
  } catch (failure) {
    if (!(failure instanceof ParseFailure)) throw failure;
    return unparsed(parser, piece, failure);
  }
}

/** Chains of operators are parsed in loops, so only the finished tree shows how high it is. */
function isHigherThan(node: SyntaxNode, height: number): boolean {
  // Each level takes a token, so most of the tree need not be walked.
  if (node.after - node.first + 1 < height) return false;
  return height === 0 || childrenOf(node).some((child) => isHigherThan(child, height - 1));
}

function unparsed(parser: Parser, piece: Piece, { reason, at, pastLimit }: ParseFailure): Unparsed {
  const { first, after } = piece;
  parser.limit = after;
  const functionName = functionNameIn(parser, piece);
  if (functionName === undefined || parser.isHeader) parser.mention(first, after);
  return { kind: 'unparsed', first, after, functionName, reason, at: Math.min(at, after - 1), pastLimit };
}

/** The name before the parameters, preferring one that does not look like a macro's. */
function functionNameIn(parser: Parser, { first, after, body, oldStyleName }: Piece): number | undefined {
  if (oldStyleName >= 0) return oldStyleName;
  let name: number | undefined;
  for (let index = first; index < after; index++) {
    const text = parser.textAt(index);
    if (text === '{') return index === body || parser.item.partners[(name ?? after) + 1] < 0 ? name : undefined;
    if (text === '=' || text === ';') break;
    const isCalled = parser.textAt(index + 1) === '(' || (parser.textAt(index + 1) === ')' && parser.textAt(index + 2) === '(');
    const isBetter = name === undefined || looksLikeMacro(parser.textAt(name));
    if (isCalled && isBetter && parser.isName(index) && !parser.isTypedefName(index)) name = index;
  }
  return undefined;
}

/** The other text of a variation is accounted for where its function is analysed, if it surely lies inside that function. */
function mentionVariations({ item, notes, skipsCode }: Parser, definitions: readonly Definition[]): void {
  const bodies = skipsCode ? [] : definitions.flatMap((definition) => (definition.kind === 'function' ? [definition.body] : []));
  item.variations.forEach(({ first, after, kind, shape }, index) => {
    const text = item.otherTexts[index];
    const isInBody = bodies.some((body) => body.first < first && after < body.after);
    if (!isInBody) notes.mentionText(text);
    else if (kind === 'conditional' && shape === 'unstructured') notes.mention(text.names);
  });
}
