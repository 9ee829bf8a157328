// Other files may declare operators, and systems have syntax of their own, so a clause that cannot be read need not be wrong.

import type { SyntaxNode } from '../tree-sitter';

/** Whether the token at `position`, which the parser rejects, could be valid with other operators or in another system. */
export function mayBeExtension(text: string, tokens: readonly SyntaxNode[], position: number): boolean {
  const spelling = ({ span }: SyntaxNode): string => text.slice(span.start, span.end);
  // A word with arguments is far more likely to be a goal after a lost comma.
  const mayBeOperator = (token: SyntaxNode): boolean =>
    token.type === 'name' && spelling(token) !== '!' && !(isWord(spelling(token)) && text[token.span.end] === '(');
  const here = tokens[position];
  if (mayBeOperator(here) || hasQuasiQuotation(tokens.map(spelling))) return true;
  if (position === 0) return false;

  const before = tokens[position - 1];
  const isAttached = before.span.end === here.span.start;
  const endsOperand = here.type === 'end' || ')]},|'.includes(spelling(here));
  if (endsOperand) return spelling(before) + spelling(here) === '()' || (mayBeOperator(before) && !isWord(spelling(before)));
  // A dict, a subscript, a call of a variable, a number in another notation, or digits in groups.
  return mayBeOperator(before) || (isAttached && here.type !== 'stray') || (before.type === 'number' && here.type === 'number');
}

const isWord = (name: string): boolean => /^[\p{L}']/u.test(name);

const hasQuasiQuotation = (spellings: readonly string[]): boolean =>
  spellings.some((spelling, index) => spelling === '{' && spellings[index + 1] === '|');
