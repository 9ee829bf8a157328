import { defineRule } from './rule';
import { matchOf, USELESS_ASSIGNMENT } from './support/useless-assignment';

export const deadAssignment = defineRule({
  name: 'dead-assignment',
  level: 'warning',
  summary: 'The value is never read.',
  ...USELESS_ASSIGNMENT,
  mayAssume: true,
  findInProcedure: ({ procedure, source, uselessStores }) =>
    uselessStores
      .filter(({ site, verdict }) => verdict === 'dead' && !source.sites[site].isPlaceholder)
      .map((store) => matchOf(procedure, source, store)),
  fix: { kind: 'remove', isAutomatic: true },
});
