import { routineAt } from '../../analyses/verdicts';
import type { Span, Statement } from '../../graph/flow-graph';
import type { Check } from './check';

/** One finding for each stretch of statements that no run gets to. */
export const unreachableCode: Check = ({ solution, translation }, procedure) => {
  const facts = translation.sourceFactsOf(procedure).statements;
  const incidental = new Set(procedure.statements.filter((_, index) => facts[index].isIncidental));
  const stretches: Statement[][] = [[]];
  for (const statement of procedure.statements) {
    const stretch = stretches[stretches.length - 1];
    if (routineAt(solution, procedure, statement) === undefined) stretch.push(statement);
    // A jump can lead into a statement whose own start is unreachable.
    else if (stretch.length > 0)
      stretches.splice(
        -1,
        1,
        stretch.filter(({ span }) => span.end <= statement.span.start),
        [],
      );
  }
  const isCalled = solution.indexOf.has(procedure.symbol);
  const message = isCalled || !procedure.name ? 'No run gets here.' : `No run calls '${procedure.name.text}'.`;
  return stretches
    .map((stretch) => stretch.filter((statement) => !incidental.has(statement)))
    .filter((stretch) => stretch.length > 0)
    .map((stretch) => ({ rule: 'unreachable-code', message, span: cover(stretch) }));
};

const cover = (statements: readonly Statement[]): Span => ({
  start: statements[0].span.start,
  end: statements.reduce((end, { span }) => Math.max(end, span.end), 0),
});
