import { defineRule } from './rule';
import { matchOf, USELESS_ASSIGNMENT } from './support/useless-assignment';

export const faintAssignment = defineRule({
  name: 'faint-assignment',
  level: 'warning',
  summary: 'The value is read, but only by code that is itself useless.',
  ...USELESS_ASSIGNMENT,
  mayAssume: true,
  listsRemoteReaders: true,
  requires: ['uselessStores', 'signature'],
  findInProcedure: ({ procedure, source, uselessStores, signature }) =>
    uselessStores
      .filter(({ site, verdict }) => verdict === 'faint' && !source.sites[site].isPlaceholder)
      .map((store) => {
        const match = matchOf(procedure, source, store);
        // Whether it goes depends on what becomes of the result.
        return signature.feedingResult.has(store.site) && !match.suspect ? { ...match, isIdiom: true } : match;
      }),
  fix: { kind: 'remove', isAutomatic: true },
});
