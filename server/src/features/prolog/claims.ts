// What an analysis proves of each predicate, as single claims. A more precise answer makes all the claims of a less precise one.

import { argumentsOf, type Cost, entailedBy, FALSE, Groundness, type Method, modelsOf, Sharing } from '../../analyses';
import type { Work } from '../../base/work';
import type { LogicProgram } from '../../graph/logic-program';
import { NEVER_SUCCEEDS } from './guarantees';

export interface Claims {
  /** In the order of the program's predicates. */
  readonly byPredicate: readonly (readonly string[])[];
  readonly cost: Cost;
}

/** With more arguments there are too many patterns, and only the arguments that are always ground count. */
const MOST_PATTERN_ARGUMENTS = 8;

/** A claim is a pattern of ground (1) and other (0) arguments that no answer has. */
export function* groundnessClaims(program: LogicProgram, method: Method): Work<Claims> {
  const groundness = new Groundness(program, method);
  const byPredicate: string[][] = [];
  for (const predicate of program.predicates.values()) {
    const { arity } = predicate;
    const success = yield* groundness.successOf(predicate);
    if (arity === 0) byPredicate.push(success === FALSE ? [NEVER_SUCCEEDS] : []);
    else if (arity > MOST_PATTERN_ARGUMENTS)
      byPredicate.push((success === FALSE ? argumentsOf(predicate) : entailedBy(success)).map(isGround));
    else {
      const possible = new Set(modelsOf(success, arity, Infinity));
      const all = Array.from({ length: 2 ** arity }, (_, index) => index.toString(2).padStart(arity, '0'));
      byPredicate.push(all.filter((pattern) => !possible.has(pattern)).map((pattern) => `never ${pattern}`));
    }
  }
  return { byPredicate, cost: groundness.solver.cost() };
}

/** A claim is that an argument is ground, that it repeats no variable, or that two do not share. */
export function* sharingClaims(program: LogicProgram, method: Method): Work<Claims> {
  const sharing = new Sharing(program, method);
  const byPredicate: string[][] = [];
  for (const predicate of program.predicates.values()) {
    const all = argumentsOf(predicate);
    const state = yield* sharing.successOf(predicate);
    const possible = new Set(state?.pairs.map(String));
    const pairs = all.flatMap((first) => all.slice(first).map((second) => [first, second]));
    byPredicate.push([
      ...(state ? state.ground.map(isGround) : [NEVER_SUCCEEDS, ...all.map(isGround)]),
      ...pairs.filter((pair) => !possible.has(String(pair))).map(([first, second]) => doNotShare(first, second)),
    ]);
  }
  return { byPredicate, cost: sharing.solver.cost() };
}

const isGround = (argument: number): string => `${argument + 1} is ground`;

const doNotShare = (first: number, second: number): string =>
  first === second ? `${first + 1} repeats no variable` : `${first + 1} and ${second + 1} do not share`;
