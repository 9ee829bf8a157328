// Inline assembly, in the forms of gcc, MSVC and SDCC.

import type { Expression, Statement } from '../syntax/ast';
import { ASM_KEYWORDS, wordsInString } from '../syntax/keywords';
import type { Token } from '../syntax/tokens';
import type { Parser } from './parser';
import { isStringChoice } from './primaries';
import { endOfStatement, parseCondition } from './statements';

export const parseAssembly = (parser: Parser): Statement => withSymbolsNoted(parser, parseAnyForm(parser));

function parseAnyForm(parser: Parser): Statement {
  const first = parser.advance();
  if (parser.text === '{') return skipAssembly(parser, first);
  const end = parser.text === '(' ? -1 : endOfSdccAssembly(parser);
  if (end >= 0) {
    parser.moveTo(end + 1);
    return { kind: 'asm', first, after: endOfStatement(parser), operands: [], labels: undefined };
  }
  const operands: Expression[] = [];
  const labels: string[] = [];
  while (parser.kindAt(parser.index) === 'identifier') parser.advance();
  parser.expect('(');
  for (let section = 0; !parser.accept(')');) {
    if (parser.text === '' || parser.text === ';') parser.failExpecting("')'");
    if (isStringChoice(parser, true)) parser.moveTo(parser.afterGroup(parser.index));
    else if (parser.kindAt(parser.index) === 'marker') parser.failExpecting('an operand');
    else if (parser.accept(':')) section++;
    else if (parser.text === '(' && section > 0) operands.push(parseCondition(parser));
    else if (parser.text === '(' || parser.text === '[') parser.skipGroup();
    else if (section === 4 && parser.isName(parser.index)) labels.push(parser.scopes.label(parser.expectName()));
    else parser.advance();
  }
  return { kind: 'asm', first, after: endOfStatement(parser), operands, labels };
}

/** The `__endasm` that closes an `__asm`, or -1. */
function endOfSdccAssembly({ tokens, index }: Parser): number {
  const end = tokens.findIndex(({ text }, at) => at >= index && (text === '__endasm' || ASM_KEYWORDS.has(text)));
  return tokens[end]?.text === '__endasm' ? end : -1;
}

/** Assembly may name a static directly. Many compilers put an underscore before the name. */
function withSymbolsNoted({ tokens, notes }: Parser, assembly: Statement): Statement {
  const isTemplate = ({ kind, text }: Token): boolean => kind === 'string' || (kind === 'identifier' && text[0] === '_');
  const symbols = tokens
    .slice(assembly.first, assembly.after)
    .filter(isTemplate)
    .flatMap(({ text }) => wordsInString(text));
  notes.mention(symbols.flatMap((symbol) => [symbol, symbol.replace(/^_(?=.)/, '')]));
  return assembly;
}

/** Assembly in braces. It may name any variable, function or label. */
export function skipAssembly(parser: Parser, first: number): Statement {
  parser.skipGroup();
  return { kind: 'asm', first, after: parser.index, operands: [], labels: undefined };
}
