// What compiled-out code between items means for the rest of the file.

import { Boundaries, type Piece } from '../preprocess/boundaries';
import { tagKeywordBefore } from './captures';
import { tagKey, type Environment } from '../preprocess/environment';
import type { Notes } from '../preprocess/notes';
import { ASM_KEYWORDS, ATTRIBUTE_KEYWORDS, isName, TAG_KEYWORDS, wordsInString } from '../syntax/keywords';
import { words } from '../../../base/words';
import type { RawToken, Tokens } from '../preprocess/raw-token';
import { matchBrackets } from '../preprocess/shape';
import { withoutLinkage, type Surveyor } from './surveyor';

/** The tokens of one branch with all its inner branches, or of a header whose `#include` is compiled out. */
export interface CompiledOut {
  readonly tokens: Tokens;
  readonly header: string | undefined;
}

/** Notes which names the code declares and which it uses. */
export function noteCompiledOut(
  { tokens, header }: CompiledOut,
  environment: Environment,
  surveyor: Surveyor,
  notes: Notes,
): void {
  const code = withoutLinkage(tokens);
  for (const piece of new Boundaries(code).finish()) {
    const head = code.slice(piece.first, piece.body < 0 ? piece.after : piece.body);
    const declared = new Set([...declaredNames(head, surveyor), ...declaredTags(head)]);
    let text = surveyor.ofTokens(head);
    if (declared.size === 0 || !piece.isComplete || head.some((token) => mayHideCode(token, surveyor))) {
      text = surveyor.ofTokens(code.slice(piece.first, piece.after));
      notes.mentionText(text);
      for (const name of text.captured) declared.add(name);
    } else {
      notes.mentionText(surveyor.ofTokens(bodyOrInitializer(code, piece)));
    }
    // An alias names its target in a string.
    for (const token of head) if (token.kind === 'string' && text.names.has('alias')) notes.mention(wordsInString(token.text));
    for (const name of declared) {
      environment.otherDeclarations.set(name, [...(environment.otherDeclarations.get(name) ?? []), { text, header }]);
    }
    if (!piece.isComplete && header === undefined) {
      environment.prefixes.set([...environment.prefixes.get(), { text, group: environment.branch.get().group }]);
    }
  }
}

const DECLARATOR_ENDS = words('; , = [ ( )');

function mayHideCode(token: RawToken, surveyor: Surveyor): boolean {
  const text = token.kind === 'identifier' ? surveyor.allMeanings(token.text)?.text : undefined;
  return text !== undefined && (text.shape !== 'operand' || text.namesAnything);
}

function bodyOrInitializer(code: Tokens, { first, after, body }: Piece): Tokens {
  if (body >= 0) return code.slice(body, after);
  const tokens = code.slice(first, after);
  const initializer = tokens.findIndex((token) => token.text === '=');
  return initializer < 0 ? [] : tokens.slice(initializer);
}

/** The names that the declarators of a declaration seem to declare. */
function declaredNames(tokens: Tokens, surveyor: Surveyor): string[] {
  const partners = matchBrackets(tokens);
  const textAt = (index: number): string => tokens[index]?.text ?? '';
  const isDecoration = (text: string): boolean =>
    ATTRIBUTE_KEYWORDS.has(text) || ASM_KEYWORDS.has(text) || !!surveyor.allMeanings(text);
  const afterDecorations = (first: number): number => {
    let index = first;
    while (tokens[index]?.kind === 'identifier' && isDecoration(textAt(index))) {
      index = textAt(index + 1) === '(' ? Math.max(index + 1, partners[index + 1]) + 1 : index + 1;
    }
    return index;
  };
  const startsGroup = (open: number): boolean => textAt(afterDecorations(open + 1)) === '*' || textAt(partners[open] + 1) === '(';
  const endsName = (index: number): boolean =>
    index >= tokens.length || (DECLARATOR_ENDS.has(textAt(index)) && !(textAt(index) === '(' && startsGroup(index)));

  const names: string[] = [];
  let expectsName = true;
  for (let index = 0; index < tokens.length; index++) {
    const { text } = tokens[index];
    if (text === '{' || text === '[' || (text === '(' && (!expectsName || ATTRIBUTE_KEYWORDS.has(textAt(index - 1))))) {
      index = Math.max(index, partners[index]);
    } else if (text === ',' || text === '=' || text === ';') {
      expectsName = text === ',';
    } else if (
      expectsName &&
      isName(tokens[index]) &&
      !TAG_KEYWORDS.has(textAt(index - 1)) &&
      endsName(afterDecorations(index + 1))
    ) {
      names.push(text);
      // A macro may make the name, or only stand before it.
      expectsName = isDecoration(text);
      if (!expectsName) continue;
      const after = afterDecorations(index);
      for (const name of surveyor.ofTokens(tokens.slice(index, after)).names) names.push(name);
      index = after - 1;
    }
  }
  return names;
}

/** The tags that a declaration defines, and its enumerators. */
function declaredTags(tokens: Tokens): string[] {
  const names: string[] = [];
  let isInEnum = false;
  tokens.forEach((token, index) => {
    if (token.text === '{') {
      const keyword = tagKeywordBefore(tokens, index);
      if (keyword !== undefined && isName(tokens[index - 1])) names.push(tagKey(tokens[index - 1].text));
      isInEnum = keyword === 'enum';
    } else if (token.text === '}') {
      isInEnum = false;
    } else if (isInEnum && isName(token)) {
      names.push(token.text);
    }
  });
  return names;
}
