// Inline assembly, in the forms of gcc, MSVC, Borland and SDCC.

import type { Expression, Statement } from '../syntax/ast';
import { ASM_KEYWORDS, wordsInString } from '../syntax/keywords';
import type { Token } from '../syntax/tokens';
import { areOnOneLine } from './guesses';
import type { Parser } from './parser';
import { isStringChoice } from './primaries';
import { endOfStatement, parseCondition } from './statements';

const QUALIFIER = /^_*(?:volatile|inline|goto|const)_*$/;

export const parseAssembly = (parser: Parser): Statement => withSymbolsNoted(parser, parseAnyForm(parser));

/** `asm qualifiers (template : outputs : inputs : clobbers : labels);`, or `asm { … }` as MSVC and ARM's compiler have it. */
function parseAnyForm(parser: Parser): Statement {
  const first = parser.advance();
  if (parser.text === '{') return skipAssembly(parser, first);
  if (!hasTemplate(parser)) return skipInstructions(parser, first);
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

/** As gcc's form has, in parentheses behind its qualifiers. Those may be macros. */
function hasTemplate(parser: Parser): boolean {
  let open = parser.index;
  while (QUALIFIER.test(parser.textAt(open))) open++;
  return parser.kindAt(open) === 'marker' || parser.textAt(open + Number(parser.isName(open))) === '(';
}

/** Up to SDCC's `__endasm`, or else to the end of the line, as for Borland's compilers and MSVC. */
function skipInstructions(parser: Parser, first: number): Statement {
  const { tokens } = parser;
  const closer = tokens.findIndex(({ text }, at) => at > first && (text === '__endasm' || ASM_KEYWORDS.has(text)));
  const goesOn = (): boolean =>
    !['', ';', '}'].includes(parser.text) &&
    parser.kindAt(parser.index) !== 'marker' &&
    areOnOneLine(parser, first, parser.index);
  if (tokens[closer]?.text === '__endasm') parser.moveTo(closer + 1);
  else while (goesOn()) parser.advance();
  if (parser.index === first + 1) parser.failExpecting("'('");
  parser.accept(';');
  return { kind: 'asm', first, after: parser.index, operands: [], labels: undefined };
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
