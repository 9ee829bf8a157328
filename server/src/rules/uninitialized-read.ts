import { defineRule } from './rule';

export const uninitializedRead = defineRule({
  name: 'uninitialized-read',
  level: 'warning',
  summary: 'A relevant read takes a value that was never set.',
  requires: ['uninitialized'],
  findInProcedure: ({ language, procedure, source, uninitialized }) =>
    procedure.occurrences
      .filter((_, index) => source.occurrences[index].isSurelyUsed)
      .flatMap((occurrence) => {
        const unsetOn = uninitialized(occurrence);
        if (unsetOn !== 'every run' && unsetOn !== language.reportsUnsetOn) return [];
        const { name, span } = occurrence;
        const message = `'${name}' ${unsetOn === 'every run' ? 'holds' : 'may hold'} a value that was never set.`;
        return [{ message, span, variable: name }];
      }),
});
