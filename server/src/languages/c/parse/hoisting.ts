// The grammar allows a choice in the common places: for statements, operands, specifiers and the elements of lists. Anywhere
// else the parse fails, and the choice is hoisted: widened over the smallest construct round it, which is then parsed again.

import { CLOSE, OPEN } from '../syntax/choices';
import { ParseFailure, type Parser } from './parser';

/** A kind of construct that can hold a choice between whole constructs of its kind. */
export interface Construct<Node> {
  parse(parser: Parser): Node;
  /** How far to widen the choice at `open`. The parser stands at the construct's start. Undefined where that cannot help. */
  endFor(parser: Parser, open: number): number | undefined;
  /** What stands for the tokens up to `after` where they have too many variants. */
  giveUp?(parser: Parser, after: number): Node | undefined;
}

/** How many tokens the parser's guesses look ahead. */
const LOOKAHEAD = 3;

export function parseHoisting<Node>(parser: Parser, construct: Construct<Node>): Node {
  if (!parser.hasChoices) return construct.parse(parser);
  const start = parser.save();
  for (;;) {
    try {
      return construct.parse(parser);
    } catch (failure) {
      if (!(failure instanceof ParseFailure) || failure.pastLimit) throw failure;
      const open = choiceAtFault(parser, start.index, failure.at);
      if (open < 0 || (failure.needsParent && open === start.index)) throw failure;
      parser.restore(start);
      const after = construct.endFor(parser, open);
      // A choice that only the lookahead reaches may lie beyond the construct.
      if (after === undefined || after <= open) throw new ParseFailure(failure.reason, failure.at, false);
      // The construct goes on behind the alternative or the brackets that hold it.
      if (open === start.index && after === parser.afterGroup(open)) throw new ParseFailure(failure.reason, after, false);
      if (parser.hoist(open, after)) continue;
      return construct.giveUp?.(parser, after) ?? parser.fail('it has too many variants');
    }
  }
}

/** The outermost choice from `first` on that holds the token at `at`, or stands next to it. */
function choiceAtFault(parser: Parser, first: number, at: number): number {
  let neighbour = -1;
  for (let index = first; index <= at + LOOKAHEAD && index < parser.tokens.length; index++) {
    if (parser.kindAt(index) !== 'marker') continue;
    if (parser.textAt(index) !== OPEN) break;
    const after = parser.afterGroup(index);
    if (index <= at && at < after) return index;
    if (after === at || (index > at && neighbour < 0)) neighbour = index;
    index = after - 1;
  }
  return neighbour;
}

/** Each alternative of the choice is empty, or ends in one of the texts. */
export function alternativesEndIn(parser: Parser, open: number, ends: ReadonlySet<string>): boolean {
  for (let index = open + 1, last = open; ;) {
    if (parser.kindAt(index) !== 'marker' || parser.textAt(index) === OPEN) {
      [last, index] = [index, parser.afterTree(index)];
      continue;
    }
    const isEmpty = parser.kindAt(index - 1) === 'marker' && last === index - 1;
    const isNested = !isEmpty && parser.textAt(last) === OPEN;
    if (!isEmpty && !(isNested ? alternativesEndIn(parser, last, ends) : ends.has(parser.textAt(index - 1)))) return false;
    if (parser.textAt(index) === CLOSE) return true;
    last = index++;
  }
}

/** Whether the choice has, outside brackets, a token that passes the test. */
export function choiceHolds(parser: Parser, open: number, test: (text: string) => boolean): boolean {
  for (let index = open, after = parser.afterGroup(open); index < after;) {
    if (parser.kindAt(index) !== 'marker' && test(parser.textAt(index))) return true;
    index = parser.kindAt(index) === 'marker' ? index + 1 : parser.afterTree(index);
  }
  return false;
}

/** The end of the first `;` or block that reaches past the choice at `open`, or else of what holds the construct. */
export function endOfClause(parser: Parser, open: number, endsAtBlock: boolean): number {
  const isFirst = open === parser.index;
  let index = isFirst ? parser.afterGroup(open) : parser.index;
  for (; !endsRun(parser, index); index = parser.afterTree(index)) {
    const [text, after] = [parser.textAt(index), parser.afterTree(index)];
    const isEnd = (each: string): boolean => each === ';' || (endsAtBlock && each === '{');
    if (after > open && (text === OPEN ? choiceHolds(parser, index, isEnd) : isEnd(text))) return after;
  }
  return index;
}

/** The end of the item, or of the brackets or the alternative that the index lies in. */
export function endsRun(parser: Parser, index: number): boolean {
  const text = parser.textAt(index);
  return text === '' || text === ')' || text === ']' || text === '}' || (parser.kindAt(index) === 'marker' && text !== OPEN);
}
