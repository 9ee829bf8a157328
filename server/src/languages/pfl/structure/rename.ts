// A rename may go ahead only if every name stands for the same thing afterwards.

import type { Declared } from '../../structure';
import { KEYWORDS } from '../syntax/grammar';
import { wordsIn } from '../syntax/tokens';
import { MAIN } from '../syntax/tree';
import type { PlacedItem } from '../version';
import { isInScope, type Names, procedureBefore } from './names';

export function objectionToRename(
  names: Names,
  broken: readonly PlacedItem[],
  declared: Declared,
  newName?: string,
): string | undefined {
  if (declared.kind === 'procedure' && declared.name === MAIN)
    return `'${MAIN}' cannot be renamed, since the program starts there.`;
  const objection = doubtAbout(names, broken, declared, declared.name);
  if (objection || newName === undefined || newName === declared.name) return objection;
  return (
    faultOfName(declared, newName) ??
    clash(names, declared, newName) ??
    doubtAbout(names, broken, declared, newName) ??
    capture(names, declared, newName)
  );
}

function faultOfName(declared: Declared, name: string): string | undefined {
  if (KEYWORDS.has(name)) return `'${name}' is a keyword.`;
  if (wordsIn(name)[0] !== name) return `'${name}' is not a name: use letters, digits and '_', and do not start with a digit.`;
  if (name === MAIN && isTopLevel(declared)) return `'${MAIN}' is reserved for the procedure where the program starts.`;
  return undefined;
}

/** What a name stands for in code with an error is only a guess. */
function doubtAbout(names: Names, broken: readonly PlacedItem[], declared: Declared, name: string): string | undefined {
  const culprit = broken.find(({ item, offset }) =>
    isTopLevel(declared)
      ? item.mentions.includes(name) || item.declares.some(({ text }) => text === name)
      : offset <= declared.span.start && declared.span.start < offset + item.text.length,
  );
  return (
    culprit && `The code from line ${lineOf(names, culprit.offset)} on mentions '${name}' and has an error. Correct that first.`
  );
}

function clash(names: Names, declared: Declared, name: string): string | undefined {
  const rival = isTopLevel(declared)
    ? names.byName.get(name)
    : procedureBefore(names, declared.span.start)?.members.find(
        (other) => other.name === name && other.scope.end === declared.scope.end,
      );
  return rival && `'${name}' is already declared in the same scope, on line ${lineOf(names, rival.span.start)}.`;
}

/** No local hides a procedure, so calls are never captured. */
function capture(names: Names, declared: Declared, name: string): string | undefined {
  const hides = (inner: Declared, outer: Declared, offset: number): boolean =>
    isInScope(inner, offset) && inner.scope.start > outer.scope.start;
  const namesakes = names.topLevel.flatMap(({ members }) => members).filter((member) => member.name === name);

  for (const { span, role, declared: meant } of names.mentions) {
    if (role === 'call' || role === 'declaration') continue;
    const captor = meant === declared ? namesakes.find((other) => hides(other, declared, span.start)) : undefined;
    if (captor) {
      return `'${declared.name}' on line ${lineOf(names, span.start)} would then mean the '${name}' of line ${lineOf(names, captor.span.start)}.`;
    }
    if (meant.name === name && hides(declared, meant, span.start)) {
      return `'${name}' on line ${lineOf(names, span.start)} would then mean the renamed variable.`;
    }
  }
  return undefined;
}

const isTopLevel = ({ kind }: Declared): boolean => kind === 'procedure' || kind === 'global';
const lineOf = ({ text }: Names, offset: number): number => text.slice(0, offset).split(/\r\n?|\n/).length;
