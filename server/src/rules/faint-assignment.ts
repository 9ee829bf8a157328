import { defineRule } from './rule';
import { matchOf, USELESS_ASSIGNMENT } from './support/useless-assignment';

export const faintAssignment = defineRule({
  name: 'faint-assignment',
  level: 'warning',
  summary: 'The value is read, but only by code that is itself useless.',
  ...USELESS_ASSIGNMENT,
  mayAssume: true,
  listsRemoteReaders: true,
  findInProcedure: ({ procedure, source, uselessStores }) =>
    uselessStores
      .filter(({ site, verdict }) => verdict === 'faint' && !source.sites[site].isPlaceholder)
      .map((store) => matchOf(procedure, source, store)),
  fix: { kind: 'remove', isAutomatic: true },
});
