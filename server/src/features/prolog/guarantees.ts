// What a predicate's success guarantees, in words.

import { argumentsOf, entailedBy, FALSE, type Formula, type Formulas } from '../../analyses';
import type { Predicate } from '../../graph/logic-program';

export const NEVER_SUCCEEDS = 'it never succeeds';

const ORDINALS = ['first', 'second', 'third', 'fourth', 'fifth', 'sixth', 'seventh', 'eighth', 'ninth', 'tenth'];
/** With more arguments, only those that are always ground are named. */
const MOST_RELATED_ARGUMENTS = 20;

/** Phrases that each follow from the success formula. Together they may say less than it, since they omit disjunctions. */
export function guaranteesOf(predicate: Predicate, success: Formula, formulas: Formulas): string[] {
  if (success === FALSE) return [NEVER_SUCCEEDS];
  const ground = entailedBy(success);
  const open = predicate.arity > MOST_RELATED_ARGUMENTS ? [] : argumentsOf(predicate).filter((each) => !ground.includes(each));
  const following = (given: readonly number[]): number[] =>
    entailedBy(formulas.and(success, formulas.all(given))).filter((each) => open.includes(each) && !given.includes(each));

  const clauses = ground.length > 0 ? [`${subject(ground, ' argument')} ground`] : [];
  const explained = new Set<number>();
  for (const argument of open) {
    if (explained.has(argument)) continue;
    const implied = following([argument]);
    if (following(implied).includes(argument)) {
      const equals = implied.filter((other) => following([other]).includes(argument));
      const others = equals.length > 0 ? equals : implied;
      const unequal = implied.filter((other) => !others.includes(other));
      clauses.push(`${subject([argument], ' argument')} ground exactly when ${subject(others)}`);
      if (unequal.length > 0) clauses.push(conditional([argument], unequal));
      // Of three equal arguments, that sentence would not say that the other two go together.
      if (equals.length === 1) explained.add(equals[0]);
      continue;
    }
    if (implied.length > 0) clauses.push(conditional([argument], implied));
    const causes = fewest(
      open.filter((other) => other !== argument),
      (given) => following(given).includes(argument),
    );
    if (causes.length > 1) clauses.push(conditional(causes, [argument]));
  }
  if (clauses.length > 0) return clauses;
  if (predicate.arity === 0) return ['it may succeed'];
  return [`no argument is known to be ground${predicate.unknown ? `, since ${predicate.unknown}` : ''}`];
}

/** A minimal subset that suffices, or none. */
function fewest(all: readonly number[], suffice: (some: readonly number[]) => boolean): readonly number[] {
  if (!suffice(all)) return [];
  return all.reduce((kept, candidate) => {
    const without = kept.filter((each) => each !== candidate);
    return suffice(without) ? without : kept;
  }, all);
}

function conditional(given: readonly number[], implied: readonly number[]): string {
  return `if ${subject(given, ' argument')} ground, then ${subject(implied)} too`;
}

/** "The first and third are", with an optional noun. The positions are in ascending order. */
function subject(positions: readonly number[], noun = ''): string {
  const isPlural = positions.length > 1;
  const verb = isPlural ? 'are' : 'is';
  const list = new Intl.ListFormat('en-GB');
  if (positions.some((position) => position >= ORDINALS.length)) {
    return `argument${isPlural ? 's' : ''} ${list.format(positions.map((position) => String(position + 1)))} ${verb}`;
  }
  const which = positions.join() === '0,1' ? 'first two' : list.format(positions.map((position) => ORDINALS[position]));
  return `the ${which}${noun}${noun && isPlural ? 's' : ''} ${verb}`;
}
