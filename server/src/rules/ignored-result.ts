import { defineRule } from './rule';

export const ignoredResult = defineRule({
  name: 'ignored-result',
  level: 'hint',
  summary: 'No caller needs the result of a function whose callers are all known.',
  requires: ['signature'],
  findInProcedure: ({ procedure: { name }, signature }) =>
    name && signature.isResultIgnored
      ? [{ message: `No caller needs the result of '${name.text}'.`, span: name.span, variable: name.text }]
      : [],
});
