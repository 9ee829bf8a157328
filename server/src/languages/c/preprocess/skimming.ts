// Of a function's body in a header, only its end and the names that it uses matter. Most show both without being expanded.

import { memoize } from '../../../base/memo';
import { words } from '../../../base/words';
import { namesMember } from '../syntax/queries';
import type { Environment } from './environment';
import { Lexer, startsDirective } from './lexer';
import type { Macro } from './macros';
import type { RawToken, Tokens } from './raw-token';
import type { Guess } from './recovery';

/** Expanding these changes the preprocessor's state. */
const OPERATORS = words('_Pragma __pragma __COUNTER__');
const SELECTORS = words('. ->');

interface Skimmed {
  readonly names: readonly string[];
  readonly members: readonly string[];
}

/**
 * For the body that goes on from the offset: the names and the members that its macros may bring in.
 * Undefined where it has to be expanded, for a directive or for a macro that may hide a name or a brace.
 */
export function skimBody(text: string, start: number, { macros }: Environment): Guess<Skimmed | undefined> {
  const lexer = new Lexer(text, start);
  const reached = new Set<string>();
  const [written, members] = [new Set<string>(), new Set<string>()];
  for (let depth = 1, previous = ''; depth > 0;) {
    const token = lexer.next();
    if (SELECTORS.has(previous)) written.add(token.text);
    previous = token.text;
    if (token.kind === 'end') return { answer: undefined, examined: Infinity };
    if (startsDirective(token)) return { answer: undefined, examined: lexer.position + 1 };
    if (token.kind === 'identifier') reached.add(token.text);
    depth += depthChangeAt(token);
  }
  const names: string[] = [];
  let mayMakeMembers = false;
  for (const name of reached) {
    for (const { macro } of macros.get(name)?.changes ?? []) {
      if (!macro) continue;
      const { isPlain, identifiers, nonMembers, ownMembers, selectsAny } = outlineOf(macro);
      if (!isPlain) return { answer: undefined, examined: lexer.position };
      for (const identifier of identifiers) reached.add(identifier);
      for (const identifier of nonMembers) names.push(identifier);
      for (const member of ownMembers) members.add(member);
      mayMakeMembers ||= selectsAny;
    }
  }
  mayMakeMembers ||= [...written, ...members].some((member) => macros.get(member) !== undefined);
  return { answer: { names, members: [...(mayMakeMembers ? reached : members)] }, examined: lexer.position };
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
    nonMembers: identifiersWhere((index) => !namesMember(body, index)),
    ownMembers: identifiersWhere((index) => namesMember(body, index)),
    /** Text from outside its body may come after a `.` or a `->`. */
    selectsAny: body.some(
      ({ text }, index) => SELECTORS.has(text) && (index + 1 === body.length || parameters?.includes(body[index + 1].text)),
    ),
  };
});

const depthChangeAt = ({ text }: RawToken): number => Number(text === '{') - Number(text === '}');

function hasMatchedBraces(tokens: Tokens): boolean {
  let depth = 0;
  return tokens.every((token) => (depth += depthChangeAt(token)) >= 0) && depth === 0;
}
