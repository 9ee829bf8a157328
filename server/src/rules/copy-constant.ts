import type { OccurrenceFacts } from '../graph/source-facts';
import type { Language } from '../languages/language';
import { defineRule } from './rule';

export const copyConstant = defineRule({
  name: 'copy-constant',
  level: 'hint',
  summary: 'A read always gives one value.',
  requires: ['copyConstants'],
  findInProcedure: ({ language, procedure, source, copyConstants }) =>
    procedure.occurrences.flatMap((occurrence, index) => {
      const { name, span } = occurrence;
      const value = isReportedIfConstant(language, source.occurrences[index]) ? copyConstants(occurrence) : undefined;
      return value === undefined ? [] : [{ message: `'${name}' is always ${value} here.`, span, variable: name }];
    }),
  fix: { kind: 'replace' },
});

export function isReportedIfConstant({ reportsConstantsIn }: Language, read: OccurrenceFacts): boolean {
  if (!read.acceptsLiteral || read.isConst) return false;
  return reportsConstantsIn === 'every read' || read.isInCondition === true;
}
