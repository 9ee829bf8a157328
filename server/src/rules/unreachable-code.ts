import type { Span } from '../graph/flow-graph';
import { defineRule } from './rule';

export const unreachableCode = defineRule({
  name: 'unreachable-code',
  level: 'hint',
  summary: 'No run gets here.',
  isUnnecessary: true,
  requires: ['reachability'],

  /** Gives one match for each stretch of unreachable statements. */
  findInProcedure({ procedure, source, reachability }) {
    if (procedure.statements.every(reachability.isReached)) return [];
    const stretches: Span[][] = [];
    let stretch: Span[] = [];
    for (const [index, statement] of procedure.statements.entries()) {
      if (!reachability.isReached(statement)) {
        if (!source.statements[index].isIncidental) stretch.push(statement.span);
      } else if (stretch.length > 0) {
        // A jump can lead into a statement whose own start is unreachable, so those that contain this one are left out.
        stretches.push(stretch.filter(({ end }) => end <= statement.span.start));
        stretch = [];
      }
    }
    const message = reachability.isCalled || !procedure.name ? 'No run gets here.' : `No run calls '${procedure.name.text}'.`;
    return [...stretches, stretch].filter((spans) => spans.length > 0).map((spans) => ({ message, span: cover(spans) }));
  },
});

const cover = (spans: readonly Span[]): Span => ({
  start: spans[0].start,
  end: spans.reduce((last, { end }) => Math.max(last, end), 0),
});
