// Completion and signature help. Both go by the tokens before the cursor, since the rest is not written yet.

import type { Declared, OpenCall, Suggestions } from '../../structure';
import { OPERAND_KEYWORDS, OPERATOR_KEYWORDS, STATEMENT_KEYWORDS } from '../syntax/grammar';
import { endsOperand, endsStatement, type Token, tokensIn, wordsIn } from '../syntax/tokens';
import { MAIN } from '../syntax/tree';
import { isInScope, type Names, procedureBefore } from './names';

const NOTHING: Suggestions = { names: [], keywords: [] };

export function suggestionsAt(names: Names, comments: readonly Token[], offset: number): Suggestions {
  if (comments.some((comment) => isInside(comment, offset))) return NOTHING;
  const isDeclaring = names.mentions.some(
    ({ role, span }) => role === 'declaration' && span.start < offset && offset <= span.end,
  );
  if (isDeclaring) return NOTHING;

  const tokens = tokensBefore(names, offset);
  const last = tokens.at(-1);
  if (last && last.end >= offset && wordsIn(last.text).length > 0) tokens.pop();
  const previous = tokens.at(-1);
  const keyword = tokens.findLast(
    ({ text }) => endsStatement(text) || text === 'proc' || STATEMENT_KEYWORDS.includes(text),
  )?.text;
  if (keyword === 'proc' || (keyword === 'var' && (previous?.text === 'var' || previous?.text === ','))) return NOTHING;

  const isInBlock = names.blocks.some(({ start, end }) => start < offset && offset < end);
  if (!previous || (!isInBlock && keyword !== 'var')) return { names: [], keywords: ['proc', 'var'] };

  const variables = variablesAt(names, offset);
  const procedures = [...names.byName.values()].filter(({ kind, name }) => kind === 'procedure' && name !== MAIN).reverse();
  const both = [...variables, ...procedures];
  switch (previous.text) {
    case '{':
    case ';':
      return { names: both, keywords: STATEMENT_KEYWORDS };
    case '}':
      return { names: both, keywords: ['else', ...STATEMENT_KEYWORDS] };
    case 'else':
      return { names: [], keywords: ['if'] };
    case 'spawn':
    case '||':
      return { names: procedures, keywords: [] };
    case 'read':
      return { names: variables, keywords: [] };
    case ':=':
      return { names: keyword === 'var' ? variables : both, keywords: OPERAND_KEYWORDS };
  }
  if (!endsOperand(previous.text)) return { names: variables, keywords: OPERAND_KEYWORDS };
  // On a new line, the user may be starting a statement and have left out the `;` before it.
  const isOnNewLine = /[\r\n]/.test(names.text.slice(previous.end, offset));
  return isOnNewLine
    ? { names: both, keywords: [...STATEMENT_KEYWORDS, ...OPERATOR_KEYWORDS] }
    : { names: [], keywords: OPERATOR_KEYWORDS };
}

export function callAt(names: Names, offset: number): OpenCall | undefined {
  const tokens = tokensBefore(names, offset);
  let open: { readonly callee?: Declared; argument: number }[] = [];
  for (const [index, { text }] of tokens.entries()) {
    if (endsStatement(text) || text === ':=' || STATEMENT_KEYWORDS.includes(text)) open = [];
    else if (text === ')') open.pop();
    else if (text === ',' && open.length > 0) open[open.length - 1].argument++;
    else if (text === '(') {
      const isHeader = tokens[index - 2]?.text === 'proc';
      open.push({ callee: isHeader ? undefined : names.byName.get(tokens[index - 1]?.text), argument: 0 });
    }
  }
  return open.findLast((call): call is OpenCall => call.callee?.kind === 'procedure');
}

/** The variables in scope, the innermost first. Shadowed ones are left out. */
function variablesAt(names: Names, offset: number): Declared[] {
  const locals = procedureBefore(names, offset)?.members.filter((member) => isInScope(member, offset)) ?? [];
  const globals = names.topLevel.filter(({ kind }) => kind === 'global');
  return [...new Map([...globals, ...locals].map((variable) => [variable.name, variable])).values()].sort(
    (first, second) => second.scope.start - first.scope.start,
  );
}

function tokensBefore({ text, itemStarts }: Names, offset: number): Token[] {
  return tokensIn(text, { start: itemStarts.findLast((start) => start < offset) ?? offset, end: offset });
}

function isInside({ text, start, end }: Token, offset: number): boolean {
  const isClosed = text.startsWith('/*') && text.endsWith('*/');
  return start < offset && (isClosed ? offset < end : offset <= end);
}
