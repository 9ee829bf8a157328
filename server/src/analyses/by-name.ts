// The analyses that are solved on demand, by name.

import type { Operation } from '../graph/expression';
import type { Node, Procedure, Program } from '../graph/flow-graph';
import type { VariableId } from '../graph/variables';
import { EMPTY, has } from '../solver/bit-set';
import { joinAll } from '../solver/lattice';
import type { Work } from '../base/work';
import type { Solution } from './analyser';
import { ReachingQuestion } from './automata/definition-question';
import { TermQuestion } from './automata/term-question';
import { liveQuestion, trulyLiveQuestion } from './automata/variable-questions';
import { type Constant, copyConstants } from './dependence/constants';
import { UNSET } from './dependence/uninitialized';
import { reachingDefinitions, simpleConstants, unassignedVariables } from './kill-gen/definitions';
import type { KillGenProblem } from './kill-gen/framework';
import { type LastWrites, lastWrites } from './kill-gen/last-writes';
import { notVeryBusyTerms, Terms, unavailableTerms } from './kill-gen/terms';
import { parallelAccesses } from './parallel-accesses';
import { constantsAtPoints, trulyLiveVariables, uninitializedAtPoints } from './points';
import { dependenceGraph } from './slicing/dependence-graph';
import { constantsBy } from './strategies/constants/constants';

/** The variables that hold one known value at a node. */
export type KnownValues = (routine: number, node: Node) => [VariableId, bigint][];

/** Gives, for a node, a test of whether a variable has some property there. */
export type VariableTest = (routine: number, node: Node) => (variable: VariableId) => boolean;

/** The terms of the routine's procedure that have some property at a node. */
export type TermsAt = (
  routine: number,
  node: Node,
) => { readonly operation: Operation; readonly variables: readonly VariableId[] }[];

const ANALYSES = {
  live: (solution: Solution) => solution.live(),
  'truly-live': trulyLiveVariables,
  'copy-constants': (solution: Solution) => knownValues(constantsAtPoints(solution)),
  'simple-constants': ({ flows, assumptions, killGen }: Solution) =>
    knownValues(lastWrites(flows, assumptions.start, simpleConstants, killGen)),
  constants: constantsBy,
  uninitialized: (solution: Solution) => maybeUnset(uninitializedAtPoints(solution), (flags) => (flags & UNSET) !== 0),
  unassigned: ({ flows, assumptions, killGen }: Solution) =>
    maybeUnset(lastWrites(flows, assumptions.start, unassignedVariables, killGen), (isUnassigned) => isUnassigned),
  /** With `concerns`, it follows only some variables, which is much cheaper. */
  reaching: ({ flows, assumptions, killGen }: Solution, concerns?: (variable: VariableId, owner: Procedure) => boolean) =>
    lastWrites(flows, assumptions.start, concerns ? { ...reachingDefinitions, concerns } : reachingDefinitions, killGen),
  available: (solution: Solution) => termsOnEveryRun(solution, unavailableTerms),
  'very-busy': (solution: Solution) => termsOnEveryRun(solution, notVeryBusyTerms),
  'parallel-accesses': parallelAccesses,
  'dependence-graph': dependenceGraph,
};

type Name = keyof typeof ANALYSES;
type Options<N extends Name> = Parameters<(typeof ANALYSES)[N]> extends [Solution, ...infer Rest] ? Rest : never;
type Result<N extends Name> = ReturnType<(typeof ANALYSES)[N]>;

/** Runs an analysis on a solved program. The name decides the types of the options and of the result. */
export function solve<N extends Name>(solution: Solution, name: N, ...options: Options<N>): Result<N> {
  const analyses: { [Each in Name]: (solution: Solution, ...options: Options<Each>) => Result<Each> } = ANALYSES;
  return analyses[name](solution, ...options);
}

/** Whether the exact tier ran out of steps for an analysis, so that some of its facts are the fast tier's. */
export function* isOverExactBudget(solution: Solution, name: Name): Work<boolean> {
  if (name === 'copy-constants' || name === 'constants') return (yield* constantsAtPoints(solution)).isOverBudget;
  if (name === 'uninitialized') return (yield* uninitializedAtPoints(solution)).isOverBudget;
  return name === 'truly-live' && [...(solution.refinement?.verdicts.values() ?? [])].includes('budget');
}

const QUESTIONS = {
  live: liveQuestion,
  'truly-live': trulyLiveQuestion,
  reaching: (program: Program) => new ReachingQuestion(program),
  available: (program: Program) => new TermQuestion(program, 'forward'),
  'very-busy': (program: Program) => new TermQuestion(program, 'backward'),
};

type Questions = { [N in keyof typeof QUESTIONS]: ReturnType<(typeof QUESTIONS)[N]> };

/** An analysis in the form that the automata engine takes. */
export function questionOf<N extends keyof Questions>(program: Program, name: N): Questions[N] {
  const questions: { [Each in keyof Questions]: (program: Program) => Questions[Each] } = QUESTIONS;
  return questions[name](program);
}

function* knownValues(solving: Work<Pick<LastWrites<Constant>, 'at'>>): Work<KnownValues> {
  const contents = yield* solving;
  return (routine, node) =>
    [...contents.at(routine, node)].flatMap(([variable, values]): [VariableId, bigint][] => {
      const value = joinAll(copyConstants, values);
      return typeof value === 'bigint' ? [[variable, value]] : [];
    });
}

/** A global that nothing writes has no tag. */
function* maybeUnset<Tag>(solving: Work<Pick<LastWrites<Tag>, 'at'>>, isUnset: (tag: Tag) => boolean): Work<VariableTest> {
  const contents = yield* solving;
  return (routine, node) => {
    const tags = contents.at(routine, node);
    return (variable) => tags.get(variable)?.some(isUnset) ?? true;
  };
}

/** A must-analysis is solved as its complement: the terms that lack the property on some run. */
function* termsOnEveryRun({ program, flows, killGen }: Solution, complement: (terms: Terms) => KillGenProblem): Work<TermsAt> {
  const terms = new Terms(program);
  const solved = yield* killGen(complement(terms), EMPTY, flows);
  return (routine, node) => {
    const failing = solved[routine].at(node);
    return terms.in(flows[routine].routine.procedure).filter(({ fact }) => !has(failing, fact));
  };
}
