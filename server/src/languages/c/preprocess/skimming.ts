// Of a function's body in a header, only its end and the names that it uses matter. Most show both without being expanded.

import { memoize } from '../../../base/memo';
import { words } from '../../../base/words';
import type { Environment } from './environment';
import { Lexer, startsDirective } from './lexer';
import type { Macro } from './macros';
import type { RawToken, Tokens } from './raw-token';
import type { Guess } from './recovery';

/** Expanding these changes the preprocessor's state. */
const OPERATORS = words('_Pragma __pragma __COUNTER__');

/**
 * For the body that goes on from the offset: the names that its macros may bring in.
 * Undefined where it has to be expanded, for a directive or for a macro that may hide a name or a brace.
 */
export function skimBody(text: string, start: number, { macros }: Environment): Guess<string[] | undefined> {
  const lexer = new Lexer(text, start);
  const reached = new Set<string>();
  for (let depth = 1; depth > 0;) {
    const token = lexer.next();
    if (token.kind === 'end') return { answer: undefined, examined: Infinity };
    if (startsDirective(token)) return { answer: undefined, examined: lexer.position + 1 };
    if (token.kind === 'identifier') reached.add(token.text);
    depth += depthChangeAt(token);
  }
  const names: string[] = [];
  for (const name of reached) {
    for (const { macro } of macros.get(name)?.changes ?? []) {
      if (!macro) continue;
      const { isPlain, identifiers, nonMembers } = outlineOf(macro);
      if (!isPlain) return { answer: undefined, examined: lexer.position };
      for (const identifier of identifiers) reached.add(identifier);
      for (const identifier of nonMembers) names.push(identifier);
    }
  }
  return { answer: names, examined: lexer.position };
}

const outlineOf = memoize(({ name, body, parameters, pastes }: Macro) => {
  const identifiersWhere = (test: (index: number) => boolean): string[] => [
    ...new Set(
      body
        .filter(({ kind, text }, index) => kind === 'identifier' && !parameters?.includes(text) && test(index))
        .map(({ text }) => text),
    ),
  ];
  return {
    isPlain: !pastes && !OPERATORS.has(name) && hasMatchedBraces(body),
    identifiers: identifiersWhere(() => true),
    nonMembers: identifiersWhere((index) => body[index - 1]?.text !== '->' && body[index - 1]?.text !== '.'),
  };
});

const depthChangeAt = ({ text }: RawToken): number => Number(text === '{') - Number(text === '}');

function hasMatchedBraces(tokens: Tokens): boolean {
  let depth = 0;
  return tokens.every((token) => (depth += depthChangeAt(token)) >= 0) && depth === 0;
}
