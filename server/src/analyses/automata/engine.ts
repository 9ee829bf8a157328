// The automata engine (Esparza and Knoop): pushdown automata for sequential programs, and tree automata for parallel ones.

import { edgesOf, type Point, type Procedure, type Program } from '../../graph/flow-graph';
import { Budget } from '../../solver/budget';
import { solveParallel } from './parallel';
import { type Process, processAt, ProcessSystem } from './process-system';
import { type Fact, NONE, type Question } from './question';
import { holdsUnder, outcomesOf, StackSets } from './stacks';

/** The program is outside the automata's model. The message is a clause that names the construct. */
export class OutsideModel extends Error {}

/** The facts at a point, unless no run gets there. */
export type Answers = (procedure: Procedure, point: Point) => Fact[] | undefined;

/** `callers` names the procedures that wait on the stack, innermost first. Without it, every stack counts. */
export function solveByAutomata(program: Program, question: Question, callers?: readonly string[]): Answers {
  if (hasEdge(program.procedures, 'spawn')) {
    throw new OutsideModel('spawn (in C: a thread, or a function that other code may call at any time)');
  }
  const system = new ProcessSystem(program);
  const holds = hasEdge(program.procedures, 'parallel')
    ? inParallel(system, question, callers)
    : inSequence(system, question, callers);
  return (procedure, point) => {
    const process = processAt(procedure, point);
    return holds(process, NONE) ? question.factsIn(procedure).filter((fact) => holds(process, fact)) : undefined;
  };
}

export const hasEdge = (procedures: readonly Procedure[], kind: 'spawn' | 'parallel'): boolean =>
  procedures.some(({ bodies }) => bodies.some(({ edges }) => edges.some((edge) => edge.kind === kind)));

type Holds = (process: Process, fact: Fact) => boolean;

function inSequence(system: ProcessSystem, question: Question, callers?: readonly string[]): Holds {
  const sets = new StackSets(system, question, new Budget(Infinity));
  return (process, fact) =>
    callers ? holdsUnder(sets.at(process, fact), callers) : sets.at(process, fact).some((stacks) => outcomesOf(stacks).mayHold);
}

function inParallel(system: ProcessSystem, question: Question, callers?: readonly string[]): Holds {
  const { procedures } = system.program;
  const local = procedures.flatMap(({ locals }) => locals).find(({ declaration }) => declaration);
  if (callers) throw new OutsideModel('a call stack in a program with parallel calls or blocks');
  if (local) throw new OutsideModel(`a local, such as '${local.name}', in a program with parallel calls or blocks`);
  if (question.relatesVariables) throw new OutsideModel('chains of assignments in a program with parallel calls or blocks');
  if (procedures.flatMap(edgesOf).some((edge) => edge.kind === 'parallel' && edge.replicated)) {
    throw new OutsideModel('a parallel region with any number of threads');
  }
  const processesWith = solveParallel(system, question);
  return (process, fact) => processesWith(fact).has(process);
}
