// Boolean functions as reduced ordered binary decision diagrams. Nothing recurses deeper than the number of variables.

import { Budget, OverBudget } from '../../../solver/budget';
import { obtain } from '../../../base/collections';

/** A node of a diagram. Within one `Formulas`, equal functions are the same object. */
export interface Formula {
  readonly id: number;
  readonly variable: number;
  readonly low: Formula;
  readonly high: Formula;
}

export const FALSE = constant(0);
export const TRUE = constant(1);

const STEPS_FOR_AN_ATTEMPT = 20_000;

export class Formulas {
  private readonly unique = new Map<string, Formula>();
  private choices = new Map<string, Formula>();
  private budget = new Budget(Infinity);

  /** Gives undefined where the diagrams grow too large. That depends only on the operands. */
  attempt(compute: () => Formula): Formula | undefined {
    this.choices = new Map();
    this.budget = new Budget(STEPS_FOR_AN_ATTEMPT);
    try {
      return compute();
    } catch (error) {
      if (error instanceof OverBudget) return undefined;
      throw error;
    } finally {
      this.budget = new Budget(Infinity);
    }
  }

  all(variables: readonly number[]): Formula {
    const lastFirst = [...new Set(variables)].sort((a, b) => b - a);
    return lastFirst.reduce((rest, variable) => this.node(variable, FALSE, rest), TRUE);
  }

  and(first: Formula, second: Formula): Formula {
    return this.choose(first, second, FALSE);
  }

  or(first: Formula, second: Formula): Formula {
    return this.choose(first, TRUE, second);
  }

  equivalent(first: Formula, second: Formula): Formula {
    return this.choose(first, second, this.choose(second, FALSE, TRUE));
  }

  /** Quantifies the other variables existentially. */
  project(formula: Formula, kept: ReadonlySet<number>): Formula {
    return fold(formula, identity, (variable, low, high) =>
      kept.has(variable) ? this.node(variable, low, high) : this.or(low, high),
    );
  }

  rename(formula: Formula, names: readonly number[]): Formula {
    return fold(formula, identity, (variable, low, high) => this.choose(this.all([names[variable]]), high, low));
  }

  private choose(test: Formula, then: Formula, otherwise: Formula): Formula {
    if (test === TRUE || then === otherwise) return then;
    if (test === FALSE) return otherwise;
    if (then === TRUE && otherwise === FALSE) return test;
    return obtain(this.choices, `${test.id} ${then.id} ${otherwise.id}`, () => {
      this.budget.spend(1);
      const top = Math.min(test.variable, then.variable, otherwise.variable);
      const under = (side: Side): Formula =>
        this.choose(branch(test, top, side), branch(then, top, side), branch(otherwise, top, side));
      return this.node(top, under('low'), under('high'));
    });
  }

  private node(variable: number, low: Formula, high: Formula): Formula {
    if (low === high) return low;
    return obtain(this.unique, `${variable} ${low.id} ${high.id}`, () => ({ id: this.unique.size + 2, variable, low, high }));
  }
}

/** The variables that are true in every model of a satisfiable formula, in ascending order. */
export function entailedBy(formula: Formula): readonly number[] {
  const entailed = fold<readonly number[] | undefined>(
    formula,
    (leaf) => (leaf === TRUE ? [] : undefined),
    (variable, low, high) => {
      if (!low) return high && [variable, ...high];
      return high ? low.filter((each) => high.includes(each)) : low;
    },
  );
  return entailed ?? [];
}

/** The models in ascending order, each as one digit for each variable. Undefined where there are more than `most`. */
export function modelsOf(formula: Formula, variableCount: number, most: number): string[] | undefined {
  let prefixes = formula === FALSE ? [] : [{ digits: '', rest: formula }];
  for (let variable = 0; variable < variableCount; variable++) {
    prefixes = prefixes
      .flatMap(({ digits, rest }) => [
        { digits: `${digits}0`, rest: branch(rest, variable, 'low') },
        { digits: `${digits}1`, rest: branch(rest, variable, 'high') },
      ])
      .filter(({ rest }) => rest !== FALSE);
    if (prefixes.length > most) return undefined;
  }
  return prefixes.map(({ digits }) => digits);
}

type Side = 'low' | 'high';

const identity = (formula: Formula): Formula => formula;

const branch = (formula: Formula, variable: number, side: Side): Formula =>
  formula.variable === variable ? formula[side] : formula;

function fold<Result>(
  formula: Formula,
  atLeaf: (leaf: Formula) => Result,
  atNode: (variable: number, low: Result, high: Result) => Result,
): Result {
  const results = new Map<Formula, Result>();
  const visit = (each: Formula): Result =>
    each === TRUE || each === FALSE
      ? atLeaf(each)
      : obtain(results, each, () => atNode(each.variable, visit(each.low), visit(each.high)));
  return visit(formula);
}

function constant(id: number): Formula {
  return {
    id,
    variable: Infinity,
    get low(): Formula {
      return this;
    },
    get high(): Formula {
      return this;
    },
  };
}
