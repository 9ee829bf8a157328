// Groundness by POS (Seidl and Fecht, example 19). A variable of a formula stands for "this variable is ground".

import type { Clause, LogicProgram, LogicStep, Predicate } from '../../../graph/logic-program';
import type { Work } from '../../../base/work';
import { type Behaviour, joinOf } from '../behaviour';
import { DEFAULT_METHOD, type Solver, solverFor } from '../method';
import { entailedBy, FALSE, type Formula, Formulas, TRUE } from './formulas';
import { type Action, LogicGraphs, variablesOf } from './graphs';

/** Every answer is for a call about which nothing is known. */
export class Groundness {
  readonly formulas = new Formulas();
  readonly solver: Solver<Formula, Action>;
  private readonly behaviour = groundnessBehaviour(this.formulas);
  private readonly graphs: LogicGraphs;

  constructor(program: LogicProgram, method = DEFAULT_METHOD) {
    this.graphs = new LogicGraphs(program);
    this.solver = solverFor(this.behaviour, method);
  }

  /** A formula over the arguments. It is false where the predicate cannot succeed. */
  *successOf(predicate: Predicate): Work<Formula> {
    const returned = yield* this.solver.effectOf({ entry: this.graphs.entryOf(predicate), state: TRUE });
    return joinOf(this.behaviour, returned) ?? FALSE;
  }

  /** False where no run gets to the node. */
  *stateAt(predicate: Predicate, clause: Clause, node: number): Work<Formula> {
    const point = this.graphs.pointOf(clause, node);
    if (!point) return TRUE;
    const arrivalsAt = yield* this.solver.arrivalsFrom([{ entry: this.graphs.entryOf(predicate), state: TRUE }]);
    const all = arrivalsAt(point).flatMap(({ states }) => states);
    return joinOf(this.behaviour, all) ?? FALSE;
  }
}

/** Where a formula grows too large, only the variables that are certainly ground are kept. */
function groundnessBehaviour(formulas: Formulas): Behaviour<Formula, Action> {
  function conjoin(state: Formula, constraint: () => Formula, live: ReadonlySet<number>): Formula {
    const from = (known: Formula): Formula | undefined =>
      formulas.attempt(() => formulas.project(formulas.and(known, constraint()), live));
    const certain = (): Formula => formulas.all(entailedBy(state));
    return from(state) ?? from(certain()) ?? formulas.project(certain(), live);
  }

  function constraintOf(step: LogicStep): Formula {
    switch (step.kind) {
      case 'unify':
        return formulas.equivalent(formulas.all([step.variable]), formulas.all(step.term));
      case 'ground':
        return formulas.all(step.variables);
      case 'skip':
      case 'unknown':
      case 'call':
        return TRUE;
    }
  }

  function groundInBoth(first: Formula, second: Formula): Formula {
    const inSecond = new Set(entailedBy(second));
    return formulas.all(entailedBy(first).filter((variable) => inSecond.has(variable)));
  }

  return {
    keyOf: ({ id }) => String(id),
    join: (first, second) => formulas.attempt(() => formulas.or(first, second)) ?? groundInBoth(first, second),
    transfer: ({ step, live }, state) => conjoin(state, () => constraintOf(step), live),
    callees: ({ callees }) => callees,
    // POS is condensing: conjoining the answer to the most general call loses nothing, so one context is enough.
    entry: () => TRUE,
    exit: (_point, state) => state,
    combine: ({ step, live }, returned, before) => conjoin(before, () => formulas.rename(returned, variablesOf(step)), live),
  };
}
