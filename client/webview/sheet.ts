// The tab of the constraints.

import type { Drawing } from '../../server/src/features/pictures/drawing';
import { element, fill, makeLink } from './elements';

export function showSheet({ sheet: { legend, constraints, solution }, links, points }: Drawing): void {
  const sources = new Map(links.map(({ step, source }) => [step, source]));
  const constraintRows = constraints.map(({ formula, reason, step }) => {
    const row = element('tr', element('td', formula), element('td', reason));
    const source = step && sources.get(step);
    if (step) row.dataset.step = step;
    if (source) makeLink(row, source);
    return row;
  });
  const solutionRows = solution.map(({ unknown, value }, index) => {
    const row = element('tr', element('td', `${unknown} = ${value}`));
    const { source } = points[index];
    if (source) makeLink(row, source);
    return row;
  });
  fill(
    'legend',
    legend.map((paragraph) => element('p', paragraph)),
  );
  fill('constraints', constraintRows);
  fill('solution', solutionRows);
}
