// Parses one top-level item. What cannot be parsed becomes `Unparsed`, and the rest of the item is still tried.

import { groupBy } from '../../../base/collections';
import { MAX_SYNTAX_NESTING } from '../limits';
import { Boundaries, type Piece } from '../preprocess/boundaries';
import type { ExpandedItem } from '../preprocess/item-reader';
import type { Notes } from '../preprocess/notes';
import type { Definition, Item, SyntaxNode, Unparsed } from '../syntax/ast';
import { childrenOf } from '../syntax/children';
import { endsAlternative, OPEN, rangesOfChoice } from '../syntax/choices';
import type { Condition } from '../syntax/conditions';
import { looksLikeMacro } from '../syntax/keywords';
import type { Token } from '../syntax/tokens';
import { parseDeclaration } from './declarations';
import type { FileScope } from './file-scope';
import { finishFunction, parseHead, type Head } from './functions';
import { parseHoisting } from './hoisting';
import { ParseFailure, Parser, TOO_DEEP } from './parser';

/** Declares what the item declares. Gives nothing for a header's item, and for one without code. */
export function parseItem(expanded: ExpandedItem, scope: FileScope, notes: Notes, isHeader: boolean): Item | undefined {
  const { text, directives, unusedWords, condition, problem } = expanded;
  const parser = new Parser(expanded, scope, notes, isHeader, isHeader || problem !== undefined);
  let found = parseDefinitions(parser);
  const { tokens, scopes } = parser;
  if (problem && tokens.length > 0) {
    const failure = new ParseFailure(problem.reason, tokens.length - 1, problem.pastLimit);
    found = [{ definition: unparsed(parser, { ...pieceAt(parser, 0), after: tokens.length }, failure), condition }];
  }
  if (isHeader || found.length === 0) return undefined;
  for (const pattern of new Set(expanded.hiddenNames)) scopes.noteHiddenUse(pattern);
  const byTracking = groupBy(unusedWords, (word) => mayBeTracked(parser, word.text));
  return {
    text,
    tokens,
    directives,
    unusedWords: byTracking.get(true) ?? [],
    otherUnusedWords: byTracking.get(false) ?? [],
    records: parser.records,
    ambiguousNames: scopes.ambiguousNames,
    handles: scopes.handles,
    foreignRecords: scopes.foreignRecords,
    mayTestFloatingFlags: scope.mayTestFloatingFlags,
    definitions: found.map(({ definition }) => definition),
    conditions: found.map((each) => each.condition),
  };
}

function mayBeTracked({ scopes }: Parser, name: string): boolean {
  const entity = scopes.lookup(name);
  const isOwn = entity?.inHeader === false && (entity.kind === 'variable' || entity.kind === 'function');
  return isOwn || scopes.hasDeclared(name);
}

interface Found {
  readonly definition: Definition;
  readonly condition: Condition;
}

/** Up to the end of the item or the alternative, or to where `stopsAt` a piece. */
function parseDefinitions(parser: Parser, stopsAt?: (piece: Piece) => boolean): Found[] {
  const found: Found[] = [];
  while (parser.text !== '' && !parser.isAtEndOfAlternative && !stopsAt?.(pieceAt(parser, parser.index))) {
    const start = parser.save();
    try {
      for (const each of parseHoisting(parser, { parse: parsePiece, endFor })) found.push(each);
    } catch (failure) {
      if (!(failure instanceof ParseFailure)) throw failure;
      parser.restore(start);
      const piece = pieceAt(parser, start.index);
      found.push({ definition: unparsed(parser, piece, failure), condition: parser.scopes.condition });
      parser.moveTo(piece.after);
    }
  }
  return found;
}

function parsePiece(parser: Parser): Found[] {
  const { index: first, scopes } = parser;
  if (parser.kindAt(first) === 'pragma') {
    parser.mention(first, parser.advance() + 1);
    return [];
  }
  if (parser.text === OPEN && holdsWholePieces(parser)) return parser.eachAlternative(() => parseDefinitions(parser)).flat();
  const piece = pieceAt(parser, first);
  const found: Found[] = [];
  parser.oldStyleName = piece.oldStyleName;
  const hasSeveralHeads = parser.text === OPEN && parser.afterGroup(first) === piece.body;
  const definition = hasSeveralHeads ? finishFunction(parser, first, parseHeads(parser, found)) : parseDeclaration(parser);
  if (isHigherThan(definition, MAX_SYNTAX_NESTING)) throw new ParseFailure(TOO_DEEP, first, true);
  return [...found, { definition, condition: scopes.condition }];
}

