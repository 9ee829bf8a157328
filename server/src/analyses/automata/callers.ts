// For which callers a variable is live or needed, as a finite list of call chains.

import { memoize } from '../../base/memo';
import type { Point, Procedure, Program, Span } from '../../graph/flow-graph';
import type { VariableId } from '../../graph/variables';
import { Budget, OverBudget } from '../../solver/budget';
import { hasEdge } from './engine';
import { processAt, ProcessSystem } from './process-system';
import type { Question } from './question';
import { outcomesOf, type Stacks, StackSets } from './stacks';
import { withExposedGlobals } from './variable-questions';

/** The top of a stack, innermost call first. */
export interface CallChain {
  readonly calls: readonly { readonly caller: Procedure; readonly span: Span }[];
  /** Why the chain ends although the calls further out still matter. */
  readonly cut?: 'recursion' | 'length';
}

const MOST_STEPS = 200_000;
const MOST_CALLS = 3;

/**
 * Each stack under which a backward fact holds starts with one of these chains. There are none where the callers make no
 * difference, where the program has threads of its own, and past the budget.
 */
export function chainsWhere(
  program: Program,
  question: Question,
  procedure: Procedure,
  point: Point,
  variable: VariableId,
): CallChain[] {
  const model = modelOf(program);
  if (!model) return [];
  const budget = new Budget(MOST_STEPS);
  const sets = new StackSets(model.system, model.isCalledByThreads ? withExposedGlobals(question) : question, budget);
  const process = processAt(procedure, point);
  try {
    if (!sets.dependsOnCallers(process, variable)) return [];
    const [stacks] = sets.at(process, variable);
    return stacks && outcomesOf(stacks).mayFail ? unfold([stacks], budget) : [];
  } catch (error) {
    if (error instanceof OverBudget) return [];
    throw error;
  }
}

/** Undefined where the program's own procedures start threads. Only those that model the code outside a C file may spawn. */
const modelOf = memoize((program: Program) => {
  const written = program.procedures.filter(({ name }) => name);
  if (hasEdge(written, 'spawn') || hasEdge(written, 'parallel')) return undefined;
  return { system: new ProcessSystem(program), isCalledByThreads: hasEdge(program.procedures, 'spawn') };
});

/** `path` has the states that the chain so far went through. */
function unfold(path: readonly Stacks[], budget: Budget): CallChain[] {
  return path[path.length - 1].callers().flatMap(({ waiting: { procedure: caller, awaits }, rest }): CallChain[] => {
    budget.spend(1);
    const { mayHold, mayFail } = outcomesOf(rest);
    if (!mayHold || !awaits) return [];
    const call = { caller, span: awaits.span };
    if (!mayFail || !caller.name) return [{ calls: [call] }];
    if (path.includes(rest)) return [{ calls: [call], cut: 'recursion' }];
    if (path.length === MOST_CALLS) return [{ calls: [call], cut: 'length' }];
    return unfold([...path, rest], budget).map(({ calls, cut }) => ({ calls: [call, ...calls], cut }));
  });
}
