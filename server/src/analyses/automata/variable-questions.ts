// Live variables (Esparza and Knoop, section 4) and truly live ones (section 5). A fact is a variable.

import { isAccess } from '../../graph/edges';
import { memoize } from '../../base/memo';
import { edgesOf, type Procedure, type Program } from '../../graph/flow-graph';
import { FIRST_GLOBAL, FIRST_PARAMETER, isGlobal, RESULT } from '../../graph/variables';
import { isNamed } from '../control/routine';
import type { RuleAction } from './process-system';
import { type Fact, NONE, type Question, GOAL } from './question';

/** The value is between the read and the write of an assignment. */
const COMPUTED: Fact = FIRST_GLOBAL - 1;
/** The value is between a callee and its caller. */
const RETURNED: Fact = GOAL + 1;

export const liveQuestion = (program: Program): Question => ({
  direction: 'backward',
  factsIn: variablesIn(program),
  after: (step, fact) => (step.kind === 'read' && step.edge.reads.includes(fact) ? [GOAL] : unlessOverwritten(step, fact)),
});

/** Follows a value from variable to variable, through parameters and results too, into a relevant read. */
export const trulyLiveQuestion = (program: Program): Question => ({
  direction: 'backward',
  relatesVariables: true,
  factsIn: variablesIn(program),
  after(step, fact) {
    if (step.kind === 'read' && step.edge.reads.includes(fact)) return step.edge.kind === 'use' ? [GOAL] : [fact, COMPUTED];
    if (step.kind === 'write' && fact === COMPUTED) return [step.edge.target];
    if (step.kind === 'leave' && fact === RESULT) return [RETURNED];
    if (step.kind === 'resume' && fact === RETURNED) return step.call.result === undefined ? [] : [step.call.result];
    return unlessOverwritten(step, fact);
  },
  extraTransitionsAt: (call, fact) =>
    call.arguments.flatMap((argument, index) => (argument === fact ? [{ inside: FIRST_PARAMETER + index, waiting: NONE }] : [])),
});

/** The question for a program whose other threads may read any global. Each global then counts as reaching `GOAL`. */
export const withExposedGlobals = (question: Question): Question => ({
  ...question,
  after: (step, fact, procedure) => (isGlobal(fact) && fact < GOAL ? [GOAL] : question.after(step, fact, procedure)),
});

function unlessOverwritten(step: RuleAction, fact: Fact): Fact[] {
  const target = step.kind === 'write' && step.edge.overwrites ? step.edge.target : step.kind === 'resume' && step.call.result;
  return fact === NONE || fact === target ? [] : [fact];
}

function variablesIn({ procedures }: Program): (procedure: Procedure) => Fact[] {
  const globalsRead = memoize(
    () => new Set(procedures.flatMap(edgesOf).flatMap((edge) => (isAccess(edge) ? edge.reads.filter(isGlobal) : []))),
  );
  return (procedure) => [...[...procedure.locals.keys()].filter((local) => isNamed(procedure, local)), ...globalsRead()];
}
