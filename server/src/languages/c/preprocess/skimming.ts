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
  /** The members that it has before a `=`. */
  readonly assigned: readonly string[];
  /** Where its last token before the closing brace ends. */
  readonly end: number;
}

/**
 * For the body that goes on from the offset: the names and the members that it has, or that its macros may bring in.
 * Undefined where it has to be expanded, for a directive or for a macro that may hide a name or a brace.
 */
export function skimBody(text: string, start: number, { macros }: Environment): Guess<Skimmed | undefined> {
  const lexer = new Lexer(text, start);
  const [reached, members] = [new Set<string>(), new Set<string>()];
  const [names, written, assigned]: string[][] = [[], [], []];
  let end = start;
  for (let depth = 1, isMember = false, token = lexer.next(); ;) {
    if (token.kind === 'end') return { answer: undefined, examined: Infinity };
    if (startsDirective(token)) return { answer: undefined, examined: lexer.position + 1 };
    if ((depth += depthChangeAt(token)) === 0) break;
    const next = lexer.next();
    if (token.kind === 'identifier') {
      reached.add(token.text);
      (!isMember ? names : next.text === '=' ? assigned : written).push(token.text);
    }
    isMember = token.kind === 'punctuator' && SELECTORS.has(token.text);
    end = token.end;
    token = next;
  }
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
  mayMakeMembers ||= [...written, ...assigned, ...members].some((member) => macros.get(member) !== undefined);
  return {
    answer: { names, members: [...(mayMakeMembers ? reached : members), ...written], assigned, end },
    examined: lexer.position,
  };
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
