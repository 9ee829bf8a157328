// All that rules, features and drivers may know of the analyses. They import no other module of this folder.

export { isOverExactBudget, questionOf, solve } from './by-name';
export type { KnownValues, TermsAt, VariableTest } from './by-name';
export { constantAt, inputsOf, resultsOf } from './by-procedure';
export type { ProcedureAnalysis, ProcedureResults, UselessStore } from './by-procedure';

// Questions about a solution that need no further solving.
export type { Solution } from './analyser';
export type { Direction } from './control/flow';
export { isNamed, routinesOf } from './control/routine';
export type { Needs } from './dependence/needs';
export { hasModelledThreads, mayBeImprecise } from './refinement';
export { isNeededIn, visitRemoteReaders } from './store-fates';
export { procedureNamed, routineAt, storesOf, type Verdict, verdictOf } from './verdicts';

// Fixes, slices and explanations.
export { closedSet, removalSafety } from './removal';
export { type Chain, chainFrom } from './slicing/chain';
export type { DependenceGraph, Link, Vertex } from './slicing/dependence-graph';
export { type MemoryLinks, memoryLinks } from './slicing/memory-links';
export { type Runners, runnersOf } from './slicing/runners';
export { sliceFrom } from './slicing/slice';

// Watching the solver.
export type { KillGenObserver } from './kill-gen/framework';
export { observe } from './observation';

// The automata engine, which takes a question from `questionOf`.
export { type CallChain, chainsWhere } from './automata/callers';
export { OutsideModel, solveByAutomata } from './automata/engine';
export type { Fact, Question } from './automata/question';

// The strategies, and the analyses of logic programs.
export { type Constants, MOST_STEPS } from './strategies/constants/constants';
export { entailedBy, FALSE, type Formula, type Formulas, modelsOf } from './strategies/logic/formulas';
export { argumentsOf } from './strategies/logic/graphs';
export { Groundness } from './strategies/logic/groundness';
export { Sharing } from './strategies/logic/sharing';
export { DEFAULT_METHOD, type Method, nameOfMethod, REACHABILITIES } from './strategies/method';
export { type Cost, STRATEGIES } from './strategies/strategy';
