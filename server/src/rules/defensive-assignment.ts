import { defineRule } from './rule';
import { matchOf, USELESS_ASSIGNMENT } from './support/useless-assignment';

export const defensiveAssignment = defineRule({
  name: 'defensive-assignment',
  level: 'hint',
  summary: 'A placeholder, such as 0 or NULL, that is never needed.',
  ...USELESS_ASSIGNMENT,
  mayAssume: true,
  findInProcedure: ({ procedure, source, uselessStores }) =>
    uselessStores.filter(({ site }) => source.sites[site].isPlaceholder).map((store) => matchOf(procedure, source, store)),
  fix: { kind: 'remove', isAutomatic: false },
});
