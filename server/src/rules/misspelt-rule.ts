import { defineRule } from './rule';

export const misspeltRule = defineRule({
  name: 'misspelt-rule',
  level: 'hint',
  summary: 'A faint-ignore comment nearly names a rule.',
  // A comment that names no rule would otherwise hide the finding about itself.
  suppressedBy: 'its name only',
  findInComments: ({ comments }) =>
    comments.all.flatMap((suppression) => {
      const effect = suppression.rules ? 'it hides nothing' : 'this comment hides every rule';
      return suppression.nearMisses.map(({ written, rule }) => ({
        suppression,
        message: `'${written}' is not a rule, so ${effect}. Did you mean '${rule}'?`,
      }));
    }),
});