/** Whole definitions may stand before a head, and are added to `found`. A head that cannot be parsed pins what it names. */
function parseHeads(parser: Parser, found: Found[]): Head[] {
  const parse = (): Head[] => {
    if (parser.text === OPEN && endsAlternative(parser.tokens[parser.afterGroup(parser.index)])) return parseHeads(parser, found);
    parser.oldStyleName = pieceAt(parser, parser.index).oldStyleName;
    return [parseHead(parser)];
  };
  return parser
    .eachAlternative(() => {
      found.push(...parseDefinitions(parser, ({ isComplete }) => !isComplete));
      const start = parser.save();
      try {
        return parseHoisting(parser, { parse, endFor });
      } catch (failure) {
        if (!(failure instanceof ParseFailure) || failure.pastLimit) throw failure;
        parser.restore(start);
        parser.moveTo(pieceAt(parser, start.index).after);
        return [];
      }
    })
    .flat();
}

/** The heads of a function share its body. */
function endFor(parser: Parser, open: number): number | undefined {
  const { body, after } = pieceAt(parser, parser.index);
  if (body >= 0) return open < body ? body : undefined;
  if (open === parser.index && after === parser.afterGroup(open) && parser.textAt(after) !== '')
    return pieceAt(parser, after).after;
  return open < after ? after : undefined;
}

function holdsWholePieces(parser: Parser): boolean {
  return rangesOfChoice(parser.tokens, parser.index).every(({ first, after }) => {
    for (let index = first; index < after;) {
      const piece = pieceAt(parser, index);
      if (!piece.isComplete) return false;
      index = piece.after;
    }
    return true;
  });
}

/** The piece that starts at the index, going by the first alternative of each choice. It takes in whole choices. */
function pieceAt(parser: Parser, first: number): Piece {
  const [path, indices]: [Token[], number[]] = [[], []];
  const boundaries = new Boundaries(path);
  const follow = (start: number, isNested: boolean): number => {
    let index = start;
    while (parser.textAt(index) !== '' && !endsAlternative(parser.tokens[index])) {
      if (!isNested && path.length > 0 && boundaries.isBetweenPieces) break;
      const skips = parser.textAt(index) === OPEN || parser.textAt(index) === '{';
      const after = skips ? parser.afterTree(index) : index + 1;
      if (parser.textAt(index) === OPEN) follow(index + 1, true);
      else {
        for (const each of after > index + 1 ? [index, after - 1] : [index]) {
          path.push(parser.tokens[each]);
          indices.push(isNested && parser.textAt(each) === '{' ? -1 : each);
        }
      }
      boundaries.advance();
      index = after;
    }
    return index;
  };
  const after = follow(first, false);
  const last = boundaries.finish().at(-1);
  const indexOf = (position = -1): number => indices[position] ?? -1;
  return {
    first,
    after,
    body: indexOf(last?.body),
    oldStyleName: indexOf(last?.oldStyleName),
    isComplete: last?.isComplete ?? true,
  };
}

/** Chains of operators are parsed in loops, so only the finished tree shows how high it is. */
function isHigherThan(node: SyntaxNode, height: number): boolean {
  // Each level takes a token, so most of the tree need not be walked.
  if (node.after - node.first + 1 < height) return false;
  return height === 0 || childrenOf(node).some((child) => isHigherThan(child, height - 1));
}

function unparsed(parser: Parser, piece: Piece, { reason, at, pastLimit }: ParseFailure): Unparsed {
  const { first, after } = piece;
  const functionName = functionNameIn(parser, piece);
  if (functionName === undefined || parser.isHeader) parser.mention(first, after);
  const declares = (index: number): boolean =>
    index < after && functionName === undefined && !['=', '{'].includes(parser.textAt(index));
  for (let index = first; declares(index); index++)
    if (parser.isUndeclared(index)) parser.scopes.file.unparsedNames.set(parser.textAt(index), true);
  return { kind: 'unparsed', first, after, functionName, reason, at: Math.min(at, after - 1), pastLimit };
}

/** The name before the parameters, preferring one that does not look like a macro's. */
function functionNameIn(parser: Parser, { first, after, body, oldStyleName }: Piece): number | undefined {
  if (oldStyleName >= 0) return oldStyleName;
  let name: number | undefined;
  for (let index = first; index < after; index++) {
    const text = parser.textAt(index);
    if (text === '{')
      return index === body || (body < 0 && parser.textAt(index - 1) === ')') || !parser.isClosed((name ?? after) + 1)
        ? name
        : undefined;
    if (text === '=' || text === ';') break;
    const isCalled = parser.textAt(index + 1) === '(' || (parser.textAt(index + 1) === ')' && parser.textAt(index + 2) === '(');
    const isBetter = name === undefined || looksLikeMacro(parser.textAt(name));
    if (isCalled && isBetter && parser.isName(index) && !parser.isTypedefName(index)) name = index;
  }
  return undefined;
}
