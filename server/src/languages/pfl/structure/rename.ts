// A rename is allowed only if every name resolves to the same declaration afterwards. Each check gives its reason to refuse.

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
  const objection = brokenCodeMentioning(names, broken, declared, declared.name);
  if (objection || newName === undefined || newName === declared.name) return objection;
  return (
    invalidName(declared, newName) ??
    clash(names, declared, newName) ??
    brokenCodeMentioning(names, broken, declared, newName) ??
    capture(names, declared, newName)
  );
}

function invalidName(declared: Declared, name: string): string | undefined {
  if (KEYWORDS.has(name)) return `'${name}' is a keyword.`;
  if (wordsIn(name)[0] !== name) return `'${name}' is not a name: use letters, digits and '_', and do not start with a digit.`;
  if (name === MAIN && isTopLevel(declared)) return `'${MAIN}' is reserved for the procedure where the program starts.`;
  return undefined;
}

/** In code with an error, name resolution is only a guess, and a rename must not rest on it. */
function brokenCodeMentioning(names: Names, broken: readonly PlacedItem[], declared: Declared, name: string): string | undefined {
  const brokenItem = broken.find(({ item, offset }) =>
    isTopLevel(declared)
      ? item.mentions.includes(name) || item.declares.some(({ text }) => text === name)
      : offset <= declared.span.start && declared.span.start < offset + item.text.length,
  );
  return (
    brokenItem &&
    `The code from line ${lineOf(names, brokenItem.offset)} on mentions '${name}' and has an error. Correct that first.`
  );
}

function clash(names: Names, declared: Declared, name: string): string | undefined {
  const existing = isTopLevel(declared)
    ? names.byName.get(name)
    : procedureBefore(names, declared.span.start)?.members.find(
        (other) => other.name === name && other.scope.end === declared.scope.end,
      );
  return existing && `'${name}' is already declared in the same scope, on line ${lineOf(names, existing.span.start)}.`;
}

/** Whether a reference would resolve to another variable after the rename. No local shadows a procedure, so calls are safe. */
function capture(names: Names, declared: Declared, name: string): string | undefined {
  const shadows = (inner: Declared, outer: Declared, offset: number): boolean =>
    isInScope(inner, offset) && inner.scope.start > outer.scope.start;
  const sameNamed = names.topLevel.flatMap(({ members }) => members).filter((member) => member.name === name);

  for (const { span, role, declared: target } of names.mentions) {
    if (role === 'call' || role === 'declaration') continue;
    const shadowing = target === declared ? sameNamed.find((other) => shadows(other, declared, span.start)) : undefined;
    if (shadowing) {
      return `'${declared.name}' on line ${lineOf(names, span.start)} would then mean the '${name}' of line ${lineOf(names, shadowing.span.start)}.`;
    }
    if (target.name === name && shadows(declared, target, span.start)) {
      return `'${name}' on line ${lineOf(names, span.start)} would then mean the renamed variable.`;
    }
  }
  return undefined;
}

const isTopLevel = ({ kind }: Declared): boolean => kind === 'procedure' || kind === 'global';
const lineOf = ({ text }: Names, offset: number): number => text.slice(0, offset).split(/\r\n?|\n/).length;
