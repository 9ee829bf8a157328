import { defineRule } from './rule';
import { MOST_RELATED, readBy } from './support/useless-assignment';

export const faintParameter = defineRule({
  name: 'faint-parameter',
  level: 'hint',
  summary: 'A parameter is read, but only by useless code or to be passed on to such parameters.',
  requires: ['signature'],
  isUnnecessary: true,
  findInProcedure: ({ procedure, signature }) =>
    signature.faintParameters.map(({ name, span, readers }) => ({
      message: `The parameter '${name}' is read, but never reaches an output or a branch.`,
      span,
      variable: name,
      related: readers
        .toSorted((a, b) => a.span.start - b.span.start)
        .slice(0, MOST_RELATED)
        .map((site) => readBy(site, procedure)),
    })),
});
