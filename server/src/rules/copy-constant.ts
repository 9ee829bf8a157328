import { partitionPoint } from '../base/collections';
import type { OccurrenceFacts } from '../graph/source-facts';
import type { Language } from '../languages/language';
import { defineRule, type Match } from './rule';

export const copyConstant = defineRule({
  name: 'copy-constant',
  level: 'hint',
  summary: 'A read always gives one value.',
  requires: ['copyConstants'],
  findInProcedure: ({ language, procedure: { occurrences, statements }, source, copyConstants }) => {
    const seen = new Set<string>();
    const matches: Match[] = [];
    occurrences.forEach((occurrence, index) => {
      const { name, span, variable } = occurrence;
      const value = isReportedIfConstant(language, source.occurrences[index]) ? copyConstants(occurrence) : undefined;
      if (value === undefined || variable === undefined) return;
      // A condition that names the variable twice is one suspect.
      const test = `${variable} ${partitionPoint(statements.length, (i) => statements[i].span.start <= span.start)}`;
      const tested = source.occurrences[index].isInCondition && !seen.has(test) ? { variable, value } : undefined;
      seen.add(test);
      matches.push({ message: `'${name}' is always ${value} here.`, span, variable: name, tested });
    });
    return matches;
  },
  fix: { kind: 'replace' },
});

export function isReportedIfConstant({ reportsConstantsIn }: Language, read: OccurrenceFacts): boolean {
  if (!read.acceptsLiteral || read.isConst) return false;
  return reportsConstantsIn === 'every read' || read.isInCondition === true;
}
