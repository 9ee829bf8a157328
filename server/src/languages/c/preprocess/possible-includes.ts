// What a file may include, told without preprocessing it. It errs towards too many.

import { detached, Lexer } from './lexer';
import { spell, type Tokens } from './raw-token';

export interface PossibleInclude {
  readonly name: string;
  readonly isQuoted: boolean;
}

/** A macro that stands for such a file may be for a later `#include MACRO`. */
const EXTENSIONS = ['.c', '.h', '.inc'];

/** A path has no more, and a long line is not read again for each `#` in it. */
const MAX_TOKENS = 100;

/** Only what follows a `#` is read, which is far quicker than reading it all. */
export function possibleIncludesIn(text: string): PossibleInclude[] {
  const found: PossibleInclude[] = [];
  const lexer = new Lexer(text);
  for (let hash = text.indexOf('#'); hash >= 0; hash = text.indexOf('#', hash + 1)) {
    lexer.moveTo(hash + 1);
    const directive = lexer.next().text;
    const include = directive === 'include' ? includedBy(lexer) : directive === 'define' ? definedBy(lexer) : undefined;
    if (include?.name) found.push({ ...include, name: detached(include.name) });
  }
  return found;
}

/** `"a.c"`, `<a.c>` or `QUOTE(a.c)`. */
function includedBy(lexer: Lexer): PossibleInclude | undefined {
  const tokens = lexer.restOfLine(MAX_TOKENS);
  if (tokens[0]?.kind === 'string') return { name: tokens[0].text.slice(1, -1), isQuoted: true };
  if (tokens[0]?.text === '<') return { name: spellUpTo('>', tokens.slice(1)), isQuoted: false };
  const argument = tokens[1]?.text === '(' ? spellUpTo(')', tokens.slice(2)) : '';
  return [...'(,"'].some((character) => argument.includes(character)) ? undefined : { name: argument, isQuoted: true };
}

function definedBy(lexer: Lexer): PossibleInclude | undefined {
  const [, first] = lexer.restOfLine(2);
  if (!first || first.text === '(') return undefined;
  const tokens = first.kind === 'string' ? [] : [first, ...lexer.restOfLine(MAX_TOKENS)];
  const name =
    first.kind === 'string' ? first.text.slice(1, -1) : first.text === '<' ? spellUpTo('>', tokens.slice(1)) : spell(tokens);
  const isPath = EXTENSIONS.some((extension) => name.endsWith(extension)) && ![...' %>('].some((other) => name.includes(other));
  return isPath ? { name, isQuoted: true } : undefined;
}

/** Empty where the end is missing. */
function spellUpTo(end: string, tokens: Tokens): string {
  const length = tokens.findIndex(({ text }) => text === end);
  return spell(tokens.slice(0, Math.max(length, 0)));
}
