// Presence conditions: what is known of the configurations that compile a piece of text.

import { obtain } from '../../../base/collections';
import { memoize } from '../../../base/memo';

/**
 * A conjunction. Each key names a question about the configuration, such as whether a macro is defined at some point.
 * The questions are taken to be independent, so a condition may admit configurations that do not exist, and never too few.
 */
export type Condition = ReadonlyMap<string, boolean | string>;

export const ALWAYS: Condition = new Map();

const conjunctionsWith = memoize((_left: Condition) => new WeakMap<Condition, Condition>());

/** The same two give the same object, so that what follows from it can be remembered too. */
export function conjoin(left: Condition, right: Condition): Condition {
  if (left.size === 0) return right;
  if (implies(left, right)) return left;
  return obtain(conjunctionsWith(left), right, () => {
    const both = new Map<string, boolean | string>();
    for (const part of [left, right]) part.forEach((answer, question) => both.set(question, answer));
    return both;
  });
}

/** What holds under either. */
export const commonPart = (left: Condition, right: Condition): Condition =>
  new Map([...left].filter(([question, answer]) => right.get(question) === answer));

/** The disjunction, as a question of its own. */
export function either(left: Condition, right: Condition): Condition {
  const common = commonPart(left, right);
  const rest = (condition: Condition): string =>
    clausesOf(new Map([...condition].filter(([key]) => !common.has(key)))).join(' and ');
  return new Map(common).set(`(${rest(left)} or ${rest(right)})`, true);
}

/** Every configuration that meets `given` meets `condition`. */
export function implies(given: Condition, condition: Condition): boolean {
  if (condition.size > given.size) return false;
  if (given === condition || condition.size === 0) return true;
  for (const question of condition.keys()) if (given.get(question) !== condition.get(question)) return false;
  return true;
}

/** No configuration meets both. */
export function excludes(left: Condition, right: Condition): boolean {
  if (left.size > right.size) return excludes(right, left);
  if (left.size === 0 || left === right) return false;
  for (const question of left.keys()) if (right.has(question) && right.get(question) !== left.get(question)) return true;
  return false;
}

export const sameCondition = (left: Condition, right: Condition): boolean => left.size === right.size && implies(left, right);

/** One text for each answer. */
export const clausesOf = (condition: Condition): string[] =>
  [...condition].map(([question, answer]) => (answer === true ? question : `${question}: ${answer}`));
