// The elements between the braces of an initialiser or an enum, of which configurations may have different ones.

import { words } from '../../../base/words';
import { OPEN } from '../syntax/choices';
import type { TokenRange } from '../syntax/tokens';
import { alternativesEndIn, choiceHolds, endsRun, parseHoisting } from './hoisting';
import type { Parser } from './parser';

const COMMA = words(',');

/** Up to the closing brace, or the end of the alternative. `join` makes one element of the alternatives of a choice. */
export function parseElements<Element>(
  parser: Parser,
  parseElement: () => Element,
  join: (alternatives: (TokenRange & { elements: Element[] })[], choice: TokenRange) => Element,
  mayLackComma?: (element: Element) => boolean,
): Element[] {
  const parseAlternative = (): TokenRange & { elements: Element[] } => {
    const first = parser.index;
    return { first, elements: parseElements(parser, parseElement, join, mayLackComma), after: parser.index };
  };
  const parse = (): Element => {
    const first = parser.index;
    if (parser.text === OPEN && holdsWholeElements(parser))
      return join(parser.eachAlternative(parseAlternative), { first, after: parser.index });
    const element = parseElement();
    return endsElement(parser, parser.index) || mayLackComma?.(element) ? element : parser.failExpecting("'}'");
  };
  const elements: Element[] = [];
  for (parser.skipPragmas(); !endsRun(parser, parser.index); parser.skipPragmas()) {
    if (!parser.accept(',')) elements.push(parseHoisting(parser, { parse, endFor }));
  }
  return elements;
}

/** In every configuration, a comma or the end of the list comes here. */
export const startsWithComma = (parser: Parser, index = parser.index): boolean =>
  [...parser.textsAt(index)].every((text) => text === ',' || text === '}' || text === '');

const endsElement = (parser: Parser, index: number): boolean => parser.textAt(index) === ',' || startsWithComma(parser, index);

function holdsWholeElements(parser: Parser): boolean {
  const open = parser.index;
  return alternativesEndIn(parser, open, COMMA) || endsElement(parser, parser.afterGroup(open));
}

function endFor(parser: Parser, open: number): number {
  let index = open === parser.index ? parser.afterGroup(open) : parser.index;
  while (!endsRun(parser, index) && (index <= open || !endsElement(parser, index))) {
    const endsInComma = parser.textAt(index) === OPEN && choiceHolds(parser, index, (text) => text === ',');
    index = parser.afterTree(index);
    if (endsInComma && index > open) break;
  }
  return index;
}
