// Presence conditions: what is known of the configurations that compile a piece of text.

/**
 * A conjunction. Each key names a question about the configuration, such as whether a macro is defined at some point.
 * The questions are taken to be independent, so a condition may admit configurations that do not exist, and never too few.
 */
export type Condition = ReadonlyMap<string, boolean | string>;

export const ALWAYS: Condition = new Map();

export function conjoin(left: Condition, right: Condition): Condition {
  if (left.size === 0) return right;
  return implies(left, right) ? left : new Map([...left, ...right]);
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
  if (given !== condition) for (const [question, answer] of condition) if (given.get(question) !== answer) return false;
  return true;
}

/** No configuration meets both. */
export function excludes(left: Condition, right: Condition): boolean {
  if (left.size > right.size) return excludes(right, left);
  if (left.size > 0) for (const [question, answer] of left) if ((right.get(question) ?? answer) !== answer) return true;
  return false;
}

export const sameCondition = (left: Condition, right: Condition): boolean => left.size === right.size && implies(left, right);

/** One text for each answer. */
export const clausesOf = (condition: Condition): string[] =>
  [...condition].map(([question, answer]) => (answer === true ? question : `${question}: ${answer}`));
