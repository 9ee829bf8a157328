// Lets a feature watch the solver that gives an analysis its facts at points.

import { type BitSet, EMPTY, has } from '../solver/bit-set';
import type { Solution } from './analyser';
import { KillGen, type KillGenFacts, type KillGenObserver, type KillGenSolver } from './kill-gen/framework';
import { liveVariables } from './kill-gen/live';

export interface Observation {
  /** An analysis of this solution is solved afresh, under the observer's eyes. It leaves out the exact tier's constants. */
  readonly solution: Solution;
  /**
   * Makes that analysis answer with these facts at every node. Only the analysis knows what the numbers of its facts
   * stand for, so this is how the observer puts what it saw into words.
   */
  answerWith(facts: BitSet): void;
}

export function observe(solution: Solution, observer: KillGenObserver): Observation {
  let answer = EMPTY;
  const answering: KillGenFacts = {
    at: () => answer,
    direct: () => answer,
    holds: (fact) => has(answer, fact),
    interferenceAt: () => EMPTY,
  };
  const killGen: KillGenSolver = function* (problem, threadLocals, flows) {
    const solved = yield* new KillGen(problem, threadLocals, observer).solve(flows);
    return solved.map(() => answering);
  };
  const live: Solution['live'] = () => killGen(liveVariables, solution.assumptions.threadLocals, solution.flows);
  return { solution: { ...solution, killGen, live, refinement: undefined }, answerWith: (facts) => void (answer = facts) };
}
