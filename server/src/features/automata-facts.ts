// The analyses of the automata engine, and how their facts are written.

import { type Fact, OutsideModel, type Question, questionOf, solveByAutomata } from '../analyses';
import type { Procedure } from '../graph/flow-graph';
import type { Work } from '../base/work';
import type { Snapshot } from '../workspace/session';
import { type AnalysisName, spell } from './named-analyses';
import { type PointFacts, pointsOf } from './facts';
import { fileOf, locate, type VisibleVariables } from './locations';

interface Analysis {
  readonly question: Question;
  wordsFor(facts: readonly Fact[], procedure: Procedure, visible: VisibleVariables): string[];
}

export const AUTOMATA_ANALYSES: Partial<Record<AnalysisName, (snapshot: Snapshot) => Analysis>> = {
  live: ({ solution }) => variables(questionOf(solution.program, 'live')),
  'truly-live': ({ solution }) => variables(questionOf(solution.program, 'truly-live')),
  reaching: definitions,
  available: (snapshot) => terms(snapshot, 'available'),
  'very-busy': (snapshot) => terms(snapshot, 'very-busy'),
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
  const question = questionOf(solution.program, 'reaching');
  const wordsFor: Analysis['wordsFor'] = (facts, here, visible) =>
    facts.flatMap((fact) => {
      const { variable, procedure, span } = question.definitions.meaningOf(fact, here);
      const location = locate(translation, procedure, span);
      return location && visible.has(variable) ? [`${visible.nameOf(variable)}@${location.line}`] : [];
    });
  return { question, wordsFor };
}

/** The engine finds the terms that lack the property on some run, and the facts are the other terms. */
function terms({ solution }: Snapshot, name: 'available' | 'very-busy'): Analysis {
  const question = questionOf(solution.program, name);
  const wordsFor: Analysis['wordsFor'] = (failing, procedure, visible) =>
    question
      .factsIn(procedure)
      .filter((fact) => !failing.includes(fact))
      .map((fact) => question.terms.meaningOf(fact, procedure))
      .filter((term) => term.variables.every((variable) => visible.has(variable)))
      .map(({ operation }) => spell(operation, visible));
  return { question, wordsFor };
}
