import { defineRule } from './rule';

export const redundantAssignment = defineRule({
  name: 'redundant-assignment',
  level: 'hint',
  summary: 'The variable holds that very value already, on every run.',
  requires: ['uselessStores'],
  isUnnecessary: true,
  findInProcedure({ procedure, source, uselessStores }) {
    if (!source.repeated?.size) return [];
    const useless = new Set(uselessStores.map(({ site }) => site));
    // A macro's body has no occurrences, and its store may matter where the macro is used elsewhere.
    const written = new Set(procedure.occurrences.filter(({ role }) => role === 'write').map(({ span }) => span.start));
    // The start of a `for` loop is no statement, and belongs there whatever came before.
    const statements = new Set(procedure.statements.map(({ span }) => span.start));
    return [...source.repeated].flatMap(([site, { value, origin, isTested }]) => {
      const { name, span } = procedure.sites[site];
      const { isInMacro, isKept } = source.sites[site];
      if (useless.has(site) || isInMacro || isKept || !written.has(span.start) || !statements.has(span.start)) return [];
      const related = [{ span: origin, message: isTested ? 'This test shows it.' : 'It gets that value here.' }];
      return [{ message: `'${name}' already holds ${value} here.`, span, variable: name, related, site }];
    });
  },
  fix: { kind: 'remove alone' },
});
