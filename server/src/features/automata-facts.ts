// The analyses of the automata engine, and how their facts are written.

import { ReachingQuestion } from '../analyses/automata/definition-question';
import { OutsideModel, solveByAutomata } from '../analyses/automata/engine';
import type { Fact, Question } from '../analyses/automata/question';
import { TermQuestion } from '../analyses/automata/term-question';
import { liveQuestion, trulyLiveQuestion } from '../analyses/automata/variable-questions';
import type { Procedure } from '../graph/flow-graph';
import type { Work } from '../base/work';
import type { Snapshot } from '../workspace/session';
import { type AnalysisName, spell } from './analyses';
import { type PointFacts, pointsOf } from './facts';
import { fileOf, locate, type Visible } from './places';

interface Analysis {
  readonly question: Question;
  wordsFor(facts: readonly Fact[], procedure: Procedure, visible: Visible): string[];
}

export const AUTOMATA_ANALYSES: Partial<Record<AnalysisName, (snapshot: Snapshot) => Analysis>> = {
  live: ({ solution }) => variables(liveQuestion(solution.program)),
  'truly-live': ({ solution }) => variables(trulyLiveQuestion(solution.program)),
  reaching: definitions,
  available: ({ solution }) => termsThatNeverFail(new TermQuestion(solution.program, 'forward')),
  'very-busy': ({ solution }) => termsThatNeverFail(new TermQuestion(solution.program, 'backward')),
};

/** With a `stack` of procedure names, outermost first, it gives only the statements of the last. It may throw `OutsideModel`. */
export function* automataFactsOf(
  snapshot: Snapshot,
  path: string,
  name: AnalysisName,
  stack?: readonly string[],
): Work<PointFacts[]> {
  const analysis = AUTOMATA_ANALYSES[name]?.(snapshot);
  if (!analysis) throw new OutsideModel(`the analysis ${name}`);
  const [innermost, ...callers] = stack?.toReversed() ?? [];
  const factsAt = solveByAutomata(snapshot.solution.program, analysis.question, stack && callers);
  const { procedures } = fileOf(snapshot.translation, path);
  const listed = procedures.filter(({ procedure }) => !stack || procedure.name?.text === innermost);
  return yield* pointsOf(snapshot.translation, listed, (procedure, statement, visible) => {
    const facts = factsAt(procedure, statement);
    return facts && analysis.wordsFor(facts, procedure, visible);
  });
}

const variables = (question: Question): Analysis => ({
  question,
  wordsFor: (facts, _procedure, visible) => visible.namesOf(facts),
});

function definitions({ solution, translation }: Snapshot): Analysis {
  const question = new ReachingQuestion(solution.program);
  const wordsFor: Analysis['wordsFor'] = (facts, here, visible) =>
    facts.flatMap((fact) => {
      const { variable, procedure, span } = question.definitions.meaningOf(fact, here);
      const location = locate(translation, procedure, span);
      return location && visible.has(variable) ? [`${visible.nameOf(variable)}@${location.line}`] : [];
    });
  return { question, wordsFor };
}

function termsThatNeverFail(question: TermQuestion): Analysis {
  const wordsFor: Analysis['wordsFor'] = (failing, procedure, visible) =>
    question
      .factsIn(procedure)
      .filter((fact) => !failing.includes(fact))
      .map((fact) => question.terms.meaningOf(fact, procedure))
      .filter((term) => term.variables.every((variable) => visible.has(variable)))
      .map(({ operation }) => spell(operation, visible));
  return { question, wordsFor };
}
